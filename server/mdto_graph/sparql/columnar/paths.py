"""Paths with `*`, `+` and `?` as recursive SQL."""

from dataclasses import replace

from mdto_graph.sparql.algebra import Repetition, UnsupportedError, Variable, is_variable
from mdto_graph.sparql.columnar.expressions.values import Value, all_of, constant
from mdto_graph.sparql.columnar.relations import Relation, Statement, join

_USUAL_LENGTH = 3  # steps, for estimates


def can_start(path: Repetition, relation: Relation, graph: Variable | None) -> bool:
    """Whether the relation's values of the path's subject will do as the only places to start from.

    A path of no steps between two variables matches only the nodes of the graph.
    """
    is_known = path.subject in relation.certain and bool(relation[path.subject].id)
    return is_known and (path.operator == "+" or path.subject in relation.nodes) and graph in (None, *relation.certain)


def follow(
    statement: Statement, path: Repetition, steps: Relation, starts: Relation | None, graph: Variable | None
) -> Relation:
    """The solutions of the path from its subject: a term, a variable of `starts`, or else any node."""
    keys = [path.start, graph] if graph else [path.start]
    if path.operator != "?":
        steps = statement.stored(steps)
    origins = statement.stored(statement.grouped(_origins(statement, path, steps, starts, graph), keys, {}))
    reached = join(origins, steps if path.operator == "?" else _closure(statement, path, steps, origins, keys))
    if path.operator != "+":
        stay = statement.select(origins, {**origins.values, path.end: origins[path.start]})
        reached = statement.grouped(statement.union([stay, reached]), [*keys, path.end], {})
    values = {graph: reached[graph]} if graph else {}
    conditions = []
    for node, value in ((path.subject, reached[path.start]), (path.object, reached[path.end])):
        other = values.setdefault(node, value) if is_variable(node) else constant(node, statement.parameters)
        conditions.append("true" if other is value else f"{value.id} = {other.id}")
    distinct = {path.subject: origins.rows}
    nodes = frozenset(values.keys() - {graph} if path.operator == "+" or starts else ())
    return replace(statement.select(reached, values, f"WHERE {all_of(conditions)}"), distinct=distinct, nodes=nodes)


def _origins(
    statement: Statement, path: Repetition, steps: Relation, starts: Relation | None, graph: Variable | None
) -> Relation:
    if starts:
        values = {path.start: starts[path.subject]} | ({graph: starts[graph]} if graph else {})
        return replace(starts, values=values, distinct={path.start: starts.variety(path.subject)})
    if not is_variable(path.subject) and not graph:
        return statement.table([path.start], [[path.subject]])
    if path.operator != "+":
        raise UnsupportedError("a path that may have no steps, from any node")
    if is_variable(path.subject):
        return steps
    return statement.where(steps, f"{steps[path.start].id} = {constant(path.subject, statement.parameters).id}", 0)


def _closure(
    statement: Statement, path: Repetition, steps: Relation, origins: Relation, keys: list[Variable]
) -> Relation:
    """Each origin with each node that one or more steps lead to. UNION drops what is known already, so cycles end."""
    table = statement.name()
    ends = list(dict.fromkeys(steps[path.end].columns))
    names = {key: f"k{number}" for number, key in enumerate(keys)} | {sql: f"c{n}" for n, sql in enumerate(ends)}
    own = [f"{table}.{names[key]}" for key in keys]
    step_keys = [str(steps[key].id) for key in keys]
    is_origin = all_of(f"{steps[key].id} = {origins[key].id}" for key in keys)
    continues = all_of(f"{ours} = {theirs}" for ours, theirs in zip([f"{table}.c0", *own[1:]], step_keys, strict=True))
    statement.tables.append(
        f"{table}({', '.join(names.values())}) AS ("
        f"SELECT {', '.join(step_keys + ends)} FROM {steps.source} SEMI JOIN {origins.source} ON {is_origin} "
        f"UNION SELECT {', '.join(own + ends)} FROM {steps.source} JOIN {table} ON {continues})"
    )
    values = {key: Value(id=sql, is_certain=True) for key, sql in zip(keys, own, strict=True)}
    values[path.end] = steps[path.end].map(lambda sql: f"{table}.{names[sql]}")
    reach = (steps.rows / steps.variety(path.start)) ** _USUAL_LENGTH * _USUAL_LENGTH
    rows = max(min(origins.rows * reach, steps.rows * _USUAL_LENGTH), origins.rows + 1)
    return Relation(table, values, rows, {path.start: origins.rows})
