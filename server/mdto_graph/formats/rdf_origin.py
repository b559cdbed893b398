"""The way back from a finding to its line in Turtle.

The parser gives no positions, so this searches the text, and only names a line that it is sure of: the statement that
starts with the subject at the left margin, and in it the one line that has the predicate or the value.
"""

import re
from collections.abc import Sequence
from functools import cached_property

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.broken import MEGABYTE
from mdto_graph.formats.delivery import Position, Step
from mdto_graph.formats.sniffing import Kind
from mdto_graph.formats.sources import Files, Source
from mdto_graph.formats.text import to_utf8
from mdto_graph.model.terms import Term, is_literal, local_name

_LARGEST = 50 * MEGABYTE  # nobody mends a larger file by its line numbers
_EXCERPT = 200
_PREFIX = re.compile(r"@?prefix\s+([\w.-]*):\s*<([^>]*)>", re.I)
_SUBJECT = re.compile(r"<[^>\s]*>|([\w.-]*):([^\s;,]*)")


class RdfFile:
    def __init__(self, files: Files, source: Source, kind: Kind) -> None:
        self.name = source.name
        self._files, self._source, self._kind = files, source, kind

    def first_mention(self, text: str) -> Position:
        return self._position(next((number for number, line in enumerate(self._lines) if text in line), None))

    def locate(self, subject: Term, steps: Sequence[Step]) -> Position:
        statement = self._statements.get(subject)
        if not steps or steps[-1][1] is None:
            steps = steps[:-1]
        remaining = list(steps)
        for index, (_, value) in enumerate(steps[:-1] if steps and is_literal(steps[-1][1] or '"') else steps):
            if value in self._statements:  # a group with an IRI has a statement of its own
                statement, remaining = self._statements[value], list(steps[index + 1 :])
        if statement is None:
            return Position()
        for predicate, value in reversed(remaining):
            word = re.compile(rf"[:#]{re.escape(local_name(predicate))}\b")
            lines = [number for number in statement if word.search(self._lines[number])]
            if len(lines) > 1 and value and is_literal(value):
                lines = [number for number in lines if value[: value.rindex('"') + 1] in self._lines[number]]
            if len(lines) == 1:
                return self._position(lines[0])
        return self._position(statement[0])

    def _position(self, index: int | None) -> Position:
        return Position() if index is None else Position(index + 1, self._lines[index].strip()[:_EXCERPT])

    @cached_property
    def _lines(self) -> list[str]:
        try:
            if self._files.size(self._source) <= _LARGEST:
                return to_utf8(self._files.read(self._source)).data.decode().split("\n")
        except (MdtoGraphError, OSError):
            pass  # the file has gone since it was read
        return []

    @cached_property
    def _statements(self) -> dict[Term | None, range]:
        """For each subject with an IRI, the lines from its first statement up to another subject."""
        prefixes: dict[str, str] = {}
        starts: list[tuple[int, Term | None]] = []
        for number, line in enumerate(self._lines if self._kind == "turtle" else ()):
            if not line or line[0] in " \t\r#]":
                continue
            if prefix := _PREFIX.match(line):
                prefixes[prefix[1]] = prefix[2]
                continue
            name = _SUBJECT.match(line)
            subject = name and (f"<{prefixes[name[1]]}{name[2]}>" if name[1] in prefixes else name[0])
            if not starts or starts[-1][1] != subject:
                starts.append((number, subject))
        ends = [*(number for number, _ in starts[1:]), len(self._lines)]
        pairs = reversed(list(zip(starts, ends, strict=False)))
        return {subject: range(start, end) for (start, subject), end in pairs if subject and subject[0] == "<"}


class RdfOrigin:
    __slots__ = ("_file", "_node")
    writes_out = False

    def __init__(self, file: RdfFile, node: Term) -> None:
        self._file, self._node = file, node

    @property
    def file(self) -> str:
        return self._file.name

    def locate(self, steps: Sequence[Step]) -> Position:
        return self._file.locate(self._node, steps)
