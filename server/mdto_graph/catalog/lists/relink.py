"""Link the begrippen and actors of stored archives anew, after the lists or the rules for linking have changed.

An archive stores each way of writing a begrip or an actor once, so the work follows their number and not the objects'.
"""

from collections.abc import Iterator
from itertools import chain

from mdto_graph.begrippen import actors
from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.begrippen.registers import actor_attributes
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.archives import records, skolem_iris
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.lists import storage
from mdto_graph.catalog.lists.links_version import links_are_current, mark_current
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term, Triple, is_blank, literal
from mdto_graph.store.index.rows import WrittenBegrip, written
from mdto_graph.store.index.writer import writing_index
from mdto_graph.store.protocols import Transaction

__all__ = ["links_are_current", "relink", "upgrade_links"]


def relink(transaction: Transaction | None, view: View, registry: Registry) -> dict[str, int]:
    """Returns, for each archive in which something changes, how many ways of writing a begrip or actor get a new link.

    Without a transaction it only counts.
    """
    counts = {}
    for name in view.archives:
        links = _NewLinks(StoredArchive(view.snapshot, name), view.registry, registry)
        if transaction is not None:
            links.write(transaction, view)
        counts[name] = len(links.changed) + links.newly_listed
    return {name: count for name, count in counts.items() if count}


def upgrade_links(transaction: Transaction, view: View) -> None:
    """Give archives that an earlier release stored the links that it could not make."""
    if not links_are_current(view.snapshot):
        relink(transaction, view, view.registry)
        storage.upgrade_indexes(transaction, view.registry)
        mark_current(transaction)


class _NewLinks:
    """An archive's begrip and actor nodes as they are stored (`old`), and as they are linked now (`new`)."""

    def __init__(self, archive: StoredArchive, before: Registry, registry: Registry) -> None:
        self._archive = archive
        self._old = old = _begrip_nodes(archive)
        uses = [*_begrip_uses(old, archive.index.begrippen()), *_actor_uses(archive, old, registry)]
        # Each use gets a stand-in for all the objects that have this node under this attribute.
        self._uses = {f"_:use-{number}": use for number, use in enumerate(uses)}
        holders = [(user, use.attribute, node) for user, (node, use) in self._uses.items()]
        self._new = new = Graph(chain(old, holders))
        if before is not registry:
            derived = _derived_links(Graph(chain(old, holders)), before)
            new.columns[RDFS.isDefinedBy] = Column(link for link in old.column(RDFS.isDefinedBy) if link not in derived)
        link_begrippen(new, registry)
        self._now = {user: new.value(user, use.attribute) or node for user, (node, use) in self._uses.items()}
        new.forget(self._uses)
        linked = {use: written(new, self._now[user], use.attribute) or use for user, (_, use) in self._uses.items()}
        self.changed = {use: now.concept for use, now in linked.items() if now.concept != use.concept}
        # An entry of a register keeps its IRI when a list comes to describe it.
        kept = (use.concept for use in linked if use.concept and use not in self.changed)
        self.newly_listed = sum(not before.listed(term) and registry.listed(term) is not None for term in kept)

    def write(self, transaction: Transaction, view: View) -> None:
        archive, old, new = self._archive, self._old, self._new
        relinked = {node for node, _ in set(old.column(RDFS.isDefinedBy)) ^ set(new.column(RDFS.isDefinedBy))}
        if not relinked and not self.changed:
            return
        removed = {triple for triple in old if triple not in new}
        naming = skolem_iris.Skolems(view.snapshot, archive.name)
        naming.keep(transaction, new, list(filter(view.iris.is_skolem, relinked)))
        copies = naming.names(new, {}, settled=old.described())
        new.rename(copies)
        added = {triple for triple in new if triple not in old}
        for user, (node, use) in self._uses.items():
            if is_blank(self._now[user]):  # The node means something else under another attribute, and was copied.
                holders = list(archive.match(use.attribute, node))
                removed.update(holders)
                added.update((holder, attribute, copies[self._now[user]]) for holder, attribute, _ in holders)

        transaction.change(archive.graph, removed, added)
        with writing_index(transaction.index_path(archive.name)) as index:
            for use, concept in self.changed.items():
                index.relink(use, concept)
        records.note_change(transaction, view.archive(archive.name), len(added) - len(removed))


def _derived_links(graph: Graph, registry: Registry) -> set[tuple[Term, Term]]:
    """The links that follow from these lists, as opposed to those that a delivery stated."""
    graph.columns.pop(RDFS.isDefinedBy, None)
    link_begrippen(graph, registry)
    return set(graph.column(RDFS.isDefinedBy))


def _begrip_nodes(archive: StoredArchive) -> Graph:
    """Every begrip node, with what it says about its list. In RDF that list can be one of the archive's objects."""
    nodes = {subject for predicate in (MDTO.begripLabel, MDTO.begripCode) for subject, _, _ in archive.match(predicate)}
    graph = archive.closure(nodes)
    lists = archive.index.stored(graph.column(MDTO.begripBegrippenlijst).values())
    naming: list[Triple] = [t for t in archive.about(lists) if t[1] in (MDTO.naam, MDTO.identificatie)]
    graph.extend(chain(naming, archive.about(archive.below(naming))))
    return graph


def _begrip_uses(graph: Graph, in_use: list[WrittenBegrip]) -> Iterator[tuple[Term, WrittenBegrip]]:
    attributes: dict[WrittenBegrip, list[Term]] = {}
    for begrip in in_use:
        attributes.setdefault(begrip._replace(attribute=""), []).append(begrip.attribute)
    for node in sorted({*graph.column(MDTO.begripLabel).first, *graph.column(MDTO.begripCode).first}):
        if spelling := written(graph, node, ""):
            yield from ((node, spelling._replace(attribute=attribute)) for attribute in attributes.get(spelling, ()))


def _actor_uses(archive: StoredArchive, graph: Graph, registry: Registry) -> Iterator[tuple[Term, WrittenBegrip]]:
    """The actors that have a link or may get one, which are also added to the graph. Most actors are in no register."""
    in_use = set(archive.index.begrippen(actors=True))
    keys = {(actor.code, actor.list_name, bool(actor.concept)) for actor in in_use if actor.code}
    kenmerken = {code for code, bron, is_linked in keys if is_linked or actors.identify(registry, code, bron)}
    groups = {s for code in kenmerken for s, _, _ in archive.match(MDTO.identificatieKenmerk, literal(code))}
    nodes = {s for group in groups for s, _, _ in archive.match(MDTO.verwijzingIdentificatie, group)}
    nodes.update(s for s, _, _ in archive.match(RDF.type, MDTO.Actor))  # The index has only one of its identificaties.
    own = list(archive.about(nodes))
    identifying = (MDTO.identificatie, MDTO.verwijzingIdentificatie)
    graph.extend(chain(own, archive.about({value for _, p, value in own if p in identifying and value[0] == "<"})))
    for node in sorted(nodes):
        for attribute in actor_attributes():
            if (actor := written(graph, node, attribute.term)) is not None and actor in in_use:
                yield node, actor
