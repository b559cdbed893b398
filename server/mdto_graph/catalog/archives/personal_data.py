"""Personal data in a delivery: finding it, leaving it out, and keeping it out of reports.

The shapes decide what a burgerservicenummer is, under the rule `personal-data`. TMLO also marks natural persons.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace

from mdto_graph.catalog.archives.reader import triples_of
from mdto_graph.formats.delivery import Delivery
from mdto_graph.formats.tmlo.values import passes_elfproef
from mdto_graph.i18n import Text
from mdto_graph.model.findings import SEVERITIES, Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import key_of, record_kinds, stated
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, Term, is_literal, language_of, literal, value_of
from mdto_graph.validation.bsn_mask import masker
from mdto_graph.validation.findings.faults import Fault
from mdto_graph.validation.findings.locator import Locator
from mdto_graph.validation.report import Report

RULE = "personal-data"
BLANK = "[weggelaten]"

_STAND_IN = "_:withheld-person"
_IS_PERSON = Text("Dit zijn gegevens van een natuurlijk persoon.", "These are the details of a natural person.")
_WITHHELD = Text(
    "Weggelaten: een persoon, of een identificatie die een burgerservicenummer is.",
    "Withheld: a person, or an identificatie that is a burgerservicenummer.",
)


@dataclass
class PersonalData:
    """What a delivery holds of it."""

    identificaties: set[Term] = field(default_factory=set)
    persons: set[Term] = field(default_factory=set)
    count: int = 0  # the persons, and the identificaties that belong to something else
    blank_out: Callable[[str], str] = str  # gives a text without these burgerservicenummers
    _details: set[str] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.identificaties or self.persons)

    def remove_from(self, report: Report) -> None:
        """A report is published with its archive, and ends up in logs."""
        if self:
            report.findings = [self._clean(finding) for finding in report.findings]
            report.notices = [Text(*map(self.blank_out, notice)) for notice in report.notices]

    def _clean(self, finding: Finding) -> Finding:
        details = [text for text in (finding.value, finding.name) if text and text in self._details]

        def clean(text: str) -> str:
            for detail in details:
                text = re.sub(rf"(?<!\w){re.escape(detail)}(?!\w)", BLANK, text)
            return self.blank_out(text)

        terms = " ".join(map(str, (finding.node, *(finding.result or ()))))
        harmless = finding.rule != RULE and clean(terms) == terms
        return replace(
            finding,
            message=Text(*map(clean, finding.message)),
            hint=finding.hint and Text(*map(clean, finding.hint)),
            object=finding.object and clean(finding.object),
            name=finding.name and clean(finding.name),
            identificatie=finding.identificatie and clean(finding.identificatie),
            value=finding.value and clean(finding.value),
            file=finding.file and clean(finding.file),
            affects=tuple(map(clean, finding.affects)),
            excerpt=None,  # A line can hold anything: some exports are one line long.
            node=finding.node if harmless else None,
            result=finding.result if harmless else None,
        )


def findings_for(delivery: Delivery, persons: Collection[Term], iris: Iris) -> list[Finding]:
    """So that the report says where natural persons are, as it does for burgerservicenummers, and not who they are."""
    locator = Locator(delivery, iris, ())
    locator.trace(persons)
    faults = [Fault(RULE, "warning", _IS_PERSON, None, person) for person in sorted(persons)]
    return [replace(one, value=None) for fault in faults for one in locator.findings(fault, locator.places(fault.node))]


def find(graph: Graph, report: Report, marked: Collection[Term], iris: Iris) -> PersonalData:
    """The burgerservicenummers in the report, whom they identify, and the marked persons. The graph is linked."""
    nodes = {f.result.focus if f.result else f.node for f in report.findings if f.rule == RULE}
    identificaties = {node for node in nodes if node and graph.value(node, MDTO.identificatieKenmerk)}
    if not identificaties and not marked:
        return PersonalData()
    # A dossier that is known by the number is no person, and nor is a reference to it.
    records = set(record_kinds(graph))
    records.update(*(graph.column(stated(attribute, iris)).values() for attribute in schema().link_attributes))
    records -= _actors(graph)
    known = [(node, value) for node, value in _identified(graph) if value in identificaties]
    persons = {*marked, *(node for node, _ in known if node not in records)}
    count = len(persons) + len(identificaties - {value for node, value in known if node in persons})
    persons.update(_same_persons(graph, persons))
    numbers = [value_of(value) for node in identificaties for value in graph.values(node, MDTO.identificatieKenmerk)]
    details = {value_of(value) for _, _, value in triples_of(graph, persons) if is_literal(value)}
    numbers += filter(passes_elfproef, details)
    return PersonalData(identificaties, persons, count, masker(numbers, BLANK), details)


def withhold(delivery: Delivery, found: PersonalData) -> bool:
    """Take it out of the delivery. False if a number stays where it cannot be left out: in an IRI, URL or kenmerk."""
    graph = delivery.graph
    gone = _cut(graph, found.identificaties | found.persons)
    delivery.origins = {node: origin for node, origin in delivery.origins.items() if node not in gone}
    delivery.findings = [finding for finding in delivery.findings if finding.node not in gone]
    complete = all(found.blank_out(node) == node for node in graph.described() if node[0] == "<")
    for predicate, column in graph.columns.items():
        tainted = {value for value in column.values() if value[0] != "_" and found.blank_out(value) != value}
        if predicate == MDTO.identificatieKenmerk or any(value[-1] == ">" for value in tainted):
            complete = complete and not tainted
        elif tainted:
            clean = {v: literal(found.blank_out(value_of(v)), language=language_of(v)) for v in tainted}
            graph.columns[predicate] = Column((node, clean.get(value, value)) for node, value in column)
    return complete


def note_withheld(report: Report, before: Report) -> None:
    """Keep the places where personal data was, from the report on the delivery as it came."""
    places = [replace(f, message=_WITHHELD, hint=None, value=None) for f in before.findings if f.rule == RULE]
    report.findings = sorted([*report.findings, *places], key=lambda finding: SEVERITIES.index(finding.severity))
    report.rules = {**before.rules, **report.rules}


def _name(graph: Graph, node: Term) -> str | None:
    return graph.string(node, MDTO.verwijzingNaam) or graph.string(node, MDTO.naam)


def _actors(graph: Graph) -> set[Term]:
    attributes = [attribute for attribute in schema().attributes.values() if attribute.range == MDTO.Actor]
    return set[Term]().union(*(graph.column(attribute.term).values() for attribute in attributes))


def _identified(graph: Graph) -> list[tuple[Term, Term]]:
    return [*graph.column(MDTO.identificatie), *graph.column(MDTO.verwijzingIdentificatie)]


def _same_persons(graph: Graph, persons: set[Term]) -> set[Term]:
    """Other mentions of them as an actor: by another of their identificaties, or by their name alone."""
    keys = [(node, key) for node, value in _identified(graph) if (key := key_of(graph, value))]
    theirs, names = {key for node, key in keys if node in persons}, {_name(graph, node) for node in persons} - {None}
    actors = _actors(graph)
    by_name = {node for node in actors.difference(node for node, _ in keys) if _name(graph, node) in names}
    return by_name | {node for node, key in keys if key in theirs and node in actors}


def _cut(graph: Graph, nodes: set[Term]) -> set[Term]:
    """Remove nodes, the groups that cannot do without them, and what only they pointed to. Returns all of those."""
    records, gone = record_kinds(graph), set[Term]()
    while nodes:
        gone |= nodes
        below = {value for _, _, value in triples_of(graph, nodes)}
        graph.forget(nodes)
        bereft = set(_unlink(graph, nodes, records))
        orphans = {node for node in below if not is_literal(node) and node not in records}
        nodes = (bereft | orphans.difference(*(column.values() for column in graph.columns.values()))) - gone
    return gone


def _unlink(graph: Graph, nodes: set[Term], records: Collection[Term]) -> Iterator[Term]:
    """Remove the links to nodes, and yield each data group that so loses what it must have."""
    for predicate, column in list(graph.columns.items()):
        attribute = schema().attributes.get(predicate)
        for subject in {subject for subject, value in column if value in nodes}:
            left = [value for value in column.get(subject) if value not in nodes]
            if not left and attribute and attribute.required:
                if subject not in records:
                    yield subject
                elif attribute.kind == "reference":  # A person can be the only archiefvormer.
                    left = [_STAND_IN]
                    graph.add(_STAND_IN, RDF.type, MDTO.VerwijzingGegevens)
                    graph.add(_STAND_IN, MDTO.verwijzingNaam, literal(BLANK))
            column.replace(subject, left)
