"""Extracts the rows of an archive's index from its graph, one attribute at a time."""

import re
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import Key, key_of, meanings
from mdto_graph.model.schema import RECORD_CLASSES, Attribute, schema
from mdto_graph.model.terms import MDTO, RDFS, XSD, Term, is_iri, value_of

Path: TypeAlias = tuple[Term, ...]

#: An actor can be linked to both OWMS and TOOI, its successor. The index keeps one link.
_TOOI = "<https://identifier.overheid.nl/"
_YEAR = re.compile(r'"(-?[0-9]{4})(?![0-9])')
#: Text that nearly every object shares, or that holds no words. All other text in the model is searched.
_NOT_SEARCHED = {
    *(MDTO.identificatieBron, MDTO.checksumWaarde, MDTO.begripCode, MDTO.bestandsformaat),
    *(MDTO.dekkingInTijdType, MDTO.termijnTriggerStartLooptijd),
}


class WrittenBegrip(NamedTuple):
    """A begrip as it is written under an attribute. What is missing is empty.

    For an actor the label is its naam, the code its kenmerk, and the list's name the bron of that kenmerk.
    """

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
    """The identificatie, naam or IRI that a reference asks for. As N-Triples the three cannot be confused."""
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


def _paths(owner: Term) -> Iterator[tuple[Attribute, ...]]:
    """Every path from a class to an attribute of it or of the data groups in it."""
    for attribute in schema().classes[owner].attributes:
        yield (attribute,)
        if attribute.kind == "group" and attribute.range:
            yield from ((attribute, *rest) for rest in _paths(attribute.range))


def _record_paths() -> list[tuple[Attribute, ...]]:
    return [path for owner in RECORD_CLASSES for path in _paths(owner)]


@cache
def begrip_paths() -> list[Path]:
    """Every path from an object to a begrip or an actor."""
    wanted = (path for path in _record_paths() if path[-1].range in (MDTO.BegripGegevens, MDTO.Actor))
    return list(dict.fromkeys(tuple(attribute.term for attribute in path) for path in wanted))


@cache
def actor_attributes() -> tuple[Term, ...]:
    return tuple(term for term, attribute in schema().attributes.items() if attribute.range == MDTO.Actor)


@cache
def searched_paths() -> list[Path]:
    """Every path from an object to text that search finds it by, beside its naam.

    A begrip from one of MDTO's own lists is left to the filters, and another object is found by its own naam.
    """
    found: list[Path] = []
    for path in _record_paths():
        terms, last = tuple(attribute.term for attribute in path), path[-1]
        if terms == (MDTO.naam,) or _NOT_SEARCHED.intersection(terms) or any(step.list_name for step in path):
            continue
        if last.kind == "reference" and last.range not in RECORD_CLASSES:
            found += [(*terms, MDTO.verwijzingNaam), (*terms, MDTO.naam)]
        elif XSD.string in last.datatypes:
            found.append(terms)
    return list(dict.fromkeys(found))


def written(graph: Graph, node: Term, attribute: Term) -> WrittenBegrip | None:
    """The begrip or actor that a node holds, or None if it names nothing."""
    if attribute in actor_attributes():
        return _written_actor(graph, node, attribute)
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


def _written_actor(graph: Graph, node: Term, attribute: Term) -> WrittenBegrip | None:
    naam = graph.string(node, MDTO.verwijzingNaam) or graph.string(node, MDTO.naam)
    identificaties = (*graph.values(node, MDTO.verwijzingIdentificatie), *graph.values(node, MDTO.identificatie))
    key = min(filter(None, (key_of(graph, one) for one in identificaties)), default=None)
    kenmerk, bron = map(value_of, key) if key else ("", "")
    if not naam and not kenmerk:
        if not is_iri(node) or "/.well-known/genid/" in node:
            return None
        kenmerk = value_of(node)
    links = sorted(graph.values(node, RDFS.isDefinedBy))
    concept = min(links, key=lambda link: not link.startswith(_TOOI), default=node if node.startswith(_TOOI) else "")
    return WrittenBegrip(naam or "", kenmerk, bron, "", attribute, concept)


def searched(graph: Graph, objects: Collection[Term], paths: list[Path]) -> dict[Term, list[str]]:
    """Each object's text at the ends of these paths."""
    found: dict[Term, list[str]] = {node: [] for node in objects}
    for path in paths:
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
