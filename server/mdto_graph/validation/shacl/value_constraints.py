"""The SHACL Core constraints that judge a term by itself. Each test takes a set of terms and gives the wrong ones."""

import operator
import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeAlias

from mdto_graph.i18n import Text
from mdto_graph.model.dates import FORMS, well_formed
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import RDF, SH, XSD, Term, compact, datatype_of, is_literal, language_of, value_of
from mdto_graph.validation.shacl.paths import Nodes
from mdto_graph.validation.shacl.unsupported import Unsupported

ValueTest: TypeAlias = Callable[[Nodes], Nodes]
Comparison: TypeAlias = Callable[[Any, Any], bool]

# How a term of each kind starts.
_KINDS = {
    SH.IRI: "<",
    SH.BlankNode: "_",
    SH.Literal: '"',
    SH.BlankNodeOrIRI: "_<",
    SH.BlankNodeOrLiteral: '_"',
    SH.IRIOrLiteral: '<"',
}
_WHOLE_NUMBERS = "integer int long short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger"
_UNSIGNED = "unsignedLong unsignedInt unsignedShort unsignedByte"
_ORDERED: dict[Term | None, tuple[str, Callable[[str], object]]] = {
    **{XSD[name]: ("number", Decimal) for name in f"{_WHOLE_NUMBERS} {_UNSIGNED} decimal float double".split()},
    XSD.string: ("string", str),
    XSD.boolean: ("boolean", ("true", "1").__contains__),
    XSD.date: ("date", lambda text: date.fromisoformat(text[:10])),
    XSD.dateTime: ("dateTime", datetime.fromisoformat),
}


def whole_number(term: Term) -> int:
    if datatype_of(term) != XSD.integer or not well_formed(value_of(term), XSD.integer):
        raise Unsupported(Text(f"{term} op de plaats van een geheel getal", f"{term} where a whole number belongs"))
    return int(value_of(term))


def in_order(left: Term, holds: Comparison, right: Term) -> bool:
    """SPARQL's `<` or `<=`; false for values that cannot be compared."""
    one, other = _ORDERED.get(datatype_of(left)), _ORDERED.get(datatype_of(right))
    if one is None or other is None or one[0] != other[0]:
        return False
    try:
        return holds(one[1](value_of(left)), other[1](value_of(right)))
    except (ArithmeticError, TypeError, ValueError):
        return False


def _datatype(shapes: Graph, shape: Term, datatype: Term) -> ValueTest:
    if datatype == XSD.string:
        return lambda values: {value for value in values if value[-1] != '"'}
    if datatype == RDF.langString:
        return lambda values: {value for value in values if language_of(value) is None}
    if datatype in XSD and datatype not in FORMS and datatype != XSD.anyURI:
        raise Unsupported(Text(f"het datatype {compact(datatype)}", f"the datatype {compact(datatype)}"))
    suffix = f'"^^{datatype}'
    cut = -len(suffix)
    return lambda values: {v for v in values if not (v.endswith(suffix) and well_formed(v[1:cut], datatype))}


def _node_kind(shapes: Graph, shape: Term, kind: Term) -> ValueTest:
    if kind not in _KINDS:
        raise Unsupported(Text(f"de nodeKind {compact(kind)}", f"the node kind {compact(kind)}"))
    starts = _KINDS[kind]
    return lambda values: {value for value in values if value[0] not in starts}


def _pattern(shapes: Graph, shape: Term, pattern: Term) -> ValueTest:
    flags = shapes.string(shape, SH.flags) or ""
    if not is_literal(pattern) or set(flags) - set("im"):
        raise Unsupported(
            Text(f"het patroon {pattern} met de vlaggen {flags!r}", f"the pattern {pattern} with the flags {flags!r}")
        )
    try:
        search = re.compile(f"(?{flags}){value_of(pattern)}" if flags else value_of(pattern)).search
    except re.error:
        raise Unsupported(Text(f"het patroon {pattern}", f"the pattern {pattern}")) from None

    def test(values: Nodes) -> Nodes:
        # Nearly all values are literals without an escape, and a slice is several times quicker than `value_of`.
        return {
            v
            for v in values
            if v[0] == "_" or not search(v[1 : v.rindex('"')] if v[0] == '"' and "\\" not in v else value_of(v))
        }

    return test


def _min_length(shapes: Graph, shape: Term, length: Term) -> ValueTest:
    least = whole_number(length)
    return lambda values: {value for value in values if value[0] == "_" or len(value_of(value)) < least}


def _max_length(shapes: Graph, shape: Term, length: Term) -> ValueTest:
    most = whole_number(length)
    # A term is never shorter than its text, which spares most of them the unquoting.
    return lambda values: {v for v in values if v[0] == "_" or (len(v) > most and len(value_of(v)) > most)}


def _language_in(shapes: Graph, shape: Term, head: Term) -> ValueTest:
    ranges = tuple("" if (tag := value_of(m).lower()) == "*" else f"{tag}-" for m in shapes.members(head))
    return lambda values: {v for v in values if not (language_of(v) and f"{language_of(v)}-".startswith(ranges))}


def _in(shapes: Graph, shape: Term, head: Term) -> ValueTest:
    allowed = set(shapes.members(head))
    return lambda values: values - allowed


def _bound(holds: Comparison) -> Callable[[Graph, Term, Term], ValueTest]:
    def build(shapes: Graph, shape: Term, bound: Term) -> ValueTest:
        if datatype_of(bound) not in _ORDERED:
            raise Unsupported(Text(f"de grens {bound}", f"the bound {bound}"))
        return lambda values: {value for value in values if not in_order(value, holds, bound)}

    return build


#: For each parameter, what makes its test from the shapes graph, the shape and the parameter's value.
VALUE_TESTS: dict[Term, Callable[[Graph, Term, Term], ValueTest]] = {
    SH.datatype: _datatype,
    SH.nodeKind: _node_kind,
    SH.pattern: _pattern,
    SH.minLength: _min_length,
    SH.maxLength: _max_length,
    SH.languageIn: _language_in,
    SH["in"]: _in,
    SH.minExclusive: _bound(operator.gt),
    SH.minInclusive: _bound(operator.ge),
    SH.maxExclusive: _bound(operator.lt),
    SH.maxInclusive: _bound(operator.le),
}
