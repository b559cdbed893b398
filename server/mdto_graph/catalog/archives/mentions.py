"""Finding the triples that must leave a stored archive with an object: its own, and every reference to it."""

from collections.abc import Collection, Iterator

from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.skolem_iris import Skolems
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import Key, derived_predicates, stated_predicate
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, Term, Triple, literal
from mdto_graph.store.index.rows import PendingReference
from mdto_graph.store.index.writer import writing_index
from mdto_graph.store.protocols import Transaction


class Mentions:
    """Gathers what to remove from one archive. The work follows the objects that go, and not the archive."""

    def __init__(self, archive: StoredArchive, objects: Collection[Term]) -> None:
        """`objects` are this archive's own that go."""
        self.archive = archive
        self._objects = set(objects)
        self._removed = set(archive.about(objects))
        self._attributes = {
            stated_predicate(attribute, archive.iris): attribute for attribute in schema().link_attributes
        }
        self._derived = derived_predicates(archive.iris)

    @property
    def references(self) -> int:
        """How many references the objects that stay lose."""
        return len(self._statements())

    def add_links_to(self, iris: Collection[Term]) -> None:
        """Every triple that has one of these as its value, and the verwijzingen that were found to mean them."""
        links = {triple for iri in iris for triple in self.archive.match(None, iri)}
        self._removed |= links
        for verwijzing, _, target in (link for link in links if link[1] == self.archive.iris.mg.target):
            uses = self._uses(verwijzing)
            self._removed.update(use for use in uses if (use[0], self._attributes[use[1]].term, target) in links)

    def add_open_references(self, verwijzingen: Collection[Term]) -> None:
        """The uses of these verwijzingen that were never linked to an object."""
        for verwijzing in verwijzingen:
            uses = set(self.archive.match(None, verwijzing))
            for holder, predicate, _ in uses:
                if predicate in self._attributes and (holder, self._attributes[predicate].term, verwijzing) in uses:
                    self._removed.update((holder, p, verwijzing) for p in (predicate, self._attributes[predicate].term))

    def remove(self, transaction: Transaction) -> int:
        """Returns the number of triples that went."""
        if not self._removed:
            return 0
        archive, statements = self.archive, self._statements()
        users = self._outdated_in_index(statements)
        self._drop_incomplete_groups()
        garbage = archive.unused_groups(self._removed)
        self._removed.update(garbage)
        changed = {s for s, p, _ in statements if archive.iris.is_skolem(s)} - garbage.described()
        if changed:
            Skolems(archive.snapshot, archive.name).keep(transaction, Graph(self._about_afterwards(changed)), changed)
        with writing_index(transaction.index_path(archive.name)) as index:
            index.remove(self._objects)
            index.drop_pending(
                PendingReference(s, self._attributes[p], o, "") for s, p, o in self._removed if p in self._attributes
            )
            graph = archive.closure(users, about=self._about_afterwards)
            index.describe(graph, {node: stored.kind for node, stored in archive.index.stored(users).items()})
        transaction.change(archive.graph, self._removed, ())
        return len(self._removed)

    def _uses(self, verwijzing: Term) -> Iterator[Triple]:
        return (use for use in self.archive.match(None, verwijzing) if use[1] in self._attributes)

    def _statements(self) -> list[Triple]:
        """What the source said about objects that stay, as opposed to the links that were added to it."""
        return [t for t in self._removed if t[1] not in self._derived and t[0] not in self._objects]

    def _outdated_in_index(self, statements: list[Triple]) -> set[Term]:
        """The objects to index anew. One that only loses a link of its own is not: the index has no text of that."""
        holders = {holder for holder, _, _ in statements}
        objects = self.archive.index.stored(holders).keys()
        direct = {holder for holder, predicate, _ in statements if predicate not in self._attributes}
        return (self.archive.users(holders - objects) | (direct & objects)) - self._objects

    def _drop_incomplete_groups(self) -> None:
        """A data group that loses what it must have goes too, such as a gerelateerdInformatieobject."""
        required = {term for term, attribute in schema().attributes.items() if attribute.required}
        level = set(self._removed)
        while losers := {(s, p) for s, p, _ in level if p in required and s not in self._objects}:
            groups = {s for s, _ in losers}.difference(self.archive.index.stored(s for s, _ in losers))
            left = Graph(self._about_afterwards(groups, links=True))
            bereft = {s for s, p in losers if s in groups and not left.value(s, p)}
            level = {triple for group in bereft for triple in self.archive.match(None, group)} - self._removed
            self._removed |= level

    def _about_afterwards(self, subjects: Collection[Term], links: bool = False) -> Iterator[Triple]:
        triples = self.archive.about(subjects)
        return (t for t in triples if t not in self._removed and (links or t[1] not in self._derived))


def verwijzingen_with_kenmerk(archive: StoredArchive, kenmerk: Term) -> Iterator[tuple[Term, Key, str]]:
    """Each verwijzing whose identificatie has this kenmerk, with that identificatie and its naam."""
    for identificatie, _, _ in list(archive.match(MDTO.identificatieKenmerk, kenmerk)):
        for verwijzing, _, _ in list(archive.match(MDTO.verwijzingIdentificatie, identificatie)):
            graph = Graph(archive.about([verwijzing, identificatie]))
            bron = graph.value(identificatie, MDTO.identificatieBron) or literal("")
            yield verwijzing, (kenmerk, bron), graph.string(verwijzing, MDTO.verwijzingNaam) or ""
