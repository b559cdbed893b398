"""Validates a linked delivery against a profile and the user's own shapes, and builds the report."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain

from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.delivery import Delivery, Progress, no_progress
from mdto_graph.i18n import Text
from mdto_graph.model.findings import SEVERITIES, Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import RECORD_CLASSES
from mdto_graph.model.terms import MDTO, RDF, Term
from mdto_graph.validation import personal_data
from mdto_graph.validation.findings.faults import OWN_SHAPES, Fault, faults_from
from mdto_graph.validation.findings.hints import HintWriter, found_instead
from mdto_graph.validation.findings.locator import Locator
from mdto_graph.validation.findings.root_causes import root_causes
from mdto_graph.validation.own_shapes import Coverage, check_terms, unfetched_imports
from mdto_graph.validation.profiles import NO_PROFILE, rules_in, rules_of, shapes_of
from mdto_graph.validation.report import Report
from mdto_graph.validation.shacl.engines import run_shapes

_NOTHING_CHECKED = "nothing-checked"
_NO_SHAPE_APPLIED = Text(
    "Geen shape was op iets in de invoer van toepassing, dus er is niets gecontroleerd.",
    "No shape applied to anything in the input, so nothing was checked.",
)


def validate(
    delivery: Delivery,
    registry: Registry,
    *,
    remarks: Iterable[Finding] = (),
    profile: str = "mdto",
    own_shapes: Graph | None = None,
    engine: str = "auto",
    context: Collection[Term] = (),
    progress: Progress = no_progress,
) -> Report:
    """`remarks` are what linking said about begrippen. Objects in `context` are stored ones, and get no findings."""
    graph, iris = delivery.graph, registry.iris
    locator = Locator(delivery, iris, context)
    rules, shapes = rules_of("mdto", iris) | rules_of(profile, iris), shapes_of(profile, iris)
    objects = _count_objects(delivery, set(context), iris)
    if own_shapes is not None:
        check_terms(own_shapes)

    progress(Text("Controleren", "Checking"), 0, None)
    results, notices = run_shapes(graph, shapes, engine)
    faults = list(faults_from(results, graph, shapes, iris))
    own_faults: list[Fault] = []
    findings: list[Finding] = []
    stated_graph = _without_stated_references(graph, iris)
    found, file_names = personal_data.occurrences(stated_graph, delivery.origins), personal_data.in_file_names(delivery)
    if profile == "mdto":
        faults += [*personal_data.faults_for(found, faults), *(_as_fault(remark, graph) for remark in remarks)]
        faults = root_causes(faults, graph, rules, locator.names, locator.rank)
        findings += (personal_data.file_name_finding(file) for file, _ in file_names)
    checked = objects
    if own_shapes is not None:
        results, own_notices = run_shapes(stated_graph, own_shapes, engine)
        own_faults += faults_from(results, graph, own_shapes, iris)
        coverage = Coverage(stated_graph, own_shapes)
        findings += coverage.warnings()
        notices += own_notices + unfetched_imports(own_shapes)
        rules, shapes = rules_in(own_shapes, iris) | rules, Graph([*shapes, *own_shapes])
        if profile == NO_PROFILE:
            checked = len(coverage.focus_nodes())
            objects = checked and (objects or checked)

    locator.trace(one.node for one in chain(faults, own_faults, delivery.findings) if one.node)
    findings += filter(None, map(locator.completed, delivery.findings))
    findings += _located(faults, locator, HintWriter(delivery, registry) if profile == "mdto" else None, progress)
    findings += _located(own_faults, locator, None, progress)
    if not checked and not any(finding.rule == _NOTHING_CHECKED for finding in findings):
        hint = found_instead(delivery)
        findings.append(Finding(rule=_NOTHING_CHECKED, severity="violation", message=_NO_SHAPE_APPLIED, hint=hint))
    findings.sort(key=lambda finding: _order(finding, locator))

    labels = {OWN_SHAPES: Text("Eigen shapes", "Own shapes")} | {name: rule.label for name, rule in rules.items()}
    report = Report(
        profile=profile,
        objects=objects,
        findings=findings,
        rules={rule: labels.get(rule, Text(rule, rule)) for rule in dict.fromkeys(f.rule for f in findings)},
        files=delivery.files,
        skipped=delivery.skipped,
        skipped_names=delivery.skipped_names,
        notices=[*delivery.notices, *notices],
        iris=iris,
        shapes=shapes,
    )
    personal_data.mask_report(report, set[str]().union(*(one.numbers for one in found), *(n for _, n in file_names)))
    return report


def _located(faults: list[Fault], locator: Locator, hints: HintWriter | None, progress: Progress) -> Iterator[Finding]:
    for done, fault in enumerate(faults):
        if done % 500 == 0:
            progress(Text("Toelichten", "Explaining"), done, len(faults))
        if places := locator.places(fault.node, fault.via):
            if hints:
                hints.add_hint(fault, locator.is_xml(places[0]))
            yield from locator.findings(fault, places)


def _as_fault(remark: Finding, graph: Graph) -> Fault:
    fault = Fault(remark.rule, remark.severity, remark.message, remark.hint, remark.node or "")
    if remark.attribute and (value := graph.value(remark.node, MDTO[remark.attribute])):  # about an object's own value
        return replace(fault, predicate=MDTO[remark.attribute], value=value)
    return replace(fault, via=MDTO[remark.attribute]) if remark.attribute else fault


def _without_stated_references(graph: Graph, iris: Iris) -> Graph:
    """Own shapes may be closed, and know nothing of how linking keeps what a reference said."""
    plain = Graph()
    plain.columns = {predicate: column for predicate, column in graph.columns.items() if predicate not in iris.mg}
    return plain


def _count_objects(delivery: Delivery, context: set[Term], iris: Iris) -> int:
    """Informatieobjecten and bestanden, or the entities of TMLO."""
    types, records = delivery.graph.column(RDF.type), set(RECORD_CLASSES)
    counted = {node for node, kind in types.first.items() if kind in records}
    counted.update(node for node, kinds in types.more.items() if not records.isdisjoint(kinds))
    counted.update(n for n in delivery.origins.keys() - counted if any(kind in iris.tmlo for kind in types.get(n)))
    return len(counted - context)


def _order(finding: Finding, locator: Locator) -> tuple[object, ...]:
    place = locator.rank(finding.node), finding.file or "", finding.line or 0
    words = finding.object or "", finding.attribute or "", finding.value or "", finding.message, finding.hint or ()
    return SEVERITIES.index(finding.severity), finding.rule, *place, *words
