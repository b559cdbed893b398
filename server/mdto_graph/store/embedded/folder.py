"""The files of a data folder, and the locks that let processes share them.

current.json                      the format version, and the name of the current generation
write.lock                        held by the one writer
generations/000007-1a2b3c4d5e6f/
    manifest.json                 also what readers hold, to keep the generation from being removed
    manifest-spare.json           the same, for `check --repair`
    graphs/  documents/  indexes/  columns/
"""

import json
import os
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from io import FileIO
from pathlib import Path

from mdto_graph.errors import StoreError, os_error_text
from mdto_graph.i18n import Text
from mdto_graph.store.damage import DamagedError, damaged
from mdto_graph.store.embedded import locks
from mdto_graph.store.manifest import FORMAT, MANIFEST, missing, read_versioned

SPARE_MANIFEST = "manifest-spare.json"

_GENERATION = re.compile(r"(\d{6,})-[0-9a-f]{12}")
_DISCARDED = ".discarded"
_NO_GENERATION = Text("current.json noemt geen generatie", "current.json names no generation")


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.label = Text("De gegevensmap {path}", "The data folder {path}").format(path=path)
        self.path = path.absolute()
        self.generations = self.path / "generations"
        self._pointer = self.path / "current.json"
        self._lock = self.path / "write.lock"
        self._last_read: tuple[bytes, str | None] | None = None

    def current(self) -> str | None:
        """The name of the current generation, if there is one. A server asks this for every request."""
        try:
            with FileIO(self._pointer) as file:
                content = file.read(4096)
        except FileNotFoundError:
            # A first writer makes the pointer before its generation, so look for it once more.
            if self.names() and not self._pointer.exists():
                raise damaged(self.label, missing(self._pointer.name)) from None
            return None
        except OSError as error:
            raise self.unreadable(error) from error
        last = self._last_read
        if last is None or last[0] != content:
            name = read_versioned(content, self.label).get("generation", "")
            if name is not None and not _GENERATION.fullmatch(str(name)):
                raise damaged(self.label, _NO_GENERATION)
            last = self._last_read = (content, name)
        return last[1]

    def unreadable(self, error: OSError) -> StoreError:
        message = Text("{place} is niet te lezen: {cause}.", "{place} cannot be read: {cause}.")
        return StoreError(message.format(place=self.label, cause=os_error_text(error)))

    def hold(self, name: str) -> FileIO:
        """Open a generation's manifest. The generation stays until that is closed, or the process dies."""
        return locks.hold(self.generations / name / MANIFEST)

    @contextmanager
    def writing(self, *, over_damage: bool = False) -> Iterator[Path]:
        """Wait for other writers, and give an empty generation. Unless that is published, no trace of it stays.

        With `over_damage` the pointer to the current generation may be damaged.
        """
        created = [folder for folder in (self.path, *self.path.parents) if not folder.exists()]
        self._current(over_damage)  # Leave a folder of a newer format untouched.
        try:
            with self.locked():
                try:
                    yield self._begin(over_damage)
                finally:
                    self._end()
        finally:
            with suppress(OSError):
                for folder in created:
                    folder.rmdir()

    def _current(self, over_damage: bool) -> str | None:
        try:
            return self.current()
        except DamagedError:
            if not over_damage:
                raise
            return next(reversed(self.names()), None)

    def _begin(self, over_damage: bool) -> Path:
        current = self._current(over_damage)
        if current is None:
            self.point_to(None)
        self.collect(as_writer=True)
        draft = self.generations / f"{_number(current) + 1:06}-{os.urandom(6).hex()}"
        draft.mkdir(parents=True)
        return draft

    def _end(self) -> None:
        self.collect(as_writer=True)
        if not self.names() and self.current() is None:
            for remove in (self.generations.rmdir, self._pointer.unlink, self._lock.unlink):
                with suppress(OSError):
                    remove()

    def publish(self, draft: Path) -> None:
        """Make a complete generation the current one. All of it is on the disk before the pointer says so."""
        for folder, _, files in os.walk(draft):
            for path in (Path(folder, name) for name in files):
                if path.stat().st_nlink == 1:  # A shared file was synced when it was new.
                    sync(path)
            sync(Path(folder))
        sync(self.generations)
        self.point_to(draft.name)

    def point_to(self, name: str | None) -> None:
        new = self._pointer.with_suffix(".new")
        try:
            new.write_text(json.dumps({"format": FORMAT, "generation": name}) + "\n", encoding="utf-8")
            sync(new)
            _replace(new, self._pointer)
        finally:
            new.unlink(missing_ok=True)
        sync(self.path)

    def locked(self) -> AbstractContextManager[None]:
        """Wait for other writers."""
        return locks.exclusive(self._lock)

    def collect(self, *, as_writer: bool = False) -> None:
        """Remove the older generations that no reader holds. Only the writer knows that newer ones are abandoned."""
        with suppress(OSError, StoreError):  # A reader may lack the right to write; the next writer then does this.
            current = self.current()
            # A pointer that names no generation on the disk is damaged: the others may be all there is.
            for name in self.names() if current is None or current in self.names() else ():
                if name != current and (as_writer or _number(name) < _number(current)):
                    self._discard(self.generations / name)
            for path in self.generations.glob(f"*{_DISCARDED}"):
                shutil.rmtree(path, ignore_errors=True)

    def _discard(self, generation: Path) -> None:
        with suppress(OSError), locks.unheld(generation / MANIFEST):  # It is in use, or another process was first.
            generation.rename(generation.with_suffix(_DISCARDED))

    def names(self) -> list[str]:
        """The generations on the disk, the oldest first."""
        try:
            names = (path.name for path in self.generations.iterdir() if _GENERATION.fullmatch(path.name))
            return sorted(names, key=_number)
        except OSError:
            return []


def _number(name: str | None) -> int:
    return int(name.partition("-")[0]) if name else 0


def _replace(source: Path, target: Path) -> None:
    # Windows refuses for the moment in which a reader has the target open.
    for _ in range(200 if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(0.01)
    source.replace(target)


def sync(path: Path) -> None:
    """Wait until a file, or the names in a folder, are on the disk."""
    if sys.platform == "win32" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if sys.platform == "win32" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def share(source: Path, target: Path) -> None:
    """Hard-link a file that never changes. Copy it where the file system or the user's rights do not allow that."""
    try:
        target.hardlink_to(source)
    except OSError:
        shutil.copyfile(source, target)
