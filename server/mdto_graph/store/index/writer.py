"""Writes an archive's index. All that is in it follows from the archive's graph."""

import json
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import is_mutual, keys_of_objects, meanings, record_kinds
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, Term, Triple
from mdto_graph.store.index import rows as index_rows
from mdto_graph.store.index.dutch import fold
from mdto_graph.store.index.rows import PendingReference, WrittenBegrip
from mdto_graph.store.index.tables import (
    AMONG,
    BETWEEN_VALUES,
    INDEXES,
    KINDS,
    ROOT,
    TABLES,
    VERSION,
    facet_tokens,
    has_current_version,
    sort_key,
    store_errors,
    year_tokens,
)
from mdto_graph.store.index.vocabulary import distinct_words

_OUTDATED = Text(
    "De index {path} is van een andere versie. `mdto-graph check --repair` maakt hem opnieuw.",
    "The index {path} is of another release. `mdto-graph check --repair` rebuilds it.",
)
_UPWARD = "('isOnderdeelVan', 'isRepresentatieVan')"
_SAME_BEGRIP = "label = ? AND code = ? AND list_name = ? AND list_kenmerk = ? AND attribute = ? AND concept = ?"


class Link(NamedTuple):
    """A stated link that has an inverse."""

    source: Term
    attribute: Attribute
    target: Term


def build_index(path: Path, triples: Iterable[Triple], iris: Iris, kinds: Mapping[Term, Term] | None = None) -> None:
    """Write the index of a whole archive, from its triples as they are stored. `kinds` is their `record_kinds`."""
    graph = triples if isinstance(triples, Graph) else Graph(triples)
    kinds = record_kinds(graph) if kinds is None else kinds
    path.unlink(missing_ok=True)
    with writing_index(path) as index:
        index.describe(graph, kinds)
        index.add_links(stated_links(graph, None, kinds, iris))
        index.add_pending(index_rows.pending(graph, None, kinds, iris))


def compact_index(path: Path) -> None:
    """Rewrite the file, so that nothing that was removed from it can still be read in it."""
    with store_errors(path), closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; "
            "INSERT INTO words (words) VALUES ('rebuild'); INSERT INTO words (words) VALUES ('optimize'); VACUUM"
        )


def stated_links(graph: Graph, sources: Collection[Term] | None, kinds: Mapping[Term, Term], iris: Iris) -> list[Link]:
    """The links with an inverse that these sources state; with None, that any object states."""
    return [
        Link(source, attribute, target)
        for attribute in schema().link_attributes
        if attribute.inverse
        for source, _, target in meanings(graph, attribute, iris)
        if (sources is None or source in sources) and is_mutual(attribute, kinds.get(source), kinds.get(target))
    ]


@contextmanager
def writing_index(path: Path) -> Iterator["IndexWriter"]:
    """Open an index to change it. It must be current, or not exist yet."""
    fresh = not path.exists()
    with store_errors(path), closing(sqlite3.connect(path)) as connection:
        if not fresh and not has_current_version(connection):
            raise StoreError(_OUTDATED.format(path=path))
        with changing(connection, fresh) as writer:
            yield writer


@contextmanager
def changing(connection: sqlite3.Connection, fresh: bool) -> Iterator["IndexWriter"]:
    """A writer on an open database, which is committed at the end."""
    # The file is private until the store's transaction ends, so it needs no journal of its own.
    for pragma in ("journal_mode = OFF", "synchronous = OFF", "temp_store = MEMORY", "cache_size = -64000"):
        connection.execute(f"PRAGMA {pragma}")
    if fresh:
        connection.executescript(f"{TABLES} PRAGMA user_version = {VERSION};")
    writer = IndexWriter(connection, fresh)
    yield writer
    writer.finish()
    connection.commit()


