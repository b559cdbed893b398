"""Read one RDF file, and write triples, in any syntax. Skolem IRIs are written as blank nodes."""

import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import IO, BinaryIO, NamedTuple

import pyoxigraph as ox

from mdto_graph.errors import UsageError
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.file_types import RDF_KINDS, sniff
from mdto_graph.formats.rdf.nested_nodes import streamed_trees, trees
from mdto_graph.formats.rdf.reader import read_rdf
from mdto_graph.formats.rdf.writers import JsonLdWriter, TurtleWriter
from mdto_graph.formats.rdf.xml_writer import RdfXmlWriter
from mdto_graph.formats.sources import Files
from mdto_graph.formats.values import check_lengths
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, Triple
from mdto_graph.settings import Settings


class RdfFormat(NamedTuple):
    media_type: str
    suffix: str
    syntax: ox.RdfFormat


RDF_FORMATS = {
    "turtle": RdfFormat("text/turtle", ".ttl", ox.RdfFormat.TURTLE),
    "jsonld": RdfFormat("application/ld+json", ".jsonld", ox.RdfFormat.JSON_LD),
    "rdfxml": RdfFormat("application/rdf+xml", ".rdf", ox.RdfFormat.RDF_XML),
    "ntriples": RdfFormat("application/n-triples", ".nt", ox.RdfFormat.N_TRIPLES),
}
_WRITERS: dict[str, type[TurtleWriter | JsonLdWriter | RdfXmlWriter]] = {
    "turtle": TurtleWriter,
    "jsonld": JsonLdWriter,
    "rdfxml": RdfXmlWriter,
}
_NOT_IN_LABEL = re.compile(r"[^A-Za-z0-9]")
_NO_FORMAT = Text(
    "{format!r} is geen RDF-formaat; kies uit {known}.", "{format!r} is no RDF format; choose from {known}."
)
_NO_RDF = Text("Dit is een map, geen RDF-bestand.", "This is a folder, not an RDF file.")


def read_rdf_file(path: str | Path, iris: Iris, settings: Settings) -> Graph:
    """One file in any syntax, or `-`. Relative IRIs fall under the base URL. MDTO terms and values are not mended."""
    if path != "-" and Path(path).is_dir():
        raise BrokenFileError(str(path), _NO_RDF)
    files = Files(settings)
    [source] = files.given([path]).files
    kind = sniff(files.head(source), source.name)
    if kind == "gzip":
        source = files.gunzip(source)
        kind = sniff(files.head(source), source.name.removesuffix(".gz"))
    files.admit(source)
    graph, _ = read_rdf(files, source, kind if kind in RDF_KINDS else "rdfxml" if kind == "xml" else "turtle", iris)
    check_lengths(graph)
    return graph


def rdf_bytes(triples: Iterable[Triple], format: str, iris: Iris) -> bytes:
    out = io.BytesIO()
    write_rdf(triples, format, out, iris)
    return out.getvalue()


def write_rdf(triples: Iterable[Triple], format: str, out: BinaryIO | IO[bytes], iris: Iris) -> None:
    """Subjects keep the order in which they come, so put the one that the document is about first."""
    if _known(format) == "ntriples":
        _write(_lines(triples, iris), out)
    else:
        out.write(_WRITERS[format](iris).document(trees(triples, iris)).encode())


def stream_rdf(
    triples: Iterable[Triple],
    about: Callable[[Collection[Term]], Iterable[Triple]],
    format: str,
    out: BinaryIO | IO[bytes],
    iris: Iris,
) -> Counter[Text]:
    """Write a graph that need not fit in memory. `about` gives the triples of some of its subjects.

    Returns what the syntax could not hold, and how often.
    """
    if _known(format) == "ntriples":
        _write(_lines(triples, iris), out)
        return Counter()
    writer = _WRITERS[format](iris)
    _write(writer.stream(streamed_trees(triples, about, iris)), out)
    return writer.losses


def _known(format: str) -> str:
    if format not in RDF_FORMATS:
        raise UsageError(_NO_FORMAT.format(format=format, known=", ".join(RDF_FORMATS)))
    return format


def _lines(triples: Iterable[Triple], iris: Iris) -> Iterator[str]:
    skolem = iris.skolem_prefix

    def label(term: Term) -> str:
        return "_:s" + _NOT_IN_LABEL.sub(lambda sign: f"_{ord(sign[0]):x}_", term[len(skolem) : -1])

    for s, p, o in triples:
        yield f"{label(s) if s.startswith(skolem) else s} {p} {label(o) if o.startswith(skolem) else o} .\n"


def _write(parts: Iterator[str], out: BinaryIO | IO[bytes]) -> None:
    while some := list(islice(parts, 1000)):
        out.write("".join(some).encode())
