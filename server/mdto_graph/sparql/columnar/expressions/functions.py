"""SPARQL's functions on terms, text, numbers and dates as SQL, for arguments of one kind each."""

import re
from collections.abc import Callable
from functools import partial, reduce

from mdto_graph.model.terms import RDF, XSD, Term, is_iri, value_of
from mdto_graph.sparql.algebra import UnsupportedError
from mdto_graph.sparql.columnar.expressions import regex
from mdto_graph.sparql.columnar.expressions.operators import (
    CALENDAR_FORMS,
    EXACT,
    NUMBERS,
    as_decimal,
    as_double,
    is_text,
    without_zone,
    zone,
)
from mdto_graph.sparql.columnar.expressions.values import (
    ONE,
    Outcome,
    Parameters,
    Typed,
    Value,
    apply,
    from_text,
    given,
    text_of,
    unknown,
    unless,
    when,
)
from mdto_graph.sparql.columnar.kinds import (
    BOOLEAN,
    CANONICAL,
    DECIMAL,
    DOUBLE,
    INTEGER,
    IRI,
    PERHAPS_VALID,
    STRING,
    UNKNOWN,
    Kind,
)

_NO_LITERALS = ("iri", "blank", "triple")
# Characters whose other case depends on what surrounds them, is longer, or is newer than DuckDB's tables.
_SPECIAL_LOWER = r"[İΣ\x{1c80}-\x{1c8f}\x{a7c0}-\x{a7ff}\x{10000}-\x{1efff}]"
_SPECIAL_UPPER = r"[ßŉƛǰɤΐΰև\x{1c80}-\x{1fff}\x{a7c0}-\x{a7ff}\x{fb00}-\x{fb17}\x{10000}-\x{1efff}]"
# Where each field stands in the text, and the datatypes that have it.
_FIELDS = {
    "YEAR": ("1:4", (XSD.dateTime, XSD.date, XSD.gYearMonth, XSD.gYear)),
    "MONTH": ("6:7", (XSD.dateTime, XSD.date, XSD.gYearMonth)),
    "DAY": ("9:10", (XSD.dateTime, XSD.date)),
    "HOURS": ("12:13", (XSD.dateTime,)),
    "MINUTES": ("15:16", (XSD.dateTime,)),
}
_LENGTHS = {XSD.gYear: 4, XSD.gYearMonth: 7, XSD.date: 10, XSD.dateTime: 19}


def call(name: str, arguments: list[Value], parameters: Parameters) -> Value:
    if name in _RULES:
        return apply(_RULES[name], *arguments)
    if name in ("LANG", "DATATYPE"):
        return apply(partial(_language if name == "LANG" else _datatype, parameters), *arguments)
    if name == "CONCAT" and arguments:
        return reduce(partial(apply, _concat), arguments[1:], apply(_text_only, arguments[0]))
    if name in ("REGEX", "REPLACE"):
        return _with_regex(name, arguments, parameters)
    if name == "STRDT" and (datatype := arguments[1].constant) and is_iri(datatype):
        return apply(partial(_with_datatype, datatype), arguments[0])
    if name == "STRLANG" and re.fullmatch('"[a-z]{2,3}"', language := arguments[1].constant or ""):
        return apply(
            lambda text: Typed(Kind("tagged", language[1:-1]), text.sql) if text.kind == STRING else None, arguments[0]
        )
    if name in CANONICAL and len(arguments) == 1:
        return apply(partial(_cast, name), *arguments)
    raise UnsupportedError(f"the function {name}")


# Terms


def _str(value: Typed) -> Outcome:
    return None if value.kind.form in ("blank", "triple") else Typed(STRING, text_of(value))


def _language(parameters: Parameters, value: Typed) -> Outcome:
    form, detail = value.kind
    if "--" in detail and form == "tagged":
        return unknown(value)
    return None if form in _NO_LITERALS else Typed(STRING, given([value], parameters(detail * (form == "tagged"))))


def _datatype(parameters: Parameters, value: Typed) -> Outcome:
    form, detail = value.kind
    if "--" in detail and form == "tagged":
        return unknown(value)
    datatype = {"string": XSD.string, "tagged": RDF.langString}.get(form, detail)
    return None if form in _NO_LITERALS else Typed(IRI, given([value], parameters(value_of(datatype))))


def _test(holds: Callable[[Kind], bool], value: Typed) -> Outcome:
    return Typed(BOOLEAN, given([value], str(holds(value.kind)).lower()))


def _is_numeric(value: Typed) -> Outcome:
    return unknown(value) if value.kind.form == "rare" else _test(NUMBERS.__contains__, value)


