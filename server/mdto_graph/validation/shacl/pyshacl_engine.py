"""pySHACL: the reference engine, and the one for shapes that the fast engine declines. It is slow to import."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

import pyshacl
import rdflib
from pyshacl.errors import ReportableRuntimeError
from rdflib.plugins.sparql import prepareQuery
from rdflib.query import Result
from rdflib.term import Node

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.findings import ShaclResult
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import RDF, SH, XSD, Term, datatype_of, is_blank, is_iri, language_of, literal, value_of

_ADVANCED = (SH.target, SH.rule, SH.expression, SH.returnType)
_VARIABLE = re.compile(r"\{[?$]\w+\}")
_FIELDS = ("focusNode", "resultPath", "value", "sourceShape", "sourceConstraintComponent", "sourceConstraint")


def evaluate(data: Graph, shapes: Graph) -> list[ShaclResult]:
    if shapes.column(SH.js) or shapes.column(SH.jsFunctionName):
        raise UsageError(
            Text(
                "De shapes gebruiken SHACL-JS, en dat wordt hier niet uitgevoerd.",
                "The shapes use SHACL-JS, which is not run here.",
            )
        )
    advanced = any(shapes.column(predicate) for predicate in _ADVANCED)
    with _silence_rdflib():
        graphs = _to_rdflib(data), _to_rdflib(shapes)
        try:
            _, report, _ = pyshacl.validate(graphs[0], shacl_graph=graphs[1], inference="none", advanced=advanced)
        except Exception as error:  # A faulty shape surfaces as whatever rdflib or `re` raised.
            report = error
    if not isinstance(report, rdflib.Graph):
        reason = report.message if isinstance(report, ReportableRuntimeError) else report
        message = Text(
            "De shapes zijn niet te gebruiken. pySHACL meldt: {reason}", "The shapes cannot be used: {reason}"
        )
        raise UsageError(message.format(reason=str(reason).partition("\n")[0]))
    return [_result(report, node, shapes) for node in report.objects(None, rdflib.SH.result)]


@contextmanager
def _silence_rdflib() -> Iterator[None]:
    """rdflib logs a traceback for each ill-formed literal. Those are findings here."""
    previous = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(previous)


class _Graph(rdflib.Graph):
    """pySHACL sends the same query text for every focus node, and parsing it is most of the work."""

    def query(self, query_object: Any, *arguments: Any, **options: Any) -> Result:
        return super().query(
            _parsed(query_object) if isinstance(query_object, str) else query_object, *arguments, **options
        )


_parsed = lru_cache(maxsize=256)(prepareQuery)


def _to_rdflib(graph: Graph) -> rdflib.Graph:
    @cache
    def node(term: Term) -> Node:
        if is_iri(term):
            return rdflib.URIRef(value_of(term))
        if is_blank(term):
            return rdflib.BNode(value_of(term))
        datatype = datatype_of(term)
        name = None if datatype in (None, XSD.string, RDF.langString) else value_of(datatype or "")
        return rdflib.Literal(value_of(term), language_of(term), name, normalize=False)

    copy = _Graph()
    for subject, predicate, value in graph:
        copy.add((node(subject), node(predicate), node(value)))
    return copy


def _term(node: Node | None) -> Term | None:
    if isinstance(node, rdflib.Literal):
        return literal(str(node), node.datatype and f"<{node.datatype}>", node.language)
    return None if node is None else f"_:{node}" if isinstance(node, rdflib.BNode) else f"<{node}>"


def _result(report: rdflib.Graph, node: Node, shapes: Graph) -> ShaclResult:
    focus, path, value, shape, component, constraint = (_term(report.value(node, rdflib.SH[f])) for f in _FIELDS)
    assert focus and shape and component
    if path and is_blank(path):
        path = shapes.value(shape, SH.path)
    message: Text | None = None
    if constraint or component not in SH:
        messages = sorted(map(str, report.objects(node, rdflib.SH.resultMessage)))
        message = Graph((focus, SH.message, _in_language(text, shapes)) for text in messages).text(focus, SH.message)
    return ShaclResult(focus, path, value, shape, component, constraint, message)


def _in_language(message: str, shapes: Graph) -> Term:
    """pySHACL drops the language when it fills in a message. That is found by the template that fits best."""
    fitting = []
    for template in shapes.column(SH.message).values():
        parts = _VARIABLE.split(value_of(template))
        if re.fullmatch(".*".join(map(re.escape, parts)), message, re.DOTALL):
            fitting.append((sum(map(len, parts)), language_of(template) or ""))
    return literal(message, language=max(fitting, default=(0, ""))[1] or None)
