"""SPARQL's order of terms as SQL.

Unbound comes first, then blank nodes, IRIs and literals. Oxigraph orders two literals by value where it can compare
them, and else by their text. For a mix of, say, numbers and strings those two rules can contradict each other. The
result then depends on how it sorts, so such a query is left to it.
"""

from collections.abc import Iterable

from mdto_graph.model.terms import RDF, XSD
from mdto_graph.sparql.columnar.kinds import DURATION, STRING, Kind
from mdto_graph.sparql.columnar.operators import NUMBERS, magnitude
from mdto_graph.sparql.columnar.values import Typed, Value, any_of, first_of, given, text_of, unless

_RANKS = {"blank": 0, "iri": 1}


def sort_keys(value: Value) -> list[str]:
    """Expressions to order by, with NULL first. They are right for the rows that pass `order_check`."""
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
    if typed:
        keys.append(first_of(map(_text, typed)))
    if len(typed) > 1:
        by_datatype = sorted(typed, key=lambda each: _datatype_and_language(each.kind))
        keys.append(first_of(given([each], str(rank)) for rank, each in enumerate(by_datatype)))
    return keys


def order_check(values: Iterable[Value]) -> str:
    """A QUALIFY clause that keeps every row, but gives up if ordering by one of the values would be in doubt."""
    doubts = [doubt for value in values for doubt in _contradictions(value)]
    return f"QUALIFY {unless(any_of(doubts), 'true')}" if doubts else ""


def _contradictions(value: Value) -> list[str]:
    """SQL that is true in some row if the order by text is not the order by value."""
    literals = [each for each in value.known().typed if each.kind.form not in _RANKS]
    if _are_all_comparable(literals):
        return []
    doubts = []
    for family in dict.fromkeys(filter(None, (_family(each.kind) for each in literals))):
        members = [each for each in literals if _family(each.kind) == family]
        size, text = first_of(map(magnitude, members)), first_of(map(text_of, members))
        before = f"OVER (ORDER BY {text})"
        doubts.append(f"({size} <= lag({size}) {before} AND {text} <> lag({text}) {before})")
        if len(members) > 1:  # 1 and 1.0 are equal, though `sort_keys` tells them apart.
            doubts.append(" AND ".join(f"count({member.sql}) OVER () > 0" for member in members))
    return doubts


def _family(kind: Kind) -> Kind | None:
    """The same for kinds that are ordered by value among each other, where that is not simply the order of the text."""
    return NUMBERS[0] if kind in NUMBERS else kind if kind.form == "zoned" or kind == DURATION else None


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