def _language_matches(tag: Typed, range_: Typed) -> Outcome:
    if tag.kind != STRING or range_.kind != STRING:
        return None
    matches = f"prefix(lower({tag.sql}) || '-', lower({range_.sql}) || '-')"
    doubt = f"strlen({tag.sql} || {range_.sql}) <> length({tag.sql} || {range_.sql})"
    return Typed(BOOLEAN, unless(doubt, f"CASE WHEN {range_.sql} = '*' THEN {tag.sql} <> '' ELSE {matches} END"))


def _with_datatype(datatype: Term, value: Typed) -> Outcome:
    if value.kind != STRING or datatype == XSD.string:
        return value if value.kind == STRING else None
    if datatype in CANONICAL:
        return _parsed(datatype, value.sql, keep_invalid=True)
    is_rewritten = (datatype in XSD and datatype != XSD.anyURI) or datatype in RDF
    return unknown(value) if is_rewritten else Typed(Kind("other", datatype), value.sql)


def _parsed(datatype: Term, text: str, *, keep_invalid: bool = False) -> list[Typed]:
    forms = CANONICAL[datatype]
    valid = [Typed(kind, when(_matches(text, form), from_text(kind, text))) for kind, form in forms.items()]
    other = f"NOT {_matches(text, '|'.join(forms.values()))}"
    perhaps = _matches(text, PERHAPS_VALID[datatype])
    invalid = [Typed(Kind("other", datatype), when(f"{other} AND NOT {perhaps}", text))]
    return [*valid, Typed(UNKNOWN, when(f"{perhaps} AND {other}", "true")), *invalid * keep_invalid]


def _matches(text: str, form: str) -> str:
    return f"regexp_full_match({text}, '{form}')"


def _cast(datatype: Term, value: Typed) -> Outcome:
    kind, sql = value
    if kind == STRING and datatype == XSD.integer:
        return Typed(INTEGER, when(_matches(sql, PERHAPS_VALID[datatype]), f"CAST({sql} AS BIGINT)"))
    if kind == STRING:
        return _parsed(datatype, sql)
    if kind in CANONICAL[datatype]:
        return value
    if kind in EXACT and datatype == XSD.double:
        return Typed(DOUBLE, as_double(value))
    if kind in EXACT and datatype in (XSD.integer, XSD.decimal):
        return Typed(INTEGER, f"({sql} // {ONE})::BIGINT") if kind == DECIMAL else Typed(DECIMAL, as_decimal(value))
    if kind.form in CALENDAR_FORMS and datatype in _LENGTHS:
        if _LENGTHS[datatype] < _LENGTHS[kind.detail]:
            return Typed(Kind(kind.form, datatype), f"(({sql})[:{_LENGTHS[datatype]}] || {zone(value)})")
        if (kind.detail, datatype) == (XSD.date, XSD.dateTime):
            return Typed(Kind(kind.form, datatype), f"(({sql})[:10] || 'T00:00:00' || {zone(value)})")
        return None
    return None if kind.form in (*_NO_LITERALS, "tagged", "other") else unknown(value)


# Text


def _text_only(value: Typed) -> Outcome:
    return value if is_text(value.kind) else None


def _length(value: Typed) -> Outcome:
    return Typed(INTEGER, f"length({value.sql})") if is_text(value.kind) else None


def _in_case(function: str, special: str, value: Typed) -> Outcome:
    kind, sql = value
    doubt = f"CASE WHEN strlen({sql}) > length({sql}) THEN regexp_matches({sql}, '{special}') END"
    return Typed(kind, unless(doubt, f"{function}({sql})")) if is_text(kind) else None


def _concat(left: Typed, right: Typed) -> Outcome:
    if not (is_text(left.kind) and is_text(right.kind)):
        return None
    return Typed(left.kind if left.kind == right.kind else STRING, f"({left.sql} || {right.sql})")


def _substring(value: Typed, start: Typed, length: Typed | None = None) -> Outcome:
    numbers = [start] if length is None else [start, length]
    if not is_text(value.kind) or any(
        number.kind.form not in ("integer", "decimal", "double", "rare") for number in numbers
    ):
        return None
    if any(number.kind != INTEGER for number in numbers):
        return unknown(value, *numbers)
    doubt = f"{start.sql} < 1" + (f" OR {length.sql} < 0" if length else "")
    return Typed(value.kind, unless(doubt, f"substring({', '.join(each.sql for each in (value, *numbers))})"))


def _are_compatible(text: Typed, part: Typed) -> bool:
    return is_text(text.kind) and part.kind in (STRING, text.kind)


def _holds(function: str, text: Typed, part: Typed) -> Outcome:
    return Typed(BOOLEAN, f"{function}({text.sql}, {part.sql})") if _are_compatible(text, part) else None


