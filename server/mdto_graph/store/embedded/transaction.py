"""A transaction of the embedded store, which writes the next generation."""

import errno
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import pyoxigraph as ox

from mdto_graph.errors import StoreError, os_error_text
from mdto_graph.i18n import Text, verbatim
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import Term, Triple
from mdto_graph.store import ntriples
from mdto_graph.store.damage import damaged, require_count, unreadable_graphs
from mdto_graph.store.embedded.checksums import checksum
from mdto_graph.store.embedded.column_hook import ColumnHook
from mdto_graph.store.embedded.derived import DerivedFiles
from mdto_graph.store.embedded.folder import SPARE_MANIFEST, share
from mdto_graph.store.embedded.snapshot import GRAPHS, Generation, document_file, graph_files, index_name
from mdto_graph.store.embedded.writer import GraphWriter, drop_long_log
from mdto_graph.store.manifest import MANIFEST, Manifest, digest, missing

_UNWRITABLE = Text(
    "{place} kan niet worden geschreven: {cause}. Alles is zoals het was.",
    "{place} cannot be written: {cause}. It is as it was.",
)


@contextmanager
def reported(label: Text) -> Iterator[None]:
    """Name the data folder in what the disk or Oxigraph (RuntimeError) complains of."""
    try:
        yield
    except (OSError, RuntimeError) as error:
        raise unwritable(label, error) from error


def unwritable(label: Text, error: Exception) -> StoreError:
    cause = os_error_text(error) if isinstance(error, OSError) else verbatim(str(error))
    if os.strerror(errno.ENOSPC) in cause.en:  # RocksDB wraps it in a long story.
        cause = Text("de schijf is vol", "the disk is full")
    elif "Corruption" in cause.en:
        return damaged(label, unreadable_graphs(error))
    return StoreError(_UNWRITABLE.format(place=label, cause=cause))


