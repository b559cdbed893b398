"""Warnings about a hierarchy that may not be the one that the source means."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache

from mdto_graph.formats.tmlo.elements import fold
from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
from mdto_graph.formats.tmlo.value_lists import value_list
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, Term

_UNKNOWN_TYPE = Text(
    "Element 15.2 is geen bekend type voor deel en geheel, dus deze relatie met {other} geeft geen plaats in de "
    "hiërarchie, en leidt niet tot overerving.",
    "Element 15.2 is no known type for part and whole, so this relation with {other} gives no place in the hierarchy, "
    "and nothing is inherited along it.",
)
_MEANT = Text("Is {label} bedoeld?", "Did you mean {label}?")
_SAY_WHICH = Text(
    "Schrijf “Is onderdeel van” bij het deel, met in 15.1 het kenmerk van het geheel.",
    "Write “Is onderdeel van” on the part, with the identifier of the whole in 15.1.",
)
_NO_TARGET = Text(
    "Element 15.1 ontbreekt bij een relatie tussen deel en geheel.",
    "Element 15.1 is missing from a relation between part and whole.",
)
_EITHER_WAY = Text(
    "Element 15.2 en de aggregatieniveaus zeggen niet wat het geheel is. {other} is als het geheel gelezen.",
    "Element 15.2 and the aggregation levels do not say which is the whole. {other} was read as the whole.",
)
_UPSIDE_DOWN = Text(
    "Element 15 maakt dit tot een deel van {other}, dat een lager aggregatieniveau heeft.",
    "Element 15 makes this a part of {other}, which has a lower aggregation level.",
)
_NO_RECORD = Text(
    "Dit bestand heeft geen eigen record, en is gelezen als representatie van {other} ({level}).",
    "This bestand has no record of its own, and was read as a representation of {other} ({level}).",
)
_ADD_RECORD = Text(
    "Beschrijf het stuk waar het bestand bij hoort, in dezelfde map of met een relatie in element 15.",
    "Describe the stuk that the bestand belongs to, in the same folder or with a relation in element 15.",
)
_SKIPPED_FOLDER = Text(
    "Dit stuk is onder {other} geplaatst, want de map {folder} heeft geen eigen sidecar.",
    "This stuk was placed under {other}, as the folder {folder} has no sidecar of its own.",
)
_ADD_DOSSIER = Text(
    "Lever de sidecar van het dossier mee, of noem het geheel in element 15.",
    "Deliver the sidecar of the dossier too, or name the whole in element 15.",
)


def hierarchy_findings(hierarchy: Hierarchy) -> Iterator[Finding]:
    """Call it after `link_by_relations`."""
    graph, tmlo = hierarchy.graph, hierarchy.tmlo
    for entity, relation in graph.column(tmlo.relatie):
        if entity in hierarchy.kinds and hierarchy.is_archival(entity):
            yield from _relation_findings(hierarchy, entity, relation)
    for entity, parent in graph.column(tmlo.valtOnder):
        if entity not in hierarchy.kinds or parent not in hierarchy.kinds:
            continue
        own, other = hierarchy.rank(entity), hierarchy.rank(parent)
        if own is not None and other is not None and own > other:
            yield _warning(entity, _UPSIDE_DOWN.format(other=_name(hierarchy, parent)), _SAY_WHICH)
        elif own == 0 and hierarchy.is_above_stuk(parent):
            level = graph.string(parent, tmlo.aggregatieniveau)
            yield _warning(entity, _NO_RECORD.format(other=_name(hierarchy, parent), level=level), _ADD_RECORD)


def skipped_folder_finding(hierarchy: Hierarchy, stuk: Term, folder: str) -> Finding:
    other = _name(hierarchy, hierarchy.parents(stuk)[0])
    return _warning(stuk, _SKIPPED_FOLDER.format(other=other, folder=folder), _ADD_DOSSIER)


def _relation_findings(hierarchy: Hierarchy, entity: Term, relation: Term) -> Iterator[Finding]:
    graph, tmlo = hierarchy.graph, hierarchy.tmlo
    kenmerk, kind = graph.value(relation, tmlo.relatieID), hierarchy.relation_type(relation)
    target = hierarchy.find(kenmerk, entity)
    if target is not None and not hierarchy.is_archival(target):
        return
    own, other = hierarchy.rank(entity), target and hierarchy.rank(target)
    if kind is not None and not kind.maps_to:
        # "Heeft relatie tot" is all that ties a stuk to its dossier.
        is_above = target and hierarchy.is_above_stuk(target) and not hierarchy.is_above_stuk(entity)
        if is_above and own and not (hierarchy.parents(entity) or hierarchy.names_absent_whole(entity)):
            message = _UNKNOWN_TYPE.format(other=repr(graph.string(relation, tmlo.relatieID)))
            yield _warning(entity, message, _SAY_WHICH, kind.label)
    elif kind is None:
        written = graph.string(relation, tmlo.typeRelatie)
        meant = written and _nearest_type(written, hierarchy.iris)
        # A type of one's own, between a part without a whole and something of a higher level.
        part = entity if own is not None and isinstance(other, int) and own < other else None
        part = target if own is not None and isinstance(other, int) and own > other else part
        if meant or (part and not hierarchy.parents(part)):
            message = _UNKNOWN_TYPE.format(other=repr(graph.string(relation, tmlo.relatieID) or ""))
            yield _warning(entity, message, _MEANT.format(label=meant) if meant else _SAY_WHICH, written)
    elif kenmerk is None and hierarchy.direction(entity, relation, None):
        yield _warning(entity, _NO_TARGET, _SAY_WHICH)
    elif target and len(kind.maps_to) > 1 and (own is None or other is None or own == other) and own != 0:
        yield _warning(entity, _EITHER_WAY.format(other=_name(hierarchy, target)), _SAY_WHICH)


@cache
def _nearest_type(written: str, iris: Iris) -> str | None:
    """The label of a hierarchical type that this one may be a misspelling of."""
    types = value_list("tmlo-relatietypen", iris).values()
    hierarchical = (kind for kind in types if {MDTO.isOnderdeelVan, MDTO.bevatOnderdeel}.intersection(kind.maps_to))
    labels = {fold(label): label for kind in hierarchical for label in (kind.label, *kind.other_labels)}
    return next((labels[close] for close in get_close_matches(fold(written)[:80], labels, n=1, cutoff=0.8)), None)


def _name(hierarchy: Hierarchy, entity: Term) -> str:
    graph, tmlo = hierarchy.graph, hierarchy.tmlo
    return repr(graph.string(entity, tmlo.identificatiekenmerk) or graph.string(entity, tmlo.naam) or "")


def _warning(entity: Term, message: Text, hint: Text, value: str | None = None) -> Finding:
    return Finding(rule="structure", severity="warning", message=message, hint=hint, value=value, node=entity)
