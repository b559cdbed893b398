"""What an archive's index says about objects, read off their graph one attribute at a time."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import Key, key_of, meanings
from mdto_graph.model.schema import RECORD_CLASSES, Attribute, schema
from mdto_graph.model.terms import MDTO, RDFS, Term, is_iri, value_of

Path: TypeAlias = tuple[Term, ...]

_YEAR = re.compile(r'"(-?[0-9]{4})(?![0-9])')
_NAMED = (
    (MDTO.dekkingInRuimte,),
    (MDTO.activiteit,),
    (MDTO.archiefvormer,),
    (MDTO.betrokkene, MDTO.betrokkeneActor),
)
#: What search finds an object by, beside its naam.
_SEARCHED: tuple[Path, ...] = (
    (MDTO.identificatie, MDTO.identificatieKenmerk),
    (MDTO.trefwoord,),
    (MDTO.omschrijving,),
    (MDTO.classificatie, MDTO.begripLabel),
    (MDTO.informatiecategorie, MDTO.begripLabel),
    *((*path, name) for path in _NAMED for name in (MDTO.verwijzingNaam, MDTO.naam)),
)


class WrittenBegrip(NamedTuple):
    """A begrip under an attribute. What is missing is empty."""

    label: str
    code: str
    list_name: str
    list_kenmerk: str
    attribute: Term
    concept: Term


class PendingReference(NamedTuple):
    """A reference whose target has not arrived."""

    holder: Term
    attribute: Attribute
    value: Term
    wanted: str


def wanted_by_key(key: Key) -> str:
    return " ".join(key)


def wanted_by(graph: Graph, value: Term) -> str | None:
    """What a reference waits for: an identificatie, a naam or an IRI, which as N-Triples cannot be confused."""
    if identificatie := graph.value(value, MDTO.verwijzingIdentificatie):
        key = key_of(graph, identificatie)
        return key and wanted_by_key(key)
    return graph.value(value, MDTO.verwijzingNaam) or (value if is_iri(value) else None)


def pending(
    graph: Graph, holders: Collection[Term] | None, present: Collection[Term], iris: Iris
) -> Iterator[PendingReference]:
    """The references of these holders, or of all, that lead to none of the objects that are present."""
    for attribute in schema().link_attributes:
        for holder, value, meant in meanings(graph, attribute, iris):
            waits = meant == value and value not in present and (holders is None or holder in holders)
            if waits and (wanted := wanted_by(graph, value)):
                yield PendingReference(holder, attribute, value, wanted)


def follow(graph: Graph, objects: Collection[Term], path: Path) -> list[tuple[Term, Term]]:
    """Each object with each value at the end of the path."""
    columns = [graph.column(predicate) for predicate in path]
    if not all(columns):
        return []
    pairs = [pair for pair in columns[0] if pair[0] in objects]
    for column in columns[1:]:
        first, more = column.first, column.more
        rest = [(node, value) for node, via in pairs if via in more for value in more[via]] if more else []
        pairs = [(node, first[via]) for node, via in pairs if via in first] + rest
    return pairs


@cache
def begrip_paths() -> list[Path]:
    """Every way from an object to a begrip."""

    def paths(owner: Term) -> Iterator[Path]:
        for attribute in schema().classes[owner].attributes:
            if attribute.range == MDTO.BegripGegevens:
                yield (attribute.term,)
            elif attribute.kind == "group" and attribute.range:
                yield from ((attribute.term, *rest) for rest in paths(attribute.range))

    return [path for owner in RECORD_CLASSES for path in paths(owner)]


def written(graph: Graph, node: Term, attribute: Term) -> WrittenBegrip | None:
    label, code = graph.string(node, MDTO.begripLabel), graph.string(node, MDTO.begripCode)
    if not label and not code:
        return None
    source = graph.value(node, MDTO.begripBegrippenlijst)
    name = graph.string(source, MDTO.verwijzingNaam)
    kenmerk = graph.string(source, MDTO.verwijzingIdentificatie, MDTO.identificatieKenmerk)
    if source and not name and not kenmerk and "/.well-known/genid/" not in source:
        kenmerk = value_of(source)
    concept = min(graph.values(node, RDFS.isDefinedBy), default="")
    return WrittenBegrip(label or "", code or "", name or "", kenmerk or "", attribute, concept)


def searched(graph: Graph, objects: Collection[Term]) -> dict[Term, list[str]]:
    found: dict[Term, list[str]] = {node: [] for node in objects}
    for path in _SEARCHED:
        for node, value in follow(graph, objects, path):
            if value[0] == '"':
                found[node].append(value_of(value))
    return found


def years(graph: Graph, objects: Collection[Term]) -> dict[Term, tuple[int, int]]:
    """The first and last year of each object's dekking in tijd, or else the year of its first event."""
    found = {
        node: (min(all_), min(all_)) for node, all_ in _years(graph, objects, (MDTO.event, MDTO.eventTijd)).items()
    }
    ends = ((MDTO.dekkingInTijd, MDTO.dekkingInTijdBeginDatum), (MDTO.dekkingInTijd, MDTO.dekkingInTijdEindDatum))
    found.update((node, (min(all_), max(all_))) for node, all_ in _years(graph, objects, *ends).items())
    return found


def _years(graph: Graph, objects: Collection[Term], *paths: Path) -> dict[Term, list[int]]:
    found: dict[Term, list[int]] = {}
    for path in paths:
        for node, value in follow(graph, objects, path):
            if year := _YEAR.match(value):
                found.setdefault(node, []).append(int(year[1]))
    return found
