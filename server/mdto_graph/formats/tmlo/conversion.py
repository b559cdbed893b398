"""A delivery in TMLO's terms: made ready for a TMLO profile, or turned into MDTO."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mdto_graph.errors import Text
from mdto_graph.formats.delivery import Delivery, Origin, Position, Step
from mdto_graph.formats.tmlo.elements import elements, entity_classes
from mdto_graph.formats.tmlo.supplied import Supplied
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, Term, is_literal

if TYPE_CHECKING:
    from mdto_graph.formats.tmlo.nodes import Nodes, Pair
    from mdto_graph.formats.tmlo.objects import Converted

__all__ = ["entity_classes", "has_tmlo", "inherit", "to_mdto"]

_FILL_IN = Text("Vul element {element} in.", "Fill in element {element}.")
_SUPPLY = {
    MDTO.identificatieBron: Text(
        "TMLO kent dit niet. Noem met --bron het systeem dat de kenmerken heeft uitgegeven.",
        "TMLO does not have this. Name the system that gave out the identifiers with --bron.",
    ),
    MDTO.archiefvormer: Text(
        "Vul element 15C-1 Actor in, hier of op een hoger niveau, of geef --archiefvormer.",
        "Fill in element 15C-1 Actor, here or at a higher level, or give --archiefvormer.",
    ),
    MDTO.isRepresentatieVan: Text(
        "Zet het bestand in de map van zijn record, of noem dat record in element 15 Relatie.",
        "Put the bestand in the folder of its record, or name that record in element 15 Relation.",
    ),
}

# Every validation asks `has_tmlo`, so the rest is imported only when the answer is yes.


def has_tmlo(delivery: Delivery, iris: Iris) -> bool:
    """Whether it has entities of TMLO. Properties that an earlier conversion kept aside do not count."""
    kinds = [kind for kind in delivery.graph.column(RDF.type).values() if kind in iris.tmlo]
    return bool(kinds) and not {*entity_classes(iris), iris.tmlo.Dossier, iris.tmlo.Stuk}.isdisjoint(kinds)


def inherit(delivery: Delivery, iris: Iris, profile: str) -> None:
    """Say what the shapes of a TMLO profile need to know: each record's level and whole, and its completed groups."""
    from mdto_graph.formats.tmlo.hierarchy import Hierarchy
    from mdto_graph.formats.tmlo.inheritance import complete_groups

    hierarchy = Hierarchy(delivery.graph, iris)
    hierarchy.link_by_relations()
    complete_groups(hierarchy, any_dates=profile == "achterhoek")


def to_mdto(delivery: Delivery, iris: Iris, supplied: Supplied) -> None:
    """Replace the entities by MDTO objects, in place, and add the conversion report to the notices."""
    from mdto_graph.formats.tmlo.hierarchy import Hierarchy
    from mdto_graph.formats.tmlo.inheritance import complete_groups
    from mdto_graph.formats.tmlo.nodes import Nodes, facts_by_node
    from mdto_graph.formats.tmlo.objects import Objects
    from mdto_graph.formats.tmlo.tally import Tally

    graph, hierarchy = delivery.graph, Hierarchy(delivery.graph, iris)
    hierarchy.link_by_relations()
    tally = Tally(completed=complete_groups(hierarchy, any_dates=False))
    nodes = Nodes(facts_by_node(graph, iris), iris)
    objects = Objects(nodes, hierarchy, supplied, tally)
    converted = list(objects.convert())
    tally.objects.update(one.kind for one in converted)
    _replace(graph, hierarchy.kinds, converted, nodes)
    _move_origins(delivery, converted, objects.sources, iris)
    if any(one.kind not in iris.tmlo for one in converted):
        delivery.notices += tally.notices(nodes)


def _replace(graph: Graph, entities: Iterable[Term], converted: Sequence["Converted"], nodes: "Nodes") -> None:
    tmlo, facts, types = nodes.iris.tmlo, nodes.facts, graph.writable(RDF.type)
    old = set(entities)
    for entity in old:
        types.replace(entity, [kind for kind in types.get(entity) if kind not in tmlo])
    level = old
    while level:
        level = {o for node in level for values in facts.get(node, {}).values() for o in values if o in facts} - old
        old |= level
    for predicate in [predicate for predicate in graph.columns if predicate in tmlo]:
        column = graph.columns.pop(predicate)
        graph.extend((s, predicate, o) for s in column.first.keys() - old for o in column.get(s))
    written = {one.node for one in converted}
    queue: list[tuple[Term, Sequence[Pair]]] = [(one.node, [(RDF.type, one.kind), *one.pairs]) for one in converted]
    for node, pairs in queue:
        for predicate, value in pairs:
            graph.add(node, predicate, value)
            if not is_literal(value) and value not in written:
                written.add(value)
                kept = [(p, o) for p, values in facts.get(value, {}).items() for o in values]
                queue.append((value, nodes.made.get(value, kept)))


def _move_origins(
    delivery: Delivery, converted: Sequence["Converted"], sources: Mapping["Pair", "Pair"], iris: Iris
) -> None:
    by_entity: dict[Term, list[Converted]] = {}
    for one in converted:
        by_entity.setdefault(one.entity, []).append(one)
    before = dict(delivery.origins)
    delivery.origins.clear()
    for node, origin in before.items():
        if node not in by_entity:
            delivery.origins[node] = origin
        for one in by_entity.get(node, ()):
            if one.kind not in iris.tmlo:
                delivery.origins[one.node] = _ConvertedOrigin(origin, one.within, sources, iris)


@dataclass(frozen=True, slots=True)
class _ConvertedOrigin:
    """Leads a finding about MDTO back to the element that it came from."""

    origin: Origin
    within: tuple[Step, ...]
    sources: Mapping["Pair", "Pair"]
    iris: Iris

    @property
    def file(self) -> str:
        return self.origin.file

    @property
    def writes_out(self) -> bool:
        return self.origin.writes_out

    def locate(self, steps: Sequence[Step]) -> Position:
        translated = (self.sources.get((predicate, value or ""), (predicate, value)) for predicate, value in steps)
        return self.origin.locate([*self.within, *translated])

    def hint_for_missing(self, steps: Sequence[Step]) -> Text | None:
        """The file has no MDTO attribute to add, so say which element or option gives it."""
        first, last = steps[0][0], steps[-1][0]
        if last in _SUPPLY:
            return _SUPPLY[last]
        giving = [e for e in elements(self.iris).all if last in e.maps_to and any(first in p.maps_to for p in e.path)]
        giving.sort(key=lambda element: (element.path[0].term == self.iris.tmlo.formaat) != bool(self.within))
        return _FILL_IN.format(element=giving[0].heading) if giving else None
