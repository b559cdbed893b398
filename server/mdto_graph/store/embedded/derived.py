"""The derived files of a generation that is being written, such as `columns/1.parquet`.

They follow from the graphs, and can be thrown away. A file never changes: a transaction adds and drops whole files,
and shares the others with the generation before it. The manifest has a checksum for each.
"""

from pathlib import Path

from mdto_graph.store.embedded.checksums import checksum, is_intact
from mdto_graph.store.embedded.folder import share
from mdto_graph.store.embedded.snapshot import GRAPHS, INDEXES, Generation


class DerivedFiles:
    def __init__(self, path: Path, source: Generation) -> None:
        self._path = path
        self._source = source
        self._kept = {name for name in source.manifest.files if not name.startswith((GRAPHS, INDEXES))}
        self._created: set[str] = set()

    def names(self, prefix: str = "") -> list[str]:
        return sorted(name for name in self._kept | self._created if name.startswith(prefix))

    def path(self, name: str) -> Path:
        """Where to read a file. Raises DamagedError if it is not as it was stored."""
        return self._path / name if name in self._created else self._source.derived_file(name)

    def create(self, name: str) -> Path:
        """Where to write a new file, named as `folder/file`. It takes the place of any with that name."""
        self.drop(name)
        self._created.add(name)
        (self._path / name).parent.mkdir(exist_ok=True)
        return self._path / name

    def drop(self, name: str) -> None:
        self._kept.discard(name)
        self._created.discard(name)
        (self._path / name).unlink(missing_ok=True)

    def drop_damaged(self) -> None:
        for name in list(self._kept):
            if not is_intact(self._source.path / name, self._source.manifest.files[name]):
                self.drop(name)

    def complete(self) -> dict[str, str]:
        """Bring in the files that stay. Returns the checksum of each."""
        for name in self._kept:
            (self._path / name).parent.mkdir(exist_ok=True)
            share(self._source.path / name, self._path / name)
        kept = {name: self._source.manifest.files[name] for name in self._kept}
        return kept | {name: checksum(self._path / name) for name in self._created if (self._path / name).exists()}
