"""Finds the object, file and line of each fault, and so turns it into findings."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from mdto_graph.formats.delivery import MERGED_PREFIX, Delivery, Origin, Step
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import meanings, stated_predicate
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term
from mdto_graph.validation.findings.display_names import ObjectNames, attribute_name, display_value, with_type
from mdto_graph.validation.findings.faults import Fault

_DEEPEST = 8  # MDTO's groups nest five deep; the bound ends a loop of them.


class Place(NamedTuple):
    """An object, and the way down from it to a node."""

    object: Term
    steps: tuple[Step, ...]

    def node_as_written(self) -> tuple[Hashable, ...]:
        """Tells apart the equal groups that the reader merged, by the way down from the last node that is itself."""
        for index, (_, node) in reversed(list(enumerate(self.steps))):
            if not (node and node.startswith(MERGED_PREFIX)):
                return node, *self.steps[index + 1 :]
        return self.object, *self.steps


class Locator:
    """Call `trace` with all faulty nodes first; `places` and `findings` then answer from what it found."""

    def __init__(self, delivery: Delivery, iris: Iris, context: Collection[Term]) -> None:
        self._graph, self._origins, self._iris = delivery.graph, delivery.origins, iris
        self._context = set(context)
        self._attribute_of = {
            stated_predicate(attribute, iris): attribute.term for attribute in schema().link_attributes
        }
        self._above: dict[Term, dict[tuple[Term, Term], None]] = defaultdict(dict)
        self._places: dict[Term, list[Place]] = {}
        self.names = ObjectNames(delivery.graph, iris)

    @cached_property
    def _ranks(self) -> dict[Term, int]:
        return {node: rank for rank, node in enumerate(self._origins)} | dict.fromkeys(self._context, -1)

    def rank(self, node: Term | None) -> int:
        return self._ranks.get(node or "", len(self._ranks))

    def _is_object(self, node: Term) -> bool:
        return node in self._origins or node in self._context or self._graph.value(node, MDTO.identificatie) is not None

    def trace(self, nodes: Iterable[Term]) -> None:
        """Find what leads to these nodes: one pass over the columns for each level, however many nodes there are."""
        attributes = schema().attributes
        leading = [
            (self._attribute_of.get(predicate, predicate), column)
            for predicate, column in self._graph.columns.items()
            if predicate not in (RDF.type, RDFS.isDefinedBy, self._iris.mg.target)
            and not (predicate in attributes and attributes[predicate].kind == "literal")
        ]
        traced: set[Term] = set()
        wanted = {node for node in nodes if not self._is_object(node)}
        while wanted:
            traced |= wanted
            for predicate, column in leading:
                for subject, value in compress(column.first.items(), map(wanted.__contains__, column.first.values())):
                    self._above[value][subject, predicate] = None
                for subject, values in column.more.items():
                    for value in wanted.intersection(values):
                        self._above[value][subject, predicate] = None
            holders = {subject for node in wanted for subject, _ in self._above.get(node, ())}
            wanted = {node for node in holders - traced if not self._is_object(node)}

    def _places_of(self, node: Term, depth: int = 0) -> list[Place]:
        if node not in self._above or depth > _DEEPEST:
            return [Place(node, ())]
        if node not in self._places:
            self._places[node] = []
            self._places[node] = [
                Place(place.object, (*place.steps, (predicate, node)))
                for subject, predicate in self._above[node]
                for place in self._places_of(subject, depth + 1)
            ] or [Place(node, ())]
        return self._places[node]

    def places(self, node: Term, via: Term | None = None) -> list[Place]:
        """Where the delivery has the node, in reading order. Empty if only stored objects have it."""
        places = [place for place in self._places_of(node) if place.object not in self._context]
        if via and places[1:]:
            places = [place for place in places if place.steps and place.steps[-1][0] == via] or places
        if places[1:]:
            places.sort(key=lambda place: (self.rank(place.object), place))
        return places

    def is_xml(self, place: Place) -> bool:
        return place.object in self._origins and self._origins[place.object].writes_out

    def findings(self, fault: Fault, places: list[Place]) -> Iterator[Finding]:
        """One for each place that spells the mistake out, and one for all that share a node."""
        by_node: dict[tuple[Hashable, ...], list[Place]] = {}
        for place in places:
            if self.is_xml(place):
                yield self._finding(fault, place, fault.affects)
            else:
                by_node.setdefault(place.node_as_written(), []).append(place)
        for shared in by_node.values():
            yield self._finding(fault, shared[0], fault.affects or tuple(dict.fromkeys(p.object for p in shared)))

    def _finding(self, fault: Fault, place: Place, affects: tuple[Term, ...]) -> Finding:
        steps = (*place.steps, (fault.predicate, self._as_stated(fault))) if fault.predicate else place.steps
        predicate, value = steps[-1] if steps else (None, fault.value)
        attribute, label = attribute_name(predicate, self._iris) if predicate else (None, None)
        finding = Finding(
            rule=fault.rule,
            severity=fault.severity,
            message=fault.message,
            hint=fault.hint,
            attribute=attribute,
            label=label,
            value=(with_type(value) if fault.shows_type and not self.is_xml(place) else None)
            or display_value(self._graph, value),
            affects=tuple(map(self.names.introduce, affects)) if affects[1:] else (),
            result=fault.result,
        )
        if fault.rule != "nothing-checked":
            self._introduce(finding, place.object)
        if origin := self._origins.get(place.object) or self._only_origin:
            finding.file = origin.file
            if place.object in self._origins:
                finding.line, finding.excerpt = origin.locate(steps)
            # What is missing after a conversion is mended in its source, which knows how.
            if fault.check == "MinCount" and (source_hint := getattr(origin, "hint_for_missing", None)):
                finding.hint = source_hint(steps) or finding.hint
        return finding

    def completed(self, finding: Finding) -> Finding | None:
        """A finding of a reader or of an import, with its object's name. None if that object is a stored one."""
        if finding.node is None:
            return replace(finding)
        places = self.places(finding.node)
        if not places:
            return None
        finding, (node, steps) = replace(finding), places[0]
        attribute = schema().attributes.get(MDTO[finding.attribute or ""])
        finding.label = finding.label or (attribute.label if attribute else None)
        if origin := self._origins.get(node):
            if finding.file is None or (steps and finding.line is None):
                finding.line, finding.excerpt = origin.locate([*steps, (attribute.term, None)] if attribute else steps)
            finding.file = finding.file or origin.file
        self._introduce(finding, node)
        return finding

    def _introduce(self, finding: Finding, node: Term) -> None:
        finding.node = node
        finding.object = finding.object or self.names.object(node)
        finding.name = finding.name or self.names.name(node)
        finding.identificatie = finding.identificatie or self.names.identificatie(node)

    @cached_property
    def _only_origin(self) -> Origin | None:
        """Where there is one file, a node outside any object is from that file too."""
        origins = {origin.file: origin for origin in self._origins.values()}
        return next(iter(origins.values())) if len(origins) == 1 else None

    @cached_property
    def _verwijzingen(self) -> dict[tuple[Term, Term | None, Term | None], Term]:
        return {
            (node, attribute.term, meant): said
            for attribute in schema().link_attributes
            for node, said, meant in meanings(self._graph, attribute, self._iris)
            if said != meant
        }

    def _as_stated(self, fault: Fault) -> Term | None:
        """The file has the verwijzing, where the graph has its target."""
        if fault.value and fault.predicate in self._attribute_of.values() and self._is_object(fault.value):
            return self._verwijzingen.get((fault.node, fault.predicate, fault.value), fault.value)
        return fault.value
