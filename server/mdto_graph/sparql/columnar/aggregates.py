"""Aggregates as SQL. As in Oxigraph, one unbound value makes all of them an error, apart from COUNT and SAMPLE."""

from dataclasses import dataclass

from mdto_graph.sparql.algebra import Aggregate, Variable
from mdto_graph.sparql.columnar.expressions.operators import EXACT, is_text
from mdto_graph.sparql.columnar.expressions.values import ONE, Parameters, Typed, Value, all_of, either, when
from mdto_graph.sparql.columnar.kinds import DECIMAL, INTEGER, STRING, UNKNOWN
from mdto_graph.sparql.columnar.ordering import sort_keys
from mdto_graph.sparql.columnar.relations import Relation


def aggregate(spec: Aggregate, relation: Relation, argument: Variable, counts: str, parameters: Parameters) -> Value:
    """The aggregate of the variable `argument`, over the rows of a group for which `counts` holds."""
    value = relation[argument]
    rows = _Rows(counts, "DISTINCT " * spec.distinct)
    if spec.argument is None:
        return Value({INTEGER: rows.call("count", "*")}, is_certain=True)
    if spec.name == "COUNT":
        return Value({INTEGER: rows.count(value.identity, distinct=True)}, is_certain=True)
    if spec.name in ("SUM", "AVG"):
        return _sum(rows, value, is_average=spec.name == "AVG")
    if spec.name == "GROUP_CONCAT":
        return _concatenation(rows, value, parameters(spec.separator))
    if spec.name == "SAMPLE":  # The least, so that it is the same each time.
        return _extreme(_Rows(all_of([counts, value.bound]), ""), "min", value, list(value.parts.values()))
    return _extreme(rows, spec.name.lower(), value, sort_keys(relation, argument))


@dataclass(frozen=True)
class _Rows:
    condition: str
    distinct: str

    def call(self, function: str, arguments: str) -> str:
        return f"{function}({arguments})" + (f" FILTER (WHERE {self.condition})" if self.condition != "true" else "")

    def count(self, columns: list[str], *, distinct: bool = False) -> str:
        counts = [self.call("count", self.distinct * distinct + sql) for sql in columns]
        return f"({' + '.join(counts) or '0::BIGINT'})"

    def all_in(self, columns: list[str]) -> str:
        return f"{self.count(columns)} = {self.call('count', '*')}"


def _sum(rows: _Rows, value: Value, *, is_average: bool) -> Value:
    numbers = {kind: sql for kind, sql in value.typed if kind in EXACT}
    sums = {kind: f"coalesce({rows.call('sum', rows.distinct + sql)}, 0)" for kind, sql in numbers.items()}
    whole = f"{sums.get(INTEGER, '0')}::BIGINT"
    total = f"({whole} * {ONE} + {sums.get(DECIMAL, '0')})"
    are_numbers = rows.all_in(list(numbers.values()))
    if is_average:
        size = rows.count(list(numbers.values()), distinct=True)
        options = [
            Typed(INTEGER, when(f"{rows.call('count', '*')} = 0", "0::BIGINT")),
            Typed(DECIMAL, when(are_numbers, f"{total} // nullif({size}, 0)")),
        ]
    elif DECIMAL in numbers:
        decimals = rows.count([numbers[DECIMAL]])
        options = [
            Typed(INTEGER, when(f"{are_numbers} AND {decimals} = 0", whole)),
            Typed(DECIMAL, when(f"{are_numbers} AND {decimals} > 0", total)),
        ]
    else:
        options = [Typed(INTEGER, when(are_numbers, whole))]
    return either(
        options + _unknown_with(rows, [sql for kind, sql in value.typed if kind.form in ("double", "rare", "duration")])
    )


def _concatenation(rows: _Rows, value: Value, separator: str) -> Value:
    """The standard makes this a plain string, also of tagged text."""
    texts = [sql for kind, sql in value.typed if is_text(kind)]
    lists = (_Rows(f"{sql} IS NOT NULL AND {rows.condition}", "").call("list", rows.distinct + sql) for sql in texts)
    joined = (
        f"coalesce(array_to_string(list_sort(list_concat({', '.join([*lists, '[]::VARCHAR[]'])})), {separator}), '')"
    )
    others = [sql for kind, sql in value.typed if not is_text(kind)]
    return either([Typed(STRING, when(rows.all_in(texts), joined)), *_unknown_with(rows, others)])


def _unknown_with(rows: _Rows, columns: list[str]) -> list[Typed]:
    return [Typed(UNKNOWN, when(f"{rows.count(columns)} > 0", "true"))] if columns else []


def _extreme(rows: _Rows, function: str, value: Value, keys: list[str]) -> Value:
    columns = list(value.parts.values())
    are_bound = "true" if value.is_certain else rows.all_in(columns)
    if len(columns) == 1 and keys == columns:
        return either(Typed(kind, when(are_bound, f"({rows.call(function, sql)})")) for kind, sql in value.typed)
    # With the columns themselves in the key, all of them come from one row.
    key = f"row({', '.join(dict.fromkeys(keys + columns))})"
    return either(
        Typed(kind, when(are_bound, f"({rows.call(f'arg_{function}_null', f'{sql}, {key}')})"))
        for kind, sql in value.typed
    )
