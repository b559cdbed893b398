"""Reads an archive's index: summaries of objects, the tree, the begrippen in use, and search."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from mdto_graph.model.terms import MDTO, Term, value_of
from mdto_graph.store.index.facets import Facet, FacetCounter
from mdto_graph.store.index.query import TextQuery
from mdto_graph.store.index.rows import actor_attributes
from mdto_graph.store.index.search import Filters, Matches
from mdto_graph.store.index.tables import AMONG, BETWEEN_VALUES, KINDS, ROOT, VERSION, connect_read_only, store_errors
from mdto_graph.store.index.vocabulary import Vocabulary
from mdto_graph.store.protocols import Snapshot

__all__ = ["ArchiveIndex", "BegripValue", "Facet", "Filters", "Hits", "SearchHit", "Summary", "Usage"]


class BegripValue(NamedTuple):
    """A begrip as it was written, and the concept that it was linked to."""

    label: str
    concept: Term | None


class Summary(NamedTuple):
    """What a list or tree shows of an object."""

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
    beperkingen: tuple[BegripValue, ...] = ()  # every beperkingGebruikType, "Geen beperking" too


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


_SUMMARIES = """
SELECT o.iri, o.kind, o.naam, n.label, n.concept, w.label, w.concept, f.label, f.concept, o.first_year, o.last_year,
       coalesce(s.parts, 0), coalesce(s.bestanden, 0),
       (SELECT json_group_array(json_array(b.label, b.concept)) FROM uses CROSS JOIN begrippen AS b ON b.id = begrip
        WHERE object = o.id AND b.attribute = ?2)
