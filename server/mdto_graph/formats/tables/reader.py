"""CSV files and workbooks, however they were saved, as sheets of text."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.encoding import wide_encoding

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# What Excel writes on Windows, on an older Mac and for "MS-DOS". The first wins a tie.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_LIKELY = re.compile("[éëïèöüáóíúàêâôûîçäñ€]|(?<![a-z])[ÉËÏÖÜ‘“]|[’”–…](?![a-z]{2})")
_SEPARATORS = ";,\t|"
_NO_SEPARATOR = "\x1f"
_SAMPLE_ROWS = 200
_HEADER_WITHIN = 20
# The apostrophe by which `spreadsheets.write_csv` and others keep a spreadsheet from running text as a formula.
_DEFUSED = re.compile(r"(?:^|(?<=[;\r\n]))'(?=[\t\r]|\s*[=+\-@＝＋－＠])")
_AS_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep Excel from turning 007 into 7
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u200b\ufeff]")


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it, from 1
    cells: tuple[str, ...]  # trimmed, and without the empty ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    name: str  # empty for a CSV file
    rows: list[Row]  # without the empty ones


def is_workbook(data: bytes) -> bool:
    """Whether it starts as xlsx, ods and xls do. So does any other zip file."""
    return data.startswith(_WORKBOOK_STARTS)


def read_table(data: bytes, name: str) -> list[Sheet]:
    """The sheets of an xlsx, xls or ods workbook, or the one sheet of a CSV file in any separator and encoding.

    A number becomes the text that the sheet shows (`007`, `1.10`), a date or time its ISO form.
    """
    if is_workbook(data):
        from mdto_graph.formats.tables.workbooks import read_workbook

        return [Sheet(title, _rows(cells)) for title, cells in read_workbook(data, name)]
    return [Sheet("", _rows(_csv_rows(decode(data, name), name)))]


def decode(data: bytes, name: str) -> str:
    """Text by its byte-order mark, else as UTF-8, else in the code page that gives the likeliest letters."""
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise UnreadableError(f"{name}: byte {error.start} is not {encoding.upper()}, as the rest is.") from error
        text = _from_code_page(data.removeprefix(codecs.BOM_UTF8))
    if (zero := text.rstrip("\x00").find("\x00")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise UnreadableError(f"{name} is neither text nor a workbook (xlsx, xls or ods): line {line} has a zero byte.")
    return text


def _from_code_page(data: bytes) -> str:
    """Byte by byte, as text pasted in from another file leaves the rest of it UTF-8."""
    text = data.decode(errors="surrogateescape")
    readings = (
        text.translate({0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)})
        for page in _CODE_PAGES
    )
    return max(readings, key=lambda reading: len(_LIKELY.findall(reading)))


def _csv_rows(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1]
    else:
        fits = {separator: _fit(text, separator) for separator in _SEPARATORS}
        separator = max(fits, key=fits.__getitem__) if any(share for share, _ in fits.values()) else _NO_SEPARATOR
    # One line more than the file has: if that ends up inside a cell, a quotation mark was never closed.
    rows = _split(f"{text}\n\x00", separator)
    number, last = 0, list[str]()
    try:
        for number, last in enumerate(rows, 1):
            yield number, [_as_typed(cell) for cell in last]
    except csv.Error as error:
        raise UnreadableError(f"{name}, row {number + 1}: {error}. Is a quotation mark not closed?") from error
    if last != ["\x00"]:
        raise UnreadableError(f"{name}, row {number}: a quotation mark is opened and never closed.")


def _split(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _fit(text: str, separator: str) -> tuple[float, int]:
    """The share of rows that have the width of the header, supposing that is one of the first rows; then that width."""
    try:
        sample = islice(_split(text[:200_000], separator), _SAMPLE_ROWS)
        widths = [len(row) for row in sample if any(map(str.strip, row))]
    except csv.Error:
        return 0, 0
    counts = Counter(widths)
    rows, width = max(((counts[width], width) for width in widths[:_HEADER_WITHIN] if width > 1), default=(0, 0))
    # A table of one column, in which a cell happens to have a comma.
    one_column = widths[:1] == [1] and counts[1] > rows and 1 in widths[-2:]
    return (rows / len(widths), width) if rows and not one_column else (0, 0)


def _as_typed(cell: str) -> str:
    if "'" in cell:
        cell = _DEFUSED.sub("", cell)
    return formula[1] if cell.startswith('="') and (formula := _AS_FORMULA.fullmatch(cell)) else cell


def _rows(numbered: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows = []
    for number, raw in numbered:
        cells = [_clean(cell) if cell else "" for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
    return rows


def _clean(cell: str) -> str:
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\u00a0", " ")
        cell = re.sub(r"\r\n?|[\x0b\x0c]", "\n", cell).rstrip("\x1a")
    return cell.strip()
