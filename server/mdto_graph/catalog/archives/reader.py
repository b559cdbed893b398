"""Reading parts of a stored archive back into a graph."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeAlias

from mdto_graph.model.graph import Graph
from mdto_graph.model.references import derived_predicates
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import RDF, RDFS, Term, Triple, is_iri, literal
from mdto_graph.store.index.lookup import IndexLookup
from mdto_graph.store.protocols import Snapshot

About: TypeAlias = Callable[[Collection[Term]], Iterable[Triple]]


class StoredArchive:
    """An archive as it was before a transaction."""

    def __init__(self, snapshot: Snapshot, name: str) -> None:
        self.snapshot = snapshot
        self.name = name
        self.iris = snapshot.iris
        self.graph = snapshot.iris.archive(name)
        self.index = IndexLookup(snapshot.index_path(name))
        self._outward = {RDF.type, RDFS.isDefinedBy, *derived_predicates(self.iris)}

    def about(self, subjects: Collection[Term]) -> Iterable[Triple]:
        return self.snapshot.about(subjects, self.graph) if subjects else ()

    def match(self, predicate: Term | None, value: Term | None = None) -> Iterable[Triple]:
        return self.snapshot.match(None, predicate, value, self.graph)

    def with_kenmerk(self, kenmerk: str) -> list[Term]:
        """The informatieobjecten and bestanden with this kenmerk, whatever its bron."""
        sql = "SELECT DISTINCT iri FROM identificaties CROSS JOIN objects ON id = object WHERE kenmerk = ?"
        return [iri for (iri,) in self.index.rows(sql, literal(kenmerk))]

    def named_objects(self) -> set[Term]:
        """Every object that has an address, actors and the like included."""
        others = [kind for kind in schema().object_classes if kind not in RECORD_CLASSES]
        nodes = (subject for kind in others for subject, _, _ in self.match(RDF.type, kind))
        return {*self.index.objects(), *(node for node in nodes if not self.iris.is_skolem(node))}

    def below(self, triples: Iterable[Triple]) -> set[Term]:
        """The values that may be data groups or actors: no literal, class, concept, informatieobject or bestand."""
        values = {value for _, predicate, value in triples if predicate not in self._outward and is_iri(value)}
        named = [value for value in values if not self.iris.is_skolem(value)]
        return values.difference(self.index.stored(named))

    def closure(self, subjects: Collection[Term], skip: Collection[Term] = (), about: About | None = None) -> Graph:
        """The subjects and all that lies below them, without entering `skip`. It reads a level at a time."""
        graph, seen = Graph(), set(subjects)
        while subjects:
            triples = list((about or self.about)(subjects))
            graph.extend(triples)
            subjects = [value for value in self.below(triples) - seen if value not in skip]
            seen.update(subjects)
        return graph

    def unused_groups(self, removed: Collection[Triple], keep: Collection[Term] = ()) -> Graph:
        """The data groups that nothing points to once these triples are removed, apart from those to keep."""
        below = self.closure(self.below(removed).difference(keep), skip=keep)
        groups = {term for term, model_class in schema().classes.items() if not model_class.is_object}
        unused = {n for n in below.described() if self.iris.is_skolem(n) or below.value(n, RDF.type) in groups}
        held = [n for n in unused if any(t[0] not in unused and t not in removed for t in self.match(None, n))]
        while held:
            unused.difference_update(held)
            held = list({value for _, _, value in triples_of(below, set(held)) if value in unused})
        return Graph(triples_of(below, unused))

    def users(self, nodes: Iterable[Term]) -> set[Term]:
        """The informatieobjecten and bestanden above these nodes."""
        found: set[Term] = set()
        level = set(nodes)
        seen = set(level)
        while level:
            above = {subject for node in level for subject, _, _ in self.match(None, node)} - seen
            seen |= above
            found.update(self.index.stored(above))
            level = above - found
        return found


def triples_of(graph: Graph, subjects: Collection[Term]) -> Iterator[Triple]:
    for predicate, column in graph.columns.items():
        for subject in column.first.keys() & subjects:
            yield from ((subject, predicate, value) for value in column.get(subject))
