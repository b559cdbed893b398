"""Graph patterns as SQL: one method for each operator of the algebra."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce

from mdto_graph.model.terms import Term
from mdto_graph.sparql.algebra import (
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
    TriplePattern,
    Union,
    UnsupportedError,
    Values,
    Variable,
    always_bound,
    in_scope,
    is_variable,
    mentioned,
)
from mdto_graph.sparql.columnar import modifiers, paths, relations
from mdto_graph.sparql.columnar.expressions.evaluator import Evaluator
from mdto_graph.sparql.columnar.expressions.values import Value, all_of, any_of
from mdto_graph.sparql.columnar.layout import Columns
from mdto_graph.sparql.columnar.relations import Relation, Statement, compatible, merged, semi_join, shared
from mdto_graph.sparql.columnar.scans import ActiveGraph, scan
from mdto_graph.sparql.columnar.scope import conjuncts, has_exists, is_independent

_MOST_JOINED = 48


class Translator:
    """Translates the patterns that are matched in one active graph.

    Inside `GRAPH ?g` all graphs are matched at once, and a hidden variable keeps their solutions apart.
    """

    def __init__(self, statement: Statement, columns: Columns, graph: ActiveGraph, named: Sequence[Term]) -> None:
        self.statement = statement
        self.graph = graph
        self._columns = columns
        self._named = tuple(named)

    def relation(self, pattern: Pattern, filters: Sequence[Expression] = (), outer: Relation | None = None) -> Relation:
        """The pattern's solutions that pass the filters, each of which is applied as early as it can be.

        `outer` holds the solutions that these will be matched with, so a path need not start anywhere else.
        """
        match pattern:
            case Filter(inner, conditions):
                return self.relation(inner, [*conjuncts(conditions), *filters], outer)
            case Join(parts):
                return self._join(parts, list(filters), outer)
            case Repetition():
                return self._join([pattern], list(filters), outer)
            case Union(parts):
                return self.statement.union([self.in_each_graph(self.relation(p, filters, outer)) for p in parts])
            case LeftJoin(inner) | Minus(inner) | Extend(inner) | InGraph(_, inner):
                early = _covered(filters, always_bound(inner))
                return self._filter(self._around(pattern, early), [each for each in filters if each not in early])
            case TriplePattern():
                relation = scan(self.statement, self._columns, pattern, self.graph)
            case Values(variables, rows):
                relation = self.statement.table(variables, rows)
            case Group():
                relation = modifiers.group(self, pattern)
            case Select():
                relation = modifiers.subquery(self, pattern)
        return self._filter(relation, filters)

    def evaluator(self, relation: Relation, values: Mapping[Variable, Value] | None = None) -> Evaluator:
        """For expressions about the relation's solutions, or about `values` that extend those."""
        exists = partial(self._exists, relation if values is None else replace(relation, values=values), values is None)
        return Evaluator(values or relation.values, self.statement.parameters, self.statement.now, exists)

    def in_each_graph(self, relation: Relation) -> Relation:
        """Solutions that come from no triple, such as those of VALUES, hold in each of the graphs."""
        if not self.graph.variable or self.graph.variable in relation.values:
            return relation
        return relations.join(relation, self.graphs())

    def graphs(self, *variables: Variable) -> Relation:
        variables = (str(self.graph.variable), *variables)
        return self.statement.table(variables, [[name] * len(variables) for name in self.graph.names])

    def extend(self, relation: Relation, expressions: Mapping[Variable, Expression]) -> Relation:
        relation = self.in_each_graph(relation) if any(map(has_exists, expressions.values())) else relation
        added = {variable: self.evaluator(relation).value(each) for variable, each in expressions.items()}
        return self.statement.select(relation, {**relation.values, **added})

    def _around(self, pattern: LeftJoin | Minus | Extend | InGraph, filters: list[Expression]) -> Relation:
        match pattern:
            case LeftJoin(left, right, conditions):
                return self._left_join(self.in_each_graph(self.relation(left, filters)), right, conjuncts(conditions))
            case Minus(left, right):
                return self._minus(self.in_each_graph(self.relation(left, filters)), self.relation(right))
            case Extend(inner, variable, expression):
                return self.extend(self.relation(inner, filters), {variable: expression})
            case InGraph():
                return replace(self._in_graph(pattern, filters), nodes=frozenset())

    def _in_graph(self, pattern: InGraph, filters: list[Expression]) -> Relation:
        if not is_variable(pattern.graph):
            if pattern.graph not in self._named:
                return self.statement.empty(in_scope(pattern))
            inside = Translator(self.statement, self._columns, ActiveGraph((pattern.graph,)), self._named)
            return inside.relation(pattern.pattern, filters)
        hidden = f"?.{self.statement.name()}"
        inside = Translator(self.statement, self._columns, ActiveGraph(self._named, hidden), self._named)
        matched = inside.relation(pattern.pattern, filters)
        named = relations.join(matched, inside.graphs(pattern.graph))
        values = {variable: value for variable, value in named.values.items() if variable != hidden}
        return replace(named, values=values, rows=matched.rows if hidden in matched.values else named.rows)

    # Joins

    def _join(self, parts: Sequence[Pattern], filters: list[Expression], outer: Relation | None) -> Relation:
        if len(parts) > _MOST_JOINED:
            raise UnsupportedError("a very large join")
        waiting = [part for part in parts if isinstance(part, Repetition)]
        pool = []
        for part in parts:
            if not isinstance(part, Repetition):
                early = _covered(filters, always_bound(part))
                filters = [each for each in filters if each not in early]
                pool.append(self.relation(part, early, outer if isinstance(part, Union) else None))
        while True:
            pair = relations.cheapest_pair(pool)
            if path := self._next_path(waiting, [] if pair else [*pool, *filter(None, [outer])], is_last=not pair):
                relation = path
            elif pair:
                relation = relations.join(pool.pop(pair[1]), pool.pop(pair[0]))
            else:
                return self._filter(reduce(relations.join, pool) if pool else self.statement.unit(), filters)
            early = _covered(filters, relation.certain)
            filters = [each for each in filters if each not in early]
            pool.append(self._filter(relation, early))

    def _next_path(self, waiting: list[Repetition], known: list[Relation], *, is_last: bool) -> Relation | None:
        """Follow one of the paths: from a term, or else from the fewest nodes that are known."""
        options: list[tuple[float, Repetition, Repetition, Relation | None]] = []
        for written in waiting:
            for path in (written, written.backwards()):
                usable = (each for each in known if paths.can_start(path, each, self.graph.variable))
                options += ((starts.variety(path.subject), written, path, starts) for starts in usable)
                if is_last or not (is_variable(path.subject) or self.graph.variable):
                    is_term = not is_variable(path.subject) and (path.operator == "+" or not self.graph.variable)
                    options.append((0 if is_term else 1e18 + (path.operator != "+") * 1e18, written, path, None))
        if not options:
            return None
        _, written, path, starts = min(options, key=lambda option: option[0])
        waiting.remove(written)
        return paths.follow(self.statement, path, self.relation(path.step), starts, self.graph.variable)

    def _left_join(self, left: Relation, pattern: Pattern, conditions: list[Expression]) -> Relation:
        early = _covered(conditions, always_bound(pattern))
        right = self.relation(pattern, early, left)
        late = [each for each in conditions if each not in early]

        def attach(left: Relation, right: Relation) -> Relation:
            return relations.left_join(left, right, map(self.evaluator(left, merged(left, right)).condition, late))

        keys = [each for each in shared(left, right) if each in right.certain and each != self.graph.variable]
        if not keys or left.certain.intersection(keys):
            return attach(left, right)
        # The solutions that bind the shared variable are joined on it, and each of the others matches everything.
        left, right, key = self.statement.stored(left), self.statement.stored(right), keys[0]
        bound = self.statement.where(left, left[key].bound, 1)
        bound = replace(bound, values={**bound.values, key: replace(bound[key], is_certain=True)})
        unbound = self.statement.where(left, f"NOT {left[key].bound}", 0)
        unbound = replace(unbound, values={name: value for name, value in unbound.values.items() if name != key})
        return self.statement.union([attach(bound, right), attach(unbound, right)])

    def _minus(self, left: Relation, right: Relation) -> Relation:
        variables = [variable for variable in shared(left, right) if variable != self.graph.variable]
        if not variables:
            return left
        overlap = any_of(all_of((left[variable].bound, right[variable].bound)) for variable in variables)
        return semi_join(left, right, all_of((compatible(left, right), overlap)), negated=True)

    # Filters

    def _filter(self, relation: Relation, conditions: Sequence[Expression]) -> Relation:
        tests = {each: test for each in conditions if (test := _existence_test(each))}
        if others := [each for each in conditions if each not in tests]:
            relation = self.in_each_graph(relation) if any(map(has_exists, others)) else relation
            relation = self.statement.where(relation, all_of(map(self.evaluator(relation).condition, others)))
        for exists, negated in tests.values():
            relation = self.in_each_graph(relation)
            relation = semi_join(relation, *self._matches(relation, True, exists), negated=negated)
        return relation

    def _exists(self, outer: Relation, is_whole: bool, exists: Exists) -> str:
        inner, condition = self._matches(outer, is_whole, exists)
        return f"EXISTS (SELECT 1 FROM {inner.source} WHERE {condition})"

    def _matches(self, outer: Relation, is_whole: bool, exists: Exists) -> tuple[Relation, str]:
        """The solutions of the pattern, and SQL for one that matches the outer solution.

        `is_whole` says that the outer values all come from its own source, and not from a query around that.
        """
        pattern, conditions = exists.pattern, []
        if isinstance(pattern, Filter):
            conditions, pattern = conjuncts(pattern.conditions), pattern.pattern
        if not is_independent(pattern, set(outer.values)):
            raise UnsupportedError("EXISTS with outer variables deep inside it")
        early = _covered(conditions, always_bound(pattern))
        inner = self.relation(pattern, early, outer if is_whole else None)
        late = map(self.evaluator(outer, merged(outer, inner)).condition, (e for e in conditions if e not in early))
        return inner, all_of([compatible(outer, inner), *late])


def _covered(filters: Sequence[Expression], bound: set[Variable]) -> list[Expression]:
    """The filters that give the same result as soon as these variables are bound."""
    return [each for each in filters if mentioned(each) <= bound and not has_exists(each)]


def _existence_test(condition: Expression) -> tuple[Exists, bool] | None:
    match condition:
        case Exists():
            return condition, False
        case Call("!", (Exists() as exists,)):
            return exists, True
    return None
