"""The personal-data guard of imports and lists: what to refuse, and how to leave it out.

`validation/personal_data.py` finds the burgerservicenummers. TMLO also marks natural persons.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from mdto_graph.catalog.archives.reader import triples_of
from mdto_graph.errors import RefusedError
from mdto_graph.formats.delivery import Delivery
from mdto_graph.i18n import Text, join, plural
from mdto_graph.model import bsn
from mdto_graph.model.findings import SEVERITIES, Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris, slug
from mdto_graph.model.references import key_of, record_kinds, stated_predicate
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, SKOS, Term, is_literal, language_of, literal, local_name, value_of
from mdto_graph.validation.findings.faults import Fault
from mdto_graph.validation.findings.locator import Locator
from mdto_graph.validation.personal_data import RULE, in_file_names, occurrences
from mdto_graph.validation.report import Report

BLANK = "[weggelaten]"

_STAND_IN = "_:withheld-person"
_IS_PERSON = Text("Dit zijn gegevens van een natuurlijk persoon.", "These are the details of a natural person.")
_WITHHELD = Text(
    "Weggelaten: een persoon, of een burgerservicenummer.", "Withheld: a person, or a burgerservicenummer."
)
_IN_LIST = Text(
    "De lijst is niet gepubliceerd: zij bevat een burgerservicenummer, in {place}, en deze gegevensmap is openbaar. "
    "Haal het nummer weg, of gebruik een besloten gegevensmap, gemaakt met --closed.",
    "The list was not published: it holds a burgerservicenummer, in {place}, and this data folder is public. "
    "Take the number out, or use a closed data folder, created with --closed.",
)
_RESTRICTED = Text(
    "{count} object heeft een beperking op het gebruik.|{count} objecten hebben een beperking op het gebruik.",
    "{count} object has a beperking on its use.|{count} objects have a beperking on their use.",
)
_UNDECIDED = Text(
    "Van {count} object is de beperking nog nader te bepalen.|"
    "Van {count} objecten is de beperking nog nader te bepalen.",
    "For {count} object the beperking is still to be determined.|"
    "For {count} objects the beperking is still to be determined.",
)
_PUBLIC = Text(
    "Deze gegevensmap is openbaar, en daarmee ook de metagegevens van die objecten: een beperking verbergt ze niet.",
    "This data folder is open, so their metadata is public: a beperking does not hide it.",
)


@dataclass
class PersonalData:
    """The personal data in one delivery."""

    identificaties: set[Term] = field(default_factory=set)
    persons: set[Term] = field(default_factory=set)
    numbers: set[str] = field(default_factory=set)  # the burgerservicenummers, wherever they stand
    count: int = 0  # the persons, the identificaties that belong to something else, and other values with a number
    _details: set[str] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.numbers or self.persons)

    def blank_out(self, text: str) -> str:
        """The text without these burgerservicenummers, and without any that it labels itself."""
        return bsn.mask(text, self.numbers, BLANK)

    def holds_number(self, term: Term) -> bool:
        return self.blank_out(value_of(term)) != value_of(term)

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
        harmless = finding.rule != RULE and clean(terms) == terms and bsn.MASK not in terms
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


def find(delivery: Delivery, report: Report, marked: Collection[Term], iris: Iris) -> PersonalData:
    """The burgerservicenummers of a linked delivery with this report, whom they identify, and the marked persons."""
    if not marked and not any(finding.rule == RULE for finding in report.findings):
        return PersonalData()
    graph, file_names = delivery.graph, in_file_names(delivery)
    found = occurrences(graph, delivery.origins)
    identificaties = {one.node for one in found if one.predicate == MDTO.identificatieKenmerk}
    # A dossier that is known by the number is no person, and nor is a reference to it.
    records = set(record_kinds(graph))
    records.update(
        *(graph.column(stated_predicate(attribute, iris)).values() for attribute in schema().link_attributes)
    )
    records -= _actors(graph)
    known = [(node, value) for node, value in _identified(graph) if value in identificaties]
    persons = {*marked, *(node for node, _ in known if node not in records)}
    count = len(persons) + len(identificaties - {value for node, value in known if node in persons})
    persons.update(_same_persons(graph, persons))
    count += len(file_names) + sum(one.node not in identificaties and one.node not in persons for one in found)
    details = {value_of(value) for _, _, value in triples_of(graph, persons) if is_literal(value)}
    numbers = set[str]().union(
        *(one.numbers for one in found), *(n for _, n in file_names), *map(bsn.bare_number, details)
    )
    return PersonalData(identificaties, persons, numbers, count, details)


def refuse_in_list(graph: Graph, closed: bool) -> None:
    """Raises RefusedError if a begrippenlijst for an open data folder holds a burgerservicenummer."""
    found = [] if closed else occurrences(graph, graph.column(RDF.type).first)
    if found:
        node, numbers = found[0].node, set[str]().union(*(one.numbers for one in found))
        label = graph.string(node, SKOS.prefLabel)
        place = Text("het begrip {label!r}", "the begrip {label!r}").format(label=bsn.mask(label or "", numbers))
        raise RefusedError(_IN_LIST.format(place=place if label else Text("haar beschrijving", "its description")))


def restriction_notice(graph: Graph, objects: Collection[Term]) -> Text | None:
    """For an import into an open data folder: how many of its objects have a beperking. The graph is linked."""
    types, holders = graph.column(MDTO.beperkingGebruikType), graph.column(MDTO.beperkingGebruik)
    names = {kind: _begrip_name(graph, kind) for kind in types.values()}
    groups = {group: names[kind] for group, kind in types if names[kind] != "geen-beperking"}
    limited = (
        [(node, groups[group]) for node, group in holders if group in groups and node in objects] if groups else []
    )
    restricted = {node for node, name in limited if name != "nader-te-bepalen"}
    undecided = {node for node, _ in limited} - restricted
    counts = [plural(len(nodes), text) for nodes, text in ((restricted, _RESTRICTED), (undecided, _UNDECIDED)) if nodes]
    return join(" ", [*counts, _PUBLIC]) if counts else None


def _begrip_name(graph: Graph, begrip: Term) -> str:
    concept = graph.value(begrip, RDFS.isDefinedBy)
    return local_name(concept) if concept else slug(graph.string(begrip, MDTO.begripLabel) or "")


def withhold(delivery: Delivery, found: PersonalData) -> bool:
    """Take it out of the delivery. False if a number stays where it cannot be left out: in an IRI, URL or kenmerk."""
    graph = delivery.graph
    gone = cut(graph, found.identificaties | found.persons)
    delivery.origins = {node: origin for node, origin in delivery.origins.items() if node not in gone}
    delivery.findings = [finding for finding in delivery.findings if finding.node not in gone]
    complete = not any(found.holds_number(node) for node in graph.described() if node[0] == "<")
    for predicate, column in graph.columns.items():
        tainted = {value for value in column.values() if value[0] != "_" and found.holds_number(value)}
        fixed = (value[0] == "<" or (value[-1] == ">" and predicate in MDTO) for value in tainted)
        if predicate == MDTO.identificatieKenmerk or any(fixed):
            complete = complete and not tainted
        elif tainted:
            clean = {v: literal(found.blank_out(value_of(v)), language=language_of(v)) for v in tainted}
            graph.columns[predicate] = Column((node, clean.get(value, value)) for node, value in column)
    return complete


def note_withheld(report: Report, before: Report) -> None:
    """Keep the places where personal data was, from the report on the delivery as it came."""
    places = [replace(f, message=_WITHHELD, hint=None, value=None) for f in before.findings if f.rule == RULE]
    others = [finding for finding in report.findings if finding.rule != RULE]
    report.findings = sorted([*others, *places], key=lambda finding: SEVERITIES.index(finding.severity))
    report.rules = {**before.rules, **report.rules}
    report.skipped_names = before.skipped_names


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


def cut(graph: Graph, nodes: set[Term]) -> set[Term]:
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
