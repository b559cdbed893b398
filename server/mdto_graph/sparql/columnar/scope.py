"""What can be told from the algebra about a query's variables."""

from mdto_graph.sparql.algebra import (
    Aggregate,
    Call,
    Exists,
    Expression,
    Extend,
    Filter,
    Group,
    InGraph,
    Join,
    LeftJoin,
    Minus,
    Pattern,
    Repetition,
    Select,
    Union,
    Variable,
    always_bound,
    is_variable,
    mentioned,
    walk,
)


def needing_text(select: Select) -> set[Variable]:
    """The variables of which more is needed than whether they are bound, and to which id."""
    needed: set[Expression] = set(select.variables)
    nodes = list(walk(select))
    for node in nodes:
        match node:
            case Call(name, arguments) if name != "BOUND":
                needed.update(arguments)
            case Aggregate(name, str() as argument) if name != "COUNT":
                needed.add(argument)
            case Filter(_, conditions) | LeftJoin(_, _, conditions):
                needed.update(conditions)
            case Extend(_, variable, expression):
                needed.update((variable, expression))
            case Group(aggregates=aggregates):
                needed.update(variable for variable, _ in aggregates)
            case Select(order=order):
                needed.update(dict(order))
    paths = [node for node in nodes if isinstance(node, Repetition)]
    for path in paths * len(paths):  # One path may pass the need on to the next.
        needed.update(
            inner for outer, inner in ((path.subject, path.start), (path.object, path.end)) if outer in needed
        )
        if path.operator != "+" and not needed.isdisjoint((path.start, path.end)):
            needed |= mentioned((path.subject, path.object, path.start, path.end))
    return {each for each in needed if isinstance(each, str) and is_variable(each)}


def relies_on_inner_order(select: Select) -> bool:
    """Whether the order of a subquery could show. The standard drops it, but people count on Oxigraph keeping it."""
    nodes = list(walk(select.pattern))
    ordered = [node for node in nodes if isinstance(node, Select) and node.order]
    if ordered and any(isinstance(node, Aggregate) and node.name in ("GROUP_CONCAT", "SAMPLE") for node in nodes):
        return True
    is_dropped = select.order or any(isinstance(node, Group) and set(walk(node)) >= set(ordered) for node in nodes)
    return not is_dropped and not all(node.is_sliced for node in ordered)


def has_exists(expression: Expression) -> bool:
    return any(isinstance(node, Exists) for node in walk(expression))


def conjuncts(conditions: tuple[Expression, ...]) -> list[Expression]:
    """A filter keeps a solution if each side of `&&` would."""
    return [
        part
        for each in conditions
        for part in (conjuncts(each.arguments) if isinstance(each, Call) and each.name == "&&" else [each])
    ]


def is_independent(pattern: Pattern, outer: set[Variable]) -> bool:
    """Whether filling in the outer variables, as EXISTS does, comes to the same as a join on them afterwards."""
    match pattern:
        case Join(parts) | Union(parts):
            return all(is_independent(part, outer) for part in parts)
        case InGraph(_, inner):
            return is_independent(inner, outer)
        case Filter(inner, rest):
            return is_independent(inner, outer) and mentioned(rest) & outer <= always_bound(inner)
        case Extend(inner, variable, expression):
            return variable not in outer and is_independent(Filter(inner, (expression,)), outer)
        case LeftJoin(left, right, conditions):
            is_covered = mentioned((right, conditions)) & outer <= always_bound(left)
            return is_covered and is_independent(left, outer) and is_independent(right, outer)
        case Minus() | Select() | Group():
            return mentioned(pattern).isdisjoint(outer)
    return True
