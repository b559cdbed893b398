"""Removing an archive."""

from collections.abc import Callable
from contextlib import suppress

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.integrity.counts import require_complete
from mdto_graph.store.damage import DamagedError
from mdto_graph.store.protocols import Transaction


def remove_archive(
    catalog: Catalog, name: str, *, confirm: Callable[[ArchiveRecord | None], None] | None = None
) -> ArchiveRecord | None:
    """Take an archive off the disk, and return its record unless that was damaged. Its addresses then give 410 Gone.

    `confirm` is called before anything is changed, and can stop it by raising.
    """
    _record(catalog.view(), name)  # Or a wrong name would create a data folder.
    with catalog.writing() as (transaction, view):
        record, graph = _record(view, name), view.iris.archive(name)
        if confirm:
            confirm(record)
        purge(transaction, view, name)
        gone = {graph}
        with suppress(DamagedError):
            gone |= StoredArchive(view.snapshot, name).named_objects()
        records.erase(transaction, name)
        records.mark_gone(transaction, name, gone)
        transaction.replace(graph, ())
        transaction.index_path(name, fresh=True)
    return record


def purge(transaction: Transaction, view: View, name: str | None) -> None:
    """Take removed content off the disk. That copies every archive but the named one, so those must be complete."""
    for other in view.archives if transaction.copies_to_purge else ():
        if other != name:
            require_complete(view, other)
    transaction.purge()


def _record(view: View, name: str) -> ArchiveRecord | None:
    return None if name in view.damaged else view.archive(name)
