"""Reading one generation."""

import weakref
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from mdto_graph.model.iris import check_name
from mdto_graph.model.terms import Term, Triple, is_iri, is_literal, to_oxigraph
from mdto_graph.store import ntriples
from mdto_graph.store.embedded.folder import DataFolder
from mdto_graph.store.manifest import Manifest, ManifestSnapshot, damaged
from mdto_graph.store.protocols import StoreIdentity

_DEFAULT_GRAPH = ox.DefaultGraph()


def index_file(generation: Path, archive: str) -> Path:
    return generation / "indexes" / f"{check_name(archive, 'an archive')}.sqlite"


def document_file(generation: Path, digest: str) -> Path:
    return generation / "documents" / digest


class Generation(ManifestSnapshot):
    """A `Snapshot` of the embedded store."""

    def __init__(self, folder: DataFolder, name: str, manifest: Manifest, stores: list[ox.Store]) -> None:
        super().__init__(manifest, name)
        self.path = folder.generations / name
        self._label = folder.label
        self._stores = stores  # Empty until the graphs are first read: many commands only need documents.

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
    def store(self) -> ox.Store:
        if not self._stores:
            try:
                self._stores[:] = [ox.Store.read_only(str(self.path / "graphs"))]
            except (OSError, RuntimeError) as error:
                raise damaged(self._label, error) from error
        return self._stores[0]

    def about(self, subjects: Collection[Term], graph: Term | None = None) -> Iterator[Triple]:
        find, name = self.store.quads_for_pattern, _graph_name(graph)
        for subject in subjects:
            if (node := _node(subject)) is not None and not is_literal(subject):
                for quad in find(node, None, None, name):
                    yield subject, str(quad.predicate), str(quad.object)

    def match(
        self, subject: Term | None, predicate: Term | None, value: Term | None, graph: Term | None = None
    ) -> Iterator[Triple]:
        if (subject and is_literal(subject)) or (predicate and not is_iri(predicate)):
            return
        terms = (subject, predicate, value)
        pattern: list[Any] = [_node(term) if term else None for term in terms]
        if pattern.count(None) == terms.count(None):
            for quad in self.store.quads_for_pattern(pattern[0], pattern[1], pattern[2], _graph_name(graph)):
                yield subject or str(quad.subject), predicate or str(quad.predicate), str(quad.object)

    def dump(self, graph: Term, write: Callable[[bytes], object]) -> None:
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
            return None if digest is None else document_file(self.path, digest).read_bytes()
        except FileNotFoundError as error:
            raise damaged(self._label, f"the document {name} is missing") from error

    def index_path(self, archive: str) -> Path:
        return index_file(self.path, archive)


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
