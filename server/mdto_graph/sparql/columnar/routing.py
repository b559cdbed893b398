"""Telling look-ups from questions about whole archives.

Oxigraph starts at a term in the query and follows the patterns from there, which takes a millisecond if that leads to
few triples. Whether it does cannot be told from the text: one kenmerk and the label "Dossier" are asked for in the same
way. So this walks the same way through the store, and stops as soon as it has seen more triples than a look-up reads.
"""

from collections.abc import Callable, Iterator
from itertools import islice, product
from typing import TypeAlias

from mdto_graph.model.terms import RDF, Term, Triple
from mdto_graph.sparql.algebra import (
    Exists,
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
    Values,
    Variable,
    is_variable,
    mentioned,
    walk,
)

Match: TypeAlias = Callable[[Term | None, Term | None, Term | None], Iterator[Triple]]
_Known: TypeAlias = dict[Variable, set[Term]]  # the values that each variable can have

_MOST_READS = 400
_MOST_AT_ONCE = 150
_FEW_ROWS = 1_000


class _TooMuchError(Exception):
    """The query reads more than a look-up does."""


def is_look_up(query: ParsedQuery, match: Match) -> bool:
    if _stops_early(query.select, query.is_ask):
        return True
    try:
        _Probe(match).follow(query.select, {})
    except _TooMuchError:
        return False
    return True


def _stops_early(select: Select, is_ask: bool = False) -> bool:
    """Whether the first few solutions of plain patterns will do. All pages get one engine, whatever the offset."""
    if not is_ask and (select.limit is None or select.limit > _FEW_ROWS or select.order or select.distinct):
        return False
    return not any(isinstance(node, Filter | Minus | Group | Select) for node in walk(select.pattern))


class _Probe:
    def __init__(self, match: Match) -> None:
        self._match = match
        self._reads = 0

    def follow(self, pattern: Pattern, known: _Known) -> _Known:
        match pattern:
            case TriplePattern():
                return self._triples(pattern, known)
            case Repetition():
                return self._path(pattern if _has(pattern.subject, known) else pattern.backwards(), known)
            case Join(parts):
                waiting = list(parts)
                while waiting:
                    waiting.remove(part := min(waiting, key=lambda each: _urgency(each, known)))
                    known = self.follow(part, known)
                return known
            case Union(parts):
                branches = [self.follow(part, known) for part in parts]
                names = {name for branch in branches for name in branch}
                return {name: set[Term]().union(*(each.get(name, ()) for each in branches)) for name in names}
            case LeftJoin(left, right):
                known = self.follow(left, known)
                return self.follow(right, known) | known
            case Minus(left, right):  # Oxigraph works out the right side by itself.
                self.follow(right, {})
                return self.follow(left, known)
            case Filter(inner, conditions):
                return self._tests(conditions, self.follow(inner, known))
            case Extend(inner, variable, expression):
                known = self._tests(expression, self.follow(inner, known))
                return (
                    known | {variable: {expression}}
                    if isinstance(expression, str) and not is_variable(expression)
                    else known
                )
            case Values(variables, rows):
                return known | {name: {term for row in rows if (term := row[at])} for at, name in enumerate(variables)}
            case InGraph(_, inner) | Group(inner):
                return self.follow(inner, known)
            case Select(inner):
                return known | self.follow(inner, {})

    def _tests(self, expressions: object, known: _Known) -> _Known:
        for node in walk(expressions):
            if isinstance(node, Exists):
                self.follow(node.pattern, known)
        return known

    def _triples(self, pattern: TriplePattern, known: _Known) -> _Known:
        predicate = None if is_variable(pattern.predicate) else pattern.predicate
        ends: Iterator[tuple[Term | None, ...]]
        if _has(pattern.subject, known):
            ends = product(_values(pattern.subject, known), [None if is_variable(pattern.object) else pattern.object])
        elif _has(pattern.object, known) and predicate != RDF.type:
            ends = product([None], _values(pattern.object, known))
        else:
            raise _TooMuchError
        found: list[Triple] = []
        for subject, value in ends:
            triples = list(islice(self._match(subject, predicate, value), _MOST_AT_ONCE))
            self._reads += len(triples) + 1
            if len(triples) == _MOST_AT_ONCE or self._reads > _MOST_READS:
                raise _TooMuchError
            found += triples
        nodes = (pattern.subject, pattern.predicate, pattern.object)
        return known | {node: {each[at] for each in found} for at, node in enumerate(nodes) if is_variable(node)}

    def _path(self, path: Repetition, known: _Known) -> _Known:
        if not _has(path.subject, known):
            raise _TooMuchError
        reached = newest = set(_values(path.subject, known))
        while newest:
            newest = self.follow(path.step, {path.start: newest})[path.end] - reached
            reached = reached | newest
        return known | {path.object: reached}


def _has(node: str, known: _Known) -> bool:
    return not is_variable(node) or node in known


def _values(node: str, known: _Known) -> set[Term]:
    return known[node] if is_variable(node) else {node}


def _urgency(pattern: Pattern, known: _Known) -> int:
    """Lower for the patterns that Oxigraph takes first."""
    if isinstance(pattern, Values):
        return 0
    if not isinstance(pattern, TriplePattern | Repetition):
        return 3 if mentioned(pattern) & known.keys() else 5
    if _has(pattern.subject, known):
        return 1
    if pattern.object in known:
        return 2
    is_class = isinstance(pattern, TriplePattern) and pattern.predicate == RDF.type
    return 6 if is_variable(pattern.object) or is_class else 4
