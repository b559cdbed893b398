"""Ranked search in one archive's index.

BM25 would score every match, and its scores differ between archives. So matches come in tiers, from an exact kenmerk
down to a part of a compound, and ranking stops when there are enough for the page that was asked for.
"""

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from mdto_graph.model.terms import MDTO, Term, literal
from mdto_graph.store.index.dutch import fold
from mdto_graph.store.index.facets import ATTRIBUTES, WRITTEN, Rows
from mdto_graph.store.index.query import TextQuery
from mdto_graph.store.index.tables import KINDS, facet_tokens, sort_key, year_tokens
from mdto_graph.store.index.vocabulary import Vocabulary

_Match: TypeAlias = tuple[int, int, int]  # an object's id, its kind and the length of its naam

#: This many matches of a tier are ordered by how well they fit.
WINDOW = 200
#: The scores of the tiers below an exact kenmerk (5) and an exact naam (4): in the naam, and anywhere.
TIERS = {"exact": (3.0, 2.5), "inflected": (2.0, 1.0), "widest": (1.5, 0.5)}

_EVER = 10**12
_WORDS = "words CROSS JOIN objects AS o ON o.id = words.rowid WHERE words MATCH ?"
_HAS_TOKENS = "EXISTS (SELECT 1 FROM words WHERE words MATCH ? AND rowid = o.id)"


@dataclass(frozen=True, kw_only=True)
class Filters:
    """The first four take a concept as a term, or a label; a label in double quotes only where it has no link."""

    aggregatieniveau: str | None = None
    waardering: str | None = None
    bestandsformaat: str | None = None
    archiefvormer: str | None = None
    concept: Term | None = None  # a begrip, format or organisation, under any attribute
    kind: Term | None = None
    from_year: int | None = None  # the object's years overlap these
    to_year: int | None = None


class _Conditions(NamedTuple):
    """The filters as FTS5 tokens, and as SQL on `objects` for the years, which the tokens only approximate."""

    tokens: str
    sql: str
    values: list[object]


class Matches:
    """The objects of one archive that fit a query and pass the filters."""

    def __init__(self, rows: Rows, query: TextQuery, vocabulary: Vocabulary, filters: Filters) -> None:
        self._rows = rows
        self._query = query
        self._expressions = query.expressions(vocabulary) if query.has_words else None
        begrippen = list(_begrip_rows(rows, filters))
        self._conditions = _conditions(filters, begrippen) if all(begrippen) else None

    @cached_property
    def ids(self) -> Collection[int]:
        if self._conditions is None:
            return ()
        if not self._query.text:
            return self._all_ids("")
        found = self._all_ids(self._expressions.widest) if self._expressions else []
        exact = {match[0] for _, tier in self._exact_tiers for match in tier}
        return exact.union(found) if exact else found

    def ranked(self, needed: int) -> list[tuple[int, float]]:
        """The best `needed` ids with their scores. The order does not depend on `needed`."""
        if not self._query.text:
            return [(number, 0.0) for number in sorted(self.ids)[:needed]]
        scores: dict[int, float] = {}
        for score, tier in self._tiers(max(needed, WINDOW)) if needed and self._conditions else ():
            # An informatieobject comes before its bestanden. The shorter the naam, the more of it the words are.
            best = [(number, score + (0 if kind else 0.2) + 0.5 / (3 + size)) for number, kind, size in tier[:WINDOW]]
            best.sort(key=lambda pair: -pair[1])
            for number, points in (*best, *((number, score) for number, _, _ in tier[WINDOW:])):
                scores.setdefault(number, points)
            if len(scores) >= needed:
                break
        return list(scores.items())[:needed]

    def _tiers(self, most: int) -> Iterator[tuple[float, list[_Match]]]:
        yield from self._exact_tiers
        if self._expressions is None:
            return
        queries: dict[str, float] = {}
        for expression, (in_naam, anywhere) in zip(self._expressions, TIERS.values(), strict=True):
            queries.setdefault(f"naam : {expression}", in_naam)
            queries.setdefault(expression, anywhere)
        for expression, score in sorted(queries.items(), key=lambda pair: -pair[1]):
            yield score, self._fetch(_WORDS, self._with_tokens(expression), most=most)

    @cached_property
    def _exact_tiers(self) -> list[tuple[float, list[_Match]]]:
        tokens, text = self._with_tokens(""), self._query.text
        filtered, values = (f" AND {_HAS_TOKENS}", [tokens]) if tokens else ("", [])
        by_kenmerk = f"identificaties CROSS JOIN objects AS o ON o.id = object WHERE kenmerk = ?{filtered}"
        by_naam = f"objects AS o WHERE o.sort = ?{filtered}"
        return [
            (5, self._fetch(by_kenmerk, literal(text), *values)),
            (4, self._fetch(by_naam, sort_key(text), *values)),
        ]

    def _with_tokens(self, expression: str) -> str:
        return " AND ".join(filter(None, (expression, self._conditions and self._conditions.tokens)))

    def _fetch(self, source: str, *values: str, most: int = -1) -> list[_Match]:
        _, sql, years = self._conditions or ("", "", [])
        return self._rows(f"SELECT o.id, o.kind, length(o.naam) FROM {source}{sql} LIMIT ?", *values, *years, most)

    def _all_ids(self, expression: str) -> list[int]:
        """As one JSON array, which is several times quicker to fetch than a row for each."""
        _, sql, years = self._conditions or ("", "", [])
        if expression := self._with_tokens(expression):
            source = f"{_WORDS}{sql}" if sql else "words WHERE words MATCH ?"
            found = self._rows(f"SELECT json_group_array(words.rowid) FROM {source}", expression, *years)
        else:
            found = self._rows("SELECT json_group_array(id) FROM objects")
        return list(json.loads(found[0][0]))


def _begrip_rows(rows: Rows, filters: Filters) -> Iterator[list[int]]:
    """For each filter on a begrip or actor, the rows of `begrippen` that pass it."""
    for name in ATTRIBUTES:
        if wanted := getattr(filters, name):
            written, key = rows(WRITTEN, MDTO[name]), fold(wanted)
            named = {
                row: concept
                for row, label, concept in written
                if wanted == concept or key == fold(label) or (not concept and key == f'"{fold(label)}"')
            }
            concepts = set(filter(None, named.values()))
            yield [row for row, _, concept in written if row in named or concept in concepts]
    if filters.concept:
        yield [row for (row,) in rows("SELECT id FROM begrippen WHERE concept = ?", filters.concept)]


def _conditions(filters: Filters, begrippen: list[list[int]]) -> _Conditions:
    choices = [facet_tokens(begrippen=passing) for passing in begrippen]
    sql, values = "", list[object]()
    if filters.kind is not None:
        choices.append(facet_tokens(kinds=[KINDS.index(filters.kind)]))
    if (filters.from_year, filters.to_year) != (None, None):
        first = -_EVER if filters.from_year is None else max(-_EVER, min(filters.from_year, _EVER))
        last = _EVER if filters.to_year is None else max(-_EVER, min(filters.to_year, _EVER))
        choices.append(list(year_tokens(first, last, asking=True)))
        sql, values = " AND o.last_year >= ? AND o.first_year <= ?", [first, last]
    return _Conditions(" AND ".join(f"({' OR '.join(tokens)})" for tokens in choices), sql, values)
