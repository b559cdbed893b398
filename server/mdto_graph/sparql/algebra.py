"""A query as the algebra of the SPARQL specification, section 18.

A variable is a string that starts with `?`, and any other string is a term. The variables that stand for blank nodes,
for the inner nodes of paths and for aggregates start with `?.`, which no query can spell.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import TypeAlias

from mdto_graph.model.terms import Term

Variable: TypeAlias = str


class UnsupportedError(Exception):
    """The query is valid, but this is not the code to answer it. The message says why, for developers."""


@dataclass(frozen=True)
class Call:
    """An operator, a built-in function in capitals, or a function's IRI."""

    name: str
    arguments: tuple["Expression", ...]


@dataclass(frozen=True)
class Exists:
    pattern: "Pattern"


Expression: TypeAlias = Variable | Term | Call | Exists


@dataclass(frozen=True)
class Aggregate:
    name: str
    argument: Expression | None  # None in COUNT(*)
    distinct: bool = False
    separator: str = " "


@dataclass(frozen=True)
class TriplePattern:
    subject: str
    predicate: str
    object: str


@dataclass(frozen=True)
class Repetition:
    """A path with `*`, `+` or `?`. One step is a solution of `step`, from its variable `start` to `end`."""

    subject: str
    object: str
    operator: str
    step: "Pattern"
    start: Variable
    end: Variable

    def backwards(self) -> "Repetition":
        return Repetition(self.object, self.subject, self.operator, self.step, self.end, self.start)


@dataclass(frozen=True)
class Join:
    parts: tuple["Pattern", ...]


@dataclass(frozen=True)
class LeftJoin:
    left: "Pattern"
    right: "Pattern"
    conditions: tuple[Expression, ...]


@dataclass(frozen=True)
class Minus:
    left: "Pattern"
    right: "Pattern"


@dataclass(frozen=True)
class Union:
    parts: tuple["Pattern", ...]


@dataclass(frozen=True)
class Filter:
    pattern: "Pattern"
    conditions: tuple[Expression, ...]


@dataclass(frozen=True)
class Extend:
    pattern: "Pattern"
    variable: Variable
    expression: Expression


@dataclass(frozen=True)
class InGraph:
    graph: str
    pattern: "Pattern"


@dataclass(frozen=True)
class Values:
    variables: tuple[Variable, ...]
    rows: tuple[tuple[Term | None, ...], ...]


@dataclass(frozen=True)
class Group:
    pattern: "Pattern"
    keys: tuple[Variable, ...]
    aggregates: tuple[tuple[Variable, Aggregate], ...]


@dataclass(frozen=True)
class Select:
    pattern: "Pattern"
    variables: tuple[Variable, ...]
    distinct: bool = False
    order: tuple[tuple[Expression, bool], ...] = ()  # with True for descending
    offset: int = 0
    limit: int | None = None

    @property
    def is_sliced(self) -> bool:
        return self.limit is not None or self.offset > 0


Pattern: TypeAlias = (
    TriplePattern | Repetition | Join | LeftJoin | Minus | Union | Filter | Extend | InGraph | Values | Group | Select
)


@dataclass(frozen=True)
class ParsedQuery:
    """An ASK is a selection of no variables."""

    select: Select
    is_ask: bool
    default_graphs: tuple[Term, ...]
    named_graphs: tuple[Term, ...]


def is_variable(node: object) -> bool:
    return isinstance(node, str) and node[:1] == "?" and len(node) > 1


def walk(node: object) -> Iterator[object]:
    """The node and all that is in it, down to the variables and terms."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if isinstance(node, tuple):
            waiting += node
        elif isinstance(node, Aggregate):
            waiting.append(node.argument)
        elif is_dataclass(node):
            waiting += (getattr(node, each.name) for each in fields(node))


def mentioned(node: object) -> set[Variable]:
    return {each for each in walk(node) if isinstance(each, str) and is_variable(each)}


def in_scope(pattern: Pattern) -> set[Variable]:
    """The variables that a solution of the pattern may bind."""
    match pattern:
        case TriplePattern():
            return mentioned(pattern)
        case Repetition(subject, value):
            return mentioned((subject, value))
        case Join(parts) | Union(parts):
            return set[Variable]().union(*map(in_scope, parts))
        case LeftJoin(left, right):
            return in_scope(left) | in_scope(right)
        case Minus(inner) | Filter(inner):
            return in_scope(inner)
        case Extend(inner, variable) | InGraph(variable, inner):
            return in_scope(inner) | mentioned(variable)
        case Group(_, keys, aggregates):
            return {*keys, *dict(aggregates)}
        case Values(variables) | Select(_, variables):
            return set(variables)


def always_bound(pattern: Pattern) -> set[Variable]:
    """The variables that every solution of the pattern binds, as far as its form shows."""
    match pattern:
        case TriplePattern():
            return mentioned(pattern)
        case Repetition(subject, value):
            return mentioned((subject, value))
        case Join(parts):
            return set[Variable]().union(*map(always_bound, parts))
        case Union(parts):
            return set.intersection(*map(always_bound, parts))
        case LeftJoin(inner) | Minus(inner) | Filter(inner) | Extend(inner):
            return always_bound(inner)
        case InGraph(graph, inner):
            return always_bound(inner) | mentioned(graph)
        case Group(inner, variables) | Select(inner, variables):
            return always_bound(inner) & set(variables)
        case Values(variables, rows):
            return {variable for at, variable in enumerate(variables) if all(row[at] for row in rows)}
