"""Validates a linked delivery against a profile and the user's own shapes, and builds the report."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.delivery import Delivery, Progress, no_progress
from mdto_graph.i18n import Text, verbatim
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
_OWN_SHAPES = Text("Eigen shapes", "Own shapes")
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
    if own_shapes is not None:
        check_terms(own_shapes)
    validation = _Validation(delivery, registry, profile, engine, context, progress)
    progress(Text("Controleren", "Checking"), 0, None)
    validation.run_profile(remarks)
    if own_shapes is not None:
        validation.run_own_shapes(own_shapes)
    return validation.report()


@dataclass
class _Validation:
    """One validation run: collects the faults of the profile and of own shapes, and then locates them."""

    delivery: Delivery
    registry: Registry
    profile: str
    engine: str
    context: Collection[Term]
    progress: Progress

    def __post_init__(self) -> None:
        delivery, iris = self.delivery, self.registry.iris
        self._graph, self._iris = delivery.graph, iris
        self._stated_graph = _without_stated_references(delivery.graph, iris)
        self._locator = Locator(delivery, iris, self.context)
        # The readers report under MDTO's rules, whatever the profile.
        self._rules = rules_of("mdto", iris) | rules_of(self.profile, iris)
        self._shapes = shapes_of(self.profile, iris)
        self._objects = _count_objects(delivery, set(self.context), iris)
        self._faults: list[Fault] = []
        self._own_faults: list[Fault] = []
        self._findings: list[Finding] = []
        self._notices = list(delivery.notices)
        self._bsns: set[str] = set()

    def run_profile(self, remarks: Iterable[Finding]) -> None:
        results, notices = run_shapes(self._graph, self._shapes, self.engine)
        self._notices += notices
        self._faults += faults_from(results, self._graph, self._shapes, self._iris)
        occurrences = personal_data.occurrences(self._stated_graph, self.delivery.origins)
        file_names = personal_data.in_file_names(self.delivery)
        self._bsns.update(*(one.numbers for one in occurrences), *(numbers for _, numbers in file_names))
        if self.profile == "mdto":
            faults = [*self._faults, *personal_data.faults_for(occurrences, self._faults)]
            faults += (_as_fault(remark, self._graph) for remark in remarks)
            self._faults = root_causes(faults, self._graph, self._rules, self._locator.names, self._locator.rank)
            self._findings += (personal_data.file_name_finding(file) for file, _ in file_names)

    def run_own_shapes(self, shapes: Graph) -> None:
        results, notices = run_shapes(self._stated_graph, shapes, self.engine)
        self._notices += notices + unfetched_imports(shapes)
        self._own_faults += faults_from(results, self._graph, shapes, self._iris)
        self._rules, self._shapes = rules_in(shapes, self._iris) | self._rules, Graph([*self._shapes, *shapes])
        coverage = Coverage(self._stated_graph, shapes)
        self._findings += coverage.warnings()
        if self.profile == NO_PROFILE:
            checked = len(coverage.focus_nodes())
            self._objects = (self._objects or checked) if checked else 0

    def report(self) -> Report:
        findings = self._located_findings()
        labels = {name: rule.label for name, rule in self._rules.items()} | {OWN_SHAPES: _OWN_SHAPES}
        report = Report(
            profile=self.profile,
            objects=self._objects,
            findings=findings,
            rules={rule: labels.get(rule, verbatim(rule)) for rule in dict.fromkeys(f.rule for f in findings)},
            files=self.delivery.files,
            skipped=self.delivery.skipped,
            skipped_names=self.delivery.skipped_names,
            notices=self._notices,
            iris=self._iris,
            shapes=self._shapes,
        )
        personal_data.mask_report(report, self._bsns)
        return report

    def _located_findings(self) -> list[Finding]:
        locator, delivery = self._locator, self.delivery
        hints = HintWriter(delivery, self.registry) if self.profile == "mdto" else None
        faulty = [fault.node for fault in (*self._faults, *self._own_faults)]
        locator.trace([*faulty, *(finding.node for finding in delivery.findings if finding.node)])
        findings = [*self._findings, *filter(None, map(locator.completed, delivery.findings))]
        findings += _located(self._faults, locator, hints, self.progress)
        findings += _located(self._own_faults, locator, None, self.progress)
        if not self._objects and not any(finding.rule == _NOTHING_CHECKED for finding in findings):
            hint = found_instead(delivery)
            findings.append(Finding(rule=_NOTHING_CHECKED, severity="violation", message=_NO_SHAPE_APPLIED, hint=hint))
        return sorted(findings, key=lambda finding: _order(finding, locator))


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
