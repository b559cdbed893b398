"""Converts SHACL results to faults: findings that do not have their object, file and line yet."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from mdto_graph.i18n import Text
from mdto_graph.model.findings import Severity, ShaclResult
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import RDF, SH, Term, is_blank, is_iri, local_name
from mdto_graph.validation.findings.default_messages import default_message
from mdto_graph.validation.findings.display_names import display_value
from mdto_graph.validation.profiles import rule_id, severity_of

OWN_SHAPES = "own-shapes"
_ABOUT_TYPE = (SH.DatatypeConstraintComponent, SH.LanguageInConstraintComponent, SH.InConstraintComponent)
_PLACEHOLDER = re.compile(r"\{[?$](this|path|value)\}")


@dataclass(slots=True)
class Fault:
    """What is wrong, in terms of the graph."""

    rule: str
    severity: Severity
    message: Text
    hint: Text | None
    node: Term
    predicate: Term | None = None  # None where the node as a whole is wrong
    value: Term | None = None  # None where it is missing
    result: ShaclResult | None = None
    affects: tuple[Term, ...] = ()  # the objects that share in it, where the graph does not lead up to them
    via: Term | None = None  # the fault only holds where this predicate leads to the node
    shows_type: bool = False  # the value's language tag or datatype is what is wrong, so the finding shows it

    @property
    def check(self) -> str:
        """The kind of SHACL constraint, such as `MinCount`."""
        return local_name(self.result.component).removesuffix("ConstraintComponent") if self.result else ""


class _ShapeTexts(NamedTuple):
    rule: str
    severity: Severity
    message: Text
    hint: Text | None
    attribute: Term | None
    predicates: tuple[Term, ...]  # those with which the path can end
    about_type: bool  # whether the constraint is about a language tag or a datatype


def faults_from(results: Iterable[ShaclResult], data: Graph, shapes: Graph, iris: Iris) -> Iterator[Fault]:
    @cache
    def texts(shape: Term, component: Term, constraint: Term | None, path: Term | None) -> _ShapeTexts:
        lineage = _with_parent_shapes(shapes, shape)
        rule = next(filter(None, (shapes.value(node, iris.mg.rule) for node in lineage)), None)
        named = next((local_name(node) for node in reversed(lineage) if is_iri(node)), "")
        own = shapes.text(constraint, SH.message) if constraint else None
        return _ShapeTexts(
            rule_id(rule) if rule else named or OWN_SHAPES,
            severity_of(shapes.value(shape, SH.severity)),
            own or shapes.text(shape, SH.message) or default_message(shapes, shape, component),
            shapes.text(shape, iris.mg.hint),
            shapes.value(shape, iris.mg.attribute),
            tuple(_last_predicates(shapes, path)) if path else (),
            _is_about_type(shapes, shape, component),
        )

    for result in results:
        focus, path, value, shape, component, constraint, filled_in = result
        rule, severity, message, hint, attribute, predicates, about_type = texts(shape, component, constraint, path)
        message = filled_in or (_filled(message, result, data) if "{" in message.en else message)
        if attribute:
            own_value = value if value and (focus, attribute, value) in data else data.value(focus, attribute)
            yield Fault(rule, severity, message, hint, focus, attribute, own_value, result)
        elif not predicates:
            yield Fault(rule, severity, message, hint, focus, None, None if value == focus else value, result)
        else:
            holding = [p for p in predicates if value and (focus, p, value) in data] if predicates[1:] else ()
            for predicate in holding or predicates[:1]:
                yield Fault(rule, severity, message, hint, focus, predicate, value, result, shows_type=about_type)


def _is_about_type(shapes: Graph, shape: Term, component: Term) -> bool:
    """Also `sh:in`, and a choice between datatypes: "a"@nl is not among ("a"), which the text alone does not show."""
    if component in _ABOUT_TYPE:
        return True
    if component not in (SH.OrConstraintComponent, SH.XoneConstraintComponent, SH.NodeConstraintComponent):
        return False
    options = [
        option for p in (SH["or"], SH.xone) for head in shapes.values(shape, p) for option in shapes.members(head)
    ]
    options += shapes.values(shape, SH.node)
    return any(shapes.value(option, SH.datatype) or shapes.value(option, SH.languageIn) for option in options)


def _with_parent_shapes(shapes: Graph, shape: Term) -> list[Term]:
    """A shape, and for a blank one the shapes that it is a property of."""
    lineage = [shape]
    while is_blank(lineage[-1]) and (parents := set(shapes.subjects(SH.property, lineage[-1])) - set(lineage)):
        lineage.append(min(parents))
    return lineage


def _last_predicates(shapes: Graph, path: Term) -> Iterator[Term]:
    if is_iri(path):
        yield path
    elif shapes.value(path, RDF.first):
        yield from _last_predicates(shapes, shapes.members(path)[-1])
    else:
        for operator, operand in shapes.about(path):
            for part in shapes.members(operand) if operator == SH.alternativePath else [operand]:
                yield from _last_predicates(shapes, part)


def _filled(message: Text, result: ShaclResult, data: Graph) -> Text:
    terms = {"this": result.focus, "path": result.path, "value": result.value}

    def fill(match: re.Match[str]) -> str:
        return display_value(data, terms[match[1]]) or "…"

    return Text(_PLACEHOLDER.sub(fill, message.nl), _PLACEHOLDER.sub(fill, message.en))
