"""SPARQL's operators as SQL: truth, comparison and arithmetic, for operands of one kind each."""

from functools import partial

from mdto_graph.model.terms import XSD
from mdto_graph.sparql.columnar.expressions.values import (
    ONE,
    Outcome,
    Typed,
    Value,
    apply,
    given,
    ordinary,
    unknown,
    unless,
    when,
)
from mdto_graph.sparql.columnar.kinds import BOOLEAN, DECIMAL, DOUBLE, DURATION, INTEGER, STRING, UNKNOWN, Kind

EXACT = (INTEGER, DECIMAL)
NUMBERS = (*EXACT, DOUBLE)
CALENDAR_FORMS = ("local", "zoned")
_NEVER_LIKE_ANOTHER = ("iri", "blank", "tagged")
_ZONE = "(Z|[+-][0-9]{2}:[0-9]{2})$"
# What makes each datatype's text a full time.
_TO_TIMESTAMP = {XSD.dateTime: "", XSD.date: "T00:00:00", XSD.gYearMonth: "-01T00:00:00", XSD.gYear: "-01-01T00:00:00"}


def effective_boolean(value: Value) -> Value:
    def rule(operand: Typed) -> Outcome:
        kind, sql = operand
        if kind == BOOLEAN:
            return operand
        if kind == STRING or kind in NUMBERS:
            return Typed(BOOLEAN, f"({sql} <> '')" if kind == STRING else f"({sql} <> 0)")
        # Oxigraph and the standard differ on tagged text and on invalid numbers.
        return unknown(operand) if kind.form in ("tagged", "other", "rare") else None

    return apply(rule, value)


def truth(value: Value) -> str:
    """SQL for the effective boolean value. SQL's NULL behaves in AND, OR and NOT as SPARQL's error does."""
    parts = effective_boolean(value).parts
    sql = parts.get(BOOLEAN, "NULL::BOOLEAN")
    return unless(f"{parts[UNKNOWN]} IS NOT NULL", sql) if UNKNOWN in parts else sql


def equal(left: Value, right: Value) -> Value:
    return apply(_equal, left, right)


def _equal(left: Typed, right: Typed) -> Outcome:
    forms = {left.kind.form, right.kind.form}
    if left.kind in NUMBERS and right.kind in NUMBERS:
        return _compare("=", left, right)
    if left.kind != right.kind and forms.intersection(_NEVER_LIKE_ANOTHER):
        return Typed(BOOLEAN, given((left, right), "false"))
    if forms & {"rare", "triple"}:
        return unknown(left, right)
    if "other" in forms:  # Two different texts might still be one value.
        return Typed(BOOLEAN, when(f"{left.sql} = {right.sql}", "true")) if left.kind == right.kind else None
    if left.kind == right.kind:
        return _compare("=", left, right) if forms == {"zoned"} else Typed(BOOLEAN, f"({left.sql} = {right.sql})")
    if forms == set(CALENDAR_FORMS) and left.kind.detail == right.kind.detail:
        # They might be one moment, which is an error to the standard and unequal to Oxigraph.
        return Typed(BOOLEAN, unless(f"NOT {_are_apart(left, right)}", given((left, right), "false")))
    return Typed(BOOLEAN, given((left, right), "false"))


def _are_apart(left: Typed, right: Typed) -> str:
    """A time without a zone may lie in any, so it differs from one with a zone only by more than 14 hours."""
    return f"(abs({magnitude(left)} - {magnitude(right)}) > {14 * 3600 * 10**6})"


def compare(operator: str, left: Value, right: Value) -> Value:
    return apply(partial(_compare, operator), left, right)


def _compare(operator: str, left: Typed, right: Typed) -> Outcome:
    forms = {left.kind.form, right.kind.form}
    if left.kind in NUMBERS and right.kind in NUMBERS:
        promoted = as_double if DOUBLE in (left.kind, right.kind) else as_decimal
        a, b = (left.sql, right.sql) if left.kind == right.kind else (promoted(left), promoted(right))
    elif left.kind == right.kind and forms <= {"string", "tagged", "local"}:
        a, b = left.sql, right.sql
    elif left.kind == right.kind and forms <= {"zoned", "duration"}:
        a, b = magnitude(left), magnitude(right)
    elif forms == set(CALENDAR_FORMS) and left.kind.detail == right.kind.detail:
        return Typed(BOOLEAN, when(_are_apart(left, right), f"{magnitude(left)} {operator} {magnitude(right)}"))
    elif left.kind == right.kind and forms <= {"iri", "blank", "other"}:
        # The standard has an error here; so has Oxigraph, but not for a term and itself.
        return Typed(UNKNOWN, when(f"{left.sql} = {right.sql}", "true"))
    else:
        return unknown(left, right) if left.kind == right.kind or "rare" in forms else None
    return Typed(BOOLEAN, f"({a} {operator} {b})")


