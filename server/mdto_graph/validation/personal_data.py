"""The rule `personal-data`: finds burgerservicenummers anywhere in a graph, and masks them in a report.

The shapes check identificaties only. This also reads texts, other vocabularies' properties, IRIs and file names, and
runs under every profile, since no report may show a number.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain
from typing import NamedTuple

from mdto_graph.formats.delivery import Delivery
from mdto_graph.i18n import Text
from mdto_graph.model import bsn
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, SKOS, XSD, Term, is_blank, is_literal, local_name, value_of
from mdto_graph.validation.findings.faults import Fault
from mdto_graph.validation.report import Report

RULE = "personal-data"

_LONGEST_LABEL = 30  # of a value that only says what its neighbour is, such as "BSN aanvrager"
_REGISTERS = {'"BRP"', '"GBA"'}  # as a label in TMLO and other vocabularies
_IS_NUMBER = Text("De identificatie is een burgerservicenummer.", "The identificatie is a burgerservicenummer.")
_HAS_NUMBER = Text("De waarde bevat een burgerservicenummer.", "The value holds a burgerservicenummer.")
_IN_IRI = Text("De IRI bevat een burgerservicenummer.", "The IRI holds a burgerservicenummer.")
_IN_FILE_NAME = Text("De bestandsnaam bevat een burgerservicenummer.", "The file name holds a burgerservicenummer.")
_LEAVE_OUT = Text(
    "Laat het nummer weg als de metagegevens openbaar worden.", "Leave the number out if the metadata will be public."
)


class Occurrence(NamedTuple):
    node: Term
    predicate: Term | None  # None where the node's own IRI holds the number
    value: Term | None
    numbers: set[str]


def occurrences(graph: Graph, objects: Collection[Term] = ()) -> list[Occurrence]:
    """Each value that holds a burgerservicenummer, and each of these objects whose IRI does."""
    found = list(_in_identificaties(graph))
    for predicate, column in _text_columns(graph):
        if predicate not in MDTO and bsn.LABEL.search(local_name(predicate)):
            found += (Occurrence(node, predicate, v, bsn.numbers_in(value_of(v))) for node, v in column)
        values = column.values()
        if bsn.may_have_label("\n".join(values)) or (predicate not in MDTO and not values.isdisjoint(_REGISTERS)):
            found += _in_column(graph, predicate, column)
    found += (Occurrence(node, None, None, numbers) for node, numbers in _labelled(objects) if not is_blank(node))
    merged: dict[tuple[Term, Term | None, Term | None], Occurrence] = {}
    for one in (one for one in found if one.numbers):
        merged.setdefault(one[:3], one).numbers.update(one.numbers)
    return list(merged.values())


def _text_columns(graph: Graph) -> Iterator[tuple[Term, Column]]:
    """Leaves out the attributes whose values cannot be a text or the IRI of a person: they are most of a delivery."""
    for predicate, column in graph.columns.items():
        attribute = schema().attributes.get(predicate)
        if attribute is None:
            wanted = predicate not in (RDF.type, RDFS.isDefinedBy)
        else:
            wanted = attribute.range == MDTO.Actor or not {XSD.string, XSD.anyURI}.isdisjoint(attribute.datatypes)
        if wanted and predicate != MDTO.checksumWaarde:
            yield predicate, column


def _in_identificaties(graph: Graph) -> Iterator[Occurrence]:
    column = graph.column(MDTO.identificatieBron)
    bronnen = {bron for bron in column.values() if bsn.LABEL.search(bron[:-1]) or bsn.REGISTER.search(bron)}
    for node, bron in (pair for pair in column if pair[1] in bronnen) if bronnen else ():
        for kenmerk in graph.values(node, MDTO.identificatieKenmerk):
            numbers = bsn.in_identificatie(value_of(kenmerk), value_of(bron))
            yield Occurrence(node, MDTO.identificatieKenmerk, kenmerk, numbers)


def _in_column(graph: Graph, predicate: Term, column: Column) -> Iterator[Occurrence]:
    texts = {value: value_of(value) for value in column.values() if not is_blank(value)}
    numbers = {value: found for value, text in texts.items() if (found := bsn.labelled(text))}
    yield from (Occurrence(node, predicate, value, set(numbers[value])) for node, value in column if value in numbers)
    if predicate != MDTO.identificatieBron:
        labels = {
            value for value, text in texts.items() if _is_label(text) or (value in _REGISTERS and predicate not in MDTO)
        }
        yield from _beside_label(graph, {node for node, value in column if value in labels})


def _is_label(text: str) -> bool:
    return len(text) <= _LONGEST_LABEL and bsn.LABEL.search(text) is not None


def _beside_label(graph: Graph, nodes: set[Term]) -> Iterator[Occurrence]:
    """A label and a number as two values of one node, or a number as a begrip of a list that is called BSN."""
    if not nodes:
        return
    members = (pair for p in (MDTO.begripBegrippenlijst, SKOS.inScheme) for pair in graph.column(p))
    nodes = nodes | {node for node, scheme in members if scheme in nodes}
    for predicate, column in _text_columns(graph):
        for node in sorted(column.first.keys() & nodes):
            values = filter(is_literal, column.get(node))
            yield from (Occurrence(node, predicate, value, bsn.bare_number(value_of(value))) for value in values)


def _labelled(texts: Collection[str]) -> list[tuple[str, set[str]]]:
    if not bsn.may_have_label("\n".join(texts)):
        return []
    return [(text, numbers) for text in texts if (numbers := bsn.labelled(text))]


def in_file_names(delivery: Delivery) -> list[tuple[str, set[str]]]:
    """The names of the delivery's files that label a number as a BSN, with those numbers."""
    names = chain((origin.file for origin in delivery.origins.values()), *delivery.skipped_names.values())
    return _labelled(dict.fromkeys(names))


