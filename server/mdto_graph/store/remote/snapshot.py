"""Reading an external store."""

import weakref
from collections.abc import Callable, Collection, Iterator, Sequence
from io import FileIO
from pathlib import Path

import pyoxigraph as ox

from mdto_graph.model.terms import Term, Triple, is_iri, is_literal
from mdto_graph.store import ntriples
from mdto_graph.store.manifest import Manifest, ManifestSnapshot
from mdto_graph.store.remote import state
from mdto_graph.store.remote.client import Endpoint
from mdto_graph.store.remote.index_cache import IndexCache
from mdto_graph.store.remote.paged_select import ask, count, select
from mdto_graph.store.remote.term_codec import Spelling
from mdto_graph.store.remote.user_queries import run_query

VERBATIM_DURATIONS = "verbatim-durations"
_SUBJECTS_PER_REQUEST = 200
_KEPT_DOCUMENT_BYTES = 100_000


def spelling_for(manifest: Manifest) -> Spelling:
    return Spelling(keeps_durations=VERBATIM_DURATIONS not in manifest.quirks)


class Revision(ManifestSnapshot):
    """A `Snapshot` of an external store. Its documents are fixed, but its triples are those that the store has now."""

    def __init__(self, endpoint: Endpoint, cache: IndexCache, manifest: Manifest, head: str | None) -> None:
        super().__init__(manifest, head or "none", endpoint.label)
        self.head = head
        self._endpoint = endpoint
        self._cache = cache
        self._spelling = spelling_for(manifest)
        self._documents: dict[str, bytes] = {}
        self._held: dict[str, FileIO] = {}
        weakref.finalize(self, _release, self._held, cache)

    def about(self, subjects: Collection[Term], graph: Term | None = None) -> Iterator[Triple]:
        nodes = [
            node for term in dict.fromkeys(subjects) if not is_literal(term) and (node := self._spelling.in_query(term))
        ]
        if name := self._name(graph):
            for start in range(0, len(nodes), _SUBJECTS_PER_REQUEST):
                values = " ".join(nodes[start : start + _SUBJECTS_PER_REQUEST])
                pattern = f"VALUES ?s {{ {values} }} GRAPH {name} {{ ?s ?p ?o }}"
                yield from ((s, p, o) for s, p, o in select(self._endpoint, "?s ?p ?o", pattern))

    def match(
        self, subject: Term | None, predicate: Term | None, value: Term | None, graph: Term | None = None
    ) -> Iterator[Triple]:
        if (subject and is_literal(subject)) or (predicate and not is_iri(predicate)):
            return
        given = {"?s": subject, "?p": predicate, "?o": value}
        s, p, o = (self._spelling.in_query(term) if term else variable for variable, term in given.items())
        if not (s and p and o and (name := self._name(graph))):
            return
        pattern = f"GRAPH {name} {{ {s} {p} {o} }}"
        if subject and predicate and value:
            if ask(self._endpoint, f"{pattern} BIND(1 AS ?found)"):
                yield subject, predicate, value
            return
        for row in select(self._endpoint, " ".join(variable for variable, term in given.items() if not term), pattern):
            found = iter(row)
            yield subject or next(found), predicate or next(found), value or next(found)

    def count(self, graph: Term) -> int:
        name = self._name(graph)
        return count(self._endpoint, f"GRAPH {name} {{ ?s ?p ?o }}") if name else 0

    def is_in_default_graph(self, graph: Term) -> bool:
        """Whether the graph that stands for the default graph has all of this graph's triples."""
        lacking = f"GRAPH {graph} {{ ?s ?p ?o }} FILTER NOT EXISTS {{ GRAPH {state.UNION} {{ ?s ?p ?o }} }}"
        return not ask(self._endpoint, lacking)

    def dump(self, graph: Term, write: Callable[[bytes], object]) -> None:
        for lines in ntriples.pieces(self.match(None, None, None, graph)):
            write(lines)

    def query(
        self, text: str, default_graphs: Sequence[str] = (), named_graphs: Sequence[str] = ()
    ) -> ox.QuerySolutions | ox.QueryBoolean | Iterator[ox.Triple]:
        return run_query(self._endpoint, text, self.iris.prefixes, self.graphs, default_graphs, named_graphs)

    def document(self, name: str) -> bytes | None:
        key = self.manifest.documents.get(name)
        if key is None or key in self._documents:
            return self._documents.get(key or "")
        content = state.read_document(self._endpoint, key)
        if len(content) <= _KEPT_DOCUMENT_BYTES:
            self._documents[key] = content
        return content

    def index_path(self, archive: str) -> Path:
        revision = self.manifest.indexes.get(archive)
        if revision and archive not in self._held:
            held = self._cache.hold(archive, revision, lambda path: self._build_index(archive, path))
            if self._held.setdefault(archive, held) is not held:
                held.close()
        return self._cache.path(archive, revision or "")

    def _build_index(self, archive: str, path: Path) -> None:
        from mdto_graph.store.copy import rebuild_index

        rebuild_index(path, self, archive)

    def _name(self, graph: Term | None) -> Term | None:
        """The graph in the store, if this state has it."""
        if graph is None:
            return state.UNION if self.graphs else None
        return self._spelling.in_query(graph) if graph in self.graphs else None


def _release(held: dict[str, FileIO], cache: IndexCache) -> None:
    for file in held.values():
        file.close()
    if held:
        cache.prune()
