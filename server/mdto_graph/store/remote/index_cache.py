"""The archives' indexes, kept on the local disk beside an external store. They can be thrown away at any time."""

import os
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path

from mdto_graph.errors import StoreError, os_error_text
from mdto_graph.i18n import Text
from mdto_graph.store.embedded import locks
from mdto_graph.store.index.tables import VERSION
from mdto_graph.store.manifest import file_stem


class IndexCache:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.current: Mapping[str, str] = {}  # archive: revision

    def path(self, archive: str, revision: str) -> Path:
        return self.folder / f"{file_stem(archive)}.{bytes.fromhex(revision).hex()}.v{VERSION}.sqlite"

    def hold(self, archive: str, revision: str, build: Callable[[Path], None]) -> FileIO:
        """Keep an index on the disk until the result is closed. One process builds it; the others wait for that."""
        path = self.path(archive, revision)
        with suppress(FileNotFoundError):
            return locks.hold(path)
        try:
            with locks.exclusive(self.folder / f"{file_stem(archive)}.lock"):
                if not path.exists():
                    partial = self.folder / f"{file_stem(archive)}.partial"
                    partial.unlink(missing_ok=True)
                    try:
                        build(partial)
                        self.adopt(partial, archive, revision)
                    finally:
                        partial.unlink(missing_ok=True)
                return locks.hold(path)
        except OSError as error:
            raise self._unwritable(error) from error

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """An empty folder for the one writer, which also clears away what a killed writer left."""
        for old in self.folder.glob("writing-*"):
            shutil.rmtree(old, ignore_errors=True)
        path = self.folder / f"writing-{os.urandom(6).hex()}"
        try:
            path.mkdir(parents=True)
        except OSError as error:
            raise self._unwritable(error) from error
        try:
            yield path
        finally:
            shutil.rmtree(path, ignore_errors=True)

    def _unwritable(self, error: OSError) -> StoreError:
        message = Text(
            "De zoekindexen kunnen niet in {folder} (--data) worden bewaard: {cause}.",
            "The search indexes cannot be kept in {folder} (--data): {cause}.",
        )
        return StoreError(message.format(folder=self.folder, cause=os_error_text(error)))

    def adopt(self, file: Path, archive: str, revision: str) -> None:
        with file.open("r+b") as opened:
            os.fsync(opened.fileno())
        file.replace(self.path(archive, revision))

    def prune(self) -> None:
        """Remove the indexes that are out of date and that nobody holds."""
        needed = {self.path(archive, revision) for archive, revision in self.current.items()}
        for path in set(self.folder.glob("*.sqlite")) - needed:
            with suppress(OSError), locks.unheld(path):
                path.unlink()
