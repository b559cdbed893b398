"""Backing up, restoring, compacting, and moving to another base URL."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mdto_graph.catalog import upgrade
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.removal import purge
from mdto_graph.catalog.archives.withdrawal import UNPURGED
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.integrity.check import require_sound, unchanging
from mdto_graph.catalog.integrity.counts import require_as_recorded
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import record_kinds
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend
from mdto_graph.store.backup import backup_label, read_backup_file, write_backup_file
from mdto_graph.store.copy import copy_content
from mdto_graph.store.damage import DamagedError, damaged
from mdto_graph.store.embedded import EmbeddedBackend
from mdto_graph.store.embedded.snapshot import Generation
from mdto_graph.store.embedded.verification import was_closed
from mdto_graph.store.index.writer import compact_index
from mdto_graph.store.protocols import Backend, Content, StoreIdentity, Transaction

_EXISTS = Text(
    "{target} bestaat al. Een back-up overschrijft niets: geef een nieuwe naam.",
    "{target} exists already. A backup overwrites nothing: give a new name.",
)
_NO_BACKUP = Text(
    "{source} is geen back-up van mdto-graph: current.json ontbreekt.",
    "{source} is no backup of mdto-graph: it has no current.json.",
)
_OCCUPIED = Text(
    "{place} bevat al gegevens. Zet de back-up op een nieuwe plaats terug, of gooi met --replace alles weg "
    "wat er staat.",
    "{place} holds data already. Restore to a new place, or add --replace to discard all that it holds.",
)
_ONLY_FOLDERS = Text(
    "Alleen een gegevensmap is samen te voegen: een externe opslag zorgt daar zelf voor.",
    "Only a data folder can be compacted: an external store sees to that itself.",
)
_OTHER_BACKUP = Text("Er is niets teruggezet. Neem een andere back-up.", "Nothing was restored. Use another backup.")


class CopyResult(NamedTuple):
    archives: int
    base_url: str


def backup(settings: Settings, target: Path, progress: Progress = no_progress) -> CopyResult:
    """Verify the current state, and copy it to a new data folder or, for a name that ends in `.zip`, to one file."""
    as_file = target.suffix.lower() == ".zip"
    if target.exists() and (as_file or not target.is_dir() or any(target.iterdir())):
        raise UsageError(_EXISTS.format(target=target))
    with closing(Catalog(settings)) as catalog, unchanging(catalog) as view:
        content = view.snapshot
        require_sound(view, progress, counting=not isinstance(content, Generation))
        if as_file:
            target.parent.mkdir(parents=True, exist_ok=True)
            write_backup_file(content, target, progress)
        else:
            with _filling(EmbeddedBackend(Settings(data=target)), content, _identity(content), progress):
                pass
        return CopyResult(len(content.indexed), content.iris.base)


def restore(
    settings: Settings,
    source: Path,
    *,
    overwrite: bool = False,
    progress: Progress = no_progress,
    confirm: Callable[[View], None] | None = None,
) -> CopyResult:
    """Make a backup the current state, once it has been verified. What was closed stays closed.

    A base URL in the settings moves it there. `confirm` gets the state that will be discarded, if it can be read.
    """
    with closing(_whatever_it_holds(settings)) as backend, ExitStack() as stack:
        closed = _make_way(backend, settings, overwrite, confirm)
        content = stack.enter_context(_backup(source, progress))
        closed = closed or content.closed or settings.closed
        iris = Iris.under(settings.base_url) if settings.base_url else content.iris
        with _filling(backend, content, StoreIdentity(iris, closed), progress, over_damage=overwrite) as transaction:
            if transaction.before.graphs:  # Another writer may have been first.
                _check_overwrite(settings, overwrite)
        return CopyResult(len(content.indexed), iris.base)


def rebase(settings: Settings, base_url: str, progress: Progress = no_progress) -> Iris:
    """Move every minted IRI to another base URL. Returns the IRIs as they were."""
    if not base_url:
        raise UsageError(Text("De basis-URL mag niet leeg zijn.", "The base URL cannot be empty."))
    iris = Iris.under(base_url)
    with closing(Catalog(replace(settings, base_url=None))) as catalog:
        old, closed = _identity(catalog.view().snapshot)
    if old != iris:
        with closing(_whatever_it_holds(settings)) as backend, backend.transaction(StoreIdentity(iris, closed)) as new:
            _copy(new.before, new, iris, progress)
    return old


def compact(settings: Settings, progress: Progress = no_progress) -> None:
    """Merge the files of a data folder, and take withdrawn objects off the disk. No answer changes."""
    with closing(Catalog(settings)) as catalog:
        if not isinstance(catalog.backend, EmbeddedBackend):
            raise UsageError(_ONLY_FOLDERS)
        catalog.view()
        upgrade.upgrade(catalog, progress, verifying=True)
        progress(Text("Samenvoegen", "Merging"), 0, None)
        with catalog.backend.transaction() as transaction:
            view = View(transaction.before)
            if not transaction.before.has_checksums:
                require_sound(view, progress, counting=True)  # The upgrade met damage: this names it.
            if view.snapshot.documents(UNPURGED):
                purge(transaction, view, None)
                transaction.put_document(UNPURGED, None)
                listed = records.salvage(view.snapshot, UNPURGED)
                for name in view.archives.keys() & (json.loads(listed) if listed else view.archives):
                    compact_index(transaction.index_path(name))
            transaction.compact()


@contextmanager
def _backup(source: Path, progress: Progress) -> Iterator[Content]:
    """A folder is verified here, and a file while it is copied."""
    try:
        if not source.is_dir():
            with read_backup_file(source) as content:
                yield content
            return
        with closing(EmbeddedBackend(Settings(data=source))) as backend:
            if not backend.exists():
                raise UnreadableError(_NO_BACKUP.format(source=source))
            generation = backend.snapshot()
            require_sound(View(generation), progress, counting=True)
            yield generation
    except DamagedError as error:
        if error.cause is None:  # It concerns the store that was being filled.
            raise
        raise damaged(backup_label(source), error.as_damage().text, _OTHER_BACKUP) from error


def _make_way(backend: Backend, settings: Settings, overwrite: bool, confirm: Callable[[View], None] | None) -> bool:
    """Make sure that what the store holds may be discarded. Returns whether it is closed."""
    try:
        snapshot = backend.snapshot() if backend.exists() else None
    except DamagedError:
        if not isinstance(backend, EmbeddedBackend):
            raise
        _check_overwrite(settings, overwrite)
        return was_closed(backend.folder)
    if snapshot:
        _check_overwrite(settings, overwrite)
        if confirm:
            confirm(View(snapshot))
    return bool(snapshot and snapshot.closed)


@contextmanager
def _filling(
    backend: Backend, content: Content, identity: StoreIdentity, progress: Progress, *, over_damage: bool = False
) -> Iterator[Transaction]:
    """A transaction that ends with this content and no other. Between data folders the files themselves are used."""
    if not isinstance(backend, EmbeddedBackend):
        with backend.transaction(identity) as transaction:
            yield transaction
            _copy(content, transaction, identity.iris, progress)
        return
    source = content if isinstance(content, Generation) and content.iris == identity.iris else None
    with backend.transaction(identity, source=source, over_damage=over_damage) as draft:
        yield draft
        if source is None:
            _copy(content, draft, identity.iris, progress)
        elif not source.has_checksums:
            draft.vouch_for_graphs()


def _copy(content: Content, transaction: Transaction, iris: Iris, progress: Progress) -> None:
    """Copy everything, and hold each archive against its record."""
    archives, errors = records.load_archives(content)

    def verify(name: str, graph: Graph) -> None:
        require_as_recorded(archives[name], record_kinds(graph).values(), len(graph))

    for error in errors.values():
        raise error
    copy_content(content, transaction, iris, progress, verify)
    transaction.put_document(UNPURGED, None)


def _whatever_it_holds(settings: Settings) -> Backend:
    return open_backend(replace(settings, base_url=None, closed=False))


def _identity(content: Content) -> StoreIdentity:
    return StoreIdentity(content.iris, content.closed)


def _check_overwrite(settings: Settings, overwrite: bool) -> None:
    if not overwrite:
        raise UsageError(_OCCUPIED.format(place=settings.store_url or settings.data))
