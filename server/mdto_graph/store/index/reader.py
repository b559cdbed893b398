"""What pages, search and export ask about one archive, answered in a time that does not grow with the archive."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from mdto_graph.model.terms import MDTO, Term
from mdto_graph.store.index.search import Filters, find
from mdto_graph.store.index.tables import KINDS, ROOT, store_errors

__all__ = ["ArchiveIndex", "BegripValue", "Facet", "Filters", "Hits", "SearchHit", "Summary", "Usage"]


class BegripValue(NamedTuple):
    """A begrip as it was written, and the concept that it was linked to."""

    label: str
    concept: Term | None


class Summary(NamedTuple):
    iri: Term
    kind: Term  # mdto:Informatieobject or mdto:Bestand
    naam: str
    niveau: BegripValue | None
    waardering: BegripValue | None
    formaat: BegripValue | None
    first_year: int | None  # of its dekking in tijd, or else of its first event
    last_year: int | None
    parts: int  # informatieobjecten directly under it
    bestanden: int


class Facet(NamedTuple):
    label: str
    concept: Term | None
    objects: int

    @property
    def key(self) -> str:
        """What `Filters` takes for it."""
        return self.concept or self.label


class Usage(NamedTuple):
    """One way in which a begrip is written under an attribute."""

    attribute: Term
    label: str
    code: str | None
    list_name: str | None
    list_kenmerk: str | None
    concept: Term | None
    objects: int


class SearchHit(NamedTuple):
    summary: Summary
    score: float  # higher is better; comparable between archives


class Hits(NamedTuple):
    hits: list[SearchHit]
    total: int
    more: bool  # whether counting stopped at `total`


_SUMMARIES = """
SELECT o.iri, o.kind, o.naam, n.label, n.concept, w.label, w.concept, f.label, f.concept, o.first_year, o.last_year,
       coalesce(s.parts, 0), coalesce(s.bestanden, 0)
