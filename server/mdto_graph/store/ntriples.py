"""Triples as N-Triples bytes, the form in which stores take and give them fastest."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, cast

import pyoxigraph as ox

from mdto_graph.model.terms import XSD, Term, Triple

# It may also match inside a literal, which only sends that line the slower way.
_BLANK_NODE = re.compile(rb"^_:|> _:")
PIECE_BYTES = 4 << 20
# Nearly all typed values have one of these forms, which a store leaves as they are.
_KEPT_AS_WRITTEN = re.compile(
    rf'"[1-9]\d*"\^\^{XSD.integer}'
    rf'|"\d{{4}}-\d\d-\d\d"\^\^{XSD.date}'
    rf'|"\d{{4}}-\d\d-\d\dT([01]\d|2[0-3]):\d\d:\d\dZ?"\^\^{XSD.dateTime}'
)


def pieces(triples: Iterable[Triple], size: int = 20_000) -> Iterator[bytes]:
    """N-Triples, `size` lines at a time."""
    remaining = iter(triples)
    while text := " .\n".join(map(" ".join, islice(remaining, size))):
        yield f"{text} .\n".encode()


def quads(lines: bytes) -> Iterator[ox.Quad]:
    """Parse N-Triples. Unlike loading them into a store, this keeps the labels of blank nodes."""
    return ox.parse(lines, ox.RdfFormat.N_TRIPLES, lenient=True)


def triples(found: Iterable[ox.Quad]) -> Iterator[Triple]:
    return ((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in found)


def split(lines: bytes) -> Iterator[list[str]]:
    """The three terms of each line, as `pieces` and Oxigraph write them. Much faster than parsing."""
    return (line[:-2].split(" ", 2) for line in lines.decode().split("\n") if line)


def as_stored(given: Iterable[Triple]) -> set[Triple]:
    """The triples as Oxigraph gives them back: it rewrites `007` to `7` and `P18M` to `P1Y6M`."""
    store = ox.Store()
    for lines in pieces(given):
        store.extend(quads(lines))
    return set(triples(store))


def respellings(terms: Iterable[Term]) -> dict[Term, Term]:
    """The literals that Oxigraph would rewrite, and what they become."""
    typed = {term for term in terms if term[0] == '"' and term[-1] == ">"}
    given = {f"_:n{number}": term for number, term in enumerate(typed) if not _KEPT_AS_WRITTEN.fullmatch(term)}
    stored = as_stored((node, "<urn:is>", term) for node, term in given.items()) if given else ()
    return {given[node]: term for node, _, term in stored if term != given[node]}


def split_off_blank_nodes(lines: bytes) -> tuple[bytes, bytes]:
    """The lines without a blank node, and those with one."""
    if b"_:" not in lines:
        return lines, b""
    parts: tuple[list[bytes], list[bytes]] = ([], [])
    for line in io.BytesIO(lines):
        parts[bool(_BLANK_NODE.search(line))].append(line)
    return b"".join(parts[0]), b"".join(parts[1])


class WholeLines:
    """A file to write to, which passes what it gets on in large pieces of whole lines. Close it for the last."""

    def __init__(self, receive: Callable[[bytes], object]) -> None:
        self._receive = receive
        self._buffer = bytearray()

    def write(self, data: bytes) -> int:
        self._buffer += data
        if len(self._buffer) >= PIECE_BYTES and (end := self._buffer.rfind(b"\n") + 1):
            self._receive(bytes(self._buffer[:end]))
            del self._buffer[:end]
        return len(data)

    def flush(self) -> None:
        """Nothing is passed on early: a line may be incomplete."""

    def close(self) -> None:
        if self._buffer:
            self._receive(bytes(self._buffer))
            self._buffer.clear()


def count(store: ox.Store, pattern: str) -> int:
    """The number of solutions of a SPARQL pattern. No term is read, which makes this quick."""
    # Not COUNT: at a damaged block Oxigraph's aggregates gather the same error until the memory is full.
    # The solutions get no name, or a traceback could take them to another thread, which Oxigraph forbids.
    lines: bytes = cast(Any, store.query(f"SELECT ?nothing {{ {pattern} }}")).serialize(
        format=ox.QueryResultsFormat.TSV
    )
    return lines.count(b"\n") - 1


def dump(store: ox.Store, graph: ox.NamedNode, write: Callable[[bytes], object]) -> None:
    out = WholeLines(write)
    store.dump(cast(Any, out), ox.RdfFormat.N_TRIPLES, from_graph=graph)
    out.close()
