"""The embedded store as a `Backend`."""

import errno
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from mdto_graph.errors import StoreError
from mdto_graph.settings import Settings
from mdto_graph.store.damage import DamagedError, damaged
from mdto_graph.store.embedded.folder import DataFolder
from mdto_graph.store.embedded.snapshot import Generation
from mdto_graph.store.manifest import MANIFEST, NO_DATA, check_identity, missing, new_identity
from mdto_graph.store.protocols import StoreIdentity

if TYPE_CHECKING:
    from mdto_graph.store.embedded.transaction import EmbeddedTransaction


class EmbeddedBackend:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.folder = DataFolder(settings.data)
        self._newest: Generation | None = None
        self._opening = threading.Lock()

    def exists(self) -> bool:
        return self.folder.current() is not None

    def snapshot(self) -> Generation:
        newest = self._newest
        if newest is not None and newest.version == self.folder.current():
            return newest
        with self._opening:
            newest = self._open()
            if self._newest is None:  # Only at first: a running server follows a rebase.
                check_identity(newest.manifest.identity, self._settings, self.folder.label)
            self._newest = newest
            return newest

    def _open(self) -> Generation:
        while (name := self.folder.current()) is not None:
            if self._newest is not None and self._newest.version == name:
                return self._newest
            try:
                return Generation.open(self.folder, name)
            except FileNotFoundError as error:
                if self.folder.current() == name:  # Otherwise a writer has just replaced it.
                    raise damaged(self.folder.label, missing(f"generations/{name}/{MANIFEST}")) from error
            except OSError as error:
                raise self.folder.unreadable(error) from error
        raise StoreError(NO_DATA.format(place=self.folder.label))

    @contextmanager
    def transaction(
        self, anew: StoreIdentity | None = None, *, source: Generation | None = None, over_damage: bool = False
    ) -> Iterator["EmbeddedTransaction"]:
        """As `Backend.transaction`. With `source`, a generation of another folder, it starts as a copy of that.

        With `over_damage` a folder that does not open counts as empty.
        """
        from mdto_graph.store.embedded.transaction import EmbeddedTransaction, reported, unwritable

        folder = self.folder
        empty = Generation.empty(folder, anew or new_identity(self._settings))
        with ExitStack() as stack:
            with reported(folder.label):
                path = stack.enter_context(folder.writing(over_damage=over_damage))
                before = self._before(over_damage) or empty
                draft = EmbeddedTransaction(path, before, source or (empty if anew else before), folder.label)
            stack.callback(draft.close)
            if anew:
                draft.manifest.identity = anew
            try:
                yield draft
            except (OSError, sqlite3.OperationalError) as error:
                if _is_lack_of_space(error):
                    raise unwritable(folder.label, error) from error
                raise
            with reported(folder.label):
                if draft.complete():
                    folder.publish(path)
            if self._newest is not None:
                self.snapshot()  # Let go of the old generation.

    def _before(self, over_damage: bool) -> Generation | None:
        try:
            return self.snapshot() if self.exists() else None
        except DamagedError:
            if not over_damage:
                raise
            return None

    def close(self) -> None:
        self._newest = None


def _is_lack_of_space(error: OSError | sqlite3.OperationalError) -> bool:
    """Whether the disk is full. The caller writes the indexes itself, so its errors can mean that too."""
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
