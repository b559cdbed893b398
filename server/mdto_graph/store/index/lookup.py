"""The look-ups that an import does in the index of the archive that it adds to."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from mdto_graph.model.references import Key
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, Term
from mdto_graph.store.index.reader import ArchiveIndex, actor_condition
from mdto_graph.store.index.rows import PendingReference, WrittenBegrip
from mdto_graph.store.index.tables import KINDS, sort_key
from mdto_graph.store.index.writer import Link

_EACH = "json_each(?) AS wanted CROSS JOIN"


class StoredObject(NamedTuple):
    iri: Term
    kind: Term
    naam: str


class IndexLookup(ArchiveIndex):
    def stored(self, iris: Iterable[Term]) -> dict[Term, StoredObject]:
        """Those of these objects that the archive has."""
        found = self.rows(f"SELECT iri, kind, naam FROM {_EACH} objects ON iri = wanted.value", _as_json(iris))
        return {iri: StoredObject(iri, KINDS[kind], naam) for iri, kind, naam in found}

    def counts(self) -> dict[Term, int]:
        found = dict(self.rows("SELECT kind, count(*) FROM objects GROUP BY kind"))
        return {kind: found.get(number, 0) for number, kind in enumerate(KINDS)}

    def with_keys(self, keys: Iterable[Key]) -> dict[Key, list[StoredObject]]:
        """The objects that have each identificatie, the oldest first."""
        found: dict[Key, list[StoredObject]] = {}
        for kenmerk, bron, iri, kind, naam in self.rows(
            f"SELECT kenmerk, bron, iri, kind, naam FROM {_EACH} identificaties "
            "ON kenmerk = json_extract(wanted.value, '$[0]') AND bron = json_extract(wanted.value, '$[1]') "
            "CROSS JOIN objects ON objects.id = object ORDER BY object",
            _as_json(keys),
        ):
            found.setdefault((kenmerk, bron), []).append(StoredObject(iri, KINDS[kind], naam))
        return found

    def keys_of(self, iris: Iterable[Term]) -> list[tuple[Term, Key]]:
        found = self.rows(
            f"SELECT iri, kenmerk, bron FROM {_EACH} objects ON iri = wanted.value "
            "CROSS JOIN identificaties ON object = objects.id",
            _as_json(iris),
        )
        return [(iri, (kenmerk, bron)) for iri, kenmerk, bron in found]

    def named(self, naam: str, kind: Term, limit: int) -> list[Term]:
        sql = "SELECT iri FROM objects WHERE sort = ? AND naam = ? AND kind = ? LIMIT ?"
        return [iri for (iri,) in self.rows(sql, sort_key(naam), naam, KINDS.index(kind), limit)]

    def begrippen(self, *, actors: bool = False) -> list[WrittenBegrip]:
        """Each way in which a begrip is written, or with `actors` an actor."""
        columns = "label, code, list_name, list_kenmerk, attribute, concept"
        found = self.rows(f"SELECT DISTINCT {columns} FROM begrippen WHERE {actor_condition(actors)}")
        return [WrittenBegrip(*row) for row in found]

    def pending(self, wanted: Iterable[str]) -> list[PendingReference]:
        """The unresolved references to any of these identificaties, names or IRIs."""
        found = self.rows(
            f"SELECT holder, attribute, p.value, p.wanted FROM {_EACH} pending AS p ON p.wanted = wanted.value",
            _as_json(wanted),
        )
        return [
            PendingReference(holder, schema().attributes[MDTO[name]], value, want)
            for holder, name, value, want in found
        ]

    def links_from(self, sources: Iterable[Term], attribute: Term) -> list[Link]:
        return self._links("source", "target", sources, attribute)

    def links_to(self, targets: Iterable[Term], attribute: Term) -> list[Link]:
        return self._links("target", "source", targets, attribute)

    def stating(self, sources: Iterable[Term], attribute: Attribute) -> set[Term]:
        """Those of the sources that gave the attribute a value, resolved or not."""
        found = self.rows(
            "SELECT iri FROM json_each(?1) AS wanted CROSS JOIN objects AS o ON iri = wanted.value "
            "WHERE EXISTS (SELECT 1 FROM links WHERE source = o.id AND attribute = ?2) "
            "OR EXISTS (SELECT 1 FROM pending WHERE holder = iri AND attribute = ?2)",
            *(_as_json(sources), attribute.name),
        )
        return {iri for (iri,) in found}

    def _links(self, near: str, far: str, ends: Iterable[Term], term: Term) -> list[Link]:
        attribute = schema().attributes[term]
        found = self.rows(
            f"SELECT s.iri, t.iri FROM {_EACH} objects AS {near[0]} ON {near[0]}.iri = wanted.value "
            f"CROSS JOIN links ON {near} = {near[0]}.id AND attribute = ? "
            f"CROSS JOIN objects AS {far[0]} ON {far[0]}.id = {far}",
            *(_as_json(ends), attribute.name),
        )
        return [Link(source, attribute, target) for source, target in found]


def _as_json(values: Iterable[object]) -> str:
    return json.dumps(list(dict.fromkeys(values)))
