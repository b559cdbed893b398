"""The difference between a delivery and the archive that it goes into."""

from collections.abc import Iterator
from functools import cached_property

from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import derived_predicates
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import RDF, Term


class Diff:
    """Compares the nodes that have an IRI of their own. A skolem IRI is a hash of all that lies below it."""

    def __init__(self, graph: Graph, kinds: dict[Term, Term], archive: StoredArchive) -> None:
        self._graph, self._archive = graph, archive
        self.kinds = kinds
        self.described = graph.described()
        named = {node for node in self.described if not archive.iris.is_skolem(node)}
        self.old = Graph(archive.about(named))
        self.new = named - self.old.described()
        #: The stored nodes that the delivery describes differently.
        self.edited: set[Term] = set()
        #: Those that say the same, but whose references lead somewhere else now.
        self.relinked: set[Term] = set()
        derived, stored = derived_predicates(archive.iris), named - self.new
        for predicate in {*graph.columns, *self.old.columns}:
            if predicate in derived:
                self.relinked.update(self._gaining(predicate, stored))
            else:
                self.edited.update(self._differing(predicate, stored))

    @cached_property
    def affected(self) -> set[Term]:
        """The stored objects that are edited, or that use an actor or a data group that is."""
        actors = {node for node in self.new if self._graph.value(node, RDF.type) in schema().object_classes}
        others = (self.edited | actors) - self.kinds.keys()
        return (self.edited & self.kinds.keys()) | self._archive.users(others)

    def _gaining(self, predicate: Term, nodes: set[Term]) -> Iterator[Term]:
        """The archive also has inverses, so only what it lacks is a difference."""
        return (s for s, o in self._graph.column(predicate) if s in nodes and (s, predicate, o) not in self.old)

    def _differing(self, predicate: Term, nodes: set[Term]) -> Iterator[Term]:
        old, new = self.old.column(predicate), self._graph.column(predicate)
        unequal = {node for node, _ in old.first.items() ^ new.first.items()}.union(old.more, new.more) & nodes
        return (node for node in unequal if set(old.get(node)) != set(new.get(node)))
