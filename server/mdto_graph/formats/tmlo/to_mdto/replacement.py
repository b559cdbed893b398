"""Replace the TMLO entities in a delivery by their converted objects, which keep their file and line."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from mdto_graph.formats.delivery import Delivery, Origin, Position, Step
from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, pairs_of
from mdto_graph.formats.tmlo.to_mdto.objects import ConvertedObject
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, Term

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


def remove_entities(graph: Graph, entities: Iterable[Term], iris: Iris) -> None:
    """Remove what TMLO says of them and their groups. What an earlier conversion kept aside on other objects stays."""
    tmlo, types = iris.tmlo, graph.writable(RDF.type)
    old = set(entities)
    for entity in old:
        types.replace(entity, [kind for kind in types.get(entity) if kind not in tmlo])
    leading = [graph.column(element.term) for element in elements(iris).all if element.kind == "group"]
    leading.append(graph.column(tmlo.generiekeMetadata))
    level = old
    while level:
        level = {value for column in leading for node, value in column if node in level} - old
        old |= level
    for predicate in [predicate for predicate in graph.columns if predicate in tmlo]:
        column = graph.columns.pop(predicate)
        if not old.issuperset(column.first):
            graph.extend((node, predicate, value) for node, value in column if node not in old)


def write_objects(graph: Graph, converted: Sequence[ConvertedObject], nodes: GroupBuilder) -> None:
    """The objects, and the groups that they lead to: MDTO's, and those of TMLO that were kept aside."""
    columns: dict[Term, list[Pair]] = defaultdict(list)
    written = {one.node for one in converted}
    queue: list[tuple[Term, Sequence[Pair]]] = [(one.node, [(RDF.type, one.kind), *one.pairs]) for one in converted]
    for node, pairs in queue:
        for predicate, value in pairs:
            columns[predicate].append((node, value))
            if value[0] != '"' and value not in written:
                written.add(value)
                queue.append((value, nodes.made.get(value) or pairs_of(nodes.facts.get(value, {}))))
    for predicate, column in columns.items():
        graph.writable(predicate).extend(column)


def move_origins(
    delivery: Delivery, converted: Sequence[ConvertedObject], sources: Mapping[Pair, Pair], iris: Iris
) -> None:
    by_entity: dict[Term, list[ConvertedObject]] = {}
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
    sources: Mapping[Pair, Pair]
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
