"""What an archive remembers of its withdrawn objects, so that no delivery brings them back: hashes, and no text."""

import json
from collections.abc import Collection, Iterable
from hashlib import blake2b
from typing import NamedTuple

from mdto_graph.catalog.archives import records
from mdto_graph.model.references import Key
from mdto_graph.model.terms import Term, value_of
from mdto_graph.store.protocols import Snapshot, Transaction

_NO_KEY = ('""', '""')


class Identity(NamedTuple):
    """How an object is known."""

    iri: Term | None  # None for one that is only referred to
    naam: str
    keys: list[Key]


class _Entry(NamedTuple):
    """One withdrawal."""

    handles: list[str]  # of the IRI and the kenmerken by which it is taken back
    objects: int
    hashes: list[str]


class WithdrawnObjects:
    def __init__(self, snapshot: Snapshot, archive: str) -> None:
        self._iris, self._archive = snapshot.iris, archive
        self._document = records.document_name(archive, records.WITHDRAWN)
        self._entries = [_Entry(*entry) for entry in json.loads(records.salvage(snapshot, self._document) or b"[]")]
        self._hashes = {one for entry in self._entries for one in entry.hashes}

    def __bool__(self) -> bool:
        return bool(self._entries)

    @property
    def count(self) -> int:
        return sum(entry.objects for entry in self._entries)

    def has_iri(self, iri: Term) -> bool:
        return self._of_iri(iri) in self._hashes

    def has_key(self, key: Key) -> bool:
        return self._of_key(key) in self._hashes

    def has_naam(self, naam: str) -> bool:
        return self._hash("naam", naam) in self._hashes

    def has_object(self, node: Term, naam: str, keys: Collection[Key]) -> bool:
        by_key = (self.has_key(key) or self._of_key(key, naam) in self._hashes for key in keys or [_NO_KEY])
        return self.has_iri(node) or any(by_key)

    def add(self, objects: list[Identity], shared: Collection[Key]) -> None:
        """The first object is the one that was asked for. A key that others have too only counts with the naam."""
        hashes: set[str] = set()
        for iri, naam, keys in objects:
            hashes.update(self._of_key(key, naam) if key in shared else self._of_key(key) for key in keys)
            hashes.update([self._hash("naam", naam)], [] if keys else [self._of_key(_NO_KEY, naam)])
            hashes.update([self._of_iri(iri)] if iri else ())
        handles = self._handles(objects[0].iri, (value_of(kenmerk) for kenmerk, _ in objects[0].keys))
        self._entries.append(_Entry(sorted(handles), len(objects), sorted(hashes)))
        self._hashes |= hashes

    def knows(self, iri: Term, kenmerk: str) -> bool:
        """Whether an object with this IRI or kenmerk was withdrawn, by itself and not as a part."""
        handles = self._handles(iri, [kenmerk])
        return any(handles.intersection(entry.handles) for entry in self._entries)

    def remove(self, iri: Term, kenmerk: str) -> None:
        handles = self._handles(iri, [kenmerk])
        self._entries = [entry for entry in self._entries if handles.isdisjoint(entry.handles)]
        self._hashes = {one for entry in self._entries for one in entry.hashes}

    def save(self, transaction: Transaction) -> None:
        transaction.put_document(self._document, json.dumps(self._entries).encode() if self._entries else None)

    def _handles(self, iri: Term | None, kenmerken: Iterable[str]) -> set[str]:
        return {*(self._hash("kenmerk", kenmerk) for kenmerk in kenmerken), *([self._of_iri(iri)] if iri else ())}

    def _of_iri(self, iri: Term) -> str:
        return self._hash("iri", self._iris.path(iri) or iri)  # The base URL may change.

    def _of_key(self, key: Key, *naam: str) -> str:
        return self._hash("key", *(value_of(part).strip() for part in key), *naam)

    def _hash(self, *parts: str) -> str:
        return blake2b(json.dumps([self._archive, *parts]).encode(), digest_size=12).hexdigest()
