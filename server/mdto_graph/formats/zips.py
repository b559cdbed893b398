"""The entries of a zip: their names, and their content also in Deflate64, which Windows uses for large files."""

import copy
import io
import unicodedata
import zipfile
import zlib
from typing import IO, Any

from mdto_graph.i18n import Text

_UTF8_NAME, _ENCRYPTED = 0x800, 0x1  # flags of an entry
_DEFLATE64 = 9
_PIECE = 512  # Deflate64 packs up to 30,000 to 1, and the inflater takes no limit on what it returns

_HAS_PASSWORD = Text("Het bestand is beveiligd met een wachtwoord.", "The file is protected by a password.")
_COMPRESSION = Text(
    "Het bestand is niet met Deflate ingepakt. Pak de zip eerst uit.",
    "The file is not compressed with Deflate. Unpack the zip first.",
)


def obstacle(entry: zipfile.ZipInfo) -> Text | None:
    """Why the entry cannot be read."""
    if entry.flag_bits & _ENCRYPTED:
        return _HAS_PASSWORD
    # Python cannot bound what bzip2 or LZMA in a zip unpack to.
    return None if entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, _DEFLATE64) else _COMPRESSION


def open_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.compress_type != _DEFLATE64:
        return archive.open(entry)
    # Opened as if it were stored and had no checksum, the entry gives its compressed bytes.
    packed = copy.copy(entry)
    packed.compress_type, packed.file_size = zipfile.ZIP_STORED, entry.compress_size
    del packed.CRC
    return io.BufferedReader(_Deflate64Stream(archive.open(packed), entry))


def member_name(entry: zipfile.ZipInfo) -> str:
    """The path of an entry, with forward slashes, whichever system wrote it."""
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


class _Deflate64Stream(io.RawIOBase):
    def __init__(self, packed: IO[bytes], entry: zipfile.ZipInfo) -> None:
        from inflate64 import Inflater

        self._packed, self._entry, self._inflater = packed, entry, Inflater()
        self._ready = io.BytesIO()
        self._size = self._checksum = self._position = 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Any) -> int:
        while not (count := self._ready.readinto(buffer)) and self._size < self._entry.file_size:
            self._inflate_more()
        self._position += count
        return count

    def _inflate_more(self) -> None:
        piece = self._packed.read(_PIECE)
        if not piece:
            raise EOFError
        data = self._inflater.inflate(piece)
        self._size, self._checksum = self._size + len(data), zlib.crc32(data, self._checksum)
        if self._size >= self._entry.file_size and (self._size, self._checksum) != (
            self._entry.file_size,
            self._entry.CRC,
        ):
            raise zipfile.BadZipFile("Bad CRC-32")
        self._ready = io.BytesIO(data)

    def close(self) -> None:
        self._packed.close()
        super().close()