def faults_for(found: list[Occurrence], from_shapes: Iterable[Fault]) -> Iterator[Fault]:
    """A fault for each occurrence that the shapes did not report."""
    reported = {fault.node for fault in from_shapes if fault.rule == RULE}
    kenmerken = set[str]().union(*(one.numbers for one in found if one.predicate == MDTO.identificatieKenmerk))
    for node, predicate, value, numbers in found:
        if predicate == MDTO.identificatieKenmerk:
            if node not in reported:
                yield Fault(RULE, "warning", _IS_NUMBER, _LEAVE_OUT, node, predicate, value)
        elif (predicate and predicate in MDTO) or not numbers <= kenmerken:  # TMLO keeps its own copy of a kenmerk.
            yield Fault(RULE, "warning", _HAS_NUMBER if predicate else _IN_IRI, _LEAVE_OUT, node, predicate, value)


def file_name_finding(file: str) -> Finding:
    return Finding(rule=RULE, severity="warning", message=_IN_FILE_NAME, hint=_LEAVE_OUT, file=file)


def mask_report(report: Report, numbers: Collection[str]) -> None:
    """Hide these numbers, and any that a text of the report labels, such as the line of a file that was not read."""
    masked = lru_cache(maxsize=4096)(partial(bsn.mask, numbers=numbers))
    report.notices = [Text(*map(masked, notice)) for notice in report.notices]
    report.skipped_names = {kind: list(map(masked, names)) for kind, names in report.skipped_names.items()}
    for finding in report.findings:
        if numbers or bsn.may_have_label(f"{finding.excerpt} {finding.file} {finding.value} {finding.message.en}"):
            _mask_finding(finding, masked)


def _mask_finding(finding: Finding, masked: Callable[[str], str]) -> None:
    for name in ("object", "name", "identificatie", "attribute", "value", "file", "excerpt"):
        if text := getattr(finding, name):
            setattr(finding, name, masked(text))
    if finding.excerpt and (finding.rule == RULE or bsn.LABEL.search(finding.excerpt)):
        finding.excerpt = None  # The line may be cut in the middle of the number, or label it in markup.
    finding.message = Text(*map(masked, finding.message))
    finding.hint = finding.hint and Text(*map(masked, finding.hint))
    finding.affects = tuple(map(masked, finding.affects))

    def masked_term(term: Term) -> Term:
        return term if is_blank(term) else masked(term)

    finding.node = finding.node and masked_term(finding.node)
    if result := finding.result:
        value = result.value and masked_term(result.value)
        finding.result = result._replace(focus=masked_term(result.focus), value=value, message=None)
