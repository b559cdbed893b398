"""RDF in any syntax to a graph, with every literal as it was written."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from itertools import repeat
from operator import attrgetter
from typing import IO, TYPE_CHECKING, cast

import pyoxigraph as ox

from mdto_graph.errors import Text
from mdto_graph.formats.broken import BrokenFileError, one_line
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.formats.sniffing import Kind, suffix
from mdto_graph.formats.sources import Files, Source
from mdto_graph.formats.text import mend_utf8, to_utf8, wide_encoding
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer

RDF_KINDS: tuple[Kind, ...] = ("turtle", "jsonld", "rdfxml")

_BLOCK = 1 << 20
_PENDING = 1 << 16  # small enough to stay in the processor's cache
# One cannot be told from the other by its first lines, so they are tried in turn.
_TURTLE_FAMILY = {"ttl": ox.RdfFormat.TURTLE, "trig": ox.RdfFormat.TRIG, "nq": ox.RdfFormat.N_QUADS}
_PLACE = re.compile(r"^Parser error (?:at|between) [^:]*: ")
_RDF_1_2 = re.compile(r'^\S+ \S+ <<\(|"@[a-z0-9-]+--(?:ltr|rtl) \.$', re.M)
_MOST_TRIPLE_TERMS = 200

_MALFORMED = Text("Dit is geen geldige {syntax}: {cause}", "This is not valid {syntax}: {cause}")
_TOO_NEW = Text(
    "Triple terms en tekstrichting uit RDF 1.2 worden niet ondersteund.",
    "Triple terms and text direction from RDF 1.2 are not supported.",
)


def read_rdf(
    files: Files, source: Source, kind: Kind, iris: Iris, progress: Progress = no_progress
) -> tuple[Graph, list[Finding]]:
    """The triples of all the file's graphs, with blank nodes that no other file has, and findings on its encoding."""
    if kind == "turtle":
        return _read_turtle(files, source, iris, progress)
    data, finding = to_utf8(files.read(source), source.name)
    if kind == "jsonld":
        from mdto_graph.formats.jsonld import with_local_context

        data, syntax = with_local_context(data, source.name, iris, files.settings), ox.RdfFormat.JSON_LD
    else:
        from mdto_graph.formats.xml_parsing import check_xml

        check_xml(data, source.name, files.settings)
        # The declaration may name the encoding that the file had, and XML's line ends are the parser's to mend.
        data = re.sub(rb"^<\?xml\s[^>]*>", b"", data).replace(b"\r\n", b"\n")
        syntax = ox.RdfFormat.RDF_XML
    try:
        return _parse(data, syntax, source.name, iris), [finding] if finding else []
    except SyntaxError as error:
        raise _malformed(source.name, syntax, error, located=kind != "jsonld") from None


def _read_turtle(files: Files, source: Source, iris: Iris, progress: Progress) -> tuple[Graph, list[Finding]]:
    named = _TURTLE_FAMILY.get(suffix(source.name.lower().removesuffix(".gz")))
    failures = []
    for syntax in sorted(_TURTLE_FAMILY.values(), key=lambda syntax: syntax != named):
        findings: list[Finding] = []
        with files.open(source) as stream:
            blocks = _blocks(stream, source.name, files.size(source), findings, progress)
            try:
                return _parse(cast(IO[bytes], _BlockStream(blocks)), syntax, source.name, iris), findings
            except SyntaxError as error:
                failures.append(_malformed(source.name, syntax, error))
    raise max(failures, key=lambda failure: failure.line or 0)


def _blocks(stream: IO[bytes], file: str, size: int, findings: list[Finding], progress: Progress) -> Iterator[bytes]:
    """Whole lines of UTF-8, a block at a time, so that a large file is never in memory."""
    line, triple_terms = 1, 0
    block = stream.read(_BLOCK).removeprefix(codecs.BOM_UTF8)
    if wide_encoding(block):
        stream = io.BytesIO(to_utf8(block + stream.read(size), file).data)
        block = stream.read(_BLOCK)
    while block:
        block, finding = mend_utf8(block + stream.readline(size), file, line)
        if finding and not findings:
            findings.append(finding)
        line += block.count(b"\n")
        # They are refused anyway, but nested by the thousand they would overflow the parser's stack first.
        triple_terms += block.count(b"<<(")
        if triple_terms > _MOST_TRIPLE_TERMS:
            raise BrokenFileError(file, _TOO_NEW)
        yield block.replace(b"\r\n", b"\n") if b"\r" in block else block
        progress("Reading", min(stream.tell(), size), size)
        block = stream.read(_BLOCK)


class _BlockStream(io.RawIOBase):
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._block = io.BytesIO()

    def readinto(self, buffer: "WriteableBuffer") -> int:
        size = self._block.readinto(buffer)
        if not size:
            self._block = io.BytesIO(next(self._blocks, b""))
            size = self._block.readinto(buffer)
        return size


def _parse(data: bytes | IO[bytes], syntax: ox.RdfFormat, file: str, iris: Iris) -> Graph:
    quads = ox.parse(data, syntax, base_iri=f"{iris.base}/", rename_blank_nodes=True)
    triples: Iterable[ox.Triple] | Iterable[ox.Quad] = quads
    if syntax.supports_datasets:
        triples = map(attrgetter("triple"), quads)
    sink = _GraphSink(file)
    ox.serialize(triples, cast(IO[bytes], sink), ox.RdfFormat.N_TRIPLES)
    return sink.finish()


class _GraphSink(io.RawIOBase):
    """Takes N-Triples. Splitting those lines is several times quicker than asking each triple for its terms."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._graph = Graph()
        self._pending = bytearray()
        self._terms: dict[Term, Term] = {}  # so that equal terms are one string

    def write(self, data: "ReadableBuffer") -> int:
        before = len(self._pending)
        self._pending += data
        written = len(self._pending) - before
        if before > _PENDING and b"\n" in self._pending[before:]:
            self._add_lines()
        return written

    def finish(self) -> Graph:
        self._add_lines()
        return self._graph

    def _add_lines(self) -> None:
        end = self._pending.rfind(b"\n") + 1
        text = self._pending[:end].decode()
        del self._pending[:end]
        if ("<<(" in text or "--" in text) and _RDF_1_2.search(text):
            raise BrokenFileError(self._file, _TOO_NEW)
        columns, shared, last = self._graph.columns, self._terms.setdefault, ""
        for subject, predicate, value in map(str.split, text.split(" .\n")[:-1], repeat(" "), repeat(2)):
            if subject != last:
                last = shared(subject, subject)
            value = shared(value, value)
            try:
                if columns[predicate].first.setdefault(last, value) is not value:
                    columns[predicate].add(last, value)
            except KeyError:
                self._graph.add(last, predicate, value)


def _malformed(file: str, syntax: ox.RdfFormat, error: SyntaxError, *, located: bool = True) -> BrokenFileError:
    reason = _MALFORMED.format(syntax=syntax.name, cause=one_line(_PLACE.sub("", error.msg)))
    return BrokenFileError(file, reason, error.lineno, error.offset) if located else BrokenFileError(file, reason)
