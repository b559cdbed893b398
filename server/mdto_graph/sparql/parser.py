"""From the text of a SELECT or ASK to its algebra.

This is for queries that Oxigraph has accepted, so it checks nothing. It raises `UnsupportedError` for all that is not
plain SPARQL 1.1. rdflib has a parser too, but loading and running that takes longer than most queries do.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import count
from typing import NamedTuple, TypeVar

from mdto_graph.model.terms import RDF, Term, value_of
from mdto_graph.sparql import algebra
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
    ParsedQuery,
    Pattern,
    Repetition,
    Select,
    TriplePattern,
    Union,
    UnsupportedError,
    Values,
    Variable,
)
from mdto_graph.sparql.token_stream import TokenStream

_Item = TypeVar("_Item")
_AGGREGATES = ("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT")
_AFTER_CONDITIONS = ("HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", "}", "")
_LONGEST_QUERY = 100_000  # characters


class _Path(NamedTuple):
    operator: str
    parts: tuple["_Path | Term", ...]


def parse(text: str, prefixes: Mapping[str, str]) -> ParsedQuery:
    if len(text) > _LONGEST_QUERY:
        raise UnsupportedError("a very long query")
    try:
        return _Parser(text, prefixes).query()
    except RecursionError:
        raise UnsupportedError("deep nesting") from None


class _Parser(TokenStream):
    """A method for each rule of the grammar."""

    def __init__(self, text: str, prefixes: Mapping[str, str]) -> None:
        super().__init__(text, prefixes)
        self._numbers = count()
        self._aggregates: dict[Aggregate, Variable] = {}
        self._dataset: tuple[list[Term], list[Term]] = ([], [])

    def query(self) -> ParsedQuery:
        self.prologue()
        is_ask, select = self.next == "ASK", self._select()
        if self.next:
            raise UnsupportedError(f"unexpected {self.next!r}")
        return ParsedQuery(select, is_ask, tuple(self._dataset[0]), tuple(self._dataset[1]))

    def _hidden(self) -> Variable:
        return f"?.{next(self._numbers)}"

    def _separated(self, separator: str, item: Callable[[], _Item]) -> tuple[_Item, ...]:
        items = [item()]
        while self.accept(separator):
            items.append(item())
        return tuple(items)

    # Selections

    def _select(self) -> Select:
        outer, self._aggregates = self._aggregates, {}
        if not self.accept("ASK"):
            self.expect("SELECT")
        distinct = bool(self.accept("DISTINCT"))
        is_star = bool(self.accept("*"))
        projection = list(self._projection())
        while self.accept("FROM"):
            self._dataset[bool(self.accept("NAMED"))].append(self.iri())
        self.accept("WHERE")
        pattern, keys = self._group_by(self._group())
        having = tuple(self._conditions(self._primary)) if self.accept("HAVING") else ()
        order = tuple(self._conditions(self._order_key)) if self.accept("ORDER") and self.accept("BY") else ()
        if keys or self._aggregates:
            pattern = Group(pattern, keys, tuple((name, each) for each, name in self._aggregates.items()))
        pattern = Filter(pattern, having) if having else pattern
        slice_ = {}
        while keyword := self.accept("LIMIT", "OFFSET"):
            slice_[keyword] = int(self.take("number"))
        if self.accept("VALUES"):
            if keys or self._aggregates:
                raise UnsupportedError("VALUES after grouping")
            pattern = _joined(pattern, self._values())
        for variable, expression in projection:
            pattern = pattern if expression is None else Extend(pattern, variable, expression)
        self._aggregates = outer
        variables = sorted(v for v in algebra.in_scope(pattern) if v[1] != ".") if is_star else dict(projection)
        return Select(pattern, tuple(variables), distinct, order, slice_.get("OFFSET", 0), slice_.get("LIMIT"))

    def _projection(self) -> Iterator[tuple[Variable, Expression | None]]:
        while self.next_kind == "variable" or self.next == "(":
            yield self._binding() if self.next == "(" else (self.variable(), None)

    def _binding(self) -> tuple[Variable, Expression]:
        self.expect("(")
        expression = self._expression()
        if self.accept("AS"):
            variable = self.variable()
        else:
            variable = expression if isinstance(expression, str) and algebra.is_variable(expression) else self._hidden()
        self.expect(")")
        return variable, expression

    def _group_by(self, pattern: Pattern) -> tuple[Pattern, tuple[Variable, ...]]:
        keys = []
        if self.accept("GROUP") and self.accept("BY"):
            for variable, expression in self._conditions(self._group_key):
                pattern = pattern if expression == variable else Extend(pattern, variable, expression)
                keys.append(variable)
        return pattern, tuple(keys)

    def _group_key(self) -> tuple[Variable, Expression]:
        if self.next_kind == "variable":
            return (variable := self.variable()), variable
        return self._binding() if self.next == "(" else (self._hidden(), self._primary())

    def _order_key(self) -> tuple[Expression, bool]:
        is_descending = self.accept("ASC", "DESC") == "DESC"
        return self._primary(), is_descending

    def _conditions(self, condition: Callable[[], _Item]) -> Iterator[_Item]:
        while self.next not in _AFTER_CONDITIONS:
            yield condition()

    def _values(self) -> Values:
        if self.next_kind == "variable":
            variables: tuple[Variable, ...] = (self.variable(),)
            return Values(variables, self._enclosed("{}", lambda: (self._cell(),)))
        variables = self._enclosed("()", self.variable)
        return Values(variables, self._enclosed("{}", lambda: self._enclosed("()", self._cell)))

    def _cell(self) -> Term | None:
        return None if self.accept("UNDEF") else self.term()

    def _enclosed(self, brackets: str, item: Callable[[], _Item]) -> tuple[_Item, ...]:
        self.expect(brackets[0])
        items = []
        while not self.accept(brackets[1]):
            items.append(item())
        return tuple(items)

    # Graph patterns

    def _group(self) -> Pattern:
        pattern, conditions = self._group_and_conditions()
        return Filter(pattern, conditions) if conditions else pattern

    def _group_and_conditions(self) -> tuple[Pattern, tuple[Expression, ...]]:
        self.expect("{")
        pattern: Pattern = self._select() if self.next == "SELECT" else Join(())
        conditions = []
        while not self.accept("}"):
            if self.accept("FILTER"):
                conditions.append(self._primary())
            elif not self.accept("."):
                pattern = self._element(pattern)
        return pattern, tuple(conditions)

    def _element(self, before: Pattern) -> Pattern:
        if self.accept("OPTIONAL"):
            return LeftJoin(before, *self._group_and_conditions())
        if self.accept("MINUS"):
            return Minus(before, self._group())
        if self.accept("BIND"):
            return Extend(before, *self._binding())
        if self.accept("GRAPH"):
            return _joined(before, InGraph(self._node([]), self._group()))
        if self.accept("VALUES"):
            return _joined(before, self._values())
        if self.next == "{":
            parts = self._separated("UNION", self._group)
            return _joined(before, Union(parts) if len(parts) > 1 else parts[0])
        triples: list[Pattern] = []
        self._properties(self._node(triples), triples)
        return _joined(before, *triples)

    def _properties(self, subject: str, triples: list[Pattern]) -> None:
        while self.next_kind in ("variable", "iri", "name") or self.next in ("a", "^", "!", "("):
            predicate = self.variable() if self.next_kind == "variable" else self._path()
            for value in self._separated(",", partial(self._node, triples)):
                triples.append(self._steps(subject, predicate, value))
            if not self.accept(";"):
                return
            while self.accept(";"):
                pass

    def _node(self, triples: list[Pattern]) -> str:
        if self.next_kind == "variable":
            return self.variable()
        if self.next.startswith("_:"):
            return f"?.{self.take()}"
        if self.accept("["):
            self._properties(node := self._hidden(), triples)
            self.expect("]")
            return node
        if self.next != "(":
            return self.term()
        rest, items = RDF.nil, self._enclosed("()", partial(self._node, triples))
        for item in reversed(items):
            node = self._hidden()
            triples += TriplePattern(node, RDF.first, item), TriplePattern(node, RDF.rest, rest)
            rest = node
        return rest

    def _steps(self, subject: str, path: str | _Path, value: str) -> Pattern:
        """A sequence, an inverse and an alternative are only ways to write triple patterns."""
        if isinstance(path, str):
            return TriplePattern(subject, path, value)
        if path.operator == "^":
            return self._steps(value, path.parts[0], subject)
        if path.operator == "|":
            return Union(tuple(self._steps(subject, part, value) for part in path.parts))
        if path.operator == "/":
            nodes = [subject, *(self._hidden() for _ in path.parts[1:]), value]
            return _joined(*map(self._steps, nodes, path.parts, nodes[1:]))
        start, end = self._hidden(), self._hidden()
        return Repetition(subject, value, path.operator, self._steps(start, path.parts[0], end), start, end)

    def _path(self) -> Term | _Path:
        return _combined("|", self._separated("|", lambda: _combined("/", self._separated("/", self._path_element))))

    def _path_element(self) -> Term | _Path:
        if self.accept("^"):
            return _Path("^", (self._path_element(),))
        path: Term | _Path
        if self.accept("("):
            path = self._path()
            self.expect(")")
        else:
            path = RDF.type if self.accept("a") else self.iri()
        repetition = None if self.at_signed_number else self.accept("*", "+", "?")
        return _Path(repetition, (path,)) if repetition else path

    # Expressions

    def _expression(self) -> Expression:
        return self._chain(("||",), lambda: self._chain(("&&",), self._comparison))

    def _chain(self, operators: tuple[str, ...], operand: Callable[[], Expression]) -> Expression:
        left = operand()
        while operator := self.accept(*operators):
            left = Call(operator, (left, operand()))
        return left

    def _comparison(self) -> Expression:
        left = self._sum()
        if operator := self.accept("=", "!=", "<", ">", "<=", ">="):
            return Call(operator, (left, self._sum()))
        if keyword := self.accept("IN", "NOT"):
            self.accept("IN")
            test = Call("IN", (left, *self._arguments()))
            return test if keyword == "IN" else Call("!", (test,))
        return left

    def _sum(self) -> Expression:
        return self._chain(("+", "-"), lambda: self._chain(("*", "/"), self._unary))

    def _unary(self) -> Expression:
        operator = None if self.at_signed_number else self.accept("!", "+", "-")
        return Call(operator, (self._unary(),)) if operator else self._primary()

    def _primary(self) -> Expression:
        if self.accept("("):
            expression = self._expression()
            self.expect(")")
            return expression
        if self.next_kind == "variable":
            return self.variable()
        if self.accept("NOT"):
            return Call("!", (self._primary(),))
        if self.accept("EXISTS"):
            return Exists(self._group())
        if self.next in _AGGREGATES:
            return self._aggregates.setdefault(self._aggregate(), self._hidden())
        if self.next_kind == "word" and self.next not in ("TRUE", "FALSE"):
            return Call(self.take(), self._arguments())
        term = self.term()
        return Call(term, self._arguments()) if term[0] == "<" and self.next == "(" else term

    def _arguments(self) -> tuple[Expression, ...]:
        self.expect("(")
        arguments = () if self.next == ")" else self._separated(",", self._expression)
        self.expect(")")
        return arguments

    def _aggregate(self) -> Aggregate:
        name, separator = self.take(), " "
        self.expect("(")
        distinct = bool(self.accept("DISTINCT"))
        argument = None if self.accept("*") else self._expression()
        if self.accept(";") and self.accept("SEPARATOR") and self.accept("="):
            separator = value_of(self.term())
        self.expect(")")
        return Aggregate(name, argument, distinct, separator)


def _combined(operator: str, parts: tuple[Term | _Path, ...]) -> Term | _Path:
    return _Path(operator, parts) if len(parts) > 1 else parts[0]


def _joined(*patterns: Pattern) -> Pattern:
    parts = tuple(part for each in patterns for part in (each.parts if isinstance(each, Join) else (each,)))
    return Join(parts)