def magnitude(value: Typed) -> str:
    """SQL for a number that orders numbers, durations, or the times of one datatype."""
    kind, sql = value
    if kind in NUMBERS:
        return as_decimal(value) if kind in EXACT else sql
    if kind == DURATION:  # A month has no fixed number of days.
        return unless(f"suffix({sql}, 'D')", _months(sql))
    start = f"epoch_us(TRY_CAST({without_zone(value)} || '{_TO_TIMESTAMP[kind.detail]}' AS TIMESTAMP))"
    if kind.form == "local":
        return start
    minutes = f"TRY_CAST(({sql})[-6:-4] AS BIGINT) * 60 + TRY_CAST(({sql})[-6] || ({sql})[-2:] AS BIGINT)"
    return f"({start} - CASE WHEN suffix({sql}, 'Z') THEN 0 ELSE {minutes} END * 60000000)"


def without_zone(value: Typed) -> str:
    kind, sql = value
    return sql if kind.form == "local" else f"({sql})[:CASE WHEN suffix({sql}, 'Z') THEN -2 ELSE -7 END]"


def zone(value: Typed) -> str:
    return given([value], "''") if value.kind.form == "local" else f"regexp_extract({value.sql}, '{_ZONE}')"


def as_decimal(value: Typed) -> str:
    return value.sql if value.kind == DECIMAL else f"({value.sql} * {ONE})"


def as_double(value: Typed) -> str:
    kind, sql = value
    if kind != DECIMAL:
        return f"CAST({sql} AS DOUBLE)"
    # With more digits than these, the result depends on the order of rounding.
    return unless(f"{sql} % {10**12} <> 0 OR abs({sql}) > {10**27}", f"CAST({sql} // {10**12} AS DOUBLE) / 1e6")


def arithmetic(operator: str, left: Value, right: Value) -> Value:
    return apply(partial(_arithmetic, operator), left, right)


def _arithmetic(operator: str, left: Typed, right: Typed) -> Outcome:
    if left.kind in NUMBERS and right.kind in NUMBERS:
        return _calculate(operator, left, right)
    is_day = left.kind.form in CALENDAR_FORMS and left.kind.detail in (XSD.date, XSD.dateTime)
    if is_day and right.kind == DURATION and operator in "+-":
        return Typed(left.kind, _shifted(left, operator, right.sql))
    computable = ("integer", "decimal", "double", "rare", "duration", *CALENDAR_FORMS)
    return unknown(left, right) if left.kind.form in computable and right.kind.form in computable else None


def _calculate(operator: str, left: Typed, right: Typed) -> Typed:
    """An overflow is an error in DuckDB, which sends the query to Oxigraph."""
    (kind, a), (other, b) = left, right
    if DOUBLE in (kind, other):
        return Typed(DOUBLE, ordinary(f"({as_double(left)} {operator} {as_double(right)})"))
    if operator == "/":
        if other == INTEGER:
            return Typed(DECIMAL, f"({as_decimal(left)} // nullif({b}, 0))")
        common = f"gcd({b}, {ONE})"
        return Typed(DECIMAL, f"({as_decimal(left)} * ({ONE} // {common}) // nullif({b} // {common}, 0))")
    if kind == other == INTEGER:
        return Typed(INTEGER, f"({a} {operator} {b})")
    if operator != "*":
        return Typed(DECIMAL, f"({as_decimal(left)} {operator} {as_decimal(right)})")
    if INTEGER in (kind, other):
        return Typed(DECIMAL, f"({a} * {b})")
    return Typed(DECIMAL, f"({a} * ({b} // gcd({b}, {ONE})) // ({ONE} // gcd({b}, {ONE})))")


def _shifted(time: Typed, sign: str, duration: str) -> str:
    """Months first, then back to the end of the month, then days."""
    day = f"TRY_CAST(({time.sql})[:10] AS DATE)"
    in_month = f"({day} {sign} to_months({_months(duration)}))"
    result = f"({in_month} {sign} to_days({_count(duration, 'D')}))"
    doubt = f"year({result}) NOT BETWEEN 1 AND 9999"
    return unless(doubt, f"{result}::DATE::VARCHAR || ({time.sql})[11:]")


def _months(duration: str) -> str:
    return f"({_count(duration, 'Y')} * 12 + {_count(duration, 'M')})"


def _count(duration: str, unit: str) -> str:
    return f"('0' || regexp_extract({duration}, '([0-9]+){unit}', 1))::INTEGER"


def signed(operator: str, value: Value) -> Value:
    def rule(operand: Typed) -> Outcome:
        if operand.kind in EXACT:
            return Typed(operand.kind, f"({operator} {operand.sql})")
        return unknown(operand) if operand.kind.form in ("double", "rare", "duration") else None

    return apply(rule, value)


def is_text(kind: Kind) -> bool:
    return kind.form in ("string", "tagged")
