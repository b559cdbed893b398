"""The catalog: access to the stored data, for the command line, the server and the Python API alike."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.lists import storage
from mdto_graph.errors import NotFoundError, StoreError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.store.backends import empty_snapshot, open_backend
from mdto_graph.store.damage import DamagedError
from mdto_graph.store.manifest import NO_DATA
from mdto_graph.store.protocols import Snapshot, Transaction

if TYPE_CHECKING:  # `resolve` needs no archives, and starts faster without their modules.
    from mdto_graph.catalog.archives.records import ArchiveRecord
    from mdto_graph.store.index.reader import ArchiveIndex

_OUTDATED = Text(
    "Deze gegevens zijn van een eerdere versie. Zoeken en queries worden sneller na: mdto-graph compact",
    "This data is from an earlier release. Search and queries get faster after: mdto-graph compact",
)
_log = logging.getLogger(__name__)


class View:
    """One complete state of the data, with its lists, records and indexes opened on first use. Threads may share it."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.iris = snapshot.iris
        self._indexes: dict[str, ArchiveIndex] = {}

    @cached_property
    def registry(self) -> Registry:
        return storage.load_registry(self.snapshot)

    @cached_property
    def archives(self) -> dict[str, "ArchiveRecord"]:
        """By name and in that order, without the damaged ones."""
        return self._records[0]

    @property
    def damaged(self) -> dict[str, DamagedError]:
        """The archives whose record or graph is lost. They can only be replaced or removed."""
        return self._records[1]

    @cached_property
    def _records(self) -> tuple[dict[str, "ArchiveRecord"], dict[str, DamagedError]]:
        from mdto_graph.catalog.archives import records

        return records.load_archives(self.snapshot)

    def archive(self, name: str) -> "ArchiveRecord":
        from mdto_graph.catalog.archives import records

        if name in self.damaged:
            raise records.damaged_archive(name, self.damaged[name].as_damage().what)
        if name not in self.archives:
            raise records.not_found_error(self.snapshot, name, list(self.archives))
        return self.archives[name]

    def index(self, archive: str) -> "ArchiveIndex":
        if archive not in self._indexes:
            from mdto_graph.store.index.reader import open_index

            self.archive(archive)
            self._indexes[archive] = open_index(self.snapshot, archive)
        return self._indexes[archive]


class Catalog:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.backend = open_backend(settings)
        self._view: View | None = None

    def view(self) -> View:
        """The newest state: the same object until there is a newer one."""
        view = self._view
        if view is None and not self.backend.exists():
            raise NoDataError(NO_DATA.format(place=self.settings.store_url or self.settings.data))
        snapshot = self.backend.snapshot()
        if view is None or view.snapshot is not snapshot:
            view = self._view = View(snapshot)
        return view

    def registry(self) -> Registry:
        """The stored lists, or the shipped ones where nothing is stored."""
        if self._view is None and not self.backend.exists():
            return Registry.shipped(Iris.under(self.settings.base_url))
        return self.view().registry

    @contextmanager
    def writing(self, *, dry_run: bool = False, upgrading: bool = True) -> Iterator[tuple[Transaction, View]]:
        """A transaction, and the state that it starts from. An exception leaves the data as it was.

        With `dry_run` nothing is written. With `upgrading`, what an earlier release stored is first brought up to date.
        """
        from mdto_graph.catalog import shipped_graphs, upgrade
        from mdto_graph.catalog.lists.relink import upgrade_links
        from mdto_graph.store.dry_run import discarding

        if dry_run:
            view = self.view() if self.backend.exists() else View(empty_snapshot(self.settings))
            with discarding(view.snapshot) as discarded:
                yield discarded, view
            return
        if upgrading and self.backend.exists():
            upgrade.upgrade(self)
        with self.backend.transaction() as transaction:
            view = View(transaction.before)
            if not view.snapshot.graphs:
                upgrade_links(transaction, view)  # A new store has nothing to upgrade: this records that.
            yield transaction, view
            shipped_graphs.refresh(transaction)

    def prepare(self) -> View:
        """Create the store if there is none, and bring it up to date as far as that is quick."""
        from mdto_graph.catalog import shipped_graphs, upgrade

        if not self.backend.exists():
            with self.writing():
                pass
        try:
            if upgrade.is_quick(self.view()):
                upgrade.upgrade(self)
            else:
                _log.warning("%s", _OUTDATED)
            if not shipped_graphs.is_current(self.backend.snapshot()):
                with self.writing(upgrading=False):
                    pass
        except StoreError as error:  # What can be read can be served, also by a user who may not write.
            self.view()
            _log.warning("%s", error)
        return self.view()

    def close(self) -> None:
        self._view = None
        self.backend.close()


class NoDataError(NotFoundError):
    """There is no data folder yet, which makes reading from it a wrong call."""

    exit_status = 2
