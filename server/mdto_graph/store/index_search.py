"""Ranked search in one archive's index.

BM25 would score every match, which takes as long as the archive is large, and its scores differ between archives.
So matches come in tiers, and the work stops when there are enough for the page that was asked for.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from mdto_graph.model.terms import MDTO, Term, literal
from mdto_graph.store.index_tables import AMONG, KINDS, fold, sort_key

Rows: TypeAlias = Callable[..., list[Any]]

#: Counting goes this far past the page, and this many matches of a tier are ordered by how well they fit.
WINDOW = 500
_MOST_WORDS = 20
_RARE = 3_000
_WORDS = "words CROSS JOIN objects AS o ON o.id = words.rowid WHERE words MATCH ?"
_COLUMNS = {"aggregatieniveau": "niveau", "waardering": "waardering", "bestandsformaat": "formaat"}
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True, kw_only=True)
class Filters:
    aggregatieniveau: str | None = None  # a concept as a term, or a label
    waardering: str | None = None
    bestandsformaat: str | None = None
    concept: Term | None = None  # used under any attribute
    kind: Term | None = None
    from_year: int | None = None  # the object's years overlap these
    to_year: int | None = None


class _Passing(NamedTuple):
    objects: int
    begrippen: str  # their rows, as JSON
    condition: str  # takes those as its one parameter


def find(rows: Rows, text: str, filters: Filters, needed: int) -> tuple[list[tuple[int, float]], bool]:
    """Objects with their scores, the best first, and whether there are more. The order does not depend on `needed`."""
    text = text.encode(errors="replace").decode().strip()
    begrippen = _begrippen(rows, filters)
    if begrippen and not begrippen[0].objects:
        return [], False
    most = needed + WINDOW
    found = (
        _matching(rows, text, filters, begrippen, most + 1) if text else _passing(rows, filters, begrippen, most + 1)
    )
    return found[:most], len(found) > most


def _begrippen(rows: Rows, filters: Filters) -> list[_Passing]:
    """For each filter on a begrip, what passes it. The rarest comes first."""
    found = []
    for name, column in _COLUMNS.items():
        if wanted := getattr(filters, name):
            written = rows("SELECT id, objects, label, concept FROM begrippen WHERE attribute = ?", MDTO[name])
            named = [row for row in written if wanted == row[3] or fold(wanted) == fold(row[2])]
            concepts = {row[3] for row in named if row[3]}
            found.append((f"o.{column} {AMONG}", [row for row in written if row[3] in concepts or row in named]))
    if filters.concept:
        uses = f"EXISTS (SELECT 1 FROM uses WHERE object = o.id AND +begrip {AMONG})"
        found.append((uses, rows("SELECT id, objects FROM begrippen WHERE concept = ?", filters.concept)))
    return sorted(
        _Passing(sum(row[1] for row in passing), json.dumps([row[0] for row in passing]), condition)
        for condition, passing in found
    )


def _conditions(filters: Filters, begrippen: list[_Passing]) -> tuple[str, list[object]]:
    conditions: list[tuple[str, object]] = [(passing.condition, passing.begrippen) for passing in begrippen]
    if filters.kind is not None:
        conditions.append(("o.kind = ?", KINDS.index(filters.kind)))
    for condition, year in (("o.last_year >= ?", filters.from_year), ("o.first_year <= ?", filters.to_year)):
        if year is not None:
            conditions.append((condition, max(-(10**12), min(year, 10**12))))
    return "".join(f" AND {condition}" for condition, _ in conditions), [value for _, value in conditions]


def _passing(rows: Rows, filters: Filters, begrippen: list[_Passing], most: int) -> list[tuple[int, float]]:
    conditions, values = _conditions(filters, begrippen[1:])
    if begrippen:
        sql = (
            "SELECT DISTINCT o.id, 0.0 FROM json_each(?) AS wanted CROSS JOIN uses AS u ON u.begrip = wanted.value "
            f"CROSS JOIN objects AS o ON o.id = u.object WHERE 1{conditions} LIMIT ?"
        )
        return rows(sql, begrippen[0].begrippen, *values, most)
    return rows(f"SELECT o.id, 0.0 FROM objects AS o WHERE 1{conditions} ORDER BY o.id LIMIT ?", *values, most)


def _matching(rows: Rows, text: str, filters: Filters, begrippen: list[_Passing], most: int) -> list[tuple[int, float]]:
    conditions, values = _conditions(filters, begrippen)
    scores: dict[int, float] = {}
    for score, source, value in _tiers(text):
        own = [value]
        if source is _WORDS and begrippen and begrippen[0].objects < _RARE:
            # Most matches of a common word will fail a rare filter: drop them before their objects are looked up.
            source += f" AND +words.rowid IN (SELECT object FROM uses WHERE begrip {AMONG})"
            own.append(begrippen[0].begrippen)
        tier = rows(f"SELECT o.id, o.kind, length(o.naam) FROM {source}{conditions} LIMIT ?", *own, *values, most)
        # An informatieobject comes before its bestanden. The shorter the naam, the more of it the words are.
        scored = [(number, score + (0 if kind else 0.5) + 1 / (3 + length)) for number, kind, length in tier[:WINDOW]]
        scored.sort(key=lambda pair: -pair[1])
        for number, points in (*scored, *((number, score) for number, _, _ in tier[WINDOW:])):
            scores.setdefault(number, points)
        if len(scores) >= most:
            break
    return list(scores.items())


def _tiers(text: str) -> Iterator[tuple[float, str, str]]:
    yield 5, "identificaties CROSS JOIN objects AS o ON o.id = object WHERE kenmerk = ?", literal(text)
    yield 4, "objects AS o WHERE o.sort = ?", sort_key(text)
    words = _WORD.findall(fold(text))[:_MOST_WORDS]
    if words:
        # Quoted, a word cannot be an operator of FTS5. One letter would be the start of too many words.
        whole = " ".join(f'"{word}"' for word in words)
        begun = f"{whole}*" if len(words[-1]) > 1 else whole
        yield 3, _WORDS, f"naam : ({whole})"
        yield 2, _WORDS, f"naam : ({begun})"
        yield 1, _WORDS, begun
