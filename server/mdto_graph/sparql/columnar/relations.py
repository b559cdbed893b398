"""Sequences of solutions as SQL, and the relational operations on them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import combinations, count

from mdto_graph.model.terms import XSD, Term, literal
from mdto_graph.sparql.algebra import UnsupportedError, Variable
from mdto_graph.sparql.columnar.expressions.values import (
    Parameters,
    Value,
    all_of,
    constant,
    first_of,
    same_term,
    sql_type,
)

UNBOUND = Value()
_NO_ID = "NULL::UBIGINT"
_MOST_PAIRS = 2e7  # that may be compared one by one, where a join has no key


@dataclass(frozen=True)
class Relation:
    """A FROM clause, and what each variable is in its rows. Every such value is NULL where its columns are."""

    source: str
    values: Mapping[Variable, Value]
    rows: float  # an estimate, for the order of joins
    distinct: Mapping[Variable, float] = field(default_factory=dict)  # likewise
    nodes: frozenset[Variable] = frozenset()  # bound to a subject or an object of the active graph, in every row

    def __getitem__(self, variable: Variable) -> Value:
        return self.values.get(variable, UNBOUND)

    @property
    def certain(self) -> set[Variable]:
        return {variable for variable, value in self.values.items() if value.is_certain}

    def variety(self, variable: Variable) -> float:
        return max(min(self.distinct.get(variable, self.rows), self.rows), 1)


class Statement:
    """What the parts of one SQL statement share: names, parameters and common table expressions."""

    def __init__(self, with_text: set[Variable]) -> None:
        self.with_text = with_text  # any other variable is only compared, for which its id will do
        self.parameters = Parameters()
        self.tables: list[str] = []
        self.now = literal(
            datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S.%f").rstrip("0").rstrip(".") + "Z", XSD.dateTime
        )
        self._numbers = count()

    def name(self) -> str:
        return f"t{next(self._numbers)}"

    def select(self, relation: Relation, values: Mapping[Variable, Value] | None = None, clauses: str = "") -> Relation:
        """A subquery in which each of the values is in columns of its own."""
        values = relation.values if values is None else values
        table = self.name()
        sqls = dict.fromkeys(sql for value in values.values() for sql in value.columns)
        names = {sql: f"c{number}" for number, sql in enumerate(sqls)}
        listed = ", ".join(f"{sql} AS {name}" for sql, name in names.items()) or "1 AS c"
        return replace(
            relation,
            source=f"(SELECT {listed} FROM {relation.source} {clauses}) {table}",
            values={variable: value.map(lambda sql: f"{table}.{names[sql]}") for variable, value in values.items()},
            nodes=relation.nodes.intersection(values),
        )

    def where(self, relation: Relation, condition: str, share: float = 0.3) -> Relation:
        return replace(self.select(relation, None, f"WHERE {condition}"), rows=relation.rows * share)

    def stored(self, relation: Relation) -> Relation:
        """The relation, worked out once however often it is used."""
        selected = self.select(relation)
        query, _, table = selected.source.rpartition(" ")
        self.tables.append(f"{table} AS MATERIALIZED {query}")
        return replace(selected, source=table)

    def grouped(self, relation: Relation, keys: Iterable[Variable], others: Mapping[Variable, Value]) -> Relation:
        """A row for each combination of the keys that occurs. The other values are aggregates."""
        relation_keys = {key: relation[key].known() for key in keys}
        columns = dict.fromkeys(sql for value in relation_keys.values() for sql in value.identity)
        values = {
            key: value.map(lambda sql: sql if sql in columns else f"any_value({sql})")
            for key, value in relation_keys.items()
        }
        rows = 1.0
        for key in values:
            rows = min(rows * relation.variety(key), relation.rows)
        clause = f"GROUP BY {', '.join(columns)}" if columns else "HAVING count(*) > 0"
        values = values | dict(others) or {"?.rows": Value(id="count(*)")}
        return replace(self.select(relation, values, clause), rows=rows)

    def unit(self) -> Relation:
        return Relation(f"(SELECT 1 AS c) {self.name()}", {}, 1)

    def empty(self, variables: Iterable[Variable]) -> Relation:
        values = dict.fromkeys(variables, Value(id=_NO_ID, is_certain=True))
        return replace(self.select(self.unit(), values, "WHERE false"), rows=0, nodes=frozenset(values))

    def table(self, variables: Sequence[Variable], rows: Sequence[Sequence[Term | None]]) -> Relation:
        if not rows:
            return replace(self.empty(variables), nodes=frozenset())
        table = self.name()
        columns: list[list[str]] = [["1"] * len(rows)]
        values = {}
        for at, variable in enumerate(variables):
            cells = [constant(term, self.parameters) if (term := row[at]) else UNBOUND for row in rows]
            cells = cells if variable in self.with_text else [replace(cell, parts={}) for cell in cells]
            values[variable] = _stacked(cells, table, columns)
        listed = ", ".join(f"({', '.join(row)})" for row in zip(*columns, strict=True))
        names = ", ".join(f"c{number}" for number in range(len(columns)))
        return Relation(f"(VALUES {listed}) {table}({names})", values, len(rows))

    def union(self, relations: Sequence[Relation]) -> Relation:
        if len(relations) == 1:
            return relations[0]
        table = self.name()
        columns: list[list[str]] = [["1"] * len(relations)]
        variables = dict.fromkeys(variable for relation in relations for variable in relation.values)
        values = {variable: _stacked([each[variable] for each in relations], table, columns) for variable in variables}
        branches = (
            f"SELECT {', '.join(f'{column[at]} AS c{number}' for number, column in enumerate(columns))} "
            f"FROM {relation.source}"
            for at, relation in enumerate(relations)
        )
        return Relation(
            f"({' UNION ALL '.join(branches)}) {table}",
            values,
            sum(relation.rows for relation in relations),
            {name: sum(each.variety(name) for each in relations if name in each.values) for name in variables},
            frozenset.intersection(*(relation.nodes for relation in relations)),
        )


def _stacked(values: Sequence[Value], table: str, columns: list[list[str]]) -> Value:
    """One value for a variable in several branches. Adds the columns that it needs, with their SQL in each branch."""

    def column(sqls: Iterable[str]) -> str:
        columns.append(list(sqls))
        return f"{table}.c{len(columns) - 1}"

    kinds = dict.fromkeys(kind for value in values for kind in value.parts)
    parts = {kind: column(value.parts.get(kind, f"NULL::{sql_type(kind)}") for value in values) for kind in kinds}
    has_id = all(value.id or not value.parts for value in values)
    id_ = column(value.id or _NO_ID for value in values) if has_id else None
    return Value(parts, id_, all(value.is_certain for value in values))


def shared(left: Relation, right: Relation) -> list[Variable]:
    return [variable for variable in left.values if variable in right.values]


def compatible(left: Relation, right: Relation) -> str:
    """SQL for two solutions that agree on every variable that both bind."""
    variables = shared(left, right)
    if variables and not left.certain & right.certain and left.rows * right.rows > _MOST_PAIRS:
        raise UnsupportedError("a large join on variables that may be unbound")
    conditions = []
    for ours, theirs in ((left[variable], right[variable]) for variable in variables):
        excuses = [f"NOT {value.bound} OR " for value in (ours, theirs) if not value.is_certain]
        conditions.append(f"({''.join(excuses)}{same_term(ours, theirs)})")
    return all_of(conditions)


def merged(left: Relation, right: Relation, *, is_optional: bool = False) -> dict[Variable, Value]:
    """The values of two compatible solutions together. If the right one is optional, its columns may all be NULL."""
    values = dict(left.values)
    for variable, theirs in right.values.items():
        theirs = replace(theirs, is_certain=False) if is_optional else theirs
        ours = values.setdefault(variable, theirs)
        if theirs.is_certain and not (ours.is_certain and ours.id):
            values[variable] = theirs
        elif ours is not theirs and not ours.is_certain:
            kinds = {**ours.parts, **theirs.parts}
            parts = {
                kind: first_of(each.parts[kind] for each in (ours, theirs) if kind in each.parts) for kind in kinds
            }
            with_columns = [each for each in (ours, theirs) if each.columns]
            ids = [each.id for each in with_columns if each.id]
            values[variable] = Value(parts, first_of(ids) if ids and len(ids) == len(with_columns) else None)
    return values


def joined_rows(left: Relation, right: Relation) -> float:
    varieties = (max(left.variety(variable), right.variety(variable)) for variable in shared(left, right))
    return left.rows * right.rows / max(varieties, default=1)


def join(left: Relation, right: Relation) -> Relation:
    """DuckDB makes a hash table of the right side, so the smaller goes there. Its texts are the fewest to read, too."""
    small, large = sorted((left, right), key=lambda relation: relation.rows)
    distinct = {
        name: min(each.variety(name) for each in (left, right) if name in each.values) for name in merged(left, right)
    }
    source = f"({large.source} JOIN {small.source} ON {compatible(small, large)})"
    return Relation(source, merged(small, large), joined_rows(left, right), distinct, left.nodes | right.nodes)


def left_join(left: Relation, right: Relation, conditions: Iterable[str] = ()) -> Relation:
    on = all_of([compatible(left, right), *conditions])
    if right.rows > 2 * left.rows and left.certain & right.certain:
        source = f"({right.source} RIGHT JOIN {left.source} ON {on})"
    else:
        source = f"({left.source} LEFT JOIN {right.source} ON {on})"
    rows = max(left.rows, joined_rows(left, right))
    return Relation(
        source, merged(left, right, is_optional=True), rows, {**right.distinct, **left.distinct}, left.nodes
    )


def semi_join(left: Relation, right: Relation, condition: str, *, negated: bool) -> Relation:
    """The solutions on the left that have a match on the right, or those that have none."""
    source = f"({left.source} {'ANTI' if negated else 'SEMI'} JOIN {right.source} ON {condition})"
    return replace(left, source=source, rows=left.rows * 0.7)


def cheapest_pair(relations: Sequence[Relation]) -> tuple[int, int] | None:
    """The two that share a variable and are best joined first."""
    costs = [
        (not left.certain & right.certain, joined_rows(left, right) + min(left.rows, right.rows), first, second)
        for (first, left), (second, right) in combinations(enumerate(relations), 2)
        if shared(left, right)
    ]
    return min(costs)[2:] if costs else None
