"""Checksums of the files in a generation. They guard against decay and slips, so CRC-32 will do, and it is quick."""

import zlib
from io import FileIO
from pathlib import Path

from mdto_graph.store.manifest import digest

_PIECE_BYTES = 1 << 20
_MOST_REMEMBERED = 20_000

# The files that this process found intact. Generations share files, so the key is the file itself and not its path.
_intact: set[tuple[str, int, int, int]] = set()


def checksum(path: Path) -> str:
    """The size and the CRC-32, as in `4096:1a2b3c4d`."""
    crc = size = 0
    with FileIO(path) as file:
        while piece := file.read(_PIECE_BYTES):
            crc, size = zlib.crc32(piece, crc), size + len(piece)
    return f"{size}:{crc:08x}"


def size_in(expected: str) -> int:
    return int(expected.partition(":")[0])


def is_intact(path: Path, expected: str, *, reread: bool = False) -> bool:
    """Whether the file is there and has this checksum or digest. Without `reread` it is read once, until it changes."""
    try:
        key = _key(path, expected)
        if reread or key not in _intact:
            if (checksum(path) if ":" in expected else digest(path.read_bytes())) != expected:
                _intact.discard(key)
                return False
            if len(_intact) > _MOST_REMEMBERED:
                _intact.clear()
            _intact.add(key)
    except PermissionError:
        raise
    except OSError:
        return False
    return True


def _key(path: Path, expected: str) -> tuple[str, int, int, int]:
    status = path.stat()
    return expected, status.st_ino, status.st_size, status.st_mtime_ns
