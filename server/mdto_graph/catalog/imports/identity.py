"""Matching delivered objects to stored ones, and minting IRIs for the new ones."""

from collections import Counter, deque
from collections.abc import Collection, Iterator, Mapping
from hashlib import blake2b

from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import Key, keys_of_objects, record_kinds
from mdto_graph.model.terms import MDTO, Term, is_blank, is_literal, value_of
from mdto_graph.store.index.lookup import IndexLookup, StoredObject

_LOST = Text(
    "Het opgeslagen object heeft de identificatie {kenmerk} ({bron}), die in deze levering ontbreekt.",
    "The stored object has the identificatie {kenmerk} ({bron}), which this delivery leaves out.",
)
_KEEP = Text(
    "Neem die identificatie weer op, of lever het hele archief opnieuw met --replace.",
    "Put that identificatie back, or deliver the whole archive anew with --replace.",
)


class Identities:
    """The delivery's informatieobjecten and bestanden, and their IRIs in the archive."""

    def __init__(self, graph: Graph, archive: str, iris: Iris, index: IndexLookup | None) -> None:
        self._graph, self._archive, self._iris, self._index = graph, archive, iris, index
        self.kinds = record_kinds(graph)
        self.keys: dict[Term, list[Key]] = {}
        for node, key in keys_of_objects(graph):
            self.keys.setdefault(node, []).append(key)
        #: The stored objects that have one of the delivery's identificaties.
        self.sharing = index.with_keys(key for keys in self.keys.values() for key in keys) if index else {}
        #: Each object's IRI, by its node in the delivery.
        self.iris = {node: node for node in self.kinds if not is_blank(node) and not iris.is_skolem(node)}
        self._recognise()
        self._mint()
        #: Those that the archive has already, by IRI.
        self.stored = index.stored(self.iris.values()) if index else {}

    def lost(self) -> Iterator[Finding]:
        """A finding for each stored identificatie that the delivery leaves out."""
        nodes = {iri: node for node, iri in self.iris.items()}
        for iri, key in self._index.keys_of(sorted(self.stored)) if self._index else ():
            if key not in self.keys.get(nodes[iri], ()):
                kenmerk, bron = map(value_of, key)
                yield Finding(
                    rule="identificatie-kept",
                    severity="violation",
                    message=_LOST.format(kenmerk=kenmerk, bron=bron),
                    hint=_KEEP,
                    attribute="identificatie",
                    value=kenmerk,
                    node=nodes[iri],
                )

    def _recognise(self) -> None:
        """Match objects to stored ones by any identificatie. Among equals the naam decides, and then the order."""
        taken = set(self.iris.values())
        for by_name in (True, False) if self.sharing else ():
            queues: dict[tuple[Key, Term, str | None], deque[StoredObject]] = {}
            for key, objects in self.sharing.items():
                for stored in objects:
                    queues.setdefault((key, stored.kind, stored.naam if by_name else None), deque()).append(stored)
            for node, kind in self.kinds.items():
                naam = self._graph.string(node, MDTO.naam) or "" if by_name else None
                for key in sorted(self.keys.get(node, ())):
                    queue = queues.get((key, kind, naam))
                    while queue and node not in self.iris:
                        if (iri := queue.popleft().iri) not in taken:
                            self.iris[node] = iri
                            taken.add(iri)

    def _mint(self) -> None:
        """Give new objects an IRI with a hash in it: a kenmerk can be long, or hold what an IRI should not show."""
        taken = set(self.iris.values())
        seeds = {node: self._seed(node) for node in self.kinds if node not in self.iris}
        tries: Counter[tuple[Term, str]] = Counter()
        while seeds:
            offers = {}
            for node, seed in seeds.items():
                kind = self.kinds[node]
                key = blake2b(f"{tries[kind, seed]} {seed}".encode(), digest_size=8).hexdigest()
                tries[kind, seed] += 1
                offers[node] = self._iris.object(kind, self._archive, key)
            in_use = self._in_use(offers)
            self.iris.update((node, iri) for node, iri in offers.items() if iri not in taken and iri not in in_use)
            seeds = {node: seed for node, seed in seeds.items() if node not in self.iris}

    def _in_use(self, offers: Mapping[Term, Term]) -> Collection[Term]:
        """The offered IRIs that are taken. An object without identificatie is known by content, so keeps its own."""
        return self._index.stored(iri for node, iri in offers.items() if node in self.keys) if self._index else ()

    def _seed(self, node: Term) -> str:
        if node in self.keys:
            return " ".join(min(self.keys[node]))
        triples = self._graph.closure([node], lambda value: value not in self.kinds)
        return "\n".join(sorted({f"{p} {o}" for _, p, o in triples if p in MDTO and is_literal(o)}))
