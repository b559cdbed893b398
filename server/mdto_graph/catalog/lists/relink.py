"""Links the begrippen of stored archives anew, after the lists have changed.

An archive stores each way of writing a begrip once, so the work follows the number of those and not of objects.
"""

from collections.abc import Iterator
from itertools import chain

from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.archives import records, skolem_iris
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.catalog import View
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, RDFS, Term, Triple, is_blank
from mdto_graph.store.index.rows import WrittenBegrip, written
from mdto_graph.store.index.writer import writing_index
from mdto_graph.store.protocols import Transaction


def relink(transaction: Transaction, view: View, registry: Registry) -> dict[str, int]:
    """Returns, for each archive in which something changed, how many ways of writing a begrip have a new link."""
    counts = {name: _relink(transaction, view, name, registry) for name in view.archives}
    return {name: count for name, count in counts.items() if count}


def _relink(transaction: Transaction, view: View, name: str, registry: Registry) -> int:
    archive = StoredArchive(view.snapshot, name)
    old = _begrippen(archive)
    # Each use gets a stand-in for all that has this node under this attribute.
    uses = {f"_:use-{n}": use for n, use in enumerate(_uses(old, archive.index.begrippen()))}
    new = Graph(chain(old, ((user, begrip.attribute, node) for user, (node, begrip) in uses.items())))
    link_begrippen(new, registry)
    now = {user: new.value(user, begrip.attribute) or node for user, (node, begrip) in uses.items()}
    new.forget(uses)
    concepts = {begrip: min(new.values(now[user], RDFS.isDefinedBy), default="") for user, (_, begrip) in uses.items()}
    changed = {begrip: concept for begrip, concept in concepts.items() if concept != begrip.concept}
    if not changed:
        return 0

    removed = {triple for triple in old if triple not in new}
    naming = skolem_iris.Skolems(view.snapshot, name)
    relinked = {
        s for s, p, o in chain(removed, new) if p == RDFS.isDefinedBy and ((s, p, o) in old) != ((s, p, o) in new)
    }
    naming.keep(transaction, new, [node for node in relinked if view.iris.is_skolem(node)])
    copies = naming.names(new, {}, settled=old.described())
    new.rename(copies)
    added = {triple for triple in new if triple not in old}
    for user, (node, begrip) in uses.items():
        if is_blank(now[user]):  # The node means something else under another attribute, so this one got a copy.
            holders = list(archive.match(begrip.attribute, node))
            removed.update(holders)
            added.update((holder, attribute, copies[now[user]]) for holder, attribute, _ in holders)

    transaction.change(archive.graph, removed, added)
    with writing_index(transaction.index_path(name)) as index:
        for begrip, concept in changed.items():
            index.relink(begrip, concept)
    records.note_change(transaction, view.archive(name), len(added) - len(removed))
    return len(changed)


def _begrippen(archive: StoredArchive) -> Graph:
    """Every begrip node, with what it says about its list. In RDF that list can be one of the archive's objects."""
    nodes = {subject for predicate in (MDTO.begripLabel, MDTO.begripCode) for subject, _, _ in archive.match(predicate)}
    graph = archive.closure(nodes)
    lists = archive.index.stored(graph.column(MDTO.begripBegrippenlijst).values())
    naming: list[Triple] = [t for t in archive.about(lists) if t[1] in (MDTO.naam, MDTO.identificatie)]
    graph.extend(chain(naming, archive.about(archive.below(naming))))
    return graph


def _uses(graph: Graph, in_use: list[WrittenBegrip]) -> Iterator[tuple[Term, WrittenBegrip]]:
    attributes: dict[WrittenBegrip, list[Term]] = {}
    for begrip in in_use:
        attributes.setdefault(begrip._replace(attribute=""), []).append(begrip.attribute)
    for node in sorted({*graph.column(MDTO.begripLabel).first, *graph.column(MDTO.begripCode).first}):
        if spelling := written(graph, node, ""):
            yield from ((node, spelling._replace(attribute=attribute)) for attribute in attributes.get(spelling, ()))
