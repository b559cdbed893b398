"""The manifest: the list of what one state of a store holds. Both kinds of store and a backup file have one.

Format 1 has no checksums. Format 2 adds one for the manifest itself, and one for each file of a data folder.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from mdto_graph.errors import StoreError, UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris, check_name
from mdto_graph.model.terms import Term, iri
from mdto_graph.settings import Settings
from mdto_graph.store.damage import damaged
from mdto_graph.store.protocols import StoreIdentity

FORMAT = 2
MANIFEST = "manifest.json"
NO_DATA = Text(
    "{place} bevat nog geen gegevens: importeer eerst iets.", "{place} holds no data yet: import some first."
)

_FORMAT_1 = {"format", "base_url", "closed", "graphs", "documents", "indexes", "quirks"}
_DEVICES = {"con", "prn", "aux", "nul", *(f"{port}{number}" for port in ("com", "lpt") for number in range(10))}
_ALTERED = Text("het manifest klopt niet met zijn controlegetal", "the manifest does not match its checksum")
_INCOMPLETE = Text("het manifest is onvolledig", "the manifest is incomplete")
_NO_VERSION = Text("de versie van het formaat is niet te lezen", "the format version cannot be read")
_NEWER = Text(
    "{place} heeft formaat {found}, van een nieuwere mdto-graph; deze leest tot en met formaat {known}. "
    "Werk mdto-graph bij.",
    "{place} has format {found}, from a newer mdto-graph; this one reads up to format {known}. "
    "Upgrade mdto-graph to use it.",
)
_OTHER_BASE = Text(
    "{place} heeft de basis-URL {stored}, niet {asked}. Laat --base-url weg, of verhuis de gegevens met "
    "`mdto-graph rebase {asked}`.",
    "{place} has the base URL {stored}, not {asked}. Leave out --base-url, or move the data with "
    "`mdto-graph rebase {asked}`.",
)
_NOT_CLOSED = Text(
    "{place} is niet als besloten aangemaakt. Gebruik --closed met een nieuwe gegevensmap, of maak een back-up en zet "
    "die terug met --closed.",
    "{place} was not created as closed. Use --closed with a new data folder, or make a backup and restore that with "
    "--closed.",
)


@dataclass
class Manifest:
    identity: StoreIdentity
    graphs: dict[Term, bool] = field(default_factory=dict)  # graph: whether it is part of the default graph
    documents: dict[str, str] = field(default_factory=dict)  # name: digest of the content
    indexes: dict[str, str] = field(default_factory=dict)  # archive: revision of its index
    quirks: list[str] = field(default_factory=list)  # what had to be worked around in an external store
    files: dict[str, str] = field(default_factory=dict)  # path in a generation: checksum; format 1 left none

    def copy(self) -> "Manifest":
        return replace(
            self,
            graphs=dict(self.graphs),
            documents=dict(self.documents),
            indexes=dict(self.indexes),
            files=dict(self.files),
        )

    def to_json(self) -> str:
        fields = {
            "format": FORMAT,
            "base_url": self.identity.iris.base,
            "closed": self.identity.closed,
            "graphs": {graph[1:-1]: union for graph, union in self.graphs.items()},
            "documents": self.documents,
            "indexes": self.indexes,
            "quirks": self.quirks,
            "files": self.files,
        }
        return json.dumps(fields | {"checksum": _checksum(fields)}, indent=1, sort_keys=True)

    @classmethod
    def from_json(cls, text: str | bytes, place: Text) -> "Manifest":
        fields = read_versioned(text, place)
        if fields["format"] > 1 and fields.get("checksum") != _checksum(fields):
            raise damaged(place, _ALTERED)
        if fields["format"] == 1 and not _FORMAT_1.issuperset(fields):
            raise damaged(place, _ALTERED)
        try:
            return cls(
                StoreIdentity(Iris.under(fields["base_url"]), bool(fields["closed"])),
                {iri(graph): bool(union) for graph, union in fields["graphs"].items()},
                {name: bytes.fromhex(key).hex() for name, key in fields["documents"].items()},  # They name files.
                {check_name(name, "an archive"): revision for name, revision in fields["indexes"].items()},
                list(fields.get("quirks", ())),
                {_inside(name): checksum for name, checksum in fields.get("files", {}).items()},
            )
        except (AttributeError, KeyError, TypeError, ValueError, UsageError) as error:
            raise damaged(place, _INCOMPLETE) from error


class ManifestSnapshot:
    """The part of a snapshot that needs only its manifest."""

    def __init__(self, manifest: Manifest, version: str, label: Text) -> None:
        self.manifest = manifest
        self.version = version
        self.label = label
        self.iris, self.closed = manifest.identity
        self.graphs = manifest.graphs
        self.indexed = manifest.indexes.keys()

    def documents(self, prefix: str) -> list[str]:
        return sorted(name for name in self.manifest.documents if name.startswith(prefix))

    def derived_names(self, prefix: str) -> list[str]:
        return sorted(name for name in self.manifest.files if name.startswith(prefix))

    def derived_file(self, name: str) -> Path:
        raise KeyError(name)  # Only a data folder has any.

    def _verified(self, name: str, content: bytes) -> bytes:
        if digest(content) != self.manifest.documents[name]:
            raise damaged(self.label, altered(name))
        return content


def altered(name: str) -> Text:
    return Text("{name} is niet zoals het is opgeslagen", "{name} is not as it was stored").format(name=name)


def missing(name: str) -> Text:
    return Text("{name} ontbreekt", "{name} is missing").format(name=name)


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()


def file_stem(archive: str) -> str:
    """An archive's name as the start of a file name. Windows takes `con.sqlite` and its like for a device."""
    return f"_{archive}" if check_name(archive, "an archive") in _DEVICES else archive


def read_versioned(text: str | bytes, place: Text) -> dict[str, Any]:
    """Parse a JSON object with a `format` that this release knows. Nothing else in a newer one can be relied on."""
    try:
        fields: dict[str, Any] = json.loads(text)
        known = fields["format"] in range(1, FORMAT + 1)
        newer = fields["format"] > FORMAT and fields.get("checksum") != _checksum(fields | {"format": FORMAT})
    except (KeyError, TypeError, ValueError) as error:
        raise damaged(place, _NO_VERSION) from error
    if newer:
        raise StoreError(_NEWER.format(place=place, found=fields["format"], known=FORMAT))
    if not known:
        raise damaged(place, _NO_VERSION)
    return fields


def new_identity(settings: Settings) -> StoreIdentity:
    return StoreIdentity(Iris.under(settings.base_url), settings.closed)


def check_identity(stored: StoreIdentity, settings: Settings, place: Text) -> None:
    """Refuse a base URL or `--closed` that differs from what the store was created with."""
    if settings.base_url and (asked := Iris.under(settings.base_url)) != stored.iris:
        raise UsageError(_OTHER_BASE.format(place=place, stored=stored.iris.base, asked=asked.base))
    if settings.closed and not stored.closed:
        raise UsageError(_NOT_CLOSED.format(place=place))


def _checksum(fields: Mapping[str, Any]) -> str:
    content = {name: value for name, value in fields.items() if name != "checksum"}
    return digest(json.dumps(content, sort_keys=True).encode())


def _inside(name: str) -> str:
    """A backup comes from outside, and must not name a file beyond its own folder."""
    folder, file = name.split("/")
    if not folder.isalpha() or file.startswith(".") or not set(file).isdisjoint("\\:"):
        raise ValueError(name)
    return name
