"""What is done with the solutions of a pattern: grouping, ordering, projection, DISTINCT, OFFSET and LIMIT."""

from dataclasses import replace
from typing import TYPE_CHECKING

from mdto_graph.sparql.algebra import Extend, Group, Select, UnsupportedError, Variable, mentioned
from mdto_graph.sparql.columnar.aggregates import aggregate
from mdto_graph.sparql.columnar.expressions.values import Value, result_cell
from mdto_graph.sparql.columnar.kinds import UNKNOWN
from mdto_graph.sparql.columnar.ordering import sort_keys, with_order_checks
from mdto_graph.sparql.columnar.relations import Relation, Statement, left_join
from mdto_graph.sparql.columnar.scope import has_exists

if TYPE_CHECKING:
    from mdto_graph.sparql.columnar.translator import Translator

_PRESENT = "?.present"


def group(translator: "Translator", pattern: Group) -> Relation:
    statement, graph = translator.statement, translator.graph.variable
    specs = dict(pattern.aggregates)
    if any(spec.distinct and spec.argument is None for spec in specs.values()):
        raise UnsupportedError("COUNT(DISTINCT *)")
    arguments = {name: spec.argument for name, spec in specs.items() if spec.argument is not None}
    rows = translator.extend(translator.in_each_graph(translator.relation(pattern.pattern)), arguments)
    counts = "true"
    if graph and not pattern.keys:  # A graph without solutions has a count too.
        rows = left_join(translator.graphs(), statement.select(rows, {**rows.values, _PRESENT: Value(id="1")}))
        counts = rows[_PRESENT].bound
    rows = _known(statement, rows, [*arguments, *pattern.keys])
    keys = [*pattern.keys, *filter(None, [graph])]
    rows = with_order_checks(statement, rows, [name for name in specs if specs[name].name in ("MIN", "MAX")], keys)
    results = {name: aggregate(spec, rows, name, counts, statement.parameters) for name, spec in specs.items()}
    if keys:
        return statement.grouped(rows, keys, results)
    # SQL gives one row only if it sees an aggregate.
    return replace(statement.select(rows, results | {f"?.{statement.name()}": Value(id="count(*)")}), rows=1)


def subquery(translator: "Translator", select: Select) -> Relation:
    if select.order and not select.is_sliced:
        select = replace(select, order=())
    if select.is_sliced and translator.graph.variable:
        raise UnsupportedError("LIMIT or OFFSET for each graph")
    relation, _ = _solutions(translator, select)
    kept = [*select.variables, translator.graph.variable]
    values = {variable: value for variable, value in relation.values.items() if variable in kept}
    return replace(relation, values=values, nodes=relation.nodes.intersection(values))


def result_lines(translator: "Translator", select: Select) -> str:
    """SQL that gives each solution as a line of SPARQL's TSV format."""
    relation, directions = _solutions(translator, select)
    cells = (result_cell(relation[variable], translator.statement.parameters) for variable in select.variables)
    line = " || chr(9) || ".join(cells) or "''"
    return f"SELECT {line} FROM {relation.source} {_order_by(relation, directions)}"


def _solutions(translator: "Translator", select: Select) -> tuple[Relation, dict[str, bool]]:
    """The solutions, with a variable for each sort key; and for each of those whether it is descending."""
    statement, pattern = translator.statement, select.pattern
    postponed: list[Extend] = []  # What is only shown need not be computed for the solutions that are cut off.
    while select.is_sliced and not select.distinct and isinstance(pattern, Extend):
        if pattern.variable in mentioned(select.order) or has_exists(pattern.expression):
            break
        postponed.insert(0, pattern)
        pattern = pattern.pattern
    relation = translator.relation(pattern)
    projected = [*select.variables, *filter(None, [translator.graph.variable])]
    if select.distinct and mentioned(select.order) <= set(select.variables):
        relation = statement.grouped(translator.in_each_graph(relation), projected, {})
    relation, directions = _with_sort_keys(translator, relation, select)
    if select.distinct and not mentioned(select.order) <= set(select.variables):
        relation, directions = _first_occurrences(translator, relation, select, directions)
    if select.is_sliced:
        # Solutions that tie get a fixed order, so that pages neither overlap nor skip one.
        shown = [*select.variables, *sorted(mentioned(tuple(each.expression for each in postponed)))]
        ties = {f"?.{statement.name()}": Value(id=sql) for name in shown for sql in relation[name].identity}
        relation = statement.select(relation, {**relation.values, **ties})
        directions |= dict.fromkeys(ties, False)
        limit = "" if select.limit is None else f"LIMIT {select.limit}"
        relation = statement.select(relation, None, f"{_order_by(relation, directions)} {limit} OFFSET {select.offset}")
        relation = replace(relation, rows=min(relation.rows, select.limit or relation.rows))
    for each in postponed:
        relation = translator.extend(relation, {each.variable: each.expression})
    return relation, directions


def _with_sort_keys(translator: "Translator", relation: Relation, select: Select) -> tuple[Relation, dict[str, bool]]:
    if not select.order:
        return relation, {}
    statement = translator.statement
    order = {f"?.{statement.name()}": condition for condition in select.order}
    relation = translator.extend(relation, {name: expression for name, (expression, _) in order.items()})
    relation = with_order_checks(statement, _known(statement, relation, list(order)), order)
    keys, directions = {}, {}
    for name, (_, is_descending) in order.items():
        for sql in sort_keys(relation, name):
            key = f"?.{statement.name()}"
            keys[key], directions[key] = Value(id=sql), is_descending
    return statement.select(relation, {**relation.values, **keys}), directions


def _first_occurrences(
    translator: "Translator", relation: Relation, select: Select, directions: dict[str, bool]
) -> tuple[Relation, dict[str, bool]]:
    """DISTINCT after an order by something that is not shown keeps each solution where it comes first."""
    statement, place = translator.statement, "?.place"
    rank = Value(id=f"rank() OVER ({_order_by(relation, directions)})")
    ranked = statement.select(relation, {**relation.values, place: rank})
    return statement.grouped(ranked, select.variables, {place: Value(id=f"min({ranked[place].id})")}), {place: False}


def _known(statement: Statement, relation: Relation, variables: list[Variable]) -> Relation:
    """The relation, whose SQL gives up where one of these variables has an unknown value."""
    known = {name: relation[name].known() for name in variables if UNKNOWN in relation[name].parts}
    return statement.select(relation, {**relation.values, **known}) if known else relation


def _order_by(relation: Relation, directions: dict[str, bool]) -> str:
    keys = (f"{relation[key].id} {'DESC NULLS LAST' if down else 'NULLS FIRST'}" for key, down in directions.items())
    return f"ORDER BY {', '.join(keys)}" if directions else ""
