"""RDF in any syntax to a graph, with every literal as it was written.

Oxigraph turns the file into N-Triples, whose lines are split into terms: several times quicker than asking each
triple for its terms, and for a large file the two halves run on a core each.
"""

import codecs
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from operator import attrgetter
from typing import IO, TYPE_CHECKING, NamedTuple, TypeAlias, cast

import pyoxigraph as ox

from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.formats.encoding import mend_utf8, to_utf8, wide_encoding
from mdto_graph.formats.errors import MEGABYTE, BrokenFileError
from mdto_graph.formats.file_types import Kind, suffix
from mdto_graph.formats.parser_messages import rdf_cause
from mdto_graph.formats.rdf.graph_builder import TOO_NEW, GraphBuilder
from mdto_graph.formats.rdf.repairs import has_wrong_terms
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import RDF
from mdto_graph.processes.parallel_map import in_worker, in_workers, usable_processes
from mdto_graph.settings import Settings

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_BLOCK = 1 << 18
_LINES = 1 << 16  # bytes of N-Triples at a time: few enough to stay in the processor's cache
_WORTH_A_WORKER = 4 * MEGABYTE
# One cannot be told from the other by its first lines, so they are tried in turn.
_TURTLE_FAMILY = {"ttl": ox.RdfFormat.TURTLE, "trig": ox.RdfFormat.TRIG, "nq": ox.RdfFormat.N_QUADS}
_PLACE = re.compile(r"^Parser error (?:at|between) [^:]*: ")
_NO_ELEMENT = re.compile(rb"<(?:!--.*?-->|\?.*?\?>|!\[CDATA\[(.*?)\]\]>)", re.S)
_EMPTY_LANGUAGE = re.compile(rb"""xml:lang\s*=\s*(?:""|'')(?=(?:\s+[^\s<>=]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*/?>)""")
_NO_LANGUAGE = "x-untagged"
_MOST_TRIPLE_TERMS = 200

_READING = Text("Lezen", "Reading")
_MALFORMED = Text("Dit is geen geldige {syntax}: {cause}", "This is not valid {syntax}: {cause}")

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
    receiver = _Receiver(source.name, size, progress)
    if (processes or (usable_processes() if size > _WORTH_A_WORKER else 1)) > 1:
        in_worker(_transcode, job, receiver.take)
    else:
        _transcode(job, receiver.take, files)
    return receiver.builder.graph, list(receiver.findings.values())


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

    builder = GraphBuilder(source.name)
    with suppress(turtle_parts.DoubtError, BrokenFileError), files.open(source) as stream:
        header, parts = turtle_parts.split(stream)
        setup = header, f"{iris.base}/", os.urandom(6).hex().encode()
        with closing(in_workers(turtle_parts.PartParser, setup, parts, processes or usable_processes())) as results:
            for lines in results:
                if lines is None:
                    return None
                builder.add(lines)
                if _is_unusual(builder):
                    return None
                progress(_READING, min(stream.tell(), size), size)
        return None if has_wrong_terms(builder.graph.column(RDF.type).values()) else builder.graph
    return None


def _is_unusual(builder: GraphBuilder) -> bool:
    """Two equal groups where one is allowed would pass for one, and a wrong term gets a finding for each node."""
    repeated = filter(None, map(schema().attributes.get, builder.repeated))
    return any(a.group and not a.repeatable for a in repeated) or has_wrong_terms(builder.graph.columns)


class _Receiver:
    def __init__(self, file: str, size: int, progress: Progress) -> None:
        self.builder = GraphBuilder(file)
        self.findings: dict[Text, Finding] = {}  # the first with each message
        self._file, self._size, self._progress = file, size, progress

    def take(self, message: _Message) -> None:
        if isinstance(message, bytes):
            self.builder.add(message)
        elif isinstance(message, Finding):
            self.findings.setdefault(message.message, message)
        elif message is None:
            self.builder = GraphBuilder(self._file)
        else:
            self._progress(_READING, min(message, self._size), self._size)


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

        syntax = ox.RdfFormat.RDF_XML
        triples = _rdf_xml_triples(_plain_xml(checked_xml(data, file, job.settings)), job.iris)
    try:
        _tell_lines(triples, tell)
    except SyntaxError as error:
        raise _malformed(file, syntax, error) from None


def _plain_xml(xml: bytes) -> bytes:
    """Oxigraph leaves XML's line ends as they are, and refuses a text that a comment or CDATA splits in two.

    The declaration goes too, as it may name the encoding that the file had.
    """

    def as_text(match: re.Match[bytes]) -> bytes:
        return (match[1] or b"").replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")

    return _NO_ELEMENT.sub(as_text, xml).replace(b"\r\n", b"\n")


def _rdf_xml_triples(xml: bytes, iris: Iris) -> _Triples:
    """Oxigraph refuses `xml:lang=""`, which takes a language away again. So it gets a tag, that is then removed."""
    xml, count = _EMPTY_LANGUAGE.subn(f'xml:lang="{_NO_LANGUAGE}"'.encode(), xml)
    triples = _parse(xml, ox.RdfFormat.RDF_XML, iris)
    return map(_untagged, triples) if count else triples


def _untagged(triple: ox.Triple | ox.Quad) -> ox.Triple:
    value = triple.object
    if isinstance(value, ox.Literal) and value.language == _NO_LANGUAGE:
        value = ox.Literal(value.value)
    return ox.Triple(triple.subject, triple.predicate, value)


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
            raise BrokenFileError(file, TOO_NEW)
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
