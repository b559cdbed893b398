"""Backing up, restoring, compacting, and moving to another base URL."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend
from mdto_graph.store.backup import read_backup_file, write_backup_file
from mdto_graph.store.copy import copy_content
from mdto_graph.store.embedded import EmbeddedBackend
from mdto_graph.store.embedded.snapshot import Generation
from mdto_graph.store.protocols import Backend, Content, StoreIdentity, Transaction


class CopyResult(NamedTuple):
    archives: int
    base_url: str


def backup(settings: Settings, target: Path, progress: Progress = no_progress) -> CopyResult:
    """Copy the current state to a new data folder or, for a name that ends in `.zip`, to one portable file."""
    as_file = target.suffix.lower() == ".zip"
    if target.exists() and (as_file or not target.is_dir() or any(target.iterdir())):
        raise UsageError(f"{target} exists already. A backup overwrites nothing: give a new name.")
    with _still(settings) as content:
        if as_file:
            target.parent.mkdir(parents=True, exist_ok=True)
            write_backup_file(content, target, progress)
        else:
            with _filling(EmbeddedBackend(Settings(data=target)), content, _identity(content), progress):
                pass
        return CopyResult(len(content.indexed), content.iris.base)


def restore(
    settings: Settings, source: Path, *, overwrite: bool = False, progress: Progress = no_progress
) -> CopyResult:
    """Make a backup the current state. A base URL in the settings moves it there; what was closed stays closed."""
    with _backup(source) as content, closing(_whatever_it_holds(settings)) as backend:
        closed = content.closed or settings.closed
        if backend.exists():
            _check_overwrite(settings, overwrite)
            closed = closed or backend.snapshot().closed
        iris = Iris.under(settings.base_url) if settings.base_url else content.iris
        with _filling(backend, content, StoreIdentity(iris, closed), progress) as transaction:
            if transaction.before.graphs:  # Another writer may have been first.
                _check_overwrite(settings, overwrite)
        return CopyResult(len(content.indexed), iris.base)


def rebase(settings: Settings, base_url: str, progress: Progress = no_progress) -> Iris:
    """Move every minted IRI to another base URL. Gives the IRIs as they were."""
    if not base_url:
        raise UsageError("The base URL cannot be empty.")
    iris = Iris.under(base_url)
    with closing(Catalog(replace(settings, base_url=None))) as catalog:
        old, closed = _identity(catalog.view().snapshot)
    if old != iris:
        with closing(_whatever_it_holds(settings)) as backend, backend.transaction(StoreIdentity(iris, closed)) as new:
            copy_content(new.before, new, iris, progress)
    return old


def compact(settings: Settings) -> None:
    """Merge the files of a data folder, which makes reading faster. The content stays the same."""
    with closing(Catalog(settings)) as catalog:
        if not isinstance(catalog.backend, EmbeddedBackend):
            raise UsageError("Only a data folder can be compacted: an external store sees to that itself.")
        catalog.view()
        with catalog.backend.transaction() as draft:
            draft.compact()


@contextmanager
def _still(settings: Settings) -> Iterator[Content]:
    """The current state, which does not change while it is read."""
    with closing(Catalog(settings)) as catalog:
        snapshot = catalog.view().snapshot
        if isinstance(snapshot, Generation):
            yield snapshot
        else:
            with catalog.backend.transaction() as transaction:  # It changes nothing, and keeps writers waiting.
                yield transaction.before


@contextmanager
def _backup(source: Path) -> Iterator[Content]:
    if source.is_dir():
        with closing(EmbeddedBackend(Settings(data=source))) as backend:
            if not backend.exists():
                raise UnreadableError(f"{source} is no backup of mdto-graph: it has no current.json.")
            yield backend.snapshot()
    else:
        with read_backup_file(source) as content:
            yield content


@contextmanager
def _filling(backend: Backend, content: Content, identity: StoreIdentity, progress: Progress) -> Iterator[Transaction]:
    """A transaction that ends with this content and no other. Between data folders the files themselves are used."""
    if isinstance(backend, EmbeddedBackend) and isinstance(content, Generation) and content.iris == identity.iris:
        with backend.transaction(identity, source=content) as draft:
            yield draft
    else:
        with backend.transaction(identity) as transaction:
            yield transaction
            copy_content(content, transaction, identity.iris, progress)


def _whatever_it_holds(settings: Settings) -> Backend:
    return open_backend(replace(settings, base_url=None, closed=False))


def _identity(content: Content) -> StoreIdentity:
    return StoreIdentity(content.iris, content.closed)


def _check_overwrite(settings: Settings, overwrite: bool) -> None:
    if not overwrite:
        raise UsageError(
            f"{settings.store_url or settings.data} holds data already. Restore to a new place, "
            "or add --replace to discard all that it holds."
        )
