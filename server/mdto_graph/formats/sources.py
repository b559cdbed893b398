"""The files of a delivery: in folders, zips and gzip, or on standard input; within the limits, and nowhere else."""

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
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, cast

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.encoding import lenient_text
from mdto_graph.formats.errors import MEGABYTE, BrokenFileError, one_line, past_limit
from mdto_graph.formats.file_types import HEAD_BYTES
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings

_OPEN_ZIPS = 4
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1  # flags of a zip entry
_DAMAGE = (OSError, EOFError, ValueError, NotImplementedError, zipfile.BadZipFile, zlib.error)
_LEAVES_ZIP = re.compile(r"^/|^[A-Za-z]:/|(?:^|/)\.\.(?:/|$)")

_CANNOT_READ = Text("Het bestand is niet te lezen: {cause}", "The file cannot be read: {cause}")
_HAS_PASSWORD = Text("Het bestand is beveiligd met een wachtwoord.", "The file is protected by a password.")
_COMPRESSION = Text(
    "Het bestand is niet met Deflate ingepakt. Pak de zip eerst uit.",
    "The file is not compressed with Deflate. Unpack the zip first.",
)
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


class Listing(NamedTuple):
    files: list[SourceFile]
    links: list[str]  # symbolic links and devices, which are never opened
    broken: list[BrokenFileError]


class Files:
    """Opens sources. What it had to unpack to disk stays there for as long as anything refers to this object."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._zips: dict[str, zipfile.ZipFile] = {}
        self._temporary: list[str] = []
        self._count = 0
        self._unpacked = 0
        weakref.finalize(self, _clean_up, self._zips, self._temporary)

    def given(self, paths: Sequence[str | Path]) -> Listing:
        """The files that these paths name or hold, each once. Names start below the folder that the paths share."""
        listing = Listing([], [], [])
        places = {os.path.realpath(path): path for path in paths if path != "-"}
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
                    listing.files.append(SourceFile(shown, entry.path))
                elif entry.is_dir(follow_symlinks=False) and not _is_junction(entry):
                    folders.append((entry.path, f"{shown}/", depth + 1))
                else:
                    listing.links.append(shown)
            self._count_files(len(entries) - len(folders), top)
            stack += reversed(folders)

    def members(self, source: SourceFile, prefix: str) -> Listing:
        """The files in a zip. None is ever written to disk under its own name."""
        self._check_depth(source)
        path = source.path
        if source.member is not None:
            with self.open(source) as stream:
                path = self._spool(stream, source.name)
        try:
            entries = [entry for entry in self._zip(path).infolist() if not entry.filename.endswith(("/", "\\"))]
        except _DAMAGE as error:
            raise _cannot_read(source.name, error) from None
        self._count_files(len(entries), source.name)
        listing = Listing([], [], [])
        for entry in entries:
            name = _member_name(entry)
            if name.count("/") > self.settings.max_nesting:
                raise past_limit(source.name, "max_nesting", self.settings)
            if _LEAVES_ZIP.search(name):
                listing.broken.append(BrokenFileError(prefix + name, _OUTSIDE))
            elif stat.S_ISLNK(entry.external_attr >> 16):
                listing.links.append(prefix + name)
            else:
                listing.files.append(SourceFile(prefix + name, path, entry, depth=source.depth + 1))
        listing.files.sort(key=_folder_order)
        return listing

    def gunzip(self, source: SourceFile) -> SourceFile:
        self._check_depth(source)
        with self.open(source) as stream, gzip.GzipFile(fileobj=stream) as unpacked:
            path = self._spool(cast(IO[bytes], unpacked), source.name, metadata=True)
        return source._replace(path=path, member=None, depth=source.depth + 1)

    @contextmanager
    def open(self, source: SourceFile) -> Iterator[IO[bytes]]:
        """Read from it with a size: a zip may lie about how much an entry holds."""
        member = source.member
        if member and member.flag_bits & _ENCRYPTED:
            raise BrokenFileError(source.name, _HAS_PASSWORD)
        # Python cannot bound what bzip2 or LZMA in a zip unpack to.
        if member and member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise BrokenFileError(source.name, _COMPRESSION)
        try:
            with self._zip(source.path).open(member) if member else Path(source.path).open("rb") as stream:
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


def _member_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not name.isascii():
        if not entry.flag_bits & _UTF8_NAME:
            raw = name.encode("cp437", "replace")
            try:
                name = raw.decode()  # macOS and Linux write UTF-8 without saying so
            except UnicodeDecodeError:
                name = raw.decode("cp850")  # what Windows writes in western Europe
        name = unicodedata.normalize("NFC", name)
    return name.replace("\\", "/").removeprefix("./")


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


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """Windows' other kind of link to a folder."""
    if sys.platform != "win32":
        return False
    return entry.stat(follow_symlinks=False).st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT


def _cannot_read(name: str, error: Exception) -> BrokenFileError:
    cause = getattr(error, "strerror", None) or str(error) or "it ends too soon"
    return BrokenFileError(name, _CANNOT_READ.format(cause=one_line(cause)))


def _clean_up(zips: dict[str, zipfile.ZipFile], folders: list[str]) -> None:
    for archive in zips.values():
        archive.close()
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
