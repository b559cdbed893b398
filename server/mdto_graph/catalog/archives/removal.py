"""Removing an archive."""

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.catalog import Catalog


def remove_archive(catalog: Catalog, name: str) -> ArchiveRecord:
    """Take an archive off the disk, and return what it was. Its addresses then say that it has gone."""
    catalog.view().archive(name)  # Or a wrong name would create a data folder.
    with catalog.writing() as (transaction, view):
        record = view.archive(name)
        stored = StoredArchive(view.snapshot, name)
        transaction.purge()
        records.erase(transaction, name)
        records.mark_gone(transaction, name, {stored.graph, *stored.named_objects()})
        transaction.replace(stored.graph, ())
        transaction.index_path(name, fresh=True)
    return record
