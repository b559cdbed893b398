"""The validation report of the SHACL specification, as Turtle, with messages in both languages."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import BinaryIO

from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import slug
from mdto_graph.model.terms import Term, Triple, is_blank, literal
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.labels import escaped

_PREFIXES = ("dcterms", "rdfs", "sh", "mg")


class BlankNodeLabels:
    """Renumbers blank nodes, as a label from a file or a hash of content could disclose data."""

    def __init__(self) -> None:
        self._labels: dict[Term, Term] = {}

    def __call__(self, term: Term) -> Term:
        return self._labels.setdefault(term, f"_:n{len(self._labels)}") if is_blank(term) else term


def path_triples(report: Report, label: BlankNodeLabels) -> list[Triple]:
    """The part of the shapes graph that spells out the results' paths."""
    paths = dict.fromkeys(finding.result.path for finding in report.findings if finding.result)
    triples = report.shapes.closure((path for path in paths if path and is_blank(path)), is_blank)
    return [(label(subject), predicate, label(value)) for subject, predicate, value in triples]


def write_turtle(report: Report, language: str, out: BinaryIO) -> None:
    out.writelines(escaped(piece).encode() for piece in _pieces(report))


def _pieces(report: Report) -> Iterator[str]:
    yield from (f"@prefix {prefix}: <{report.iris.prefixes[prefix]}> .\n" for prefix in _PREFIXES)
    # SHACL's verdict is false for a result of any severity; ours only for a violation.
    yield (
        f"\n[] a sh:ValidationReport ;\n    sh:conforms {str(not report.findings).lower()} ;\n"
        f"    mg:conforms {str(report.conforms).lower()} ;\n    mg:objects {report.objects}"
    )
    yield from (f" ;\n    rdfs:comment {_texts(notice)}" for notice in report.notices)
    label, texts = BlankNodeLabels(), cache(_texts)
    rule = cache(lambda name: report.iris.term(f"def/shapes/{slug(report.profile)}#rule-{slug(name)}"))
    for finding in report.findings:
        said = " ;\n        ".join(_result(finding, rule(finding.rule), label, texts))
        yield f" ;\n    sh:result [\n        {said} ]"
    yield " .\n"
    yield from (f"{' '.join(triple)} .\n" for triple in path_triples(report, label))


def _result(finding: Finding, rule: Term, label: BlankNodeLabels, texts: Callable[[Text], str]) -> Iterator[str]:
    yield "a sh:ValidationResult"
    yield f"sh:resultSeverity sh:{finding.severity.capitalize()}"
    yield f"sh:resultMessage {texts(finding.message)}"
    if result := finding.result:
        terms = {
            "focusNode": result.focus,
            "resultPath": result.path,
            "value": result.value,
            "sourceShape": result.shape,
            "sourceConstraintComponent": result.component,
            "sourceConstraint": result.constraint,
        }
        yield from (f"sh:{name} {label(term)}" for name, term in terms.items() if term)
    else:
        # No shape found it, but SHACL asks every result for a focus node and a component.
        yield f"sh:focusNode {label(finding.node) if finding.node else '[]'}"
        yield f"sh:sourceConstraintComponent {rule}"
        if finding.value is not None:
            yield f"sh:value {_string(finding.value)}"
    yield f"mg:rule {rule}"
    if finding.hint:
        yield f"mg:hint {texts(finding.hint)}"
    known = {"rdfs:label": finding.name, "dcterms:identifier": finding.identificatie or finding.object}
    if said := " ; ".join(f"{predicate} {_string(text)}" for predicate, text in known.items() if text):
        yield f"dcterms:subject [ {said} ]"
    if finding.file:
        yield f"mg:file {_string(finding.file)}"
    if finding.line:
        yield f"mg:line {finding.line}"


def _texts(text: Text) -> str:
    return f"{_string(text.nl)}@nl, {_string(text.en)}@en"


def _string(text: str) -> Term:
    return literal(text if text.isascii() else text.encode(errors="backslashreplace").decode())
