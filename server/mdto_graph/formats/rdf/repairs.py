"""Mend wrong namespaces and misspelt MDTO terms in RDF. No shape sees those, as other vocabularies are allowed."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace

from mdto_graph.formats.errors import Repair
from mdto_graph.formats.rdf.line_finder import RdfFile
from mdto_graph.formats.suggestions import meant
from mdto_graph.formats.values import tidy_value
from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, MDTO_XML_NAMESPACE, RDF, Term, is_literal, literal, local_name, value_of

_LOOKALIKE = re.compile(r"<(https?://(?:www\.)?nationaalarchief\.nl/mdto/?#?)(\w+)>", re.I)
_UNTRIMMED = re.compile(r'"(?:[^\S\n]|\\[nrt]|(?<=[^\S\n]")|(?<=\\[nrt]"))')

_NAMESPACE = Text(
    "Het bestand gebruikt de namespace {found}. In RDF is de namespace van MDTO {right}; {xml} is alleen voor XML.",
    "The file uses the namespace {found}. In RDF, MDTO's namespace is {right}; {xml} is only for XML.",
)
_XML_SPELLING = Text(
    "{name} is de spelling van MDTO-XML; in RDF heet het {meant}.",
    "{name} is the spelling of MDTO-XML; in RDF it is {meant}.",
)
_NO_PROPERTY = Text("MDTO heeft geen attribuut {name}.", "MDTO has no attribute {name}.")
_NO_CLASS = Text("MDTO heeft geen klasse {name}.", "MDTO has no class {name}.")
_WRITE = Text("Schrijf {meant}.", "Write {meant}.")
_OWN = Text("Geef eigen termen een eigen namespace.", "Give your own terms a namespace of their own.")


def mend_rdf(graph: Graph, file: RdfFile) -> list[Finding]:
    """Read a wrong namespace or spelling as what was meant, in place, and tidy values as the XML reader does."""
    classes = graph.column(RDF.type).values()
    findings = list(_mend_namespace(graph, classes, file))
    known = data_files.load("ontology", "mdto", Iris()).column(RDF.type).first
    if findings:
        classes = graph.column(RDF.type).values()
    for predicate in [term for term in graph.columns if term in MDTO and term not in known]:
        findings += _mend_property(graph, predicate, file)
    for kind in sorted(term for term in classes if term in MDTO and term not in known):
        findings += _mend_class(graph, kind, file)
    for attribute in schema().attributes.values():
        if attribute.datatypes and attribute.term in graph.columns:
            _tidy_values(graph, attribute)
    return findings


def has_wrong_terms(terms: Iterable[Term]) -> bool:
    """Whether `mend_rdf` has something to say about one of these properties or classes."""
    known = data_files.load("ontology", "mdto", Iris()).column(RDF.type).first
    return any(term not in known if term in MDTO else _LOOKALIKE.fullmatch(term) for term in terms)


def _mend_namespace(graph: Graph, classes: set[Term], file: RdfFile) -> Iterator[Finding]:
    terms = [*graph.columns, *sorted(classes)]
    wrong = {term: match for term in terms if term not in MDTO and (match := _LOOKALIKE.fullmatch(term))}
    right = {term: MDTO[match[2]] for term, match in wrong.items()}
    for predicate in [term for term in graph.columns if term in right]:
        graph.writable(right[predicate]).extend(graph.columns.pop(predicate))
    if not classes.isdisjoint(right):
        _replace_values(graph, RDF.type, right)
    for found in dict.fromkeys(match[1] for match in wrong.values()):
        line, excerpt = file.first_mention(found)
        yield Repair(
            rule="structure",
            severity="violation",
            message=_NAMESPACE.format(found=found, right=MDTO, xml=MDTO_XML_NAMESPACE),
            hint=_WRITE.format(meant=f"<{MDTO}>"),
            value=found,
            file=file.name,
            line=line,
            excerpt=excerpt,
        )


def _mend_property(graph: Graph, predicate: Term, file: RdfFile) -> Iterator[Finding]:
    name, column = local_name(predicate), graph.columns[predicate]
    attributes = {attribute.name: attribute for attribute in schema().attributes.values()}
    attribute = attributes.get(meant(name, tuple(attributes)) or "")
    if attribute:
        graph.writable(attribute.term).extend(graph.columns.pop(predicate))
    as_in_xml = attribute is not None and attribute.xml_name == name
    message = (_XML_SPELLING if as_in_xml else _NO_PROPERTY).format(name=name, meant=attribute and attribute.name)
    hint = _WRITE.format(meant=f"mdto:{attribute.name}") if attribute else _OWN
    finding = (Repair if attribute else Finding)(
        rule="structure",
        severity="warning" if as_in_xml else "violation",
        message=message,
        hint=hint,
        attribute=attribute.name if attribute else name,
        label=attribute.label if attribute else None,
    )
    return _for_each(finding, predicate, list(column.first), file)


def _mend_class(graph: Graph, kind: Term, file: RdfFile) -> Iterator[Finding]:
    name, subjects = local_name(kind), graph.subjects(RDF.type, kind)
    right = meant(name, tuple(model_class.name for model_class in schema().classes.values()))
    if right:
        _replace_values(graph, RDF.type, {kind: MDTO[right]})
    message, hint = _NO_CLASS.format(name=name), _WRITE.format(meant=f"mdto:{right}") if right else _OWN
    finding = (Repair if right else Finding)(
        rule="structure", severity="violation", message=message, hint=hint, value=name
    )
    return _for_each(finding, kind, subjects, file)


def _for_each(finding: Finding, term: Term, subjects: list[Term], file: RdfFile) -> Iterator[Finding]:
    for subject, (line, excerpt) in zip(subjects, file.mentions(term, subjects), strict=True):
        yield replace(finding, node=subject, file=file.name, line=line, excerpt=excerpt)


def _tidy_values(graph: Graph, attribute: Attribute) -> None:
    values = graph.columns[attribute.term].values()
    together = "\n".join(values)
    if not _UNTRIMMED.search(together) and unicodedata.is_normalized("NFC", together):
        return
    texts = {term: tidy_value(value_of(term), attribute) for term in filter(is_literal, values)}
    tidied = {term: literal(text) + term[term.rindex('"') + 1 :] for term, text in texts.items()}
    _replace_values(graph, attribute.term, {term: new for term, new in tidied.items() if new != term})


def _replace_values(graph: Graph, predicate: Term, new: dict[Term, Term]) -> None:
    if new:
        graph.columns[predicate] = Column((s, new.get(value, value)) for s, value in graph.columns[predicate])
