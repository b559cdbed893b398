"""Checks a linked delivery against a profile and against own shapes, and writes up the report."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.delivery import Delivery, Progress, no_progress
from mdto_graph.i18n import Text
from mdto_graph.model.findings import SEVERITIES, Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import MDTO, OWL, RDF, Term
from mdto_graph.validation.bsn_mask import mask
from mdto_graph.validation.findings.faults import OWN_SHAPES, Fault, faults_from
from mdto_graph.validation.findings.hints import Adviser
from mdto_graph.validation.findings.locator import Locator
from mdto_graph.validation.findings.root_causes import root_causes
from mdto_graph.validation.profiles import rules_in, rules_of, shapes_of
from mdto_graph.validation.report import Report
from mdto_graph.validation.shacl.engines import run_shapes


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
    locator, adviser = Locator(delivery, iris, context), Adviser(delivery, registry)
    rules, shapes = rules_of(profile, iris), shapes_of(profile, iris)

    progress(Text("Controleren", "Checking"), 0, None)
    results, notices = run_shapes(graph, shapes, engine)
    faults = list(faults_from(results, graph, shapes, iris))
    numbers = [graph.string(fault.node, MDTO.identificatieKenmerk) for fault in faults if fault.rule == "personal-data"]
    if profile == "mdto":
        faults = root_causes([*faults, *map(_as_fault, remarks)], graph, rules, locator.names, locator.rank)
    advised = len(faults) if profile == "mdto" else 0
    if own_shapes is not None:
        results, own_notices = run_shapes(_without_twins(graph, iris), own_shapes, engine)
        faults += faults_from(results, graph, own_shapes, iris)
        notices += own_notices + _not_followed(own_shapes)
        rules, shapes = rules_in(own_shapes, iris) | rules, Graph([*shapes, *own_shapes])

    locator.trace([*(fault.node for fault in faults), *(read.node for read in delivery.findings if read.node)])
    findings = list(filter(None, map(locator.completed, delivery.findings)))
    for done, fault in enumerate(faults):
        if done % 500 == 0:
            progress(Text("Toelichten", "Explaining"), done, len(faults))
        if places := locator.places(fault.node, fault.via):
            if done < advised:
                adviser.advise(fault, locator.is_xml(places[0]))
            findings += locator.findings(fault, places)
    findings.sort(key=lambda finding: _order(finding, locator))
    if numbers:
        mask(findings, filter(None, numbers))

    labels = {OWN_SHAPES: Text("Eigen shapes", "Own shapes")} | {name: rule.label for name, rule in rules.items()}
    return Report(
        profile=profile,
        objects=sum(1 for _ in _counted(delivery, set(context))),
        findings=findings,
        rules={rule: labels.get(rule, Text(rule, rule)) for rule in dict.fromkeys(f.rule for f in findings)},
        files=delivery.files,
        skipped=delivery.skipped,
        notices=[*delivery.notices, *notices],
        iris=iris,
        shapes=shapes,
    )


def _as_fault(remark: Finding) -> Fault:
    fault = Fault(remark.rule, remark.severity, remark.message, remark.hint, remark.node or "")
    return replace(fault, via=MDTO[remark.attribute]) if remark.attribute else fault


def _without_twins(graph: Graph, iris: Iris) -> Graph:
    """Own shapes may be closed, and know nothing of how linking keeps what a reference said."""
    plain = Graph()
    plain.columns = {predicate: column for predicate, column in graph.columns.items() if predicate not in iris.mg}
    return plain


def _not_followed(shapes: Graph) -> list[Text]:
    absent = shapes.column(OWL.imports).values() - shapes.described()
    notice = Text(
        "De shapes importeren {name}, en dat wordt niet opgehaald: geef het mee als extra bestand.",
        "The shapes import {name}, which is not fetched: give it as one more file.",
    )
    return [notice.format(name=name) for name in sorted(absent)]


def _counted(delivery: Delivery, context: set[Term]) -> Iterator[Term]:
    """Informatieobjecten and bestanden, or the entities of TMLO."""
    others = set(schema().object_classes) - set(RECORD_CLASSES)
    kinds = delivery.graph.column(RDF.type)
    for node in delivery.origins:
        if node not in context and not others.issuperset(kinds.get(node)):
            yield node


def _order(finding: Finding, locator: Locator) -> tuple[object, ...]:
    place = locator.rank(finding.node), finding.file or "", finding.line or 0
    words = finding.object or "", finding.attribute or "", finding.value or "", finding.message, finding.hint or ()
    return SEVERITIES.index(finding.severity), finding.rule, *place, *words
