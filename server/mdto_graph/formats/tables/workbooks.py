"""Tell xlsx, xlsb, xls and ods apart, and say why a workbook cannot be read."""

import io
import zipfile
from collections.abc import Iterator

from mdto_graph.errors import LimitError
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.tables import xlsb
from mdto_graph.formats.tables.grid import Grid
from mdto_graph.formats.tables.ods import TooManyCellsError, read_ods
from mdto_graph.formats.tables.xlsx import read_xlsx
from mdto_graph.i18n import Text, number

_MOST_UNPACKED_MB = 1_024
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"

_PROTECTED = Text(
    "De werkmap is beveiligd met een wachtwoord. Sla die op zonder wachtwoord.",
    "The workbook is protected by a password. Save it without one.",
)
_DAMAGED = Text(
    "Dit is niet te lezen als werkmap (xlsx, xls of ods): het is beschadigd, niet helemaal gekopieerd, of iets anders.",
    "This cannot be read as a workbook (xlsx, xls or ods): it is damaged, copied in part, or something else.",
)
_TOO_LARGE = Text(
    "{name} is uitgepakt groter dan {limit} MB. Sla het blad op als CSV.",
    "{name} unpacks to more than {limit} MB. Save the sheet as CSV.",
)
_REPEATED = Text(
    "Een waarde is doorgetrokken over miljoenen cellen. Wis wat buiten de tabel staat.",
    "A value is filled down or across over millions of cells. Clear what is outside the table.",
)
_SCATTERED = Text(
    "De cellen van het blad {sheet} staan te ver uiteen voor een tabel. Verwijder de lege kolommen.",
    "The cells of the sheet {sheet} are too far apart for a table. Delete the empty columns.",
)


def read_workbook(data: bytes, name: str) -> list[Grid]:
    """The sheets, with the hidden ones last."""
    if is_protected(data):
        raise BrokenFileError(name, _PROTECTED)
    try:
        grids = list(_read_sheets(data, name))
    except (LimitError, BrokenFileError, MemoryError):
        raise
    except TooManyCellsError:
        raise BrokenFileError(name, _REPEATED) from None
    except Exception as error:  # On damaged bytes, zipfile and xlrd raise errors of nearly every class.
        raise BrokenFileError(name, _PROTECTED if "is encrypted" in str(error) else _DAMAGED) from error
    for grid in grids:
        grid.finish()
        if grid.is_scattered():
            raise BrokenFileError(name, _SCATTERED.format(sheet=repr(grid.name)))
    return sorted(grids, key=lambda grid: grid.hidden)


def is_protected(data: bytes) -> bool:
    """Whether it is an encrypted Office or OpenDocument file. That of an xls file only shows on reading it."""
    if data.startswith(_COMPOUND_FILE):
        return "EncryptedPackage".encode("utf-16-le") in data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package, package.open("META-INF/manifest.xml") as manifest:
            return b"encryption-data" in manifest.read(1_000_000)
    except Exception:  # no OpenDocument file, or a damaged one
        return False


def _read_sheets(data: bytes, name: str) -> Iterator[Grid]:
    if data.startswith(_COMPOUND_FILE):
        from mdto_graph.formats.tables.xls import read_xls

        yield from read_xls(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(member.file_size for member in package.infolist()) > _MOST_UNPACKED_MB << 20:
            raise LimitError(_TOO_LARGE.format(name=name, limit=number(_MOST_UNPACKED_MB)))
        parts = package.namelist()
        read = read_ods if "content.xml" in parts else xlsb.read_xlsb if xlsb.WORKBOOK in parts else read_xlsx
        yield from read(package)
