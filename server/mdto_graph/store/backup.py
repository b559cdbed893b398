"""A backup as one zip file, which depends on neither the kind of store nor its version.

    manifest.json        base URL, closed, and the names of the graphs and documents
    graphs/{n}.nt        the n-th graph in the order of their names, from 1
    documents/{digest}

The indexes are left out: they follow from the graphs.
"""

import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from lzma import LZMAError
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import pyoxigraph as ox

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.delivery import Progress
from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term
from mdto_graph.store import ntriples
from mdto_graph.store.damage import require_count
from mdto_graph.store.embedded.folder import sync
from mdto_graph.store.manifest import MANIFEST, Manifest, ManifestSnapshot, digest
from mdto_graph.store.protocols import Content, Snapshot, StoreIdentity

_NO_BACKUP = Text(
    "{path} is geen back-up van mdto-graph, of een beschadigde: {cause}.",
    "{path} is no backup of mdto-graph, or a damaged one: {cause}.",
)


def write_backup_file(content: Snapshot, path: Path, progress: Progress) -> None:
    """The file only gets its name once it is complete, and has been read back."""
    manifest = Manifest(StoreIdentity(content.iris, content.closed), dict(content.graphs))
    manifest.indexes = dict.fromkeys(content.indexed, "")
    partial = path.with_name(f"{path.name}.{os.urandom(4).hex()}.partial")
    try:
        with ZipFile(partial, "w", ZIP_DEFLATED, compresslevel=1) as file:
            for done, (graph, member) in enumerate(_members(manifest).items()):
                progress(Text("Grafen schrijven", "Writing graphs"), done, len(manifest.graphs))
                with file.open(member, "w", force_zip64=True) as out:
                    content.dump(graph, out.write)
            written = set()
            for name in content.documents(""):
                document = content.document(name) or b""
                key = manifest.documents[name] = digest(document)
                if key not in written:
                    written.add(key)
                    file.writestr(f"documents/{key}", document)
            file.writestr(MANIFEST, manifest.to_json())
        sync(partial)
        _read_back(partial, content, progress)
        partial.replace(path)
        sync(path.parent)
    finally:
        partial.unlink(missing_ok=True)


def _read_back(path: Path, original: Snapshot, progress: Progress) -> None:
    with _intact(path), ZipFile(path) as file:
        for done, (graph, member) in enumerate(
            _members(Manifest.from_json(file.read(MANIFEST), backup_label(path))).items()
        ):
            progress(Text("Back-up nalezen", "Verifying the backup"), done, len(original.graphs))
            with file.open(member) as lines:
                found = sum(piece.count(b"\n") for piece in iter(lambda: lines.read(ntriples.PIECE_BYTES), b""))
            require_count(original.label, graph, found, original.count(graph))


@contextmanager
def read_backup_file(path: Path) -> Iterator[Content]:
    with _intact(path):
        file = ZipFile(path)
    with file:
        with _intact(path):
            manifest = Manifest.from_json(file.read(MANIFEST), backup_label(path))
        yield _BackupFile(path, file, manifest)


class _BackupFile(ManifestSnapshot):
    def __init__(self, path: Path, file: ZipFile, manifest: Manifest) -> None:
        super().__init__(manifest, "backup", backup_label(path))
        self._path = path
        self._file = file

    def dump(self, graph: Term, write: Callable[[bytes], object]) -> None:
        for lines in self._pieces(graph):
            write(lines)

    def _pieces(self, graph: Term) -> Iterator[bytes]:
        with _intact(self._path), self._file.open(_members(self.manifest)[graph]) as member:
            while lines := member.read(ntriples.PIECE_BYTES) + member.readline():
                # Stores trust what they are given to load, and this came from outside.
                yield ox.serialize(ntriples.quads(lines), format=ox.RdfFormat.N_TRIPLES) or b""

    def document(self, name: str) -> bytes | None:
        key = self.manifest.documents.get(name)
        with _intact(self._path):
            return None if key is None else self._verified(name, self._file.read(f"documents/{key}"))


def backup_label(path: Path) -> Text:
    return Text("De back-up {path}", "The backup {path}").format(path=path)


def _members(manifest: Manifest) -> dict[Term, str]:
    return {graph: f"graphs/{number}.nt" for number, graph in enumerate(sorted(manifest.graphs), 1)}


@contextmanager
def _intact(path: Path) -> Iterator[None]:
    try:
        yield
    except (BadZipFile, EOFError, KeyError, LZMAError, RuntimeError, SyntaxError, ValueError, zlib.error) as error:
        cause = error.args[0] if error.args else Text("het houdt te vroeg op", "it ends too soon")
        raise UnreadableError(_NO_BACKUP.format(path=path, cause=cause)) from error
