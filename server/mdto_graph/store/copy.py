"""Copying all the content of a store or backup into a transaction, if need be under another base URL."""

import gzip
import json
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from mdto_graph.formats.delivery import Progress
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term
from mdto_graph.store import ntriples
from mdto_graph.store.damage import damaged
from mdto_graph.store.index.writer import build_index
from mdto_graph.store.manifest import missing
from mdto_graph.store.protocols import Content, Transaction

# Other addresses on the same host are not ours, and stay.
_AREA = rb"(?:id|doc|def|\.well-known)/"
# In N-Triples, an IRI is outside the line's literal if no quote follows it, or else that whole literal.
_OUTSIDE_LITERAL = rb'(?=[^"\n]*$|[^"\n ]*> (?:<[^"\n ]*> )?"[^\n]*")'
# In a JSON document, a literal stands between escaped quotes.
_NO_LITERAL = rb'(?<!\\")'


class Move:
    """Rewrites the IRIs that were minted under one base URL to another. Literals are the user's text, and stay."""

    def __init__(self, old: Iris, new: Iris) -> None:
        self._needed = old != new
        self._new = new.base.encode() + b"/"
        before_area = b"<%s/(?=%s)" % (re.escape(old.base.encode()), _AREA)
        self._in_graph = re.compile(before_area + _OUTSIDE_LITERAL, re.MULTILINE)
        spellings = b"|".join(re.escape(text.encode()) for text in (old.base, json.dumps(old.base)[1:-1]))
        # A stored report also names the base itself.
        self._in_document = re.compile(b'%s(?:%s)/(?=%s|")' % (_NO_LITERAL, spellings, _AREA))

    def lines(self, lines: bytes) -> bytes:
        return self._in_graph.sub(b"<" + self._new, lines) if self._needed else lines

    def term(self, term: Term) -> Term:
        return self.lines(term.encode()).decode()

    def document(self, content: bytes) -> bytes:
        if not self._needed:
            return content
        if content.startswith(b"\x1f\x8b"):
            return gzip.compress(self.document(gzip.decompress(content)), mtime=0)
        return self._in_document.sub(self._new, content)


def copy_content(
    source: Content, transaction: Transaction, iris: Iris, progress: Progress, verify: Callable[[str, Graph], None]
) -> None:
    """Fill a transaction that started anew, with `iris` as its own. `verify` gets each archive as it was read."""
    move = Move(source.iris, iris)
    archives = {source.iris.archive(name): name for name in source.indexed}
    for done, graph in enumerate(sorted(source.graphs)):
        progress(Text("Grafen kopiëren", "Copying graphs"), done, len(source.graphs))
        if graph in archives:
            triples = Graph()
            _copy_graph(source, graph, transaction, move, triples)
            verify(archives[graph], triples)
            build_index(transaction.index_path(archives.pop(graph), fresh=True), triples, iris)
        else:
            _copy_graph(source, graph, transaction, move, None)
    for name in archives.values():  # An archive without triples has no graph.
        verify(name, Graph())
        build_index(transaction.index_path(name, fresh=True), Graph(), iris)
    for name in source.documents(""):
        transaction.put_document(name, move.document(source.document(name) or b""))


def rebuild_index(path: Path, source: Content, archive: str) -> None:
    """Write an archive's index from its stored graph."""
    triples = Graph()
    if (graph := source.iris.archive(archive)) in source.graphs:
        source.dump(graph, partial(_gather, triples))
    build_index(path, triples, source.iris)


def _gather(triples: Graph, lines: bytes) -> None:
    share = sys.intern
    triples.extend((share(s), p, share(o)) for s, p, o in ntriples.split(lines))


def _copy_graph(source: Content, graph: Term, transaction: Transaction, move: Move, keep: Graph | None) -> None:
    target, counts = move.term(graph), []

    def receive(lines: bytes) -> None:
        counts.append(lines.count(b"\n"))
        lines = move.lines(lines)
        transaction.load(target, lines, union=source.graphs[graph])
        if keep is not None:
            _gather(keep, lines)

    source.dump(graph, receive)
    if not counts:
        raise damaged(source.label, missing(graph))
    transaction.expect(target, sum(counts))
