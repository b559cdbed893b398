"""The way in to stored data, for the command line, the server and the Python API alike."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import shipped_graphs
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.lists import storage
from mdto_graph.errors import NotFoundError
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend
from mdto_graph.store.index.reader import ArchiveIndex
from mdto_graph.store.protocols import Snapshot, Transaction


class View:
    """One complete state of the data, and what is worked out from it on first use. Threads may share it."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.iris = snapshot.iris
        self._indexes: dict[str, ArchiveIndex] = {}

    @cached_property
    def registry(self) -> Registry:
        return storage.load_registry(self.snapshot)

    @cached_property
    def archives(self) -> dict[str, records.ArchiveRecord]:
        return records.load_archives(self.snapshot)

    def archive(self, name: str) -> records.ArchiveRecord:
        if name not in self.archives:
            raise records.not_found_error(self.snapshot, name, list(self.archives))
        return self.archives[name]

    def index(self, archive: str) -> ArchiveIndex:
        if archive not in self._indexes:
            self.archive(archive)
            self._indexes[archive] = ArchiveIndex(self.snapshot.index_path(archive))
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
            raise NoDataError(f"{self.settings.store_url or self.settings.data} holds no data yet: import some first.")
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
    def writing(self) -> Iterator[tuple[Transaction, View]]:
        """A transaction, and the state that it starts from. An exception leaves the data as it was."""
        with self.backend.transaction() as transaction:
            yield transaction, View(transaction.before)
            shipped_graphs.refresh(transaction)

    def prepare(self) -> View:
        """Create the store if there is none, and bring the shipped ontologies and lists in it up to date."""
        if not self.backend.exists() or not shipped_graphs.is_current(self.backend.snapshot()):
            with self.writing():
                pass
        return self.view()

    def close(self) -> None:
        self._view = None
        self.backend.close()


class NoDataError(NotFoundError):
    """There is no data folder yet, which makes reading from it a wrong call."""

    exit_status = 2
