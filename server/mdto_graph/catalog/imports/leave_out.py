"""Leaving withdrawn objects out of a later delivery."""

from collections.abc import Iterator
from typing import NamedTuple

from mdto_graph.catalog.archives.personal_data import cut
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.redaction import Redaction
from mdto_graph.catalog.archives.withdrawn import Identity, WithdrawnObjects
from mdto_graph.formats.delivery import Delivery
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import Key, key_of, keys_of_objects, link_references, record_kinds
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import MDTO, Term, is_iri


class LeftOut(NamedTuple):
    objects: int = 0
    references: int = 0  # to withdrawn objects that the delivery does not hold
    redaction: Redaction | None = None


def leave_out(delivery: Delivery, withdrawn: WithdrawnObjects, iris: Iris, stored: StoredArchive | None) -> LeftOut:
    """Take out the withdrawn objects, whatever the delivery puts under them, and all references to those."""
    graph = delivery.graph
    link_references(graph, iris)
    keys: dict[Term, list[Key]] = {}
    for node, key in keys_of_objects(graph):
        keys.setdefault(node, []).append(key)
    names = {node: graph.string(node, MDTO.naam) or "" for node in record_kinds(graph)}
    gone = {node for node, naam in names.items() if withdrawn.has_object(node, naam, keys.get(node, ()))}
    absent = dict(_absent(graph, withdrawn, names, {names[node] for node in names.keys() - gone}, stored))
    if not gone and not absent:
        return LeftOut()
    gone = _with_parts(graph, {*gone, *absent}) & names.keys()
    objects = [Identity(node if is_iri(node) else None, names[node], keys.get(node, [])) for node in gone]
    verwijzingen = {verwijzing for verwijzing, target in graph.column(iris.mg.target) if target in gone}
    removed = cut(graph, {*gone, *absent, *verwijzingen})
    delivery.origins = {node: origin for node, origin in delivery.origins.items() if node not in removed}
    delivery.findings = [finding for finding in delivery.findings if finding.node not in removed]
    public = {naam for node, naam in names.items() if node not in gone}
    return LeftOut(len(gone), len(absent), Redaction([*objects, *absent.values()], public))


def _absent(
    graph: Graph, withdrawn: WithdrawnObjects, objects: dict[Term, str], names: set[str], stored: StoredArchive | None
) -> Iterator[tuple[Term, Identity]]:
    """The references that lead to a withdrawn object outside the delivery. `names` are those of objects that stay."""
    for value in set[Term]().union(*(graph.column(attribute.term).values() for attribute in schema().link_attributes)):
        if value in objects:
            continue
        naam = graph.string(value, MDTO.verwijzingNaam) or ""
        if key := key_of(graph, graph.value(value, MDTO.verwijzingIdentificatie)):
            if withdrawn.has_key(key):
                yield value, Identity(None, naam, [key])
        elif withdrawn.has_iri(value):
            yield value, Identity(value, naam, [])
        elif naam and withdrawn.has_naam(naam) and naam not in names and not _is_stored(naam, stored):
            yield value, Identity(None, naam, [])


def _is_stored(naam: str, stored: StoredArchive | None) -> bool:
    return stored is not None and any(stored.index.named(naam, kind, 1) for kind in RECORD_CLASSES)


def _with_parts(graph: Graph, nodes: set[Term]) -> set[Term]:
    below: dict[Term, list[Term]] = {}
    upward = ((o, s) for term in (MDTO.isOnderdeelVan, MDTO.isRepresentatieVan) for s, o in graph.column(term))
    downward = (pair for term in (MDTO.bevatOnderdeel, MDTO.heeftRepresentatie) for pair in graph.column(term))
    for whole, part in (*upward, *downward):
        below.setdefault(whole, []).append(part)
    level, found = nodes, set(nodes)
    while level := {part for whole in level for part in below.get(whole, ())} - found:
        found |= level
    return found
