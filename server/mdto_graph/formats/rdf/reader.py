"""RDF in any syntax to a graph, with every literal as it was written.

Oxigraph turns the file into N-Triples, whose lines are split into terms: several times quicker than asking each
triple for its terms, and for a large file the two halves run on a core each.
"""

import codecs
import io
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from itertools import chain, repeat
from operator import attrgetter
from typing import IO, TYPE_CHECKING, NamedTuple, TypeAlias, cast

import pyoxigraph as ox

from mdto_graph.formats.delivery import MERGED_PREFIX, Progress, no_progress
from mdto_graph.formats.encoding import mend_utf8, to_utf8, wide_encoding
from mdto_graph.formats.errors import MEGABYTE, BrokenFileError
from mdto_graph.formats.file_types import Kind, suffix
from mdto_graph.formats.parser_messages import rdf_cause
from mdto_graph.formats.rdf.repairs import has_wrong_terms
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import RDF, Term
from mdto_graph.processes.parallel_map import in_worker, in_workers, usable_processes
from mdto_graph.settings import Settings

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_BLOCK = 1 << 18
_LINES = 1 << 16  # bytes of N-Triples at a time: few enough to stay in the processor's cache
_RECENT_TERMS = 30_000
_WORTH_A_WORKER = 4 * MEGABYTE
# One cannot be told from the other by its first lines, so they are tried in turn.
_TURTLE_FAMILY = {"ttl": ox.RdfFormat.TURTLE, "trig": ox.RdfFormat.TRIG, "nq": ox.RdfFormat.N_QUADS}
_PLACE = re.compile(r"^Parser error (?:at|between) [^:]*: ")
_MOST_TRIPLE_TERMS = 200

_MALFORMED = Text("Dit is geen geldige {syntax}: {cause}", "This is not valid {syntax}: {cause}")
_TOO_NEW = Text(
    "Triple terms en tekstrichting uit RDF 1.2 worden niet ondersteund.",
    "Triple terms and text direction from RDF 1.2 are not supported.",
)

#: Whole lines of N-Triples, a finding, how many bytes have been read, or None: start again.
_Message: TypeAlias = bytes | Finding | int | None
_Triples: TypeAlias = Iterable[ox.Triple] | Iterable[ox.Quad]
_Tell: TypeAlias = Callable[[_Message], None]


class _Job(NamedTuple):
    source: SourceFile
    kind: Kind
    iris: Iris
    settings: Settings


def read_rdf(
    files: Files,
    source: SourceFile,
    kind: Kind,
    iris: Iris,
    progress: Progress = no_progress,
    processes: int | None = None,
) -> tuple[Graph, list[Finding]]:
    """The triples of all the file's graphs, with blank nodes that no other file has, and the reader's findings."""
    size, job = files.size(source), _Job(source, kind, iris, files.settings)
    builder = _Builder(source.name, lambda done: progress(Text("Lezen", "Reading"), min(done, size), size))
    if (processes or (usable_processes() if size > _WORTH_A_WORKER else 1)) > 1:
        in_worker(_transcode, job, builder.take)
    else:
        _transcode(job, builder.take, files)
    return builder.graph(), list(builder.findings.values())


def read_merged_turtle(
    files: Files, source: SourceFile, iris: Iris, progress: Progress = no_progress, processes: int | None = None
) -> Graph | None:
    """The fast way through a large Turtle file, on all cores: data groups with the same text become one node.

    Gives None for a file with anything unusual or wrong in its syntax or terms, which is for `read_rdf`.
    """
    size = files.size(source)
    if processes is None and size < _WORTH_A_WORKER:
        return None
    from mdto_graph.formats.rdf import turtle_parts

    builder = _Builder(source.name, lambda done: progress(Text("Lezen", "Reading"), min(done, size), size))
    with suppress(turtle_parts.DoubtError, BrokenFileError), files.open(source) as stream:
        header, parts = turtle_parts.split(stream)
        setup = header, f"{iris.base}/", os.urandom(6).hex().encode()
        with closing(in_workers(turtle_parts.PartParser, setup, parts, processes or usable_processes())) as results:
            for lines in results:
                if lines is None or builder.hides_a_repeat or has_wrong_terms(builder.columns):
                    return None
                builder.take(lines)
                builder.take(stream.tell())
        graph = builder.graph()
        terms = chain(graph.columns, graph.column(RDF.type).values())
        return None if builder.hides_a_repeat or has_wrong_terms(terms) else graph
    return None


class _Builder:
    def __init__(self, file: str, advance: Callable[[int], None]) -> None:
        self.columns: defaultdict[Term, Column] = defaultdict(Column)
        self.findings: dict[Text, Finding] = {}  # the first with each message
        self.hides_a_repeat = False  # whether two merged groups stand where only one is allowed
        self._file, self._advance = file, advance
        # Equal terms become one string. They nearly always stand close together, and a small table is a quick one.
        self._recent: dict[Term, Term] = {}

    def take(self, message: _Message) -> None:
        if isinstance(message, bytes):
            self._add(message.decode())
        elif isinstance(message, Finding):
            self.findings.setdefault(message.message, message)
        elif message is None:
            self.columns.clear()
        else:
            self._advance(message)

    def graph(self) -> Graph:
        graph = Graph()
        graph.columns = dict(self.columns)
        return graph

    def _add(self, lines: str) -> None:
        columns, recent, last = self.columns, self._recent, ""
        if len(recent) > _RECENT_TERMS:
            recent.clear()
        for subject, predicate, value in map(str.split, lines.split(" .\n")[:-1], repeat(" "), repeat(2)):
            if subject != last:
                last = recent.setdefault(subject, subject)
            if value in recent:
                value = recent[value]
            elif value.endswith((")>>", "--ltr", "--rtl")):
                raise BrokenFileError(self._file, _TOO_NEW)
            else:
                recent[value] = value
            first = columns[predicate].first
            if last not in first:
                first[last] = value
            elif first[last] != value:
                columns[predicate].more.setdefault(last, {})[value] = None
            elif value.startswith(MERGED_PREFIX) and not last.startswith(MERGED_PREFIX):
                self.hides_a_repeat |= (
                    predicate in schema().attributes and not schema().attributes[predicate].repeatable
                )


