"""A transaction that keeps nothing, for `--dry-run`."""

import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mdto_graph.model.terms import Term, Triple
from mdto_graph.store.copy import rebuild_index
from mdto_graph.store.index.tables import is_current
from mdto_graph.store.manifest import file_stem
from mdto_graph.store.protocols import Snapshot


class DryRun:
    """A `Transaction` that takes no lock and discards every change. Indexes are changed in a temporary copy."""

    needs_compacting = copies_to_purge = False

    def __init__(self, before: Snapshot, scratch: Path) -> None:
        self.before = before
        self._scratch = scratch

    def index_path(self, archive: str, *, fresh: bool = False) -> Path:
        path = self._scratch / f"{file_stem(archive)}.sqlite"
        if fresh:
            path.unlink(missing_ok=True)
        elif archive in self.before.indexed and not path.exists():
            if is_current(stored := self.before.index_path(archive)):
                shutil.copyfile(stored, path)
            else:
                rebuild_index(path, self.before, archive)
        return path

    def change(self, graph: Term, removed: Iterable[Triple], added: Iterable[Triple], *, union: bool = True) -> None:
        pass

    def replace(self, graph: Term, triples: Iterable[Triple], *, union: bool = True) -> None:
        pass

    def load(self, graph: Term, lines: bytes, *, union: bool = True) -> None:
        pass

    def expect(self, graph: Term, triples: int) -> None:
        pass

    def put_document(self, name: str, content: bytes | None) -> None:
        pass

    def meanwhile(self, work: Callable[[], None]) -> None:
        pass

    def purge(self) -> None:
        pass


@contextmanager
def discarding(before: Snapshot) -> Iterator[DryRun]:
    with tempfile.TemporaryDirectory(prefix="mdto-graph-") as scratch:
        yield DryRun(before, Path(scratch))
