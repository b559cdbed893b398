"""A SPARQL value in SQL: one expression for each kind of term that it can be.

In any row at most one of those is not NULL. All are NULL for an unbound variable and for an error, which is how errors
spread in both languages. The files tell which kinds each predicate has, so most values have one expression, and their
SQL is what one would write by hand.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import product
from typing import NamedTuple, TypeAlias

from mdto_graph.model.terms import Term, value_of
from mdto_graph.sparql.algebra import UnsupportedError
from mdto_graph.sparql.columnar.kinds import BOOLEAN, DECIMAL, DOUBLE, INTEGER, STRING, UNKNOWN, Kind, kind_of
from mdto_graph.sparql.columnar.layout import term_id

#: A decimal is a whole number of 10^-18, as in Oxigraph.
ONE = f"{10**18}::HUGEINT"
#: Stops the SQL, so that the query goes to Oxigraph.
GIVE_UP = "error('a value that is left to Oxigraph')"
_SQL_TYPES = {INTEGER: "BIGINT", DECIMAL: "HUGEINT", DOUBLE: "DOUBLE", BOOLEAN: "BOOLEAN", UNKNOWN: "BOOLEAN"}
_LONGEST_SQL = 40_000  # each function may repeat its arguments, so nesting can multiply the length
_MOST_COMBINATIONS = 1_000


class Typed(NamedTuple):
    """SQL that gives a term of one kind, or NULL."""

    kind: Kind
    sql: str


#: What a function makes of arguments of one kind each. Nothing stands for an error.
Outcome: TypeAlias = Typed | list[Typed] | None


@dataclass(frozen=True)
class Value:
    parts: Mapping[Kind, str] = field(default_factory=dict)  # left empty where a query needs only the id
    id: str | None = None  # a computed value has none
    is_certain: bool = False  # it is bound in every row
    constant: Term | None = None

    @property
    def typed(self) -> list[Typed]:
        return [Typed(*part) for part in self.parts.items()]

    @property
    def columns(self) -> list[str]:
        return [*filter(None, [self.id]), *self.parts.values()]

    def map(self, change: Callable[[str], str], *, is_certain: bool = True) -> "Value":
        """The value with other SQL for each of its columns."""
        parts = {kind: change(sql) for kind, sql in self.parts.items()}
        return Value(parts, self.id and change(self.id), self.is_certain and is_certain)

    def known(self) -> "Value":
        """The same value, whose SQL gives up in a row where it is unknown."""
        if UNKNOWN not in self.parts:
            return self
        parts = {kind: sql for kind, sql in self.parts.items() if kind != UNKNOWN} or {STRING: "NULL::VARCHAR"}
        return Value({kind: unless(f"{self.parts[UNKNOWN]} IS NOT NULL", sql) for kind, sql in parts.items()})

    @property
    def bound(self) -> str:
        if self.is_certain:
            return "true"
        return any_of(f"{sql} IS NOT NULL" for sql in ([self.id] if self.id else self.known().parts.values()))

    @property
    def identity(self) -> list[str]:
        """Expressions that are all the same, or NULL, exactly where the term is the same."""
        return [self.id] if self.id else list(self.known().parts.values())


class Parameters:
    """The texts of a query, which reach DuckDB apart from the SQL."""

    def __init__(self) -> None:
        self.names: dict[str, str] = {}

    def __call__(self, text: str) -> str:
        return f"CAST(${self.names.setdefault(text, f'p{len(self.names)}')} AS VARCHAR)"


def constant(term: Term, parameters: Parameters) -> Value:
    kind, text = kind_of(term), value_of(term)
    if kind == DECIMAL:
        sign, digits, exponent = Decimal(text).as_tuple()
        sql = f"({'-' * sign}{int(''.join(map(str, digits))) * 10 ** (18 + int(exponent))})::HUGEINT"
    else:
        sql = f"CAST('{text}' AS {sql_type(kind)})" if kind in _SQL_TYPES else parameters(text)
    return Value({kind: sql}, f"{term_id(term)}::UBIGINT", True, term)


def sql_type(kind: Kind) -> str:
    return _SQL_TYPES.get(kind, "VARCHAR")


def from_text(kind: Kind, text: str) -> str:
    """SQL for the value with a canonical lexical form."""
    if kind == DECIMAL:
        return f"replace(CAST(TRY_CAST({text} AS DECIMAL(38, 18)) AS VARCHAR), '.', '')::HUGEINT"
    if kind == DOUBLE:
        return ordinary(f"TRY_CAST({text} AS DOUBLE)")
    return f"TRY_CAST({text} AS {sql_type(kind)})" if kind in _SQL_TYPES else text


def ordinary(double: str) -> str:
    """The double, but giving up on infinity, NaN and -0."""
    return unless(f"NOT isfinite({double}) OR {double} = 0 AND signbit({double})", double)


def text_of(value: Typed) -> str:
    kind, sql = value
    if kind == DECIMAL:
        fraction = f"rtrim(rtrim('.' || lpad((abs({sql}) % {ONE})::VARCHAR, 18, '0'), '0'), '.')"
        return f"(CASE WHEN {sql} < 0 THEN '-' ELSE '' END || (abs({sql}) // {ONE})::VARCHAR || {fraction})"
    if kind == DOUBLE:  # Oxigraph writes no exponent.
        return unless(f"contains({sql}::VARCHAR, 'e')", f"regexp_replace({sql}::VARCHAR, '[.]0$', '')")
    return f"CAST({sql} AS VARCHAR)" if kind in _SQL_TYPES else sql


def apply(rule: Callable[..., Outcome], *arguments: Value) -> Value:
    """A function of values, from its rule for each combination of kinds. The rule's SQL must be NULL for a NULL."""
    results: list[Typed] = []
    for number, combination in enumerate(product(*(argument.typed for argument in arguments))):
        if number > _MOST_COMBINATIONS:
            raise UnsupportedError("too many kinds of value")
        is_unknown = any(kind == UNKNOWN for kind, _ in combination)
        outcome = unknown(*combination) if is_unknown else rule(*combination)
        results += [outcome] if isinstance(outcome, Typed) else outcome or []
    return either(results)


