"""Linking references: finding the object that each verwijzing means.

Linking moves the reference as it was stated to a predicate of its own, such as `mg:statedIsOnderdeelVan`. The attribute
itself then holds the target where that is present, and else what was stated.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from mdto_graph.model.classes import subclasses_of
from mdto_graph.model.cycles import components
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import RECORD_CLASSES, Attribute, schema
from mdto_graph.model.terms import MDTO, RDF, Term

#: An identificatie: its kenmerk and its bron, as literals.
Key: TypeAlias = tuple[Term, Term]

HIERARCHY = (MDTO.isOnderdeelVan, MDTO.bevatOnderdeel)


class _Link(NamedTuple):
    node: Term
    attribute: Attribute
    verwijzing: Term
    target: Term


def stated_predicate(attribute: Attribute, iris: Iris) -> Term:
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
    classes = {own: kind for kind in RECORD_CLASSES for own in (kind, *subclasses_of(graph, kind))}
    return {node: classes[kind] for node, kind in graph.column(RDF.type) if kind in classes}


def link_references(graph: Graph, iris: Iris) -> None:
    """Turn each verwijzing whose target is present into a direct link. Linking twice changes nothing.

    A verwijzing finds its target by identificatie, whatever the target's class, so that a wrong class can be reported.
    One that only has a name finds the one other object of the right class with that name, unless that would make an
    object part of itself: names are not unique, so a namesake elsewhere must be meant.
    """
    attributes = schema().link_attributes
    said = {attribute: _as_stated(graph, attribute, iris) for attribute in attributes}
    finder, targets = _TargetFinder(graph, graph.column(iris.mg.target)), Column()
    for attribute, column in said.items():
        links = Column(finder.links(attribute, column, targets))
        for predicate, content in ((attribute.term, links), (stated_predicate(attribute, iris), column)):
            _put(graph, predicate, content)
    _put(graph, iris.mg.target, targets)
    _unlink_cycles_by_name(graph, iris, finder.by_name)


def on_a_cycle(graph: Graph, links: Iterable[tuple[Term, Term]]) -> set[tuple[Term, Term]]:
    """Those of the graph's links between a part and a whole, in either direction, that make an object its own part."""
    parents = Column(graph.column(MDTO.isOnderdeelVan))
    parents.extend((part, whole) for whole, part in graph.column(MDTO.bevatOnderdeel))
    wholes = parents.values()
    candidates = [link for link in links if wholes.issuperset(link)]
    component = components((one for one, _ in candidates), parents.get)
    return {(one, other) for one, other in candidates if component[one] == component.get(other)}


def _unlink_cycles_by_name(graph: Graph, iris: Iris, by_name: list[_Link]) -> None:
    """Turn the links by name that lie on a cycle back into open references."""
    hierarchical = [link for link in by_name if link.attribute.term in HIERARCHY]
    if not hierarchical:
        return
    cyclic = on_a_cycle(graph, {(link.node, link.target) for link in hierarchical})
    false = {link for link in hierarchical if (link.node, link.target) in cyclic}
    if not false:
        return
    # A verwijzing can be shared, and keeps its target for those holders that are not on the cycle.
    kept = {(link.verwijzing, link.target) for link in by_name if link not in false}
    targets = graph.column(iris.mg.target)
    for node, attribute, verwijzing, target in sorted(false, key=lambda link: (link.node, link.verwijzing)):
        others = set(graph.values(node, stated_predicate(attribute, iris))) - {verwijzing}
        also_by_key = any(
            other == target or (target in targets.get(other) and graph.value(other, MDTO.verwijzingIdentificatie))
            for other in others
        )
        if not also_by_key:
            values = [value for value in graph.values(node, attribute.term) if value != target]
            graph.replace(node, attribute.term, [*values, verwijzing])
            if (verwijzing, target) not in kept:
                targets.replace(verwijzing, [other for other in targets.get(verwijzing) if other != target])
    _put(graph, iris.mg.target, targets)