def _transcode(job: _Job, tell: _Tell, files: Files | None = None) -> None:
    files, file = files or Files(job.settings), job.source.name
    if job.kind == "turtle":
        _transcode_turtle(job, tell, files)
        return
    data, finding = to_utf8(files.read(job.source), file)
    if finding:
        tell(finding)
    if job.kind == "jsonld":
        from mdto_graph.formats.rdf.jsonld_context import jsonld_triples

        syntax = ox.RdfFormat.JSON_LD
        triples: _Triples = jsonld_triples(data, file, job.iris, job.settings, tell)
    else:
        from mdto_graph.formats.xml.parser import checked_xml

        data = checked_xml(data, file, job.settings)
        # The declaration may name the encoding that the file had, and Oxigraph leaves XML's line ends as they are.
        data, syntax = re.sub(rb"^<\?xml\s[^>]*>", b"", data).replace(b"\r\n", b"\n"), ox.RdfFormat.RDF_XML
        triples = _parse(data, syntax, job.iris)
    try:
        _tell_lines(triples, tell)
    except SyntaxError as error:
        raise _malformed(file, syntax, error) from None


def _transcode_turtle(job: _Job, tell: _Tell, files: Files) -> None:
    source = job.source
    named = _TURTLE_FAMILY.get(suffix(source.name.lower().removesuffix(".gz")))
    failures = []
    for syntax in sorted(_TURTLE_FAMILY.values(), key=lambda syntax: syntax != named):
        with files.open(source) as stream:
            blocks = _BlockStream(_blocks(stream, source.name, files.size(source), tell))
            try:
                return _tell_lines(_parse(cast(IO[bytes], blocks), syntax, job.iris), tell)
            except SyntaxError as error:
                failures.append(_malformed(source.name, syntax, error))
                tell(None)
    raise max(failures, key=lambda failure: failure.line or 0)


def _blocks(stream: IO[bytes], file: str, size: int, tell: _Tell) -> Iterator[bytes]:
    """Whole lines of UTF-8, a block at a time, so that a large file is never in memory."""
    line, triple_terms = 1, 0
    block = stream.read(_BLOCK).removeprefix(codecs.BOM_UTF8)
    if wide_encoding(block):
        stream = io.BytesIO(to_utf8(block + stream.read(size), file).data)
        block = stream.read(_BLOCK)
    while block:
        block, finding = mend_utf8(block + stream.readline(size), file, line)
        if finding:
            tell(finding)
        line += block.count(b"\n")
        # They are refused anyway, but nested by the thousand they would overflow the parser's stack first.
        triple_terms += block.count(b"<<(") if b"(" in block else 0
        if triple_terms > _MOST_TRIPLE_TERMS:
            raise BrokenFileError(file, _TOO_NEW)
        yield block.replace(b"\r\n", b"\n") if b"\r" in block else block
        tell(stream.tell())
        block = stream.read(_BLOCK)


def _parse(data: bytes | IO[bytes], syntax: ox.RdfFormat, iris: Iris) -> _Triples:
    quads = ox.parse(data, syntax, base_iri=f"{iris.base}/", rename_blank_nodes=True)
    return map(attrgetter("triple"), quads) if syntax.supports_datasets else quads


def _tell_lines(triples: _Triples, tell: _Tell) -> None:
    sink = _LineSink(tell)
    ox.serialize(triples, cast(IO[bytes], sink), ox.RdfFormat.N_TRIPLES)
    tell(b"".join(sink.pending))


class _BlockStream(io.RawIOBase):
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._block = io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        if data := self._block.read(size):
            return data
        self._block = io.BytesIO(next(self._blocks, b""))
        return self._block.read(size)


class _LineSink(io.RawIOBase):
    def __init__(self, tell: _Tell) -> None:
        self.pending: list[bytes] = []
        self._size = 0
        self._tell = tell

    def write(self, data: "ReadableBuffer") -> int:
        piece = bytes(data)
        self._size += len(piece)
        if self._size > _LINES and (end := piece.rfind(b"\n") + 1):
            self._tell(b"".join([*self.pending, piece[:end]]))
            self.pending, self._size = [piece[end:]], 0
        else:
            self.pending.append(piece)
        return len(piece)


def _malformed(file: str, syntax: ox.RdfFormat, error: SyntaxError) -> BrokenFileError:
    reason = _MALFORMED.format(syntax=syntax.name, cause=rdf_cause(_PLACE.sub("", error.msg)))
    if syntax == ox.RdfFormat.JSON_LD:  # the parser's position is one in the rewritten document
        return BrokenFileError(file, reason)
    return BrokenFileError(file, reason, error.lineno, error.offset)