def _beside(side: str, text: Typed, part: Typed) -> Outcome:
    if not _are_compatible(text, part):
        return None
    at = f"strpos({text.sql}, {part.sql})"
    found = f"left({text.sql}, {at} - 1)" if side == "before" else f"substring({text.sql}, {at} + length({part.sql}))"
    if text.kind == STRING:
        return Typed(STRING, f"CASE {at} WHEN 0 THEN '' ELSE {found} END")
    return [Typed(text.kind, when(f"{at} > 0", found)), Typed(STRING, when(f"{at} = 0", "''"))]


def _encoded(value: Typed) -> Outcome:
    return Typed(STRING, f"url_encode({value.sql})") if is_text(value.kind) else None


def _digest(function: str, value: Typed) -> Outcome:
    return Typed(STRING, f"{function}({value.sql})") if value.kind == STRING else None


def _with_regex(name: str, arguments: list[Value], parameters: Parameters) -> Value:
    if not all(argument.constant and STRING in argument.parts for argument in arguments[1:]):
        raise UnsupportedError(f"{name} with a pattern that is no plain text")
    pattern, *rest = (value_of(argument.constant or "") for argument in arguments[1:])
    new = rest.pop(0) if name == "REPLACE" else None
    translated = regex.translate(regex.without_outer_boundaries(pattern) if new is None else pattern, "".join(rest))

    def rule(value: Typed) -> Outcome:
        if not is_text(value.kind):
            return None
        operands = f"{value.sql}, {parameters(translated.pattern)}"
        kind, sql = BOOLEAN, f"regexp_matches({operands})"
        if new is not None:
            kind, sql = value.kind, f"regexp_replace({operands}, {parameters(regex.replacement(new, translated))}, 'g')"
        if translated.doubt:
            sql = unless(f"regexp_matches({value.sql}, '{translated.doubt}')", sql)
        return Typed(kind, sql)

    return apply(rule, arguments[0])


# Numbers and dates


def _absolute(value: Typed) -> Outcome:
    return Typed(value.kind, f"abs({value.sql})") if value.kind in NUMBERS else _if_rare(value)


def _rounded(function: str, added: int, value: Typed) -> Outcome:
    """A decimal is rounded down after adding that many 10^-18."""
    if value.kind == DOUBLE:  # Below zero, halves go different ways and the result may be -0.
        return Typed(DOUBLE, unless(f"{value.sql} < 0", f"{function}({value.sql})"))
    if value.kind != DECIMAL:
        return value if value.kind == INTEGER else _if_rare(value)
    raised = f"({value.sql} + {added})"
    return Typed(DECIMAL, f"({raised} - ({raised} % {ONE} + {ONE}) % {ONE})")


def _if_rare(value: Typed) -> Outcome:
    return unknown(value) if value.kind.form == "rare" else None


def _field(place: str, datatypes: tuple[Term, ...], value: Typed) -> Outcome:
    if value.kind.form in CALENDAR_FORMS and value.kind.detail in datatypes:
        return Typed(INTEGER, f"TRY_CAST(({value.sql})[{place}] AS BIGINT)")
    return _if_rare(value)


def _seconds(value: Typed) -> Outcome:
    if value.kind.form in CALENDAR_FORMS and value.kind.detail == XSD.dateTime:
        return Typed(DECIMAL, from_text(DECIMAL, f"({without_zone(value)})[18:]"))
    return _if_rare(value)


def _zone(value: Typed) -> Outcome:
    return Typed(STRING, zone(value)) if value.kind.form in CALENDAR_FORMS else _if_rare(value)


_RULES: dict[str, Callable[..., Outcome]] = {
    "STR": _str,
    XSD.string: _str,
    "ISIRI": partial(_test, IRI.__eq__),
    "ISURI": partial(_test, IRI.__eq__),
    "ISBLANK": partial(_test, lambda kind: kind.form == "blank"),
    "ISLITERAL": partial(_test, lambda kind: kind.form not in _NO_LITERALS),
    "ISNUMERIC": _is_numeric,
    "LANGMATCHES": _language_matches,
    "STRLEN": _length,
    "LCASE": partial(_in_case, "lower", _SPECIAL_LOWER),
    "UCASE": partial(_in_case, "upper", _SPECIAL_UPPER),
    "SUBSTR": _substring,
    "CONTAINS": partial(_holds, "contains"),
    "STRSTARTS": partial(_holds, "prefix"),
    "STRENDS": partial(_holds, "suffix"),
    "STRBEFORE": partial(_beside, "before"),
    "STRAFTER": partial(_beside, "after"),
    "ENCODE_FOR_URI": _encoded,
    **{name.upper(): partial(_digest, name) for name in ("md5", "sha1", "sha256")},
    "ABS": _absolute,
    "FLOOR": partial(_rounded, "floor", 0),
    "ROUND": partial(_rounded, "round", 10**18 // 2),
    "CEIL": partial(_rounded, "ceil", 10**18 - 1),
    **{name: partial(_field, *field) for name, field in _FIELDS.items()},
    "SECONDS": _seconds,
    "TZ": _zone,
}
