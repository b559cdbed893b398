"""Preparing a change to an external store in staging graphs, and the update that swaps it in."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from mdto_graph.model.terms import Term, Triple, iri, value_of
from mdto_graph.store import ntriples
from mdto_graph.store.damage import require_count
from mdto_graph.store.manifest import Manifest, file_stem
from mdto_graph.store.remote import state
from mdto_graph.store.remote.client import Endpoint
from mdto_graph.store.remote.paged_select import ask, count
from mdto_graph.store.remote.snapshot import Revision, spelling_for
from mdto_graph.store.remote.state import OWN, UNION

_TRIPLE = "{ ?s ?p ?o }"


@dataclass
class _Step:
    graph: Term
    union: bool
    clear: bool = False
    removed: Term | None = None  # staging graphs
    added: Term | None = None


class Staging:
    """A `Transaction` of an external store. It starts with what `manifest` lists."""

    def __init__(self, endpoint: Endpoint, before: Revision, manifest: Manifest, scratch: Path) -> None:
        self.before = before
        self.manifest = manifest
        self.purging = False
        self.needs_compacting = self.copies_to_purge = False  # An external store looks after its own files.
        self.indexes: dict[str, Path] = {}
        self._endpoint = endpoint
        self._scratch = scratch
        self._spelling = spelling_for(manifest)
        self._dropped = [graph for graph in before.graphs if graph not in manifest.graphs]
        self._steps: list[_Step] = []

    def purge(self) -> None:
        self.purging = True

    def change(self, graph: Term, removed: Iterable[Triple], added: Iterable[Triple], *, union: bool = True) -> None:
        if graph in self.manifest.graphs:
            staged = None
            for lines in ntriples.pieces(removed):
                staged = self._stage(staged, lines)
            if staged:
                self._steps.append(_Step(graph, self.manifest.graphs[graph], removed=staged))
        for lines in ntriples.pieces(added):
            self.load(graph, lines, union=union)

    def replace(self, graph: Term, triples: Iterable[Triple], *, union: bool = True) -> None:
        if graph in self.manifest.graphs:
            self._steps.append(_Step(graph, self.manifest.graphs.pop(graph), clear=True))
        self.change(graph, (), triples, union=union)

    def load(self, graph: Term, lines: bytes, *, union: bool = True) -> None:
        if not lines:
            return
        union = self.manifest.graphs.setdefault(iri(value_of(graph)), union)
        if not (self._steps and self._steps[-1].graph == graph and self._steps[-1].added):
            self._steps.append(_Step(graph, union))
        self._steps[-1].added = self._stage(self._steps[-1].added, lines)

    def expect(self, graph: Term, triples: int) -> None:
        staged = (step.added for step in self._steps if step.graph == graph and step.added)
        found = sum(count(self._endpoint, f"GRAPH {added} {_TRIPLE}") for added in staged)
        require_count(self._endpoint.label, graph, found, triples)

    def put_document(self, name: str, content: bytes | None) -> None:
        if content is None:
            self.manifest.documents.pop(name, None)
        else:
            self.manifest.documents[name] = state.write_document(self._endpoint, content)

    def index_path(self, archive: str, *, fresh: bool = False) -> Path:
        path = self._scratch / f"{file_stem(archive)}.sqlite"
        if fresh:
            path.unlink(missing_ok=True)
        elif archive not in self.indexes and archive in self.manifest.indexes:
            shutil.copyfile(self.before.index_path(archive), path)
        self.indexes[archive] = path
        return path

    def meanwhile(self, work: Callable[[], None]) -> None:
        work()

    def complete(self) -> list[str]:
        """Finish the manifest, and give the updates that change the graphs. Running them twice does no harm."""
        for archive, path in self.indexes.items():
            self.manifest.indexes.pop(archive, None)
            if path.exists():
                self.manifest.indexes[archive] = os.urandom(8).hex()
        for graph in {step.graph for step in self._steps if step.removed} & self.manifest.graphs.keys():
            if not self._keeps_triples(graph):
                del self.manifest.graphs[graph]
        return list(self._updates())

    def _stage(self, graph: Term | None, lines: bytes) -> Term:
        if graph is None:
            name = os.urandom(12).hex()
            graph = staging_graph(name)
            self._endpoint.update(state.insert(OWN.staging, name))  # so that the next writer can clear it away
        self._endpoint.add(graph, self._spelling.lines(lines))
        return graph

    def _keeps_triples(self, graph: Term) -> bool:
        """Whether any triple, old or added, outlives the removals that come after it."""
        filters = ""
        for step in reversed([step for step in self._steps if step.graph == graph]):
            if step.clear:
                return False
            if step.removed:
                filters += f" FILTER NOT EXISTS {{ GRAPH {step.removed} {_TRIPLE} }}"
            if step.added and ask(self._endpoint, f"GRAPH {step.added} {_TRIPLE}{filters}"):
                return True
        return graph not in self._dropped and ask(self._endpoint, f"GRAPH {graph} {_TRIPLE}{filters}")

    def _updates(self) -> Iterator[str]:
        in_union = {graph for graph, union in self.before.graphs.items() if union and graph not in self._dropped}
        if self._dropped:
            yield from (f"DROP SILENT GRAPH {graph}" for graph in (UNION, *self._dropped))
        for step in self._steps:
            if step.added:
                yield f"ADD {step.added} TO {step.graph}"
                if step.union:
                    yield f"ADD {step.added} TO {UNION}"
                    in_union.add(step.graph)
                continue
            leaving = f"GRAPH {step.removed or step.graph} {_TRIPLE}"
            if step.union:
                others = ", ".join(sorted(in_union - {step.graph}))
                elsewhere = f"FILTER NOT EXISTS {{ GRAPH ?g {_TRIPLE} FILTER(?g IN ({others})) }}" if others else ""
                yield f"DELETE {{ GRAPH {UNION} {_TRIPLE} }} WHERE {{ {leaving} {elsewhere} }}"
            if step.clear:
                yield f"DROP SILENT GRAPH {step.graph}"
                in_union.discard(step.graph)
            else:
                yield f"DELETE {{ GRAPH {step.graph} {_TRIPLE} }} WHERE {{ {leaving} }}"


def staging_graph(name: str) -> Term:
    return OWN[f"staging:{bytes.fromhex(name).hex()}"]
