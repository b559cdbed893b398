"""Writes a delivery into an archive that exists: only the triples and index rows that change."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice

from mdto_graph.catalog.archives.reader import StoredArchive, triples_of
from mdto_graph.catalog.imports.diff import Diff
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import derived_predicates, is_mutual, stated_predicate
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, Term, Triple
from mdto_graph.store.index import rows
from mdto_graph.store.index.rows import PendingReference
from mdto_graph.store.index.writer import IndexWriter, Link, stated_links, writing_index
from mdto_graph.store.protocols import Transaction


class Update:
    """The triples to remove and to add. The graph is the delivery as it will be stored, without inverse links."""

    def __init__(
        self,
        graph: Graph,
        kinds: dict[Term, Term],
        archive: StoredArchive,
        arrivals: Iterable[tuple[PendingReference, Term]],
    ) -> None:
        self._graph, self._archive, self._iris = graph, archive, archive.iris
        self.diff = diff = Diff(graph, kinds, archive)
        self._holders = diff.new | diff.edited | diff.relinked
        old, new = set(triples_of(diff.old, self._holders)), set(triples_of(graph, self._holders))
        # A verwijzing may be shared with objects outside the delivery, which still rely on its target.
        self.removed = {triple for triple in old - new if triple[1] != self._iris.mg.target}
        self.added = new - old
        self._add_groups(new)
        garbage = archive.unused_groups(self.removed, keep=diff.described)
        self._garbage = garbage.described()
        self.removed.update(garbage)
        gone = diff.described | self._garbage
        self._arrivals = [(pending, target) for pending, target in arrivals if pending.holder not in gone]
        self._targets: set[Triple] = set()  # These may be stored already, and must not count as growth.
        self._link_arrivals()

    def write(self, transaction: Transaction) -> None:
        if not self.removed and not self.added:
            return
        with writing_index(transaction.index_path(self._archive.name)) as index:
            self._describe(index)
            self._link(index)
            self._exempt_metadata_files(index)
        both = self.removed & self.added
        self.removed -= both
        self.added -= both
        self.added -= {
            triple for triple in self._targets if any(self._archive.snapshot.match(*triple, self._archive.graph))
        }
        transaction.change(self._archive.graph, self.removed, self.added)

    def _add_groups(self, triples: Collection[Triple]) -> None:
        """Compare the skolem nodes below what changed, those that nothing points to, and those with a reference."""
        graph, iris = self._graph, self._iris
        skolems = {node for node in self.diff.described if iris.is_skolem(node)}
        holders = skolems & set[Term]().union(*(graph.column(a.term).first for a in schema().link_attributes))
        loose = skolems.difference(*(column.values() for column in graph.columns.values()))
        level = holders | loose | {value for _, _, value in triples if value in skolems}
        seen, derived = set(level), derived_predicates(iris)
        while level:
            old, new = set(self._archive.about(level)), list(triples_of(graph, level))
            stored = {subject for subject, _, _ in old}
            self.added.update(t for t in new if t[0] not in stored or (t[1] in derived and t not in old))
            self.removed.update(t for t in old if t[1] in derived and t[1] != iris.mg.target and t not in graph)
            level = {value for _, _, value in new if value in skolems} - seen
            seen |= level
        self._holders |= holders

    def _link_arrivals(self) -> None:
        for (holder, attribute, value, _), target in self._arrivals:
            if value != target:
                self.removed.add((holder, attribute.term, value))
                self.added.update([(holder, attribute.term, target), (value, self._iris.mg.target, target)])
                self._targets.add((value, self._iris.mg.target, target))

    def _describe(self, index: IndexWriter) -> None:
        diff = self.diff
        changed = diff.new | diff.affected
        index.describe(self._graph, {node: kind for node, kind in diff.kinds.items() if node in changed})
        if others := diff.affected - diff.kinds.keys():
            graph = self._archive.closure(others, about=self._about_afterwards)
            index.describe(graph, {iri: one.kind for iri, one in self._archive.index.stored(others).items()})

    def _about_afterwards(self, subjects: Collection[Term]) -> Iterator[Triple]:
        delivered = self.diff.described.intersection(subjects)
        return chain(triples_of(self._graph, delivered), self._archive.about(set(subjects) - delivered))

    def _link(self, index: IndexWriter) -> None:
        graph, kinds = self._graph, dict(self.diff.kinds)
        ends = {value for attribute in schema().link_attributes for value in graph.column(attribute.term).values()}
        ends.update(pending.holder for pending, _ in self._arrivals)
        kinds.update((iri, stored.kind) for iri, stored in self._archive.index.stored(ends - kinds.keys()).items())

        dropped = set(index.drop_links(self._holders | self._garbage))
        links = stated_links(graph, self._holders, kinds, self._iris)
        for (holder, attribute, _, _), target in self._arrivals:
            if is_mutual(attribute, kinds.get(holder), kinds[target]):
                links.append(Link(holder, attribute, target))
        index.add_links(links)
        index.drop_pending(pending for pending, _ in self._arrivals)
        index.add_pending(rows.pending(graph, self._holders, kinds, self._iris))
        for attribute in schema().link_attributes:
            if attribute.inverse:
                inverse = schema().attributes[attribute.inverse]
                settle = self._mirror if inverse.repeatable else self._mirror_once
                settle(index, attribute, inverse, dropped, set(links))

    def _exempt_metadata_files(self, index: IndexWriter) -> None:
        """A file of aanvullendeMetagegevens gets no inverse heeftRepresentatie, until it ceases to be one."""
        metadata, has, represents = MDTO.aanvullendeMetagegevens, MDTO.heeftRepresentatie, MDTO.isRepresentatieVan
        changes = [triple for triple in self.added | self.removed if triple[1] in (metadata, has)]
        if not any(
            predicate == metadata for _, predicate, _ in chain(changes, islice(self._archive.match(metadata), 1))
        ):
            return
        pairs = {(holder, bestand) for holder, _, bestand in changes}
        stored, attributes = set(self._archive.about({holder for holder, _ in pairs})), schema().attributes
        for holder, bestand in pairs:
            link, exemption = (holder, has, bestand), (holder, metadata, bestand)
            stated_back = index.has_link(Link(bestand, attributes[represents], holder))
            if stated_back and not index.has_link(Link(holder, attributes[has], bestand)):
                exempt = exemption in self.added or (exemption in stored and exemption not in self.removed)
                self.added.discard(link)
                self.removed.discard(link)
                if exempt == (link in stored):
                    (self.removed if exempt else self.added).add(link)

    def _mirror(
        self, index: IndexWriter, attribute: Attribute, inverse: Attribute, dropped: set[Link], made: set[Link]
    ) -> None:
        """Add and remove inverse links: one is there for as long as either end states the link."""
        for node in {subject for subject, predicate, _ in self.removed if predicate == inverse.term}:
            self.removed.difference_update((node, inverse.term, source) for source in index.sources(attribute, node))
        for link in dropped ^ made:
            back = Link(link.target, inverse, link.source)
            if link.attribute != attribute or index.has_link(back):
                continue
            if link in dropped:
                self.removed.add((link.target, inverse.term, link.source))
            elif back not in dropped:
                self.added.add((link.target, inverse.term, link.source))

    def _mirror_once(
        self, index: IndexWriter, attribute: Attribute, inverse: Attribute, dropped: set[Link], made: set[Link]
    ) -> None:
        """A bestand that does not say what it represents gets one original from those that name it."""
        said, kinds = stated_predicate(inverse, self._iris), self.diff.kinds
        nodes = {link.target for link in dropped ^ made if link.attribute == attribute}
        nodes.update(node for node in self._holders if kinds.get(node) == attribute.range)
        nodes.difference_update(self._graph.column(said).first)
        old = Graph(self._archive.about(nodes))
        for node in nodes:
            if node in kinds or not old.value(node, said):
                before = {(node, inverse.term, value) for value in old.values(node, inverse.term)}
                after = {(node, inverse.term, value) for value in sorted(index.sources(attribute, node))[:1]}
                self.removed -= after
                self.removed |= before - after
                self.added |= after - before
