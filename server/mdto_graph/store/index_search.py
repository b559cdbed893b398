"""Ranked search in one archive's index.

BM25 would score every match, which takes as long as the archive is large, and its scores differ between archives.
So matches come in tiers, and the work stops when there are enough for the page that was asked for.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from mdto_graph.model.terms import MDTO, Term, literal
from mdto_graph.store.index_tables import KINDS, fold, sort_key

Rows: TypeAlias = Callable[..., list[Any]]

#: Counting goes this far past the page, and this many matches of a tier are ordered by how well they fit.
WINDOW = 500
_MOST_WORDS = 20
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


def find(rows: Rows, text: str, filters: Filters, needed: int) -> tuple[list[tuple[int, float]], bool]:
    """Objects with their scores, the best first, and whether there are more. The order does not depend on `needed`."""
    text = text.encode(errors="replace").decode().strip()
    begrippen = _begrippen(rows, filters)
    if not all(begrippen):
        return [], False
    most = needed + WINDOW
    found = (
        _matching(rows, text, filters, begrippen, most + 1) if text else _passing(rows, filters, begrippen, most + 1)
    )
    return found[:most], len(found) > most


def _begrippen(rows: Rows, filters: Filters) -> list[list[int]]:
    """For each filter on a begrip, the rows that pass it. The rarest comes first."""
    found = []
    for name in ("aggregatieniveau", "waardering", "bestandsformaat"):
        if wanted := getattr(filters, name):
            written = rows("SELECT id, objects, label, concept FROM begrippen WHERE attribute = ?", MDTO[name])
            named = [row for row in written if wanted == row[3] or fold(wanted) == fold(row[2])]
            concepts = {row[3] for row in named if row[3]}
            found.append([row[:2] for row in written if row[3] in concepts or row in named])
    if filters.concept:
        found.append(rows("SELECT id, objects FROM begrippen WHERE concept = ?", filters.concept))
    found.sort(key=lambda passing: sum(objects for _, objects in passing))
    return [[number for number, _ in passing] for passing in found]


def _conditions(filters: Filters, begrippen: list[list[int]]) -> tuple[str, list[object]]:
    uses = "EXISTS (SELECT 1 FROM uses WHERE object = o.id AND +begrip IN (SELECT value FROM json_each(?)))"
    conditions: list[tuple[str, object]] = [(uses, json.dumps(numbers)) for numbers in begrippen]
    if filters.kind is not None:
        conditions.append(("o.kind = ?", KINDS.index(filters.kind)))
    for condition, year in (("o.last_year >= ?", filters.from_year), ("o.first_year <= ?", filters.to_year)):
        if year is not None:
            conditions.append((condition, max(-(10**12), min(year, 10**12))))
    return "".join(f" AND {condition}" for condition, _ in conditions), [value for _, value in conditions]


def _passing(rows: Rows, filters: Filters, begrippen: list[list[int]], most: int) -> list[tuple[int, float]]:
    conditions, values = _conditions(filters, begrippen[1:])
    if begrippen:
        sql = (
            "SELECT DISTINCT o.id, 0.0 FROM json_each(?) AS wanted CROSS JOIN uses AS u ON u.begrip = wanted.value "
            f"CROSS JOIN objects AS o ON o.id = u.object WHERE 1{conditions} LIMIT ?"
        )
        return rows(sql, json.dumps(begrippen[0]), *values, most)
    return rows(f"SELECT o.id, 0.0 FROM objects AS o WHERE 1{conditions} ORDER BY o.id LIMIT ?", *values, most)


def _matching(
    rows: Rows, text: str, filters: Filters, begrippen: list[list[int]], most: int
) -> list[tuple[int, float]]:
    conditions, values = _conditions(filters, begrippen)
    scores: dict[int, float] = {}
    for score, source, value in _tiers(text):
        tier = rows(f"SELECT o.id, o.kind, length(o.naam) FROM {source}{conditions} LIMIT ?", value, *values, most)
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
        source = "words CROSS JOIN objects AS o ON o.id = words.rowid WHERE words MATCH ?"
        yield 3, source, f"naam : ({whole})"
        yield 2, source, f"naam : ({begun})"
        yield 1, source, begun
