"""Ranked search in one archive's index.

BM25 would score every match, which takes as long as the archive is large, and its scores differ between archives.
So matches come in tiers, and the work stops when there are enough for the page that was asked for.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from mdto_graph.model.terms import MDTO, Term, literal
from mdto_graph.store.index.tables import KINDS, facet_tokens, fold, sort_key, year_tokens

Rows: TypeAlias = Callable[..., list[Any]]
_Match: TypeAlias = tuple[int, int, str]  # an object's id, kind and naam

#: Counting goes this far past the page, and this many matches of a tier are ordered by how well they fit.
WINDOW = 200
_MOST_WORDS = 20
_EVER = 10**12
_WORDS = "words CROSS JOIN objects AS o ON o.id = words.rowid WHERE words MATCH ?"
_SIEVED = "EXISTS (SELECT 1 FROM words WHERE words MATCH ? AND rowid = o.id)"
_BY_ATTRIBUTE = ("aggregatieniveau", "waardering", "bestandsformaat")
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


class _Sieve(NamedTuple):
    """The filters, for the text index and for a row of `objects`. The index blurs very early and late years."""

    facets: str
    conditions: str
    values: list[object]


def find(rows: Rows, text: str, filters: Filters, needed: int) -> tuple[list[tuple[int, float]], bool]:
    """Objects with their scores, the best first, and whether there are more. The order does not depend on `needed`."""
    text = text.encode(errors="replace").decode().strip()
    begrippen = list(_begrippen(rows, filters))
    if not all(begrippen):
        return [], False
    most, sieve = needed + WINDOW, _sieve(filters, begrippen)
    found = _matching(rows, text, sieve, most + 1) if text else _passing(rows, sieve, most + 1)
    return found[:most], len(found) > most


def _begrippen(rows: Rows, filters: Filters) -> Iterator[list[int]]:
    """For each filter on a begrip, the rows of `begrippen` that pass it."""
    for name in _BY_ATTRIBUTE:
        if wanted := getattr(filters, name):
            written = rows("SELECT id, label, concept FROM begrippen WHERE attribute = ?", MDTO[name])
            named = {
                row: concept for row, label, concept in written if wanted == concept or fold(wanted) == fold(label)
            }
            yield [row for row, _, concept in written if row in named or (concept and concept in named.values())]
    if filters.concept:
        yield [row for (row,) in rows("SELECT id FROM begrippen WHERE concept = ?", filters.concept)]


def _sieve(filters: Filters, begrippen: list[list[int]]) -> _Sieve:
    choices = [facet_tokens(begrippen=passing) for passing in begrippen]
    conditions: list[tuple[str, object]] = []
    if filters.kind is not None:
        choices.append(facet_tokens(kinds=[KINDS.index(filters.kind)]))
    if (filters.from_year, filters.to_year) != (None, None):
        first = -_EVER if filters.from_year is None else max(-_EVER, min(filters.from_year, _EVER))
        last = _EVER if filters.to_year is None else max(-_EVER, min(filters.to_year, _EVER))
        choices.append(list(year_tokens(first, last, asking=True)))
        conditions += [("o.last_year >= ?", first), ("o.first_year <= ?", last)]
    facets = " AND ".join(f"({' OR '.join(tokens)})" for tokens in choices)
    return _Sieve(facets, "".join(f" AND {condition}" for condition, _ in conditions), [v for _, v in conditions])


def _passing(rows: Rows, sieve: _Sieve, most: int) -> list[tuple[int, float]]:
    if not sieve.facets:
        return rows("SELECT id, 0.0 FROM objects ORDER BY id LIMIT ?", most)
    return rows(f"SELECT o.id, 0.0 FROM {_WORDS}{sieve.conditions} LIMIT ?", sieve.facets, *sieve.values, most)


def _matching(rows: Rows, text: str, sieve: _Sieve, most: int) -> list[tuple[int, float]]:
    scores: dict[int, float] = {}
    for score, tier in _tiers(rows, text, sieve, most):
        # An informatieobject comes before its bestanden. The shorter the naam, the more of it the words are.
        scored = [(number, score + (0 if kind else 0.5) + 1 / (3 + len(naam))) for number, kind, naam in tier[:WINDOW]]
        scored.sort(key=lambda pair: -pair[1])
        for number, points in (*scored, *((number, score) for number, _, _ in tier[WINDOW:])):
            scores.setdefault(number, points)
        if len(scores) >= most:
            break
    return list(scores.items())


def _tiers(rows: Rows, text: str, sieve: _Sieve, most: int) -> Iterator[tuple[float, list[_Match]]]:
    def fetch(source: str, *values: str) -> list[_Match]:
        return rows(
            f"SELECT o.id, o.kind, o.naam FROM {source}{sieve.conditions} LIMIT ?", *values, *sieve.values, most
        )

    def exactly(source: str, value: str) -> list[_Match]:
        return fetch(f"{source} AND {_SIEVED}", value, sieve.facets) if sieve.facets else fetch(source, value)

    def with_words(query: str) -> list[_Match]:
        return fetch(_WORDS, f"{query} AND {sieve.facets}" if sieve.facets else query)

    yield 5, exactly("identificaties CROSS JOIN objects AS o ON o.id = object WHERE kenmerk = ?", literal(text))
    yield 4, exactly("objects AS o WHERE o.sort = ?", sort_key(text))
    words = _WORD.findall(fold(text))[:_MOST_WORDS]
    if not words:
        return
    # Quoted, a word cannot be an operator of FTS5. One letter would be the start of too many words.
    whole = " ".join(f'"{word}"' for word in words)
    begun = f"{whole}*" if len(words[-1]) > 1 else whole
    anywhere = with_words(f"({begun})")
    for score, query, ending in ((3, whole, " "), (2, begun, " " * (whole == begun))):
        # If the widest tier came whole, the narrower ones are in it, and the index need not be searched again.
        yield score, with_words(f"naam : ({query})") if len(anywhere) == most else _in_naam(anywhere, words, ending)
    yield 1, anywhere


def _in_naam(matches: list[_Match], words: list[str], ending: str) -> list[_Match]:
    """Those whose naam has the words. The last may be the start of a word, unless `ending` is a space."""
    wanted = [*(f" {word} " for word in words[:-1]), f" {words[-1]}{ending}"]
    return [match for match in matches if all(map(_spaced(match[2]).__contains__, wanted))]


@lru_cache(maxsize=4096)
def _spaced(naam: str) -> str:
    return f" {' '.join(_WORD.findall(fold(naam)))} "