class IndexWriter:
    """Changes the rows of one index. The tree, the counts and the vocabulary follow in `finish`."""

    def __init__(self, connection: sqlite3.Connection, fresh: bool) -> None:
        self._sql = connection
        self._fresh = fresh
        self._ids: dict[Term, int] = {}
        self._begrippen: dict[WrittenBegrip, int] = {}
        self._moved: set[int] = set()  # objects whose place in the tree may have changed
        self._dropped_words: set[str] = set()  # these may no longer occur

    def describe(self, graph: Graph, kinds: Mapping[Term, Term]) -> None:
        """Add or update these objects, each given with its class. Their links are left as they are."""
        self._forget(list(self._known(kinds).values()))
        last = self._sql.execute("SELECT coalesce(max(id), 0) FROM objects").fetchone()[0]
        self._ids.update((node, last + n) for n, node in enumerate([k for k in kinds if k not in self._ids], 1))
        ids = {node: self._ids[node] for node in kinds}
        self._moved.update(ids.values())

        used, begrippen = self.add_uses(graph, ids, index_rows.begrip_paths())
        niveau, waardering, formaat = used[MDTO.aggregatieniveau], used[MDTO.waardering], used[MDTO.bestandsformaat]
        years, other = index_rows.years(graph, ids), index_rows.searched(graph, ids, index_rows.searched_paths())
        names = {node: graph.string(node, MDTO.naam) or "" for node in ids}

        def facets(node: Term) -> list[str]:
            period = year_tokens(*years[node]) if node in years else ()
            return [*facet_tokens([KINDS.index(kinds[node])], begrippen.get(node, ())), *period]

        self._sql.executemany(
            "INSERT OR REPLACE INTO objects VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                (
                    *(ids[node], node, KINDS.index(kinds[node]), naam, sort_key(naam)),
                    *(niveau.get(node), waardering.get(node), formaat.get(node)),
                    *years.get(node, (None, None)),
                )
                for node, naam in names.items()
            ),
        )
        self.add_words([(ids[node], naam, other[node], facets(node)) for node, naam in names.items()])
        self._sql.executemany(
            "INSERT OR IGNORE INTO identificaties VALUES (?, ?, ?)",
            ((*key, ids[node]) for node, key in keys_of_objects(graph) if node in ids),
        )
        self._count_years(Counter(first for first, _ in years.values()).items())

    def remove(self, objects: Collection[Term]) -> None:
        """Remove objects, with their links in both directions. `compact_index` takes them off the disk."""
        ids = list(self._known(objects).values())
        numbers, iris = json.dumps(ids), json.dumps(list(objects))
        self._forget(ids)
        self._moved.update(ids)
        for near, far in (("source", "target"), ("target", "source")):
            self._moved.update(end for (end,) in self._rows(f"SELECT {far} FROM links WHERE {near} {AMONG}", numbers))
            self._rows(f"DELETE FROM links WHERE {near} {AMONG}", numbers)
        self._rows(f"DELETE FROM objects WHERE id {AMONG}", numbers)
        self._rows(f"DELETE FROM pending WHERE holder {AMONG} OR wanted {AMONG}", iris, iris)
        for node in objects:
            self._ids.pop(node, None)

    def drop_links(self, holders: Collection[Term]) -> list[Link]:
        """Forget the references that these objects or data groups stated. Returns their links."""
        numbers = json.dumps(list(self._known(holders).values()))
        found = self._sql.execute(
            "SELECT s.iri, attribute, t.iri, s.id, t.id FROM links CROSS JOIN objects AS s ON s.id = source "
            f"CROSS JOIN objects AS t ON t.id = target WHERE source {AMONG}",
            (numbers,),
        ).fetchall()
        self._moved.update(number for row in found for number in row[3:])
        self._sql.execute(f"DELETE FROM links WHERE source {AMONG}", (numbers,))
        self._sql.executemany("DELETE FROM pending WHERE holder = ?", ((holder,) for holder in holders))
        return [Link(source, schema().attributes[MDTO[name]], target) for source, name, target, _, _ in found]

    def add_links(self, links: Collection[Link]) -> None:
        ids = self._known({end for link in links for end in (link.source, link.target)})
        self._moved.update(ids.values())
        self._sql.executemany(
            "INSERT OR IGNORE INTO links VALUES (?, ?, ?)",
            ((ids[source], attribute.name, ids[target]) for source, attribute, target in links),
        )

    def has_link(self, link: Link) -> bool:
        ids = self._known((link.source, link.target))
        sql = "SELECT 1 FROM links WHERE source = ? AND attribute = ? AND target = ?"
        return bool(self._rows(sql, ids.get(link.source), link.attribute.name, ids.get(link.target)))

    def sources(self, attribute: Attribute, target: Term) -> list[Term]:
        """The objects that state this link to the target."""
        sql = "SELECT iri FROM links CROSS JOIN objects ON id = source WHERE target = ? AND attribute = ?"
        return [iri for (iri,) in self._rows(sql, self._known((target,)).get(target), attribute.name)]

    def add_pending(self, references: Iterable[PendingReference]) -> None:
        self._sql.executemany(
            "INSERT OR REPLACE INTO pending VALUES (?, ?, ?, ?)",
            ((holder, attribute.name, value, wanted) for holder, attribute, value, wanted in references),
        )

    def drop_pending(self, references: Iterable[PendingReference]) -> None:
        self._sql.executemany(
            "DELETE FROM pending WHERE holder = ? AND attribute = ? AND value = ?",
            ((holder, attribute.name, value) for holder, attribute, value, _ in references),
        )

    def relink(self, begrip: WrittenBegrip, concept: Term) -> None:
        """Note that a begrip now means another concept, or with "" none."""
        self._sql.execute(f"UPDATE begrippen SET concept = ? WHERE {_SAME_BEGRIP}", (concept, *begrip))

    def finish(self) -> None:
        self._sql.execute("DELETE FROM begrippen WHERE objects = 0")
        self._sql.execute("DELETE FROM years WHERE objects = 0")
        for statement in INDEXES:
            self._sql.execute(statement)
        if self._fresh:
            self._sql.execute("INSERT INTO words (words) VALUES ('optimize')")  # one segment is quickest to search
        self._sql.executemany(
            "DELETE FROM vocabulary WHERE word = ? AND NOT EXISTS (SELECT 1 FROM words WHERE words MATCH ?)",
            ((word, f'"{word}"') for word in self._dropped_words),
        )
        self._update_tree(json.dumps(sorted(self._moved)))

    def _rows(self, sql: str, *values: object) -> list[Any]:
        return self._sql.execute(sql, values).fetchall()

    def _known(self, nodes: Collection[Term]) -> dict[Term, int]:
        if not self._fresh and (unknown := [node for node in nodes if node not in self._ids]):
            self._ids.update(self._rows(f"SELECT iri, id FROM objects WHERE iri {AMONG}", json.dumps(unknown)))
        return {node: self._ids[node] for node in nodes if node in self._ids}

    def _forget(self, ids: list[int]) -> None:
        numbers = json.dumps(ids)
        self._count_uses(self._rows(f"SELECT begrip, -count(*) FROM uses WHERE object {AMONG} GROUP BY 1", numbers))
        dated = f"SELECT first_year, -count(*) FROM objects WHERE id {AMONG} AND first_year NOT NULL GROUP BY 1"
        self._count_years(self._rows(dated, numbers))
        texts = self._rows(f"SELECT naam || ' ' || other FROM words WHERE rowid {AMONG}", numbers)
        self._dropped_words |= distinct_words(text for (text,) in texts)
        for table, column in (("uses", "object"), ("identificaties", "object"), ("words", "rowid")):
            self._sql.execute(f"DELETE FROM {table} WHERE {column} {AMONG}", (numbers,))

    def add_words(self, objects: Iterable[tuple[int, str, list[str], list[str]]]) -> None:
        """Index the text of objects, each given as its id, naam, other texts and facet tokens."""
        texts = [
            (number, naam, BETWEEN_VALUES.join(other), " ".join(tokens)) for number, naam, other, tokens in objects
        ]
        self._sql.executemany(
            "INSERT INTO words (rowid, naam, other, written, facets) VALUES (?, ?, ?, ?, ?)",
            ((number, fold(naam), *_with_folded(other), facets) for number, naam, other, facets in texts),
        )
        words = distinct_words(text for row in texts for text in row[1:3])
        self._rows("INSERT OR IGNORE INTO vocabulary SELECT value FROM json_each(?)", json.dumps(sorted(words)))

    def add_uses(
        self, graph: Graph, ids: Mapping[Term, int], paths: list[index_rows.Path]
    ) -> tuple[dict[Term, dict[Term, int]], dict[Term, list[int]]]:
        """Record the begrippen and actors. Returns their rows: one by attribute and object, and all by object."""
        by_object: dict[Term, list[int]] = {}
        users: dict[int, set[int]] = {}
        by_attribute: dict[Term, dict[Term, int]] = {}
        for path in paths:
            pairs = index_rows.follow(graph, ids, path)
            nodes = dict.fromkeys(node for _, node in pairs)
            rows = {
                node: self._begrip(begrip) for node in nodes if (begrip := index_rows.written(graph, node, path[-1]))
            }
            used = [(user, rows[node]) for user, node in pairs if node in rows]
            by_attribute[path[-1]] = dict(used)
            for user, row in used:
                users.setdefault(row, set()).add(ids[user])
                by_object.setdefault(user, []).append(row)
        for row, objects in sorted(users.items()):
            self._sql.execute("INSERT INTO uses SELECT ?, value FROM json_each(?)", (row, json.dumps(sorted(objects))))
        self._count_uses((row, len(objects)) for row, objects in users.items())
        return by_attribute, by_object

    def _begrip(self, begrip: WrittenBegrip) -> int:
        if begrip not in self._begrippen:
            found = [] if self._fresh else self._rows(f"SELECT id FROM begrippen WHERE {_SAME_BEGRIP}", *begrip)
            insert = "INSERT INTO begrippen VALUES (NULL, ?, ?, ?, ?, ?, ?, 0)"
            self._begrippen[begrip] = found[0][0] if found else self._sql.execute(insert, begrip).lastrowid or 0
        return self._begrippen[begrip]

    def _count_uses(self, changes: Iterable[tuple[int, int]]) -> None:
        self._sql.executemany("UPDATE begrippen SET objects = objects + ? WHERE id = ?", (c[::-1] for c in changes))

    def _count_years(self, changes: Iterable[tuple[int, int]]) -> None:
        self._sql.executemany(
            "INSERT INTO years VALUES (?, ?) ON CONFLICT (year) DO UPDATE SET objects = objects + excluded.objects",
            changes,
        )

    def _update_tree(self, moved: str) -> None:
        parents = f"SELECT DISTINCT parent FROM tree WHERE child {AMONG}"
        changed = self._rows(parents, moved)
        self._rows(f"DELETE FROM tree WHERE child {AMONG}", moved)
        for child, parent, condition in (("source", "target", "IN"), ("target", "source", "NOT IN")):
            self._rows(
                f"INSERT OR IGNORE INTO tree SELECT {parent}, kind, sort, id FROM objects "
                f"CROSS JOIN links ON {child} = id WHERE id {AMONG} AND +attribute {condition} {_UPWARD}",
                moved,
            )
        self._rows(
            f"INSERT INTO tree SELECT ?, kind, sort, id FROM objects WHERE id {AMONG} "
            "AND NOT EXISTS (SELECT 1 FROM tree WHERE child = id)",
            *(ROOT, moved),
        )
        resized = json.dumps([parent for (parent,) in changed + self._rows(parents, moved)])
        self._rows(f"DELETE FROM sizes WHERE parent {AMONG}", resized)
        self._rows(
            f"INSERT INTO sizes SELECT parent, sum(kind = 0), sum(kind = 1) FROM tree WHERE parent {AMONG} GROUP BY 1",
            resized,
        )


def _with_folded(text: str) -> tuple[str, str | None]:
    """The text to index, and the text to show if that differs. SQLite folds the case of ASCII by itself."""
    return (text, None) if text.replace(BETWEEN_VALUES, " ").isascii() else (fold(text), text)
