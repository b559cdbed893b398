"""Bringing what an earlier release stored up to date: checksums, indexes, query columns, types and links.

Each step is a transaction, so a kill loses nothing. Reading never needs any of them.
"""

import logging

from mdto_graph.catalog.archives.inherited_types import add_types, missing_types
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.lists.relink import links_are_current, upgrade_links
from mdto_graph.catalog.validation import gc_paused
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.i18n import Text
from mdto_graph.sparql.columnar.layout import FOLDER
from mdto_graph.store.copy import rebuild_index
from mdto_graph.store.damage import DamagedError
from mdto_graph.store.embedded import EmbeddedBackend
from mdto_graph.store.embedded.snapshot import Generation
from mdto_graph.store.embedded.verification import read_every_block
from mdto_graph.store.index.tables import is_current
from mdto_graph.store.protocols import Transaction

_QUICK_OBJECTS = 5_000
_INDEXING = Text("Indexen opnieuw maken", "Rebuilding indexes")
_log = logging.getLogger(__name__)


def is_quick(view: View) -> bool:
    """Whether an upgrade takes no more than a few seconds."""
    return _is_small(view) or not _has_outdated_files(view, verifying=False)


def upgrade(catalog: Catalog, progress: Progress = no_progress, *, verifying: bool = False) -> None:
    """Large graphs only get their checksums with `verifying`, as every block must be read for that.

    Damage stops it without an error: the write that follows may be the one that mends the damage.
    """
    try:
        if isinstance(catalog.backend, EmbeddedBackend):
            view = View(catalog.backend.snapshot())
            if _has_outdated_files(view, verifying := verifying or _is_small(view)):
                _upgrade_files(catalog.backend, progress, verifying)
        if not links_are_current(catalog.backend.snapshot()):
            if missing_types(View(catalog.backend.snapshot())):
                with catalog.backend.transaction() as transaction:
                    add_types(transaction, View(transaction.before))
            with catalog.backend.transaction() as transaction:
                upgrade_links(transaction, View(transaction.before))
    except DamagedError as error:
        _log.info("%s", error)


@gc_paused()
def rebuild_indexes(transaction: Transaction, archives: list[str], progress: Progress) -> None:
    for done, name in enumerate(archives):
        progress(_INDEXING, done, len(archives))
        rebuild_index(transaction.index_path(name, fresh=True), transaction.before, name)


def _is_small(view: View) -> bool:
    return sum(archive.objects for archive in view.archives.values()) <= _QUICK_OBJECTS


def _has_outdated_files(view: View, verifying: bool) -> bool:
    snapshot = view.snapshot
    if not isinstance(snapshot, Generation) or not snapshot.graphs:
        return False
    unverified = verifying and not snapshot.has_checksums
    return unverified or not snapshot.derived_names(FOLDER) or bool(_outdated_indexes(snapshot))


def _outdated_indexes(generation: Generation) -> list[str]:
    return [name for name in View(generation).archives if not is_current(generation.index_file(name))]


def _upgrade_files(backend: EmbeddedBackend, progress: Progress, verifying: bool) -> None:
    with backend.transaction() as transaction:
        before = transaction.before
        if verifying and not before.has_checksums:
            read_every_block(before, progress)
            transaction.vouch_for_graphs()
        rebuild_indexes(transaction, _outdated_indexes(before), progress)
        transaction.rebuilding = True