FROM json_each(?) AS wanted CROSS JOIN objects AS o ON o.{column} = wanted.value
LEFT JOIN begrippen AS n ON n.id = o.niveau
LEFT JOIN begrippen AS w ON w.id = o.waardering
LEFT JOIN begrippen AS f ON f.id = o.formaat
LEFT JOIN sizes AS s ON s.parent = o.id
ORDER BY wanted.key"""
_BATCH = 5_000


class ArchiveIndex:
    """The informatieobjecten and bestanden of one archive. The file no longer changes. Threads may share it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        with store_errors(path):
            address = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
            self._connection = sqlite3.connect(address, uri=True, check_same_thread=False)
        self.close = weakref.finalize(self, self._connection.close)

    def rows(self, sql: str, *values: object) -> list[Any]:
        with self._lock, store_errors(self._path):
            return self._connection.execute(sql, values).fetchall()

    def summary(self, iri: Term) -> Summary | None:
        return self.summaries([iri]).get(iri)

    def summaries(self, iris: Iterable[Term]) -> dict[Term, Summary]:
        """Of those that are in this archive."""
        return {summary.iri: summary for summary in self._summaries("iri", list(iris))}

    def roots(self, offset: int = 0, limit: int = 50) -> list[Summary]:
        """The objects that are part of nothing in this archive: informatieobjecten first, by name."""
        return self._children(ROOT, None, offset, limit)

    def root_count(self) -> int:
        return sum(size for (size,) in self.rows("SELECT parts + bestanden FROM sizes WHERE parent = ?", ROOT))

    def children(self, iri: Term, offset: int = 0, limit: int = 50, *, kind: Term | None = None) -> list[Summary]:
        """An object's parts and then its bestanden, by name; with `kind`, those of that class."""
        found = self.rows("SELECT id FROM objects WHERE iri = ?", iri)
        return self._children(found[0][0], kind, offset, limit) if found else []

    def parents(self, iri: Term) -> list[Summary]:
        """What an object is part of, or a representation of, by name."""
        found = self.rows(
            "SELECT p.id FROM objects AS o CROSS JOIN tree ON child = o.id CROSS JOIN objects AS p ON p.id = parent "
            "WHERE o.iri = ? ORDER BY p.sort, p.iri",
            iri,
        )
        return self._summaries("id", [parent for (parent,) in found])

    def ancestors(self, iri: Term, limit: int = 20) -> list[Summary]:
        """A breadcrumb along first parents: at most the nearest `limit`, the topmost first."""
        trail: dict[Term, Summary] = {}
        node = iri
        while len(trail) < limit:
            parent = next((p for p in self.parents(node) if p.iri != iri and p.iri not in trail), None)
            if parent is None:
                break
            node = parent.iri
            trail[node] = parent
        return list(reversed(trail.values()))

    def objects(self) -> Iterator[Term]:
        """Every object, by name."""
        last = ("", "")
        sql = "SELECT sort, iri FROM objects WHERE (sort, iri) > (?, ?) ORDER BY sort, iri LIMIT ?"
        while batch := self.rows(sql, *last, _BATCH):
            yield from (iri for _, iri in batch)
            last = batch[-1]

    def facet(self, name: Literal["waardering", "aggregatieniveau", "bestandsformaat"]) -> list[Facet]:
        """How many objects have each value, the commonest first. Spellings of one concept count together."""
        found = self.rows(
            "SELECT label, concept, sum(objects) AS total, max(objects) FROM begrippen WHERE attribute = ? "
            "GROUP BY coalesce(nullif(concept, ''), label) ORDER BY total DESC, label",
            MDTO[name],
        )
        return [Facet(label, concept or None, total) for label, concept, total, _ in found]

    def years(self) -> dict[int, int]:
        """How many objects begin in each year, in order."""
        return dict(self.rows("SELECT year, objects FROM years ORDER BY year"))

    def usage(
        self, *, concept: Term | None = None, resolved: bool | None = None, offset: int = 0, limit: int | None = None
    ) -> list[Usage]:
        """The begrippen in use, the commonest first: all, those of one concept, or those that do or do not resolve."""
        condition, values = _usage_condition(concept, resolved)
        found = self.rows(
            "SELECT attribute, label, code, list_name, list_kenmerk, concept, objects FROM begrippen "
            f"WHERE {condition} ORDER BY objects DESC, label, code, list_name, attribute LIMIT ? OFFSET ?",
            *values,
            -1 if limit is None else _sql_integer(limit),
            _sql_integer(offset),
        )
        return [
            Usage(attribute, label, code or None, name or None, kenmerk or None, linked or None, objects)
            for attribute, label, code, name, kenmerk, linked, objects in found
        ]

    def usage_count(self, *, resolved: bool | None = None) -> int:
        """How many rows `usage` has."""
        condition, values = _usage_condition(None, resolved)
        return int(self.rows(f"SELECT count(*) FROM begrippen WHERE {condition}", *values)[0][0])

    def search(self, text: str = "", filters: Filters | None = None, offset: int = 0, limit: int = 20) -> Hits:
        """The objects that have every word, blind to case and accents; the last word may be unfinished.

        An exact naam or kenmerk comes first, then words in the naam, then words elsewhere.
        Without text, all that passes the filters.
        """
        offset, limit = _sql_integer(offset), _sql_integer(limit)
        ranked, more = find(self.rows, text, filters or Filters(), offset + limit)
        page = ranked[offset : offset + limit]
        summaries = self._summaries("id", [number for number, _ in page])
        return Hits(
            [SearchHit(summary, score) for summary, (_, score) in zip(summaries, page, strict=True)], len(ranked), more
        )

    def _children(self, parent: int, kind: Term | None, offset: int, limit: int) -> list[Summary]:
        lowest, highest = (0, len(KINDS)) if kind is None else (KINDS.index(kind),) * 2
        found = self.rows(
            "SELECT child FROM tree WHERE parent = ? AND kind BETWEEN ? AND ? "
            "ORDER BY kind, sort, child LIMIT ? OFFSET ?",
            *(parent, lowest, highest, _sql_integer(limit), _sql_integer(offset)),
        )
        return self._summaries("id", [child for (child,) in found])

    def _summaries(self, column: Literal["id", "iri"], wanted: Sequence[int | Term]) -> list[Summary]:
        if not wanted:
            return []
        return [
            Summary(row[0], KINDS[row[1]], row[2], _value(*row[3:5]), _value(*row[5:7]), _value(*row[7:9]), *row[9:])
            for row in self.rows(_SUMMARIES.format(column=column), json.dumps(wanted))
        ]


def _value(label: str | None, concept: Term | None) -> BegripValue | None:
    return None if label is None else BegripValue(label, concept or None)


def _usage_condition(concept: Term | None, resolved: bool | None) -> tuple[str, tuple[Term, ...]]:
    if concept is not None:
        return "concept = ?", (concept,)
    return {None: "1", True: "+concept != ''", False: "concept = ''"}[resolved], ()


def _sql_integer(number: int) -> int:
    """A page number comes from a URL, and can be any number."""
    return max(0, min(number, 2**40))
