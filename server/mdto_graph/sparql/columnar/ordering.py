"""SPARQL's order of terms as SQL.

Unbound comes first, then blank nodes, IRIs and literals. Oxigraph orders two literals by value where it can compare
them, and else by their text. Those two rules can contradict each other, and its result then depends on how it sorts.
Dates and times are then all put in the order of their first moment, which the standard allows. Any other such mix,
of numbers and strings for one, is left to Oxigraph.
"""

from collections.abc import Iterable, Sequence

from mdto_graph.model.terms import RDF, XSD
from mdto_graph.sparql.algebra import Variable
from mdto_graph.sparql.columnar.expressions.operators import CALENDAR_FORMS, EXACT, NUMBERS, magnitude
from mdto_graph.sparql.columnar.expressions.values import Typed, Value, any_of, first_of, given, text_of, unless, when
from mdto_graph.sparql.columnar.kinds import DOUBLE, STRING, Kind
from mdto_graph.sparql.columnar.relations import Relation, Statement

_RANKS = {"blank": 0, "iri": 1}


def with_order_checks(
    statement: Statement, relation: Relation, variables: Iterable[Variable], groups: Sequence[Variable] = ()
) -> Relation:
    """The relation, prepared for `sort_keys` of these variables within each group of rows that `groups` identify."""
    for variable in variables:
        if not (doubts := _contradictions(relation[variable], _window(relation, groups))):
            continue
        flag = _flag(variable)
        is_calendar = all(kind.form in (*CALENDAR_FORMS, *_RANKS, "other") for kind in relation[variable].parts)
        if is_calendar:
            relation = statement.select(relation, {**relation.values, flag: Value(id=any_of(doubts))})
            anywhere = f"bool_or({relation[flag].id}) OVER ({_window(relation, groups)})"
            relation = statement.select(relation, {**relation.values, flag: Value(id=anywhere)})
        else:
            relation = statement.select(relation, None, f"QUALIFY {unless(any_of(doubts), 'true')}")
    return relation


def sort_keys(relation: Relation, variable: Variable) -> list[str]:
    """Expressions to order by, with NULL first."""
    value = relation[variable]
    typed = value.known().typed
    if len(typed) == 1 and typed[0].kind.form not in ("zoned", "duration", "rare", "triple"):
        return [typed[0].sql]
    literals = [each for each in typed if each.kind.form not in _RANKS]
    keys = []
    if len({_RANKS.get(each.kind.form) for each in typed}) > 1:
        keys.append(first_of(given([each], str(_RANKS.get(each.kind.form, 2))) for each in typed))
    if _are_all_comparable(literals):
        keys.append(first_of(map(magnitude, literals)))
        typed = [each for each in typed if each not in literals]
    if is_contradicted := relation[_flag(variable)].id:
        keys.append(when(is_contradicted, first_of(magnitude(e) for e in literals if e.kind.form in CALENDAR_FORMS)))
    if typed:
        keys.append(first_of(map(_text, typed)))
    if len(typed) > 1:
        by_datatype = sorted(typed, key=lambda each: _datatype_and_language(each.kind))
        keys.append(first_of(given([each], str(rank)) for rank, each in enumerate(by_datatype)))
    return keys


def _flag(variable: Variable) -> Variable:
    return f"{variable}.contradicted"


def _window(relation: Relation, groups: Sequence[Variable]) -> str:
    columns = [sql for variable in groups for sql in relation[variable].identity]
    return f"PARTITION BY {', '.join(columns)}" if columns else ""


def _contradictions(value: Value, window: str) -> list[str]:
    """SQL that is true in some row if the order by text is not the order by value."""
    literals = [each for each in value.known().typed if each.kind.form not in _RANKS]
    if _are_all_comparable(literals):
        return []
    doubts: list[str] = []
    if DOUBLE in value.parts:  # It is compared with other numbers by value too.
        counts = {kind: f"count({sql}) OVER ({window}) > 0" for kind, sql in value.typed if kind in NUMBERS}
        doubts += (f"{counts[DOUBLE]} AND {counts[kind]}" for kind in EXACT if kind in counts)
    for family in dict.fromkeys(filter(None, (_family(each.kind) for each in literals))):
        members = [each for each in literals if _family(each.kind) == family]
        size = first_of(map(magnitude, members))
        # A window cannot be ordered by SQL that may give up.
        text = f"{members[0].sql}::VARCHAR" if family == DOUBLE else first_of(map(text_of, members))
        before = f"OVER ({window} ORDER BY {text})"
        doubts.append(f"({size} <= lag({size}) {before} AND {text} <> lag({text}) {before})")
        if len(members) > 1:  # 1 and 1.0 are equal, though `sort_keys` tells them apart.
            doubts.append(" AND ".join(f"count({member.sql}) OVER ({window}) > 0" for member in members))
    return doubts


def _family(kind: Kind) -> Kind | None:
    """The same for kinds that are ordered by value among each other, where that is not simply the order of the text."""
    return EXACT[0] if kind in EXACT else kind if kind.form in ("zoned", "duration", "double") else None


def _are_all_comparable(literals: list[Typed]) -> bool:
    families = {_family(each.kind) for each in literals}
    return len(families) == 1 and None not in families


def _text(value: Typed) -> str:
    is_rare = value.kind.form in ("rare", "triple")
    return unless(f"{value.sql} IS NOT NULL", "NULL::VARCHAR") if is_rare else text_of(value)


def _datatype_and_language(kind: Kind) -> tuple[str, str]:
    if kind.form == "tagged":
        return RDF.langString[:-1], kind.detail
    return (XSD.string if kind == STRING else kind.detail)[:-1], ""
