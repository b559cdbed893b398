"""What one state of a store holds. Both kinds of store and a backup file write it down the same way."""

import json
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from mdto_graph.errors import StoreError, UsageError
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, iri
from mdto_graph.settings import Settings
from mdto_graph.store.protocols import StoreIdentity

FORMAT = 1
MANIFEST = "manifest.json"


@dataclass
class Manifest:
    identity: StoreIdentity
    graphs: dict[Term, bool] = field(default_factory=dict)  # graph: whether it is part of the default graph
    documents: dict[str, str] = field(default_factory=dict)  # name: digest of the content
    indexes: dict[str, str] = field(default_factory=dict)  # archive: revision of its index
    quirks: list[str] = field(default_factory=list)  # what had to be worked around in an external store

    def copy(self) -> "Manifest":
        return Manifest(self.identity, dict(self.graphs), dict(self.documents), dict(self.indexes), self.quirks)

    def to_json(self) -> str:
        fields = {
            "format": FORMAT,
            "base_url": self.identity.iris.base,
            "closed": self.identity.closed,
            "graphs": {graph[1:-1]: union for graph, union in self.graphs.items()},
            "documents": self.documents,
            "indexes": self.indexes,
            "quirks": self.quirks,
        }
        return json.dumps(fields, indent=1, sort_keys=True)

    @classmethod
    def from_json(cls, text: str | bytes, place: object) -> "Manifest":
        fields = read_versioned(text, place)
        try:
            return cls(
                StoreIdentity(Iris.under(fields["base_url"]), bool(fields["closed"])),
                {iri(graph): bool(union) for graph, union in fields["graphs"].items()},
                {name: bytes.fromhex(key).hex() for name, key in fields["documents"].items()},  # They name files.
                dict(fields["indexes"]),
                list(fields.get("quirks", ())),
            )
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise damaged(place, "its manifest is incomplete") from error


class ManifestSnapshot:
    """The part of a snapshot that its manifest answers."""

    def __init__(self, manifest: Manifest, version: str) -> None:
        self.manifest = manifest
        self.version = version
        self.iris, self.closed = manifest.identity
        self.graphs = manifest.graphs
        self.indexed = manifest.indexes.keys()

    def documents(self, prefix: str) -> list[str]:
        return sorted(name for name in self.manifest.documents if name.startswith(prefix))


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def read_versioned(text: str | bytes, place: object) -> dict[str, Any]:
    """A JSON object with a `format` that this release knows. Nothing else in a newer one can be relied on."""
    try:
        fields: dict[str, Any] = json.loads(text)
        newer = fields["format"] > FORMAT
    except (KeyError, TypeError, ValueError) as error:
        raise damaged(place, "its format version cannot be read") from error
    if newer:
        raise StoreError(
            f"{place} has format {fields['format']}, from a newer mdto-graph; this one reads up to format {FORMAT}. "
            "Upgrade mdto-graph to use it."
        )
    return fields


def damaged(place: object, cause: object) -> StoreError:
    return StoreError(f"{place} is damaged: {cause}. Restore a backup to a new place with `mdto-graph restore`.")


def new_identity(settings: Settings) -> StoreIdentity:
    return StoreIdentity(Iris.under(settings.base_url), settings.closed)


def check_identity(stored: StoreIdentity, settings: Settings, place: object) -> None:
    """Refuse settings that only count when a store is created, if they ask for something else than it is."""
    if settings.base_url and (asked := Iris.under(settings.base_url)) != stored.iris:
        raise UsageError(
            f"{place} has the base URL {stored.iris.base}, not {asked.base}. Leave out --base-url, "
            f"or move the data with `mdto-graph rebase {asked.base}`."
        )
    if settings.closed and not stored.closed:
        raise UsageError(
            f"{place} was not created as closed. Use --closed with a new data folder, "
            "or make a backup and restore that with --closed."
        )
