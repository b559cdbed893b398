"""Read CSV files and workbooks, however they were saved, as sheets of text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from mdto_graph.formats.encoding import wide_encoding
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.tables.code_pages import read_text
from mdto_graph.formats.tables.csv_rows import csv_rows
from mdto_graph.formats.tables.sheets import Doubt, DoubtKind, Row, Sheet, checked, visible_sheets
from mdto_graph.formats.tables.workbooks import is_protected, read_workbook

__all__ = ["Row", "Sheet", "checked", "decode", "is_protected", "is_workbook", "read_table", "visible_sheets"]

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FAR_ROWS = 100  # empty ones, after which a single cell is no longer part of the table
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u200b\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")  # not 1A, with which MS-DOS ends a file
_LINE_END = re.compile(r"\r\n?|[\x0b\x0c]")
_SEPARATOR = "\x1f"  # between cells that are searched at once; no cleaned cell has it
_SUSPECT: dict[DoubtKind, re.Pattern[str]] = {
    # As Excel and LibreOffice show them, in English and in Dutch.
    "error": re.compile(
        r"\x1f(?:#(?:N/[AB]|(?:REF|VERW|VALUE|WAARDE|DIV/0|DEEL/0|NUM|GETAL|NULL|LEEG|SPILL|OVERLOPEN)!|NAME\?|NAAM\?)"
        r"|(?:Err|Fout):5\d\d)(?=\x1f)"
    ),
    "rounded": re.compile(r"\x1f\d(?:[.,]\d+)?E\+\d\d(?=\x1f)"),
    # A character that was lost, UTF-8 that was read as Windows-1252 and saved again, or the euro of ISO 8859-15.
    "garbled": re.compile("\ufffd|Ã[¡-¿‰‹ˆ]|â€|â‚¬|¤ ?\\d"),
}
DECIMAL_ZERO = re.compile(r"(\d+)[.,]0")
_ENDS_IN_DECIMAL_ZERO = re.compile(r"[.,]0\x1f")
_NUMBER = re.compile(r"[\d.,]+")


def is_workbook(data: bytes) -> bool:
    """Whether it starts as xlsx, ods and xls do. So does any other zip file."""
    return data.startswith(_WORKBOOK_STARTS)


def read_table(data: bytes, name: str, encoding: str | None = None) -> list[Sheet]:
    """The sheets of an xlsx, xls or ods workbook, or the one sheet of a CSV file in any separator and encoding.

    A number becomes the text that the sheet shows (`007`, `1.10`), a date or time its ISO form. Hidden sheets come
    last. Callers pass on what is doubtful: see `visible_sheets` and `checked`. Raises BrokenFileError.
    """
    if is_workbook(data):
        return [
            _sheet(
                grid.name, ((number, _written_out(cells)) for number, cells in grid.rows.items()), grid.doubts
            )._replace(hidden=grid.hidden)
            for grid in read_workbook(data, name)
        ]
    text, notices = read_text(data, name, encoding)
    rows = [(number, cells) for number, cells in enumerate(csv_rows(text, name), 1) if cells]
    doubts = [Doubt("cut-short", rows[-1][0], None)] if _is_cut_short(text, [cells for _, cells in rows[-20:]]) else []
    return [_sheet("", rows, doubts)._replace(notices=notices)]


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of a file, in the encoding that `read_table` takes it to have."""
    return read_text(data, name, encoding)[0]


def first_rows(data: bytes) -> list[Row]:
    """What can be made out of the start of a broken CSV file, to tell what it was meant to hold."""
    text = data[:65_536].decode(wide_encoding(data) or "utf-8-sig", "replace").replace('"', "").replace("\x00", "")
    rows: list[tuple[int, list[str]]] = []
    with suppress(BrokenFileError):
        rows += enumerate(csv_rows(text, ""), 1)
    return _sheet("", rows, ()).rows


def _is_cut_short(text: str, last_rows: Sequence[list[str]]) -> bool:
    """The last row has no line end, and fewer cells than each of those before it."""
    widths = [len(cells) for cells in last_rows]
    return len(widths) > 1 and text[-1] not in "\r\n\x1a\x00" and widths[-1] < widths[-2] == min(widths[:-1])


def _written_out(cells: dict[int, str]) -> list[str]:
    row = [""] * (max(cells) + 1)
    for column, text in cells.items():
        row[column] = text
    return row


def _sheet(name: str, numbered: Iterable[tuple[int, list[str]]], known: Sequence[Doubt]) -> Sheet:
    rows, doubts = [], list(known)
    for number, raw in numbered:
        whole = "".join(raw)
        cells = list(map(str.strip, raw))
        if not (whole.isprintable() and unicodedata.is_normalized("NFC", whole)):
            cells = [cell and _clean(cell) for cell in cells]
            if _CONTROL.search(whole):
                doubts += [Doubt("control", number, column) for column, cell in enumerate(raw) if _CONTROL.search(cell)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
    strays = _take_stray_rows(rows)
    return Sheet(name, rows, doubts=[*doubts, *strays, *_suspect_cells(rows)])


def _clean(cell: str) -> str:
    cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\u00a0", " ")
    return _LINE_END.sub("\n", cell).strip()


def _take_stray_rows(rows: list[Row]) -> list[Doubt]:
    """Remove the rows of one cell that stand alone, far under the table."""
    strays = []
    while len(rows) > 1 and rows[-1].number - rows[-2].number > _FAR_ROWS and not any(rows[-1].cells[:-1]):
        number, cells = rows.pop()
        strays.append(Doubt("stray", number, len(cells) - 1, cells[-1]))
    return strays[::-1]


def _suspect_cells(rows: Sequence[Row]) -> Iterator[Doubt]:
    """Cells that a spreadsheet or an export seems to have changed. One search of the whole sheet mostly finds none."""
    whole = _SEPARATOR.join(chain([""], filter(None, chain.from_iterable(row.cells for row in rows)), [""]))
    for kind, pattern in _SUSPECT.items():
        if pattern.search(whole):
            for number, cells in rows:
                found = (
                    c for c, cell in enumerate(cells) if cell and pattern.search(f"{_SEPARATOR}{cell}{_SEPARATOR}")
                )
                yield from (Doubt(kind, number, column, cells[column]) for column in found)
    if _ENDS_IN_DECIMAL_ZERO.search(whole):
        yield from _decimal_columns(rows)


def _decimal_columns(rows: Sequence[Row]) -> Iterator[Doubt]:
    """Columns in which every number is like `123.0`. Among `1.1` and `1.2`, `1.0` is a code like the others."""
    first: dict[int, str] = {}
    sound: set[int] = set()
    for index, row in enumerate(rows):
        for column, cell in enumerate(row.cells):
            if DECIMAL_ZERO.fullmatch(cell):
                first.setdefault(column, cell)
            elif index and not cell.isdigit() and _NUMBER.fullmatch(cell):  # a header may be a number too
                sound.add(column)
    return (Doubt("decimal", None, column, cell) for column, cell in first.items() if column not in sound)
