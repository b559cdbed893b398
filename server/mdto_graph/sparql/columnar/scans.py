"""Triple patterns as SQL on the Parquet files."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from mdto_graph.model.terms import Term
from mdto_graph.sparql.algebra import TriplePattern, Variable, is_variable, mentioned
from mdto_graph.sparql.columnar.expressions.values import Value, all_of, from_text, when
from mdto_graph.sparql.columnar.kinds import BLANK, IRI, Kind
from mdto_graph.sparql.columnar.layout import (
    MOST_REPEATED,
    Columns,
    PredicateStatistics,
    parquet_sql,
    surviving_sql,
    term_id,
)
from mdto_graph.sparql.columnar.relations import Relation, Statement, join


@dataclass(frozen=True)
class ActiveGraph:
    """The graphs that patterns match in: merged into one, or with a `variable`, each by itself."""

    names: tuple[Term, ...]
    variable: Variable | None = None

    @cached_property
    def ids(self) -> set[int]:
        return set(map(term_id, self.names))


def scan(statement: Statement, columns: Columns, pattern: TriplePattern, graph: ActiveGraph) -> Relation:
    found = [
        (file, predicate, each)
        for file in columns.contents.files
        for predicate in (file.predicates if is_variable(pattern.predicate) else [pattern.predicate])
        if (each := file.predicates.get(predicate)) and not graph.ids.isdisjoint(each.graphs)
    ]
    stored = [(predicate, statistics) for file, predicate, statistics in found if not file.is_tombstones]
    if not stored:
        return statement.empty(mentioned((pattern, graph.variable)))
    rows, tombstones = (
        [columns.path(name) for name in dict.fromkeys(file.name for file, *_ in found if file.is_tombstones == wanted)]
        for wanted in (False, True)
    )
    source = surviving_sql(parquet_sql(rows), parquet_sql(tombstones)) if tombstones else parquet_sql(rows)
    statistics = [each for _, each in stored]
    present = {name for each in statistics for name in each.graphs}
    if is_variable(pattern.predicate):  # The scan also meets the predicates that occur only in other graphs.
        present = {name for file in columns.contents.files for name in file.graphs}
    triples = _each_once(source, _conditions(pattern, graph, present), _repeats(pattern, stored), graph)
    relation = _with_variables(statement, triples, pattern, graph, statistics)
    if pattern.predicate in statement.with_text:
        names = statement.table([pattern.predicate], [[each] for each in dict(stored)])
        relation = replace(join(relation, replace(names, rows=0)), rows=relation.rows, distinct=relation.distinct)
    return relation


def _conditions(pattern: TriplePattern, graph: ActiveGraph, present: set[int]) -> list[str]:
    conditions = ["p <> 0"] if is_variable(pattern.predicate) else []
    first_places: dict[Variable, str] = {}
    for column, node in zip("spo", (pattern.subject, pattern.predicate, pattern.object), strict=True):
        if not is_variable(node):
            conditions.append(f"{column} = {term_id(node)}::UBIGINT")
        elif first_places.setdefault(node, column) != column:
            conditions.append(f"{column} = {first_places[node]}")
    wanted, unwanted = present & graph.ids, present - graph.ids
    if unwanted:
        conditions.append(_among("g", wanted) if len(wanted) <= len(unwanted) else f"NOT {_among('g', unwanted)}")
    return conditions


def _repeats(pattern: TriplePattern, stored: list[tuple[Term, PredicateStatistics]]) -> str | None:
    """SQL that holds for every row whose triple may be in another row too."""
    by_predicate: dict[Term, set[int]] = {}
    for predicate, statistics in stored:
        if statistics.repeated:
            by_predicate.setdefault(predicate, set()).update(statistics.repeated)
    objects = set[int]().union(*by_predicate.values())
    if len(objects) > MOST_REPEATED:
        return _among("p", map(term_id, by_predicate)) if is_variable(pattern.predicate) else "true"
    if is_variable(pattern.object):
        return _among("o", objects) if objects else None
    return "true" if term_id(pattern.object) in objects else None


def _each_once(source: str, conditions: list[str], repeats: str | None, graph: ActiveGraph) -> str:
    """A graph is a set. Removing duplicates takes time, so it is done only for the rows that may have one."""
    keys = "s, p, o, g" if graph.variable else "s, p, o"
    plain = f"SELECT {keys}, subject, object, kind FROM {source} WHERE {all_of(conditions)}"
    if repeats is None:
        return plain
    texts = ", ".join(f"any_value({column}) AS {column}" for column in ("subject", "object", "kind"))
    unique = f"SELECT {keys}, {texts} FROM {source} WHERE {all_of([*conditions, repeats])} GROUP BY {keys}"
    return unique if repeats == "true" else f"{plain} AND NOT {repeats} UNION ALL {unique}"


def _among(column: str, ids: Iterable[int]) -> str:
    return f"({column} IN ({', '.join(f'{each}::UBIGINT' for each in sorted(ids))}))"


def _with_variables(
    statement: Statement,
    triples: str,
    pattern: TriplePattern,
    graph: ActiveGraph,
    statistics: list[PredicateStatistics],
) -> Relation:
    table = statement.name()
    subject = {IRI: f"{table}.subject"}
    if any(each.has_blank_subjects for each in statistics):
        is_blank = f"prefix({table}.subject, '_')"
        subject = {IRI: when(f"NOT {is_blank}", subject[IRI]), BLANK: when(is_blank, subject[IRI])}
    kinds = sorted({Kind.parse(kind) for each in statistics for kind in each.kinds})
    places: tuple[tuple[str | None, str, dict[Kind, str], int], ...] = (
        (graph.variable, "g", {}, len({name for each in statistics for name in each.graphs})),
        (pattern.predicate, "p", {}, len(statistics)),
        (pattern.object, "o", _object(table, kinds, statement), sum(each.objects for each in statistics)),
        (pattern.subject, "s", subject, sum(each.subjects for each in statistics)),
    )
    values, distinct = {}, {}
    for node, column, parts, variety in places:
        if node and is_variable(node):
            values[node] = Value(parts if node in statement.with_text else {}, f"{table}.{column}", is_certain=True)
            distinct[node] = variety
    rows = sum(_estimate(pattern, each) for each in statistics)
    return Relation(
        f"({triples}) {table}", values, rows, distinct, frozenset(mentioned((pattern.subject, pattern.object)))
    )


def _object(table: str, kinds: Collection[Kind], statement: Statement) -> dict[Kind, str]:
    if len(kinds) == 1:
        return {kind: from_text(kind, f"{table}.object") for kind in kinds}
    return {
        kind: when(f"{table}.kind = {statement.parameters(str(kind))}", from_text(kind, f"{table}.object"))
        for kind in kinds
    }


def _estimate(pattern: TriplePattern, statistics: PredicateStatistics) -> float:
    subjects = 1 if is_variable(pattern.subject) else statistics.subjects
    objects = 1 if is_variable(pattern.object) else statistics.objects
    return statistics.rows / max(subjects * objects, 1)
