"""Writing to one Oxigraph store, with the default graph kept as the set union of the named graphs."""

from collections import deque
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pyoxigraph as ox

from mdto_graph.model.terms import Term, Triple
from mdto_graph.store import ntriples

# Below this a write goes through memory, and shares its files with the other small writes of the transaction.
_BULK_BYTES = 2 << 20
# A bulk load needs about seven times its input in memory, and every batch leaves files that readers must merge.
_BATCH_BYTES = 32 << 20
# Compacting rewrites the whole store. A write only does it while that takes a few seconds, or is in proportion to what
# it loaded itself. A store is about two and a half times its N-Triples, so the factor stands for four such deliveries.
_COMPACT_BYTES = 384 << 20
_COMPACT_FACTOR = 10
_LOADERS = 2
_LONG_LOG_BYTES = 4 << 20
_DEFAULT_GRAPH = ox.DefaultGraph()


class GraphWriter:
    """Large additions are loaded by threads, while the caller prepares the next."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._store = ox.Store(path)
        self._bulk_bytes = 0
        self._threads = ThreadPoolExecutor(_LOADERS, thread_name_prefix="bulk-load")
        self._loading: deque[Future[None]] = deque()
        self._batch: list[bytes] = []
        self._targets: tuple[ox.NamedNode | ox.DefaultGraph, ...] = ()

    def settled(self) -> ox.Store:
        """The store, with all that was added so far in it."""
        self.dispatch()
        self._wait(0)
        return self._store

    def add(self, graph: Term, lines: bytes, union: bool) -> None:
        name = ox.NamedNode(graph[1:-1])
        targets = (name, _DEFAULT_GRAPH) if union else (name,)
        if targets != self._targets:
            self.dispatch()
            self._targets = targets
        self._batch.append(lines)
        if sum(map(len, self._batch)) >= _BATCH_BYTES:
            self.dispatch()

    def dispatch(self) -> None:
        """Start loading what has been added."""
        lines = b"".join(self._batch)
        self._batch.clear()
        # Loading gives blank nodes new labels each time, which would tear them apart between batches and graphs.
        bulk, rest = ntriples.split_off_blank_nodes(lines) if len(lines) >= _BULK_BYTES else (b"", lines)
        self._bulk_bytes += len(bulk)
        for target in self._targets:
            if rest:
                self._store.extend(ox.Quad(q.subject, q.predicate, q.object, target) for q in ntriples.quads(rest))
            if bulk:
                self._wait(_LOADERS)
                load, format = self._store.bulk_load, ox.RdfFormat.N_TRIPLES
                self._loading.append(self._threads.submit(load, bulk, format, to_graph=target, lenient=True))

    def remove(self, graph: Term, triples: Iterable[Triple], union: Collection[Term]) -> None:
        """Remove triples, also from the default graph unless another graph of `union` has them."""
        name = ox.NamedNode(graph[1:-1])
        others = {ox.NamedNode(other[1:-1]) for other in union if other != graph}
        for lines in ntriples.pieces(triples):
            store = self.settled()
            for quad in ntriples.quads(lines):
                s, p, o = quad.subject, quad.predicate, quad.object
                store.remove(ox.Quad(s, p, o, name))
                if graph in union and not any(q.graph_name in others for q in store.quads_for_pattern(s, p, o)):
                    store.remove(quad)

    def drop_if_empty(self, graph: Term) -> bool:
        store, name = self.settled(), ox.NamedNode(graph[1:-1])
        empty = next(store.quads_for_pattern(None, None, None, name), None) is None
        if empty:
            store.remove_graph(name)
        return empty

    def finish(self, meanwhile: Callable[[], None] = lambda: None, *, compact: bool = False) -> bool:
        """Write everything out. False if loaded files are left unmerged, on which readers are several times as slow."""
        self.settled().flush()
        if compact or (self._bulk_bytes and self._size() <= _COMPACT_BYTES + _COMPACT_FACTOR * self._bulk_bytes):
            merging = self._threads.submit(self._store.optimize)  # It uses one core.
            meanwhile()
            merging.result()
            return True
        return not self._bulk_bytes

    def _size(self) -> int:
        size = 0
        for path in self._path.glob("*.sst"):
            with suppress(FileNotFoundError):  # RocksDB merges files in the background.
                size += path.stat().st_size
        return size

    def _wait(self, unfinished: int) -> None:
        while len(self._loading) > unfinished:
            self._loading.popleft().result()

    def close(self) -> None:
        """Close the files. What has not been flushed is lost."""
        self._threads.shutdown(cancel_futures=True)
        self._loading.clear()
        del self._store


def drop_long_log(path: Path) -> None:
    """A closed store can keep a write-ahead log, which every reader would go through. Opening it once empties that."""
    if sum(log.stat().st_size for log in path.glob("*.log")) > _LONG_LOG_BYTES:
        ox.Store(path)