class EmbeddedTransaction:
    """A `Transaction` of the embedded store. It starts with the content of `source`, which is normally `before`."""

    copies_to_purge = True

    def __init__(self, path: Path, before: Generation, source: Generation, label: Text) -> None:
        self.before = before
        self.manifest: Manifest = source.manifest.copy()
        self.needs_compacting = False
        self._derived = DerivedFiles(path, source)
        #: Whether derived files that the source lacks are made, which takes long for a large store.
        self.rebuilding = False
        self._columns = ColumnHook(self._derived)
        self._path = path
        self._source = source
        self._label = label
        self._writer: GraphWriter | None = None
        self._compacting = False
        self._shrunk: set[Term] = set()
        self._own_indexes: set[str] = set()
        self._expected: dict[Term, int] = {}
        self._vouched = False
        self._put_off: list[Callable[[], None]] = []
        # Oxigraph never forgets a string. Purging therefore starts empty, and copies what stays as late as it can.
        self._purging = False
        self._uncopied: set[Term] = set()
        (path / "documents").mkdir()
        (path / "indexes").mkdir()

    def purge(self) -> None:
        if self._writer is None:
            self._uncopied = set(self.manifest.graphs)
        elif not self._purging:
            raise AssertionError("purge() must come before any change")
        self._purging = True

    def compact(self) -> None:
        """Merge the files of the graphs, however large they are."""
        with reported(self._label):
            self._graphs()
        self._compacting = True
        if not self._purging:
            self._expected = {graph: self._source.count(graph) for graph in self.manifest.graphs}

    def vouch_for_graphs(self) -> None:
        """Give a checksum to the files of the graphs that have none. The caller has read them, and found no damage."""
        self._vouched = True

    def expect(self, graph: Term, triples: int) -> None:
        self._expected[graph] = triples

    def change(self, graph: Term, removed: Iterable[Triple], added: Iterable[Triple], *, union: bool = True) -> None:
        gone = list(removed) if graph in self.manifest.graphs else []
        added = added if isinstance(added, Graph) else list(added)
        self._columns.change(graph, gone, added)
        with reported(self._label):
            if graph in self._uncopied:
                self._copy(graph, without=ntriples.as_stored(gone))
            elif gone:
                self._graphs().remove(graph, gone, [name for name, part in self.manifest.graphs.items() if part])
                self._shrunk.add(graph)
                self._expected.pop(graph, None)
            for lines in ntriples.pieces(added):
                self._load(graph, lines, union)
            if self._writer:
                self._writer.dispatch()

    def replace(self, graph: Term, triples: Iterable[Triple], *, union: bool = True) -> None:
        if graph in self._uncopied:
            self._graphs()
            self._uncopied.remove(graph)
            del self.manifest.graphs[graph]
            self._columns.clear(graph)
        if graph not in self.manifest.graphs:
            self.change(graph, (), triples, union=union)
            return
        # Removing is slow, so only the difference is written.
        with reported(self._label):
            store = self._writer.settled() if self._writer else self._source.store
            old = set(ntriples.triples(store.quads_for_pattern(None, None, None, ox.NamedNode(graph[1:-1]))))
        new = set(triples)
        if self.manifest.graphs[graph] != union:
            self.change(graph, old, ())
            del self.manifest.graphs[graph]
            old = set()
        self.change(graph, old - new, new - old, union=union)

    def load(self, graph: Term, lines: bytes, *, union: bool = True) -> None:
        if not lines:
            return
        with reported(self._label):
            if graph in self._uncopied:
                self._copy(graph)
            self._load(graph, lines, union)
            self._columns.load(graph, lines)

    def put_document(self, name: str, content: bytes | None) -> None:
        if content is None:
            self.manifest.documents.pop(name, None)
            return
        key = self.manifest.documents[name] = digest(content)
        with reported(self._label):
            document_file(self._path, key).write_bytes(content)

    def index_path(self, archive: str, *, fresh: bool = False) -> Path:
        path = self._path / index_name(archive)
        with reported(self._label):
            if fresh:
                path.unlink(missing_ok=True)
            elif archive not in self._own_indexes and archive in self._source.indexed:
                shutil.copyfile(self._source.index_path(archive), path)
        self._own_indexes.add(archive)
        return path

    def meanwhile(self, work: Callable[[], None]) -> None:
        self._put_off.append(work)

    def complete(self) -> bool:
        """Write all that is still missing. False if the result would be no different from `before`."""
        touched = self._writer or self._own_indexes or self._purging or self._put_off or self._source is not self.before
        touched = touched or self._vouched or self.rebuilding
        if not touched and self.manifest == self.before.manifest and self.before.path.exists():
            return False
        self.meanwhile(self._finish_columns)
        self._complete_graphs()
        self._catch_up()
        self._complete_documents()
        self.manifest.files = self._graph_checksums() | self._complete_indexes() | self._derived.complete()
        for name in (SPARE_MANIFEST, MANIFEST):
            (self._path / name).write_text(self.manifest.to_json(), encoding="utf-8")
        return True

    def close(self) -> None:
        self._columns.close()
        self._close_graphs()

    def _finish_columns(self) -> None:
        compact = self._compacting or self._purging
        self._columns.finish(self._source, self.manifest.graphs, rebuild=self.rebuilding, compact=compact)

    def _close_graphs(self) -> None:
        writer, self._writer = self._writer, None
        if writer:
            writer.close()

    def _graphs(self) -> GraphWriter:
        if self._writer is None:
            if self._source.graphs and not self._purging:
                self._clone_graphs()
            self._writer = GraphWriter(self._path / "graphs")
        return self._writer

    def _clone_graphs(self) -> None:
        """Not `Store.backup`, which fails where a hard link is not permitted. Only tables never change."""
        self._source.store  # noqa: B018  # Opening verifies the files that are copied.
        (self._path / GRAPHS).mkdir()
        for name in graph_files(self._source.path):
            (share if name.endswith(".sst") else shutil.copyfile)(self._source.path / name, self._path / name)

    def _graph_checksums(self) -> dict[str, str]:
        """A table that was taken over keeps its checksum, or its lack of one: a new one would hide damage."""
        old = self._source.manifest.files
        taken_over = set() if self._purging or self._vouched else set(graph_files(self._source.path))
        found = {}
        for name in graph_files(self._path):
            if not name.endswith(".sst") or name not in taken_over:
                found[name] = checksum(self._path / name)
            elif name in old:
                found[name] = old[name]
        return found

    def _load(self, graph: Term, lines: bytes, union: bool) -> None:
        self._expected.pop(graph, None)
        self._graphs().add(graph, lines, self.manifest.graphs.setdefault(graph, union))

    def _copy(self, graph: Term, without: set[Triple] | None = None) -> None:
        self._graphs()
        self._uncopied.remove(graph)
        union = self.manifest.graphs.pop(graph)
        counts = []

        def receive(lines: bytes) -> None:
            counts.append(lines.count(b"\n"))
            self._load(graph, lines, union)

        if without:
            kept = (triple for triple in self._source.match(None, None, None, graph) if triple not in without)
            for lines in ntriples.pieces(kept):
                receive(lines)
        else:
            self._source.dump(graph, receive)
            if not counts:
                raise damaged(self._label, missing(graph))
        self._expected[graph] = sum(counts)

    def _catch_up(self) -> None:
        while self._put_off:
            self._put_off.pop(0)()

    def _complete_graphs(self) -> None:
        if self._writer is None and self._source.graphs and not self._purging:
            self._clone_graphs()
            return
        for graph in sorted(self._uncopied):
            self._copy(graph)
        for graph in self._shrunk:
            if self._graphs().drop_if_empty(graph):
                self.manifest.graphs.pop(graph, None)
        self.needs_compacting = not self._graphs().finish(self._catch_up, compact=self._compacting)
        self._compare_counts(self._expected)
        self._close_graphs()
        if self._purging and self._shrunk:
            self._rebuild()
        drop_long_log(self._path / GRAPHS)

    def _compare_counts(self, expected: Mapping[Term, int]) -> None:
        for graph, triples in expected.items():
            require_count(self._label, graph, _count(self._graphs().settled(), graph), triples)

    def _rebuild(self) -> None:
        """Copy the graphs once more, as something was removed from them after they had been written."""
        used = (self._path / "graphs").rename(self._path / "graphs-used")
        store = ox.Store.read_only(str(used))
        self._writer = GraphWriter(self._path / "graphs")
        for graph, union in self.manifest.graphs.items():
            ntriples.dump(store, ox.NamedNode(graph[1:-1]), partial(self._writer.add, graph, union=union))
        self._writer.finish()
        self._compare_counts({graph: _count(store, graph) for graph in self.manifest.graphs})
        self._close_graphs()
        del store
        shutil.rmtree(used)

    def _complete_documents(self) -> None:
        needed = set(self.manifest.documents.values())
        written = {path.name for path in (self._path / "documents").iterdir()}
        for key in written - needed:
            document_file(self._path, key).unlink()
        for key in needed - written:
            with suppress(FileNotFoundError):  # It stays listed, and so stays known as damage.
                share(document_file(self._source.path, key), document_file(self._path, key))

    def _complete_indexes(self) -> dict[str, str]:
        """Returns the checksums."""
        checksums = {}
        for archive in self.manifest.indexes.keys() - self._own_indexes:
            name = index_name(archive)
            with suppress(FileNotFoundError):
                share(self._source.index_file(archive), self._path / name)
            if name in self._source.manifest.files:
                checksums[name] = self._source.manifest.files[name]
        for archive in self._own_indexes:
            name = index_name(archive)
            if (self._path / name).exists():
                self.manifest.indexes[archive], checksums[name] = self._path.name, checksum(self._path / name)
            else:
                self.manifest.indexes.pop(archive, None)
        return checksums


def _count(store: ox.Store, graph: Term) -> int:
    return ntriples.count(store, f"GRAPH {graph} {{ ?s ?p ?o }}")