FROM json_each(?1) AS wanted CROSS JOIN objects AS o ON o.{column} = wanted.value
LEFT JOIN begrippen AS n ON n.id = o.niveau
LEFT JOIN begrippen AS w ON w.id = o.waardering
LEFT JOIN begrippen AS f ON f.id = o.formaat
LEFT JOIN sizes AS s ON s.parent = o.id
ORDER BY wanted.key"""
_BATCH = 5_000


class ArchiveIndex:
    """The informatieobjecten and bestanden of one archive. The file no longer changes. Threads may share it."""

    def __init__(self, path: Path, upgrade: Callable[[sqlite3.Connection], None] | None = None) -> None:
        """`upgrade` brings a copy of an older release's index up to date: see `current`."""
        self._path = path
        self._upgrade = upgrade
        self._upgraded: ArchiveIndex | None = None
        self._upgrade_lock = threading.Lock()
        self._lock = threading.Lock()
        with store_errors(path):
            self._connection = self._connect()
        self.close = weakref.finalize(self, self._connection.close)

    def _connect(self) -> sqlite3.Connection:
        return connect_read_only(self._path)

    def current(self) -> "ArchiveIndex":
        """This index, or an upgraded copy if the file is an older release's. Only search and actors need that."""
        if self._upgrade is None or self.rows("PRAGMA user_version") == [(VERSION,)]:
            return self
        with self._upgrade_lock:
            self._upgraded = self._upgraded or _TemporaryIndex(self._path, self._upgrade)
        return self._upgraded

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(json.loads(self.rows("SELECT json_group_array(word) FROM vocabulary")[0][0]))

    @cached_property
    def _facet_counter(self) -> FacetCounter:
        return FacetCounter(self.rows)

    @property
    def vocabulary(self) -> Vocabulary:
        return self.current()._vocabulary

    def rows(self, sql: str, *values: object) -> list[Any]:
        with self._lock, store_errors(self._path):
            return self._connection.execute(sql, values).fetchall()

    def summary(self, iri: Term) -> Summary | None:
        return self.summaries([iri]).get(iri)

    def summaries(self, iris: Iterable[Term]) -> dict[Term, Summary]:
        """The summaries of those objects that are in this archive."""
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

    def descendants(self, iri: Term) -> list[Term]:
        """An object's parts and bestanden, at any depth."""
        found = self.rows(
            "WITH RECURSIVE below (id) AS (SELECT id FROM objects WHERE iri = ?1 "
            "UNION SELECT child FROM below CROSS JOIN tree ON parent = below.id) "
            "SELECT iri FROM below CROSS JOIN objects USING (id) WHERE iri != ?1",
            iri,
        )
        return [part for (part,) in found]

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
        self,
        *,
        concept: Term | None = None,
        resolved: bool | None = None,
        offset: int = 0,
        limit: int | None = None,
        actors: bool = False,
    ) -> list[Usage]:
        """The begrippen in use, the commonest first: all, those of one concept, or those that do or do not resolve.

        With `actors` the actors instead, as `WrittenBegrip` describes.
        """
        condition, values = _usage_condition(concept, resolved, actors)
        found = (self.current() if actors else self).rows(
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

    def usage_count(self, *, resolved: bool | None = None, actors: bool = False) -> int:
        """How many rows `usage` has."""
        condition, values = _usage_condition(None, resolved, actors)
        index = self.current() if actors else self
        return int(index.rows(f"SELECT count(*) FROM begrippen WHERE {condition}", *values)[0][0])

    def search(self, text: str = "", filters: Filters | None = None, offset: int = 0, limit: int = 20) -> Hits:
        """One page of the objects that have every word and pass the filters, and how many there are."""
        matches = self.matches(TextQuery.parse(text), filters or Filters())
        return Hits(self.hits(matches.ranked(_sql_integer(offset + limit))[_sql_integer(offset) :]), len(matches.ids))

    def matches(self, query: TextQuery, filters: Filters) -> Matches:
        index = self.current()
        return Matches(index.rows, query, index._vocabulary, filters)

    def hits(self, ranked: Sequence[tuple[int, float]]) -> list[SearchHit]:
        """The objects of `Matches.ranked`."""
        summaries = self.current()._summaries("id", [number for number, _ in ranked])
        return [SearchHit(summary, score) for summary, (_, score) in zip(summaries, ranked, strict=True)]

    def facets(self, matches: Matches) -> dict[str, list[Facet]]:
        """For each facet, how many of the matches have each value."""
        return self.current()._facet_counter.count(matches.ids)

    def texts(self, iri: Term) -> list[str]:
        """The values other than its naam by which search finds an object."""
        found = self.current().rows(
            "SELECT coalesce(written, other) FROM objects CROSS JOIN words ON words.rowid = id WHERE iri = ?", iri
        )
        return [value for (text,) in found for value in text.split(BETWEEN_VALUES)]

    def kenmerken(self, iris: Iterable[Term]) -> dict[Term, list[str]]:
        found: dict[Term, list[str]] = {}
        sql = f"SELECT iri, kenmerk FROM objects CROSS JOIN identificaties ON object = id WHERE iri {AMONG} ORDER BY 2"
        for iri, kenmerk in self.rows(sql, json.dumps(list(iris))):
            found.setdefault(iri, []).append(value_of(kenmerk))
        return found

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
        found = self.rows(_SUMMARIES.format(column=column), json.dumps(wanted), MDTO.beperkingGebruikType)
        return [_summary(*row) for row in found]


class _TemporaryIndex(ArchiveIndex):
    """A copy in a database without a name, which SQLite deletes when it is closed or the process ends."""

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect("", check_same_thread=False)
        with closing(connect_read_only(self._path)) as original:
            original.backup(connection)
        if self._upgrade:
            self._upgrade(connection)
        return connection


def open_index(snapshot: Snapshot, archive: str) -> ArchiveIndex:
    """An archive's index. Where the file is an older release's, search adds what it lacks to a copy."""

    def upgrade(connection: sqlite3.Connection) -> None:
        from mdto_graph.store.index.upgrade import upgrade_index

        upgrade_index(connection, snapshot, archive)

    return ArchiveIndex(snapshot.index_path(archive), upgrade)


def actor_condition(actors: bool) -> str:
    """SQL that keeps the rows of `begrippen` that are actors, or those that are not."""
    names = ", ".join(f"'{attribute}'" for attribute in actor_attributes())
    return f"+attribute {'IN' if actors else 'NOT IN'} ({names})"


def _summary(iri: Term, kind: int, naam: str, *rest: Any) -> Summary:
    values = (_value(*rest[0:2]), _value(*rest[2:4]), _value(*rest[4:6]))
    beperkingen = tuple(BegripValue(label, concept or None) for label, concept in sorted(json.loads(rest[10])))
    return Summary(iri, KINDS[kind], naam, *values, rest[6], rest[7], rest[8], rest[9], beperkingen)


def _value(label: str | None, concept: Term | None) -> BegripValue | None:
    return None if label is None else BegripValue(label, concept or None)


def _usage_condition(concept: Term | None, resolved: bool | None, actors: bool) -> tuple[str, tuple[Term, ...]]:
    if concept is not None:
        return f"concept = ? AND {actor_condition(actors)}", (concept,)
    linked = {None: "1", True: "+concept != ''", False: "concept = ''"}[resolved]
    return f"{linked} AND {actor_condition(actors)}", ()


def _sql_integer(number: int) -> int:
    """The number within what SQLite takes: a page number from a URL can be of any size."""
    return max(0, min(number, 2**40))
