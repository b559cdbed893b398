"""Reduces faults to one for each mistake: drops those that follow from another, and merges duplicates."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias

from mdto_graph.i18n import Text
from mdto_graph.model.cycles import components
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import Key, key_of
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, Term, is_literal, value_of
from mdto_graph.validation.findings.display_names import ObjectNames
from mdto_graph.validation.findings.faults import Fault
from mdto_graph.validation.findings.wrong_class import merge_class_faults
from mdto_graph.validation.profiles import Rule
from mdto_graph.validation.shacl.paths import Alternative, Path, Predicate

#: An object's place in reading order. Stored objects, which get no findings, come first with a negative one.
Rank: TypeAlias = Callable[[Term], int]

# A value that breaks one of these is not judged by the other rules until it is mended.
_BASIC = ("structure", "empty-value", "waardering-list", "reference-class")
_LONGEST_TRAIL = 8


def root_causes(
    faults: list[Fault], graph: Graph, rules: Mapping[str, Rule], names: ObjectNames, rank: Rank
) -> list[Fault]:
    by_rule: dict[str, list[Fault]] = defaultdict(list)
    for fault in _without_consequences(merge_class_faults(faults, graph), graph, rules):
        by_rule[fault.rule].append(fault)
    by_rule["empty-value"] = list(_empty_groups(by_rule["empty-value"], graph))
    by_rule["cycle"] = list(_cycles(by_rule["cycle"], graph, names, rank))
    by_rule["identificatie-unique"] = list(_duplicate_identificaties(by_rule["identificatie-unique"], graph, rank))
    by_rule["inverse-mismatch"] = list(_inverse_mismatches(by_rule, graph, rank))
    return [fault for faults in by_rule.values() for fault in faults]


def _without_consequences(faults: list[Fault], graph: Graph, rules: Mapping[str, Rule]) -> Iterator[Fault]:
    faults.sort(key=lambda fault: (_BASIC.index(fault.rule) if fault.rule in _BASIC else len(_BASIC), fault.check))
    seen: set[tuple[Term, Term | None, Term | None]] = set()
    broken: dict[Term, set[Term | None]] = {}
    for fault in faults:
        triple = (fault.node, fault.predicate, fault.value)
        if fault.rule != "personal-data":  # Never dropped: an import is refused for it.
            if triple in seen:
                continue
            judged = fault.result and fault.result.value
            wrong = [p for node in (fault.node, judged) if node and node in broken for p in broken[node]]
            if wrong and fault.rule not in _BASIC[:2] and _reads(rules.get(fault.rule), wrong):
                continue
        if fault.rule in _BASIC:
            seen.add(triple)
            if graph.value(fault.node, RDF.type) not in schema().object_classes:
                broken.setdefault(fault.node, set()).add(fault.predicate)
        yield fault


def _reads(rule: Rule | None, predicates: list[Term | None]) -> bool:
    """Whether the rule's verdict may depend on one of these. An unknown property may have been meant as any."""
    known = rule.attributes if rule and rule.attributes else {MDTO.begripLabel, MDTO.begripCode}
    return any(predicate in known or predicate not in schema().attributes for predicate in predicates)