def add_inverses(graph: Graph, kinds: dict[Term, Term] | None = None) -> None:
    """Add the inverse of each link between objects of the right classes. `kinds` is the graph's `record_kinds`.

    A bestand gets no second original, and a file with aanvullendeMetagegevens does not become a representation.
    """
    kinds = record_kinds(graph) if kinds is None else kinds
    attributes = schema().attributes
    inverses = [
        (attributes[attribute.inverse], [(target, node) for node, target in mutual_links(graph, attribute, kinds)])
        for attribute in schema().link_attributes
        if attribute.inverse
    ]
    for inverse, pairs in inverses:
        if inverse.term == MDTO.heeftRepresentatie and (metadata := set(graph.column(MDTO.aanvullendeMetagegevens))):
            pairs = [pair for pair in pairs if pair not in metadata]
        if not inverse.repeatable:
            taken = graph.column(inverse.term).first
            pairs = list(dict(sorted((pair for pair in pairs if pair[0] not in taken), reverse=True)).items())
        if pairs:
            graph.writable(inverse.term).extend(pairs)


def mutual_links(graph: Graph, attribute: Attribute, kinds: dict[Term, Term]) -> list[tuple[Term, Term]]:
    """The attribute's links that have an inverse, because both ends are present and of the right class."""
    return [pair for pair in graph.column(attribute.term) if is_mutual(attribute, *map(kinds.get, pair))]


def is_mutual(attribute: Attribute, source_kind: Term | None, target_kind: Term | None) -> bool:
    if attribute.inverse is None or target_kind != attribute.range:
        return False
    return source_kind == schema().attributes[attribute.inverse].range


def meanings(graph: Graph, attribute: Attribute, iris: Iris) -> Iterator[tuple[Term, Term, Term]]:
    """For each stated reference: who stated it, what was stated, and the value that the attribute has for it."""
    targets, links = graph.column(iris.mg.target), graph.column(attribute.term)
    for node, value in graph.column(stated_predicate(attribute, iris)):
        yield node, value, next((target for target in targets.get(value) if _holds(links, node, target)), value)


def _holds(column: Column, node: Term, value: Term) -> bool:
    return column.first.get(node) == value or value in column.more.get(node, ())


def _put(graph: Graph, predicate: Term, column: Column) -> None:
    if column:
        graph.columns[predicate] = column
    else:
        graph.columns.pop(predicate, None)


def _as_stated(graph: Graph, attribute: Attribute, iris: Iris) -> Column:
    """What the source says. In data that was linked before: the stated references, and any link added since."""
    column, stated_column = graph.column(attribute.term), graph.column(stated_predicate(attribute, iris))
    accounted = {(node, meant) for node, _, meant in meanings(graph, attribute, iris)}
    if attribute.inverse:
        inverse = schema().attributes[attribute.inverse]
        accounted.update((meant, node) for node, _, meant in meanings(graph, inverse, iris))
    if not accounted:
        return column
    said = Column(stated_column)
    said.extend(pair for pair in column if pair not in accounted)
    return said


class _TargetFinder:
    """Looks up the targets of verwijzingen in one graph, by identificatie or by name."""

    def __init__(self, graph: Graph, earlier: Column) -> None:
        self._graph = graph
        self._earlier = earlier
        self.by_name: list[_Link] = []  # the links that rest on a name alone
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
    def _namesakes(self) -> dict[tuple[Term | None, Term | None], list[Term]]:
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
                    self.by_name.append(_Link(node, attribute, value, target))
            if target:
                targets.add(value, target)
            yield node, target or value

    def _linked_before(self, node: Term, attribute: Attribute, value: Term) -> Term | None:
        """A link by name stays when a namesake of its target is added."""
        links = self._graph.column(attribute.term)
        return next((t for t in self._earlier.get(value) if t in self._kinds and _holds(links, node, t)), None)

    def _only(self, node: Term, attribute: Attribute, name: Term) -> Term | None:
        others = [other for other in self._namesakes.get((attribute.range, name), [])[:3] if other != node]
        return others[0] if len(others) == 1 else None

    def _likeliest(self, candidates: Collection[Term], node: Term, attribute: Attribute, name: Term | None) -> Term:
        """A shared identificatie is reported by itself. The references to it should not be reported as well."""
        namesakes = [other for other in self._namesakes.get((attribute.range, name), [])[:20] if other in candidates]
        options = [*namesakes, *(other for other, _ in zip(candidates, range(20), strict=False))]
        return min(options, key=lambda other: (other == node, self._kinds.get(other) != attribute.range))