def either(options: Iterable[Typed]) -> Value:
    """The value that is whichever of these is not NULL."""
    by_kind: dict[Kind, list[str]] = {}
    for kind, sql in options:
        by_kind.setdefault(kind, []).append(sql)
    parts = {kind: first_of(sqls) for kind, sqls in by_kind.items()}
    if sum(map(len, parts.values())) > _LONGEST_SQL:
        raise UnsupportedError("a very large expression")
    return Value(parts)


def unknown(*arguments: Typed) -> Typed:
    """The result for arguments that only Oxigraph can work with. It matters only if something comes to use it."""
    return Typed(UNKNOWN, given(arguments, "true"))


def given(arguments: Iterable[Typed], sql: str) -> str:
    return when(all_of(f"{argument.sql} IS NOT NULL" for argument in arguments), sql)


def when(condition: str, sql: str) -> str:
    return sql if condition == "true" else f"CASE WHEN {condition} THEN {sql} END"


def unless(doubt: str, sql: str) -> str:
    return f"CASE WHEN {doubt} THEN {GIVE_UP} ELSE {sql} END"


def first_of(sqls: Iterable[str], otherwise: str = "NULL") -> str:
    listed = list(sqls) or [otherwise]
    return listed[0] if len(listed) == 1 else f"coalesce({', '.join(listed)})"


def all_of(conditions: Iterable[str]) -> str:
    listed = [condition for condition in conditions if condition != "true"]
    return f"({' AND '.join(listed)})" if listed else "true"


def any_of(conditions: Iterable[str]) -> str:
    return f"({' OR '.join(conditions) or 'false'})"


def same_term(left: Value, right: Value) -> str:
    """SQL that is true where both are bound to one term, and false or NULL elsewhere."""
    if left.id and right.id:
        return f"{left.id} = {right.id}"
    ours, theirs = left.known().parts, right.known().parts
    shared = [kind for kind in ours if kind in theirs]
    if len(shared) == 1:
        return f"{ours[shared[0]]} = {theirs[shared[0]]}"
    # One equality, so that a join on it can use a hash table.
    keys = (
        first_of((f"'{at} ' || {parts[kind]}::VARCHAR" for at, kind in enumerate(shared)), "NULL::VARCHAR")
        for parts in (ours, theirs)
    )
    doubts = [f"{value.parts[UNKNOWN]} IS NOT NULL" for value in (left, right) if UNKNOWN in value.parts]
    equality = " = ".join(f"({key})" for key in keys)
    return unless(any_of(doubts), equality) if doubts and not shared else equality


def result_cell(value: Value, parameters: Parameters) -> str:
    """SQL for the value as a cell of SPARQL's TSV format."""
    return first_of([*(_written(each, parameters) for each in value.known().typed), "''"])


def _written(value: Typed, parameters: Parameters) -> str:
    form, detail = value.kind
    text = text_of(value)
    if form in ("iri", "blank", "triple"):
        return f"'<' || {text} || '>'" if form == "iri" else text
    if form in ("string", "tagged", "other", "rare"):
        escaped = f"""replace(replace({text}, '\\', '\\\\'), '"', '\\"')"""
        text = f"replace(replace(replace({escaped}, chr(10), '\\n'), chr(13), '\\r'), chr(9), '\\t')"
    ending = '"' if form == "string" else f'"@{detail}' if form == "tagged" else f'"^^{detail}'
    return f"""'"' || {text} || {parameters(ending)}"""