def _empty_groups(faults: list[Fault], graph: Graph) -> Iterator[Fault]:
    by_node: dict[Term, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_node[fault.node].append(fault)
    for node, empty in by_node.items():
        values = [value for predicate, value in graph.about(node) if predicate != RDF.type] if empty[1:] else []
        if values and all(is_literal(value) and not value_of(value).strip() for value in values):
            message = Text("Alle waarden in de groep zijn leeg.", "All values in the group are empty.")
            hint = Text("Laat de lege groep weg, of vul haar in.", "Leave the empty group out, or fill it in.")
            yield replace(
                min(empty, key=lambda one: one.predicate or ""), predicate=None, value=None, message=message, hint=hint
            )
        else:
            yield from empty


def _cycles(faults: list[Fault], graph: Graph, names: ObjectNames, rank: Rank) -> Iterator[Fault]:
    """One fault for all objects that are part of each other, at the first link that was read."""
    up = Alternative(
        [Predicate(graph.column(MDTO.isOnderdeelVan)), Predicate(graph.column(MDTO.bevatOnderdeel)).inverse]
    )
    component = components((fault.node for fault in faults), up.of)
    members: dict[Term, list[Term]] = defaultdict(list)
    for node, leader in component.items():
        members[leader].append(node)
    links: dict[Term, list[Fault]] = defaultdict(list)
    for fault in faults:
        links[component[fault.node]].append(fault)
    for leader, found in links.items():
        fault = min(found, key=lambda one: (rank(one.node) < 0, not _one_sided(one, graph), rank(one.node), one.value))
        trail = _shortest_cycle(fault.node, set(members[leader]), up, rank)
        steps = [names.introduce(node) for node in trail[:_LONGEST_TRAIL]] + ["…"] * (len(trail) > _LONGEST_TRAIL)
        hint = Text("Haal één schakel weg uit: {chain}.", "Remove one link from: {chain}.").format(
            chain=Text(" is onderdeel van ".join(steps), " is part of ".join(steps))
        )
        yield replace(fault, hint=hint, affects=tuple(sorted(members[leader], key=rank)))


def _one_sided(fault: Fault, graph: Graph) -> bool:
    """A link that its other end does not confirm is the likeliest to be wrong."""
    inverse = schema().attributes[fault.predicate or ""].inverse
    return (fault.value or "", inverse or "", fault.node) not in graph


def _shortest_cycle(start: Term, members: set[Term], up: Alternative, rank: Rank) -> list[Term]:
    """A shortest way up from an object to itself."""
    came_from: dict[Term, Term] = {}
    queue = [start]
    for node in queue:
        for parent in sorted((p for p in up.of(node) if p in members and p not in came_from), key=rank):
            came_from[parent] = node
            queue.append(parent)
        if start in came_from:
            break
    trail = [start, came_from[start]]
    while trail[-1] != start:
        trail.append(came_from[trail[-1]])
    return trail[::-1]


def _duplicate_identificaties(faults: list[Fault], graph: Graph, rank: Rank) -> Iterator[Fault]:
    """One fault for each identificatie, at the first object that repeats it."""
    by_kenmerk = {fault.node: fault for fault in faults}
    holders: dict[Key, dict[Term, Term]] = defaultdict(dict)
    for holder, node in graph.column(MDTO.identificatie) if faults else ():
        # An empty or ill-formed identificatie has no key, and a finding of its own.
        if graph.value(node, MDTO.identificatieKenmerk) in by_kenmerk and (key := key_of(graph, node)):
            holders[key][holder] = node
    for (kenmerk, _), nodes in holders.items():
        if len(nodes) > 1:
            objects = tuple(sorted(nodes, key=rank))
            again = next((node for node in objects[1:] if rank(node) >= 0), objects[-1])
            yield replace(
                by_kenmerk[kenmerk], node=again, predicate=MDTO.identificatie, value=nodes[again], affects=objects
            )


def _inverse_mismatches(by_rule: Mapping[str, list[Fault]], graph: Graph, rank: Rank) -> Iterator[Fault]:
    """One fault for each part or bestand whose place is disputed, unless another fault explains the dispute."""
    disputes = by_rule["inverse-mismatch"]
    if not disputes:
        return
    tangled = {node for rule in ("cycle", "identificatie-unique") for fault in by_rule[rule] for node in fault.affects}
    wrong = {(fault.node, fault.predicate) for rule in _BASIC for fault in by_rule[rule]}
    sought = {
        (fault.node, fault.predicate, graph.value(fault.value, MDTO.verwijzingNaam))
        for fault in by_rule["reference-unresolved"]
    }
    bestanden = Predicate(graph.column(MDTO.isRepresentatieVan)).inverse
    by_part: dict[Term, Fault] = {}
    disputes = [one for fault in disputes for one in _for_each_unlisted(fault, graph, bestanden)]
    for fault in sorted(disputes, key=lambda one: (rank(one.node) < 0, one.predicate, rank(one.node)), reverse=True):
        other = (fault.result and fault.result.value) or fault.node
        inverse = schema().attributes[fault.predicate or ""].inverse
        explained = (fault.node, fault.predicate) in wrong or (other, inverse) in wrong
        misspelt = (fault.node, fault.predicate, graph.value(other, MDTO.naam) or other) in sought
        if not (explained or misspelt or fault.node in tangled or other in tangled):
            downward = fault.predicate in (MDTO.bevatOnderdeel, MDTO.heeftRepresentatie)
            by_part[other if downward else fault.node] = replace(fault, value=other)
    yield from by_part.values()


def _for_each_unlisted(fault: Fault, graph: Graph, bestanden: Path) -> list[Fault]:
    """The shape for heeftRepresentatie reports the informatieobject. This names each bestand that it leaves out."""
    if fault.predicate != MDTO.heeftRepresentatie or fault.result is None:
        return [fault]
    listed = {
        *graph.values(fault.node, MDTO.heeftRepresentatie),
        *graph.values(fault.node, MDTO.aanvullendeMetagegevens),
    }
    unlisted = sorted(set(bestanden.of(fault.node)) - listed)
    return [replace(fault, result=fault.result._replace(value=bestand)) for bestand in unlisted]
