"""References between objects: from what a verwijzing says to the object that it means.

Linking moves what was stated to the attribute's twin, such as `mg:statedIsOnderdeelVan`. The attribute itself then
holds the target where that is present, and else what was stated.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import RECORD_CLASSES, Attribute, schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term

#: An identificatie: its kenmerk and its bron, as literals.
Key: TypeAlias = tuple[Term, Term]


def stated(attribute: Attribute, iris: Iris) -> Term:
    """The predicate that keeps what a reference said."""
    return iris.mg[f"stated{attribute.name[0].upper()}{attribute.name[1:]}"]


def derived_predicates(iris: Iris) -> set[Term]:
    """The predicates whose values follow from what was stated, and so can change without an update."""
    return {iris.mg.target, *(attribute.term for attribute in schema().link_attributes)}


def key_of(graph: Graph, identificatie: Term | None) -> Key | None:
    """None where a part is missing or the kenmerk is empty, as that identifies nothing."""
    kenmerk = graph.value(identificatie, MDTO.identificatieKenmerk)
    bron = graph.value(identificatie, MDTO.identificatieBron)
    return (kenmerk, bron) if kenmerk and bron and _identifies(kenmerk, bron) else None


def keys_of_objects(graph: Graph) -> Iterator[tuple[Term, Key]]:
    """Each object with each of its identificaties."""
    kenmerken, bronnen = graph.column(MDTO.identificatieKenmerk).first, graph.column(MDTO.identificatieBron).first
    for node, identificatie in graph.column(MDTO.identificatie):
        kenmerk, bron = kenmerken.get(identificatie), bronnen.get(identificatie)
        if kenmerk and bron and _identifies(kenmerk, bron):
            yield node, (kenmerk, bron)


def _identifies(kenmerk: Term, bron: Term) -> bool:
    return kenmerk[0] == bron[0] == '"' and bool(kenmerk.strip('" '))


def record_kinds(graph: Graph) -> dict[Term, Term]:
    """The informatieobjecten and bestanden, each with its class. As in SHACL, the graph may declare subclasses."""
    classes = {kind: kind for kind in RECORD_CLASSES}
    subclasses = graph.column(RDFS.subClassOf)
    while found := {sub: classes[kind] for sub, kind in subclasses if kind in classes and sub not in classes}:
        classes.update(found)
    return {node: classes[kind] for node, kind in graph.column(RDF.type) if kind in classes}


def link_references(graph: Graph, iris: Iris) -> None:
    """Turn each verwijzing whose target is present into a direct link. Linking twice changes nothing.

    A verwijzing finds its target by identificatie, whatever the target's class, so that a wrong class can be reported.
    One that only has a name finds the one other object of the right class with that name.
    """
    attributes = schema().link_attributes
    said = {attribute: _as_stated(graph, attribute, iris) for attribute in attributes}
    finder, targets = _Finder(graph, graph.column(iris.mg.target)), Column()
    for attribute, column in said.items():
        links = Column(finder.links(attribute, column, targets))
        for predicate, content in ((attribute.term, links), (stated(attribute, iris), column)):
            _put(graph, predicate, content)
    _put(graph, iris.mg.target, targets)


def add_inverses(graph: Graph) -> None:
    """Add the way back for each link between objects of the right classes. A bestand gets no second original."""
    kinds = record_kinds(graph)
    attributes = schema().attributes
    inverses = [
        (attributes[attribute.inverse], [(target, node) for node, target in mutual_links(graph, attribute, kinds)])
        for attribute in schema().link_attributes
        if attribute.inverse
    ]
    for inverse, pairs in inverses:
        if not inverse.repeatable:
            taken = graph.column(inverse.term).first
            pairs = list(dict(sorted((pair for pair in pairs if pair[0] not in taken), reverse=True)).items())
        if pairs:
            graph.writable(inverse.term).extend(pairs)


def mutual_links(graph: Graph, attribute: Attribute, kinds: dict[Term, Term]) -> list[tuple[Term, Term]]:
    """The attribute's links that have a way back, because both ends are present and of the right class."""
    return [pair for pair in graph.column(attribute.term) if is_mutual(attribute, *map(kinds.get, pair))]


def is_mutual(attribute: Attribute, source_kind: Term | None, target_kind: Term | None) -> bool:
    if attribute.inverse is None or target_kind != attribute.range:
        return False
    return source_kind == schema().attributes[attribute.inverse].range


