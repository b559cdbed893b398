"""Reading all that a store holds, and listing what is damaged."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from mdto_graph.catalog import shipped_graphs
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.integrity.counts import require_complete, stored_kinds
from mdto_graph.catalog.lists import storage
from mdto_graph.errors import StoreError
from mdto_graph.formats.delivery import Progress
from mdto_graph.i18n import Text
from mdto_graph.model.terms import MDTO, value_of
from mdto_graph.store.damage import Damage, DamagedError, damaged
from mdto_graph.store.embedded.snapshot import Generation, index_name
from mdto_graph.store.embedded.verification import damaged_files, read_every_block
from mdto_graph.store.index.tables import connect_read_only
from mdto_graph.store.manifest import altered, missing
from mdto_graph.store.protocols import Snapshot
from mdto_graph.store.remote.snapshot import Revision

_DOCUMENTS = Text("Documenten nalezen", "Verifying documents")
_COUNTING = Text("Archieven natellen", "Counting archives")
_NOT_IN_UNION = Text("de standaardgraaf mist triples van {graph}", "the default graph lacks triples of {graph}")


def find_damage(view: View, progress: Progress, *, counting: bool = True) -> list[Damage]:
    """Without `counting`, graphs whose files have the right checksums are taken to hold what they did."""
    snapshot = view.snapshot
    found = [*_documents(snapshot, progress), *(error.as_damage(name) for name, error in view.damaged.items())]
    found += _missing_reports(view)
    if isinstance(snapshot, Generation):
        found += damaged_files(snapshot, progress)
        counting = counting or not snapshot.has_checksums
    if not any(damage.archive is None and not damage.repairable for damage in found):
        found += _attempt(partial(_require_lists, view)) or _graphs(view, progress, counting)
    return list(dict.fromkeys(found))


def is_derived(document: str) -> bool:
    """Whether a document can be dropped, as it is made again when it is needed."""
    return document in (shipped_graphs.FINGERPRINTS, "links-version") or document.endswith(
        (".digest1.json", "/index.jsonl")
    )


def _attempt(read: Callable[[], object], archive: str | None = None) -> list[Damage]:
    try:
        read()
    except DamagedError as error:
        return [error.as_damage(archive)]
    return []


def _documents(snapshot: Snapshot, progress: Progress) -> Iterator[Damage]:
    names = snapshot.documents("")
    for done, name in enumerate(names):
        progress(_DOCUMENTS, done, len(names))
        try:
            snapshot.document(name)
        except DamagedError as error:
            archive = name.split("/")[1] if name.startswith("archives/") else None
            yield Damage(error.cause or missing(name), archive, is_derived(name))


def _missing_reports(view: View) -> Iterator[Damage]:
    documents = set(view.snapshot.documents(""))
    for name, archive in view.archives.items():
        reports = (records.report_name(name, number) for number in archive.reports)
        yield from (Damage(missing(report), name) for report in reports if report not in documents)


def _require_lists(view: View) -> None:
    """A manifest without a checksum can have lost the name of a list's document."""
    documents, stored = set(view.snapshot.documents("lists/")), storage.stored_names(view.snapshot)
    if any(name.endswith(".jsonl") and name.split("/")[1] not in stored for name in documents):
        raise damaged(view.snapshot.label, missing("lists/lists.json"))
    for name in stored:
        for number in range(1, len(view.registry.lists[name].versions) + 1):
            if (version := f"lists/{name}/{number}.jsonl") not in documents:
                raise damaged(view.snapshot.label, missing(version))


def _graphs(view: View, progress: Progress, counting: bool) -> Iterator[Damage]:
    snapshot = view.snapshot
    if isinstance(snapshot, Generation) and not snapshot.has_checksums:
        if found := _attempt(partial(read_every_block, snapshot, progress)):
            yield from found
            return
    elif isinstance(snapshot, Revision):
        yield from _external_graphs(view, snapshot)
    for done, name in enumerate(view.archives if counting else ()):
        progress(_COUNTING, done, len(view.archives))
        yield from _attempt(partial(require_complete, view, name), name) or _index_without_checksum(snapshot, name)


def _external_graphs(view: View, revision: Revision) -> Iterator[Damage]:
    archives = set(map(view.iris.archive, view.archives))
    for graph, in_union in revision.graphs.items():
        if graph not in archives and not any(revision.match(None, None, None, graph)):
            yield Damage(missing(graph))
        elif in_union and not revision.is_in_default_graph(graph):
            yield Damage(_NOT_IN_UNION.format(graph=graph))


def _index_without_checksum(snapshot: Snapshot, archive: str) -> list[Damage]:
    """Format 1 and the cache beside an external store have no checksums: compare the index with the graph."""
    if isinstance(snapshot, Generation) and index_name(archive) in snapshot.manifest.files:
        return []
    path = snapshot.index_file(archive) if isinstance(snapshot, Generation) else snapshot.index_path(archive)
    try:
        agrees = _agrees_with_graph(path, snapshot, archive)
    except (sqlite3.Error, StoreError, ValueError):
        agrees = False
    return [] if agrees else [Damage(altered(index_name(archive)), archive, True, index_name(archive))]


def _agrees_with_graph(path: Path, snapshot: Snapshot, archive: str) -> bool:
    with closing(connect_read_only(path)) as connection:
        if connection.execute("PRAGMA integrity_check").fetchall() != [("ok",)]:
            return False
        indexed = dict(connection.execute("SELECT iri, naam FROM objects").fetchall())
    names = {(s, value_of(o)) for s, _, o in snapshot.match(None, MDTO.naam, None, snapshot.iris.archive(archive))}
    return indexed.keys() == stored_kinds(snapshot, archive).keys() and all(
        pair in names for pair in indexed.items() if pair[1]
    )
