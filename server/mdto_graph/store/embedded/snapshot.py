"""A generation: one complete state of a data folder, opened for reading."""

import errno
import logging
import os
import shutil
import tempfile
import threading
import weakref
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term, Triple, is_iri, is_literal, to_oxigraph
from mdto_graph.store import ntriples
from mdto_graph.store.damage import RUN_REPAIR, damaged, reading_graphs, unreadable_graphs
from mdto_graph.store.embedded.checksums import is_intact
from mdto_graph.store.embedded.folder import DataFolder
from mdto_graph.store.manifest import Manifest, ManifestSnapshot, altered, file_stem, missing
from mdto_graph.store.protocols import StoreIdentity

GRAPHS, INDEXES = "graphs/", "indexes/"

_DEFAULT_GRAPH = ox.DefaultGraph()
_UNLISTED = Text(
    "het manifest en de grafen zijn het oneens over {graph}", "the manifest and the graphs disagree about {graph}"
)
_log = logging.getLogger(__name__)


def index_name(archive: str) -> str:
    return f"{INDEXES}{file_stem(archive)}.sqlite"


def document_file(generation: Path, digest: str) -> Path:
    return generation / "documents" / digest


def graph_files(generation: Path) -> list[str]:
    """The files that RocksDB needs: its tables, its write-ahead logs, and the two that list those."""
    patterns = ("*.sst", "*.log", "MANIFEST-*", "CURRENT")
    return [GRAPHS + path.name for pattern in patterns for path in (generation / GRAPHS).glob(pattern)]