def meanings(graph: Graph, attribute: Attribute, iris: Iris) -> Iterator[tuple[Term, Term, Term]]:
    """For each stated reference: who stated it, what was stated, and the value that the attribute has for it."""
    targets, links = graph.column(iris.mg.target), graph.column(attribute.term)
    for node, value in graph.column(stated(attribute, iris)):
        yield node, value, next((target for target in targets.get(value) if _holds(links, node, target)), value)


def _holds(column: Column, node: Term, value: Term) -> bool:
    return column.first.get(node) == value or value in column.more.get(node, ())


def _put(graph: Graph, predicate: Term, column: Column) -> None:
    if column:
        graph.columns[predicate] = column
    else:
        graph.columns.pop(predicate, None)


def _as_stated(graph: Graph, attribute: Attribute, iris: Iris) -> Column:
    """What the source says: in data that was linked before, the twin and any link that it does not account for."""
    column, twin = graph.column(attribute.term), graph.column(stated(attribute, iris))
    accounted = {(node, meant) for node, _, meant in meanings(graph, attribute, iris)}
    if attribute.inverse:
        inverse = schema().attributes[attribute.inverse]
        accounted.update((meant, node) for node, _, meant in meanings(graph, inverse, iris))
    if not accounted:
        return column
    said = Column(twin)
    said.extend(pair for pair in column if pair not in accounted)
    return said


class _Finder:
    def __init__(self, graph: Graph, earlier: Column) -> None:
        self._graph = graph
        self._earlier = earlier
        self._names = graph.column(MDTO.naam).first

    @cached_property
    def _kinds(self) -> dict[Term, Term]:
        return record_kinds(self._graph)

    @cached_property
    def _by_key(self) -> tuple[dict[Key, Term], dict[Key, dict[Term, None]]]:
        """The first object with each identificatie, and all of them where there are several."""
        first: dict[Key, Term] = {}
        shared: dict[Key, dict[Term, None]] = {}
        for node, key in keys_of_objects(self._graph):
            if first.setdefault(key, node) != node:
                shared.setdefault(key, {first[key]: None})[node] = None
        return first, shared

    @cached_property
    def _by_name(self) -> dict[tuple[Term | None, Term | None], list[Term]]:
        found: dict[tuple[Term | None, Term | None], list[Term]] = {}
        for node, kind in self._kinds.items():
            found.setdefault((kind, self._names.get(node)), []).append(node)
        return found

    def links(self, attribute: Attribute, said: Column, targets: Column) -> Iterable[tuple[Term, Term]]:
        """Each node with what it refers to. What each verwijzing was found to mean is added to `targets`."""
        graph = self._graph
        identificaties = graph.column(MDTO.verwijzingIdentificatie).first
        names = graph.column(MDTO.verwijzingNaam).first
        kenmerken, bronnen = graph.column(MDTO.identificatieKenmerk).first, graph.column(MDTO.identificatieBron).first
        first, shared = self._by_key if identificaties and said else ({}, {})
        for node, value in said:
            target = None
            if identificatie := identificaties.get(value):
                key = kenmerken.get(identificatie, ""), bronnen.get(identificatie, "")
                target = first.get(key)
                if shared and key in shared:
                    target = self._likeliest(shared[key], node, attribute, names.get(value))
            elif value in names:
                target = self._linked_before(node, attribute, value) or self._only(node, attribute, names[value])
            if target:
                targets.add(value, target)
            yield node, target or value

    def _linked_before(self, node: Term, attribute: Attribute, value: Term) -> Term | None:
        """A link by name stays when a namesake of its target is added."""
        links = self._graph.column(attribute.term)
        return next((t for t in self._earlier.get(value) if t in self._kinds and _holds(links, node, t)), None)

    def _only(self, node: Term, attribute: Attribute, name: Term) -> Term | None:
        others = [other for other in self._by_name.get((attribute.range, name), [])[:3] if other != node]
        return others[0] if len(others) == 1 else None

    def _likeliest(self, candidates: Collection[Term], node: Term, attribute: Attribute, name: Term | None) -> Term:
        """A shared identificatie is reported by itself. The references to it should not be reported as well."""
        namesakes = [other for other in self._by_name.get((attribute.range, name), [])[:20] if other in candidates]
        options = [*namesakes, *(other for other, _ in zip(candidates, range(20), strict=False))]
        return min(options, key=lambda other: (other == node, self._kinds.get(other) != attribute.range))
