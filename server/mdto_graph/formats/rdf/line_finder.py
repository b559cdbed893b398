"""Find the line number of a finding in an RDF file. The parser gives no positions.

Turtle as people write it is searched as text, which is quick: the statement that starts with the subject at the left
margin, and in it the one line that has the predicate or the value. Any other file is parsed again, into an outline.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.delivery import Position, Step
from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.errors import MEGABYTE
from mdto_graph.formats.file_types import Kind
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, is_literal, local_name

if TYPE_CHECKING:
    from mdto_graph.formats.rdf.outline_search import OutlineSearch

_LARGEST = 50 * MEGABYTE  # nobody mends a larger file by its line numbers
_LARGEST_OUTLINE = 20 * MEGABYTE  # an outline takes about ten times that in memory
_LONGEST = 1_000  # lines of one statement that are searched for each of its findings
_EXCERPT = 200
_PREFIX = re.compile(r"@?prefix\s+([\w.-]*):\s*<([^>]*)>", re.I)
_SUBJECT = re.compile(r"<[^>\s]*>|([\w.-]*):([^\s;,]*)")


class RdfFile:
    def __init__(self, files: Files, source: SourceFile, kind: Kind, graph: Graph, iris: Iris) -> None:
        self._graph, self._iris = graph, iris
        self.name = source.name
        self._files, self._source, self._kind = files, source, kind

    def first_mention(self, text: str) -> Position:
        return self._position(next((number for number, line in enumerate(self._lines) if text in line), None))

    def mentions(self, term: Term, subjects: Sequence[Term]) -> list[Position]:
        """Where each of the subjects, in reading order, uses a property or class."""
        word = _word(term)
        lines = [number for number, line in enumerate(self._lines) if word.search(line)]
        if len(lines) == len(subjects) and (self._kind == "turtle" or len(lines) == 1):
            return list(map(self._position, lines))
        found = [self.locate(subject, [(term, subject)]) for subject in subjects]
        # A data group cannot be found by itself. Its line is most likely the one that comes in the same order.
        in_order = lines if len(lines) == len(subjects) else [None] * len(subjects)
        return [place if place.line else self._position(line) for place, line in zip(found, in_order, strict=True)]

    def locate(self, subject: Term, steps: Sequence[Step]) -> Position:
        if position := self._in_statement(subject, steps):
            return position
        line = self._search.line(subject, steps)
        return self._position(line - 1 if line and line <= len(self._lines) else None)

    def _in_statement(self, subject: Term, steps: Sequence[Step]) -> Position | None:
        statement = self._statements.get(subject)
        start = 0
        for index, (_, value) in enumerate(steps[:-1], 1):
            if value in self._statements:  # a group with an IRI has a statement of its own
                statement, start = self._statements[value], index
        if statement is None:
            return None
        present = [(predicate, value) for predicate, value in steps[start:] if value]
        for predicate, value in reversed(present if len(statement) <= _LONGEST else []):
            word = _word(predicate)
            lines = [number for number in statement if word.search(self._lines[number])]
            if len(lines) > 1 and is_literal(value):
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
    def _search(self) -> "OutlineSearch":
        from mdto_graph.formats.rdf.outline import Outline
        from mdto_graph.formats.rdf.outline_search import OutlineSearch
        from mdto_graph.formats.xml.parser import parse_xml

        text, outline = "\n".join(self._lines), Outline(f"{self._iris.base}/")
        if len(text) > _LARGEST_OUTLINE:
            return OutlineSearch(outline, self._graph)
        with suppress(MdtoGraphError, SyntaxError, ValueError, RecursionError):  # the file has changed since
            if self._kind == "rdfxml":
                outline.add_xml(parse_xml(text.encode(), self.name, self._files.settings))
            elif self._kind == "jsonld":
                outline.add_json(text, self._iris.prefixes)
            else:
                outline.add_turtle(text.encode())
        return OutlineSearch(outline, self._graph)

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
        # Without prefixes it is N-Triples, or as good as: each line is a statement.
        pairs = reversed(list(zip(starts, ends, strict=False))) if prefixes else ()
        return {subject: range(start, end) for (start, subject), end in pairs if subject and subject[0] == "<"}


def _word(term: Term) -> re.Pattern[str]:
    return re.compile(rf"""[:#<"]{re.escape(local_name(term))}\b""")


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
