"""List and open the files of a delivery: in folders, zips and gzip, or on standard input, within the limits."""

import gzip
import os
import re
import shutil
import stat
import sys
import tempfile
import unicodedata
import weakref
import zipfile
import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Literal, NamedTuple, cast

from mdto_graph.errors import UnreadableError
from mdto_graph.formats import zips
from mdto_graph.formats.encoding import lenient_text
from mdto_graph.formats.errors import MEGABYTE, BrokenFileError, past_limit
from mdto_graph.formats.file_types import HEAD_BYTES
from mdto_graph.formats.parser_messages import unpacking_cause
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings

_OPEN_ZIPS = 4
_DAMAGE = (OSError, EOFError, ValueError, NotImplementedError, zipfile.BadZipFile, zlib.error)
_LEAVES_ZIP = re.compile(r"^/|^[A-Za-z]:/|(?:^|/)\.\.(?:/|$)")

_CANNOT_READ = Text("Het bestand is niet te lezen: {cause}", "The file cannot be read: {cause}")
_OUTSIDE = Text(
    "Het pad wijst naar een plek buiten de zip. Het bestand is niet gelezen.",
    "The path points outside the zip. The file was not read.",
)
_MISSING = Text("{path}: dit bestand of deze map bestaat niet.", "{path}: no such file or folder.")


class SourceFile(NamedTuple):
    name: str  # as the user knows it, with forward slashes
    path: str  # on disk: the file itself, or the zip that holds it
    member: zipfile.ZipInfo | None = None
    given: bool = False  # named by the user, not found in a folder or zip
    depth: int = 0  # the number of zips and gzips around it


class SymbolicLink(NamedTuple):
    """A symbolic link or a device. Neither is ever opened."""

    name: str
    target: Literal["folder", "file", "nothing new"]  # the last: a device, or a place that is read anyway


class Listing(NamedTuple):
    files: list[SourceFile]
    links: list[SymbolicLink]
    broken: list[BrokenFileError]


