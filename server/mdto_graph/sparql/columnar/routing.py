"""Telling look-ups from questions about whole archives.

Oxigraph starts at a term in the query and follows the patterns from there, which takes a millisecond if that leads to
few triples. Whether it does cannot be told from the text: one kenmerk and the label "Dossier" are asked for in the same
way. So this walks the same way through the store with a few values at each step, and estimates how many triples
Oxigraph would read. DuckDB's cost follows from the sizes of the predicates, which it reads whole.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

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
from mdto_graph.sparql.columnar.layout import Contents

Match: TypeAlias = Callable[[Term | None, Term | None, Term | None], Iterator[Triple]]

# In the time of one read by Oxigraph, DuckDB scans this many rows; and a pattern costs it that many reads to set up.
_ROWS_PER_READ = 40
_READS_PER_PATTERN = 400
_MATCHES_PER_READ = 4  # the next match costs less than finding the first
_SAMPLE = 5
_MOST_COUNTED = 300
_LONGEST_PATH = 40
_SMALL_STORE = 100_000  # triples; either engine answers at once, so only a query's form decides


class _Solutions(NamedTuple):
    number: float  # an estimate
    samples: dict[Variable, list[Term]]  # some values of each variable that is bound by now

    def has(self, node: str) -> bool:
        return not is_variable(node) or node in self.samples

    def values(self, node: str) -> list[Term]:
        return self.samples[node] if is_variable(node) else [node]


_START = _Solutions(1, {})


class _TooMuchError(Exception):
    """Oxigraph would take longer than DuckDB."""


def is_look_up(query: ParsedQuery, match: Match, contents: Contents) -> bool:
    patterns = [node for node in walk(query.select) if isinstance(node, TriplePattern)]
    budget = sum(_READS_PER_PATTERN + contents.rows_with(each.predicate) / _ROWS_PER_READ for each in patterns)
    try:
        _Probe(match, contents, budget).follow(query.select, _START)
    except _TooMuchError:
        return False
    return True


def needs_absent_predicate(query: ParsedQuery, contents: Contents) -> bool:
    """Whether the sizes show that there is no solution, which Oxigraph may search a whole archive for."""
    pattern = query.select.pattern
    while isinstance(pattern, Filter | Extend | LeftJoin):
        pattern = pattern.left if isinstance(pattern, LeftJoin) else pattern.pattern
    parts = pattern.parts if isinstance(pattern, Join) else ()
    return any(isinstance(part, TriplePattern) and not contents.rows_with(part.predicate) for part in parts)


def may_repeat_triples(query: ParsedQuery, contents: Contents) -> bool:
    """Whether the query could meet a triple in several of its FROM graphs, which Oxigraph would count for each."""
    if len(query.default_graphs) < 2:
        return False
    repeated = {name for file in contents.files for name, each in file.predicates.items() if each.repeated}
    asked = {node.predicate for node in walk(query.select) if isinstance(node, TriplePattern)}
    return bool(repeated if any(map(is_variable, asked)) else repeated & asked)


class _Probe:
    def __init__(self, match: Match, contents: Contents, budget: float) -> None:
        self._match = match
        self._contents = contents
        self._budget = budget

    def follow(self, pattern: Pattern, known: _Solutions) -> _Solutions:
        match pattern:
            case TriplePattern():
                return self._triples(pattern, known)
            case Repetition():
                return self._path(pattern if known.has(pattern.subject) else pattern.backwards(), known)
            case Join(parts):
                return self._join(list(parts), known)
            case Union(parts):
                return _together([self.follow(part, known) for part in parts])
            case LeftJoin(left, right):
                known = self.follow(left, known)
                extended = self.follow(right, known)
                return _Solutions(max(known.number, extended.number), extended.samples | known.samples)
            case Minus(left, right):  # Oxigraph works out the right side by itself.
                self.follow(right, _START)
                return self.follow(left, known)
            case Filter(inner, conditions):
                return self._tests(conditions, self.follow(inner, known))
            case Extend(inner, variable, expression):
                known = self._tests(expression, self.follow(inner, known))
                is_term = isinstance(expression, str) and not is_variable(expression)
                return _Solutions(known.number, known.samples | ({variable: [str(expression)]} if is_term else {}))
            case Values(variables, rows):
                given = {name: _some([term for row in rows if (term := row[at])]) for at, name in enumerate(variables)}
                return _Solutions(known.number * len(rows), known.samples | given)
            case InGraph(_, inner) | Group(inner):
                return self.follow(inner, known)
            case Select(inner):
                found = self.follow(inner, _START)
                return _Solutions(max(known.number, found.number), known.samples | found.samples)

    def _join(self, waiting: list[Pattern], known: _Solutions) -> _Solutions:
        while waiting:
            urgencies = [_urgency(part, known) for part in waiting]
            known = self.follow(waiting.pop(urgencies.index(min(urgencies))), known)
        return known

    def _tests(self, expressions: object, known: _Solutions) -> _Solutions:
        for node in walk(expressions):
            if isinstance(node, Exists):
                self.follow(node.pattern, known)
        return known

    def _triples(self, pattern: TriplePattern, known: _Solutions) -> _Solutions:
        nodes = (pattern.subject, pattern.predicate, pattern.object)
        subject, predicate, value = (None if is_variable(node) else node for node in nodes)
        searches: list[tuple[Term | None, Term | None]] = [(None, value)]
        if known.has(pattern.subject):
            searches = [(each, value) for each in known.values(pattern.subject)]
        elif known.has(pattern.object) and predicate != RDF.type:
            searches = [(subject, each) for each in known.values(pattern.object)]
        elif self._contents.rows_with(None) < _SMALL_STORE or pattern.object in known.samples:
            raise _TooMuchError
        found: list[Triple] = []
        count = 0.0
        for subject, value in searches:
            triples = list(islice(self._match(subject, predicate, value), _MOST_COUNTED))
            matches = len(triples) if len(triples) < _MOST_COUNTED else self._contents.rows_with(pattern.predicate)
            count += known.number * matches / len(searches)
            found += triples
            if known.number + count / _MATCHES_PER_READ > self._budget:
                raise _TooMuchError
        self._budget -= known.number + count / _MATCHES_PER_READ
        samples = {node: _some([each[at] for each in found]) for at, node in enumerate(nodes) if is_variable(node)}
        # A sample without matches says little about the other values.
        return _Solutions(
            max(count, known.number / (_SAMPLE + 1) if known.number > _SAMPLE else 0), known.samples | samples
        )

    def _path(self, path: Repetition, known: _Solutions) -> _Solutions:
        if not known.has(path.subject):
            raise _TooMuchError
        levels = [_Solutions(known.number, {path.end: known.values(path.subject)})]
        while newest := levels[-1].samples[path.end]:
            if len(levels) > _LONGEST_PATH:
                raise _TooMuchError
            levels.append(self.follow(path.step, _Solutions(levels[-1].number, {path.start: newest})))
        reached = _together(levels)
        return _Solutions(reached.number, known.samples | {path.object: reached.samples[path.end]})


def _some(terms: list[Term]) -> list[Term]:
    """A few of the terms, from all over the list."""
    return terms if len(terms) <= _SAMPLE else [terms[at * (len(terms) - 1) // (_SAMPLE - 1)] for at in range(_SAMPLE)]


def _together(branches: list[_Solutions]) -> _Solutions:
    names = dict.fromkeys(name for branch in branches for name in branch.samples)
    samples = {name: _some([term for each in branches for term in each.samples.get(name, ())]) for name in names}
    return _Solutions(sum(branch.number for branch in branches), samples)


def _urgency(pattern: Pattern, known: _Solutions) -> int:
    """Lower for the patterns that Oxigraph takes first."""
    if isinstance(pattern, Values):
        return 0
    if not isinstance(pattern, TriplePattern | Repetition):
        return 3 if mentioned(pattern) & known.samples.keys() else 5
    if known.has(pattern.subject):
        return 1
    if pattern.object in known.samples:
        return 2
    is_class = isinstance(pattern, TriplePattern) and pattern.predicate == RDF.type
    return 7 if is_variable(pattern.object) else 6 if is_class else 4