class Generation(ManifestSnapshot):
    """A `Snapshot` of the embedded store."""

    def __init__(self, folder: DataFolder, name: str, manifest: Manifest, stores: list[ox.Store]) -> None:
        super().__init__(manifest, name, folder.label)
        self.folder = folder
        self.path = folder.generations / name
        self._stores = stores  # Empty until the graphs are first read: many commands only need documents.
        self._rebuilt: dict[str, Path] = {}
        self._rebuilding = threading.Lock()

    @classmethod
    def empty(cls, folder: DataFolder, identity: StoreIdentity) -> "Generation":
        return cls(folder, "none", Manifest(identity), [ox.Store()])

    @classmethod
    def open(cls, folder: DataFolder, name: str) -> "Generation":
        held = folder.hold(name)
        try:
            generation = cls(folder, name, Manifest.from_json(held.readall(), folder.label), [])
        except BaseException:
            held.close()
            raise
        weakref.finalize(generation, _release, folder, held, generation._stores)
        return generation

    @property
    def has_checksums(self) -> bool:
        """False while any file of the graphs is one that format 1 wrote."""
        files = self.manifest.files
        return not self.graphs or (f"{GRAPHS}CURRENT" in files and all(n in files for n in graph_files(self.path)))

    @property
    def store(self) -> ox.Store:
        if not self._stores:
            self._stores[:] = [self.open_store()]
        return self._stores[0]

    def open_store(self) -> ox.Store:
        """Open the graphs anew. Raises DamagedError."""
        # RocksDB checks each block of a table as it reads it, but takes a log that was cut short for a shorter one.
        for name in self.derived_names(GRAPHS):
            if not name.endswith(".sst"):
                self.derived_file(name)
        try:
            store = ox.Store.read_only(str(self.path / GRAPHS))
            disputed = set() if self.has_checksums else {*map(str, store.named_graphs())} ^ self.graphs.keys()
            for graph in sorted(disputed):
                if graph in self.graphs or any(store.quads_for_pattern(None, None, None, _graph_name(graph))):
                    raise damaged(self.label, _UNLISTED.format(graph=graph))
        except (OSError, RuntimeError, ValueError) as error:
            for code in (errno.EACCES, errno.EMFILE, errno.ENOMEM):  # RocksDB gives only the text.
                if os.strerror(code) in str(error):
                    raise self.folder.unreadable(OSError(code, os.strerror(code))) from error
            raise damaged(self.label, unreadable_graphs(error)) from error
        return store

    def about(self, subjects: Collection[Term], graph: Term | None = None) -> Iterator[Triple]:
        find, name = self.store.quads_for_pattern, _graph_name(graph)
        try:
            for subject in subjects:
                if (node := _node(subject)) is not None and not is_literal(subject):
                    for quad in find(node, None, None, name):
                        yield subject, str(quad.predicate), str(quad.object)
        except (OSError, RuntimeError) as error:
            raise damaged(self.label, unreadable_graphs(error)) from error

    def match(
        self, subject: Term | None, predicate: Term | None, value: Term | None, graph: Term | None = None
    ) -> Iterator[Triple]:
        if (subject and is_literal(subject)) or (predicate and not is_iri(predicate)):
            return
        terms = (subject, predicate, value)
        pattern: list[Any] = [_node(term) if term else None for term in terms]
        try:
            if pattern.count(None) == terms.count(None):
                for quad in self.store.quads_for_pattern(pattern[0], pattern[1], pattern[2], _graph_name(graph)):
                    yield subject or str(quad.subject), predicate or str(quad.predicate), str(quad.object)
        except (OSError, RuntimeError) as error:
            raise damaged(self.label, unreadable_graphs(error)) from error

    def count(self, graph: Term) -> int:
        with reading_graphs(self.label):
            return ntriples.count(self.store, f"GRAPH {graph} {{ ?s ?p ?o }}")

    def dump(self, graph: Term, write: Callable[[bytes], object]) -> None:
        with reading_graphs(self.label):
            ntriples.dump(self.store, ox.NamedNode(graph[1:-1]), write)

    def query(
        self, text: str, default_graphs: Sequence[str] = (), named_graphs: Sequence[str] = ()
    ) -> ox.QuerySolutions | ox.QueryBoolean | Iterator[ox.Triple]:
        if not default_graphs and not named_graphs:
            return self.store.query(text, prefixes=self.iris.prefixes)
        try:
            default: list[Any] = [ox.NamedNode(graph) for graph in dict.fromkeys(default_graphs)]
            named: list[Any] = [ox.NamedNode(graph) for graph in dict.fromkeys(named_graphs)]
        except ValueError as error:
            raise SyntaxError(f"A graph must be named by an absolute IRI: {error}") from error
        return self.store.query(text, prefixes=self.iris.prefixes, default_graph=default, named_graphs=named)

    def document(self, name: str) -> bytes | None:
        digest = self.manifest.documents.get(name)
        try:
            return None if digest is None else self._verified(name, document_file(self.path, digest).read_bytes())
        except FileNotFoundError as error:
            raise damaged(self.label, missing(name)) from error

    def derived_file(self, name: str) -> Path:
        path = self.path / name
        if not is_intact(path, self.manifest.files[name]):
            raise damaged(self.label, altered(name) if path.exists() else missing(name))
        return path

    def index_file(self, archive: str) -> Path:
        """The stored index, whatever state it is in."""
        path = self.path / index_name(archive)
        if self.manifest.files or path.exists():
            return path
        return path.with_stem(archive)  # Format 1 also gave files a name that Windows reserves.

    def index_path(self, archive: str) -> Path:
        path, expected = self.index_file(archive), self.manifest.files.get(index_name(archive))
        if archive not in self.indexed or (is_intact(path, expected) if expected else path.exists()):
            return path
        with self._rebuilding:
            if archive not in self._rebuilt:
                self._rebuilt[archive] = self._temporary_index(archive)
            return self._rebuilt[archive]

    def _temporary_index(self, archive: str) -> Path:
        from mdto_graph.store.copy import rebuild_index

        _log.warning("%s", damaged(self.label, altered(index_name(archive)), RUN_REPAIR))
        path = Path(tempfile.mkdtemp(prefix="mdto-graph-"), "index.sqlite")
        weakref.finalize(self, shutil.rmtree, path.parent, ignore_errors=True)
        rebuild_index(path, self, archive)
        return path


def _release(folder: DataFolder, held: FileIO, stores: list[ox.Store]) -> None:
    """The last reader of an old generation removes it, so that removed data does not wait for the next writer."""
    stores.clear()
    held.close()
    folder.collect()


def _node(term: Term) -> Any:
    """None for what is no valid term, and so occurs nowhere."""
    try:
        return to_oxigraph(term)
    except ValueError:
        return None


@lru_cache(maxsize=256)
def _graph_name(graph: Term | None) -> ox.NamedNode | ox.DefaultGraph:
    return _DEFAULT_GRAPH if graph is None else ox.NamedNode(graph[1:-1])