class Files:
    """Opens sources. What it had to unpack to disk stays there for as long as anything refers to this object."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._zips: dict[str, zipfile.ZipFile] = {}
        self._temporary: list[str] = []
        self._tops: Collection[str] = ()  # the real paths that were given
        self._inner_zips: dict[SourceFile, str] = {}
        self._count = 0
        self._unpacked = 0
        weakref.finalize(self, _clean_up, self._zips, self._temporary)

    def given(self, paths: Sequence[str | Path]) -> Listing:
        """The files that these paths name or hold, each once. Names start below the folder that the paths share."""
        listing = Listing([], [], [])
        places = {os.path.realpath(path): path for path in paths if path != "-"}
        self._tops = places.keys()
        names = _names([os.path.abspath(path) for path in places.values()])  # noqa: PTH100 - keeps a link's own name
        for (real, path), name in zip(places.items(), names, strict=True):
            if not str(path) or not Path(path).exists():
                raise UnreadableError(_MISSING.format(path=path))
            if len(places) > 1 and any(str(parent) in places for parent in Path(real).parents):
                continue
            if Path(path).is_dir():
                self._walk(real, f"{name}/" if name and len(paths) > 1 else "", listing)
            elif Path(path).is_file():
                self._count_files(1, name)
                listing.files.append(SourceFile(name, real, given=True))
            else:  # a pipe can be read only once
                with Path(path).open("rb") as pipe:
                    listing.files.append(SourceFile(name, self._spool(pipe, name), given=True))
        if "-" in paths:
            listing.files.append(SourceFile("stdin", self._spool(sys.stdin.buffer, "stdin"), given=True))
        return listing

    def _walk(self, top: str, prefix: str, listing: Listing) -> None:
        stack = [(top, prefix, 0)]
        while stack:
            folder, prefix, depth = stack.pop()
            if depth > self.settings.max_nesting:
                raise past_limit(top, "max_nesting", self.settings)
            try:
                with os.scandir(folder) as found:
                    entries = sorted([(entry.name, entry) for entry in found])
            except OSError as error:
                listing.broken.append(_cannot_read(prefix or folder, error))
                continue
            folders = []
            for name, entry in entries:
                shown = prefix + (name if name.isascii() else readable_name(name))
                if entry.is_file(follow_symlinks=False):
                    listing.files.append(SourceFile(shown, entry.path, None, entry.path in self._tops))
                elif entry.is_dir(follow_symlinks=False) and not _is_junction(entry):
                    folders.append((entry.path, f"{shown}/", depth + 1))
                else:
                    listing.links.append(_link(shown, entry, self._tops))
            self._count_files(len(entries) - len(folders), top)
            stack += reversed(folders)

    def members(self, source: SourceFile, prefix: str) -> Listing:
        """The files in a zip. None is ever written to disk under its own name."""
        path, entries = self._entries(source)
        obstacles = {zips.obstacle(entry) for entry in entries if entry.file_size}
        if len(obstacles) == 1 and (obstacle := obstacles.pop()):
            raise BrokenFileError(source.name, obstacle)
        self._count_files(len(entries), source.name)
        listing = Listing([], [], [])
        for entry in entries:
            name = zips.member_name(entry)
            if name.count("/") > self.settings.max_nesting:
                raise past_limit(source.name, "max_nesting", self.settings)
            if _LEAVES_ZIP.search(name):
                listing.broken.append(BrokenFileError(prefix + name, _OUTSIDE))
            elif stat.S_ISLNK(entry.external_attr >> 16):
                listing.links.append(SymbolicLink(prefix + name, "file"))
            else:
                listing.files.append(SourceFile(prefix + name, path, entry, depth=source.depth + 1))
        listing.files.sort(key=_folder_order)
        return listing

    def member_names(self, source: SourceFile) -> list[str]:
        return [entry.filename for entry in self._entries(source)[1]]

    def _entries(self, source: SourceFile) -> tuple[str, list[zipfile.ZipInfo]]:
        """Where the zip is on disk, and its entries that are no folders."""
        self._check_depth(source)
        if source.member is not None and source not in self._inner_zips:
            with self.open(source) as stream:
                self._inner_zips[source] = self._spool(stream, source.name)
        path = self._inner_zips.get(source, source.path)
        try:
            return path, [entry for entry in self._zip(path).infolist() if not entry.filename.endswith(("/", "\\"))]
        except _DAMAGE as error:
            raise _cannot_read(source.name, error) from None

    @contextmanager
    def counted_apart(self) -> Iterator[None]:
        """What is read inside this block does not count against the limits of a later reading."""
        counts = self._count, self._unpacked
        yield
        self._count, self._unpacked = counts

    def gunzip(self, source: SourceFile) -> SourceFile:
        self._check_depth(source)
        with self.open(source) as stream, gzip.GzipFile(fileobj=stream) as unpacked:
            path = self._spool(cast(IO[bytes], unpacked), source.name, metadata=True)
        return source._replace(path=path, member=None, depth=source.depth + 1)

    @contextmanager
    def open(self, source: SourceFile) -> Iterator[IO[bytes]]:
        """Read from it with a size: a zip may lie about how much an entry holds."""
        member = source.member
        if member and (obstacle := zips.obstacle(member)):
            raise BrokenFileError(source.name, obstacle)
        try:
            with zips.open_member(self._zip(source.path), member) if member else Path(source.path).open("rb") as stream:
                yield stream
        except _DAMAGE as error:
            raise _cannot_read(source.name, error) from None

    def head(self, source: SourceFile, *, gunzip: bool = False) -> bytes:
        with self.open(source) as stream:
            return gzip.GzipFile(fileobj=stream).read(HEAD_BYTES) if gunzip else stream.read(HEAD_BYTES)

    def read(self, source: SourceFile) -> bytes:
        with self.open(source) as stream:
            return stream.read(self.size(source) + 1)

    def size(self, source: SourceFile) -> int:
        return source.member.file_size if source.member else Path(source.path).stat().st_size

    def admit(self, source: SourceFile) -> None:
        """Count a file as metadata that will be read in full."""
        size = self.size(source)
        if size > self.settings.max_file_mb * MEGABYTE:
            raise past_limit(source.name, "max_file_mb", self.settings)
        if source.member:
            self.count_unpacked(size, source.name)

    def _zip(self, path: str) -> zipfile.ZipFile:
        if path not in self._zips:
            if len(self._zips) >= _OPEN_ZIPS:
                self._zips.pop(next(iter(self._zips))).close()
            self._zips[path] = zipfile.ZipFile(path)
        return self._zips[path]

    def _spool(self, stream: IO[bytes], name: str, *, metadata: bool = False) -> str:
        if not self._temporary:
            self._temporary.append(tempfile.mkdtemp(prefix="mdto-graph-"))
        with tempfile.NamedTemporaryFile(dir=self._temporary[0], delete=False) as copy:
            while block := stream.read(MEGABYTE):
                self.count_unpacked(len(block), name)
                if metadata and copy.tell() + len(block) > self.settings.max_file_mb * MEGABYTE:
                    raise past_limit(name, "max_file_mb", self.settings)
                copy.write(block)
        return copy.name

    def _count_files(self, count: int, name: str) -> None:
        self._count += count
        if self._count > self.settings.max_files:
            raise past_limit(name, "max_files", self.settings)

    def count_unpacked(self, size: int, name: str) -> None:
        self._unpacked += size
        if self._unpacked > self.settings.max_unpacked_mb * MEGABYTE:
            raise past_limit(name, "max_unpacked_mb", self.settings)

    def _check_depth(self, source: SourceFile) -> None:
        if source.depth >= max(self.settings.max_nesting, 1):
            raise past_limit(source.name, "max_nesting", self.settings)


def readable_name(name: str) -> str:
    """A name from the file system, which may be in a legacy encoding or, from macOS, decomposed."""
    return unicodedata.normalize("NFC", lenient_text(os.fsencode(name)))


def _folder_order(source: SourceFile) -> tuple[list[str], str]:
    *folders, name = source.name.split("/")
    return folders, name


def _names(paths: list[str]) -> list[str]:
    if len(paths) <= 1:
        return [readable_name(Path(path).name) for path in paths]
    try:
        shared = os.path.commonpath(paths)
    except ValueError:  # on different drives
        return [readable_name(Path(path).as_posix()) for path in paths]
    return [readable_name("/".join(Path(path).relative_to(shared).parts)) for path in paths]


def _link(name: str, entry: os.DirEntry[str], tops: Collection[str]) -> SymbolicLink:
    target = Path(os.path.realpath(entry.path))
    if os.path.exists(target) and any(str(place) in tops for place in (target, *target.parents)):  # noqa: PTH110
        return SymbolicLink(name, "nothing new")
    return SymbolicLink(name, "folder" if os.path.isdir(target) else "file")  # noqa: PTH112 - these never raise


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """Windows' other kind of link to a folder."""
    if sys.platform != "win32":
        return False
    return entry.stat(follow_symlinks=False).st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT


def _cannot_read(name: str, error: Exception) -> BrokenFileError:
    return BrokenFileError(name, _CANNOT_READ.format(cause=unpacking_cause(error)))


def _clean_up(archives: dict[str, zipfile.ZipFile], folders: list[str]) -> None:
    for archive in archives.values():
        archive.close()
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
