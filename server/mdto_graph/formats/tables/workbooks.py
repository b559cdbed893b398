"""The cells of xlsx, xls and ods workbooks, as text."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from typing import IO, TypeAlias

from lxml import etree
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from mdto_graph.errors import LimitError, UnreadableError

#: By sheet, the text of numbers that are shown with zeros that their value lacks, by row and column from 0.
_Padded: TypeAlias = dict[str, dict[tuple[int, int], str]]

_MOST_UNPACKED = 1 << 30
_ZEROS = re.compile(r"(0+)(?:\.(0+))?")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"


def read_workbook(data: bytes, name: str) -> list[tuple[str, list[tuple[int, list[str]]]]]:
    """Each sheet's name and numbered rows. Hidden sheets come last."""
    try:
        padded = _padded_numbers(data, name) if zipfile.is_zipfile(io.BytesIO(data)) else {}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for sheet in sorted(workbook.sheets_metadata, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible):
            shown = padded.get(sheet.name, {})
            content = workbook.get_sheet_by_name(sheet.name)
            values = content.to_python(skip_empty_area=False)
            rows = [
                (row + 1, [shown.get((row, column)) or _text(value) for column, value in enumerate(cells)])
                for row, cells in enumerate(values)
            ]
            _unmerge([cells for _, cells in rows], content.merged_cell_ranges or ())
            sheets.append((sheet.name, rows))
    except PasswordError as error:
        raise UnreadableError(f"{name} is protected by a password. Save it without one.") from error
    except (CalamineError, zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError, LookupError, ValueError) as error:
        raise UnreadableError(f"{name} cannot be read as a workbook (xlsx, xls or ods): {error}") from error
    return sheets


def _unmerge(rows: list[list[str]], ranges: Iterable[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell that is merged over several rows holds for each of them that says anything itself."""
    filled = list(map(any, rows))
    for (top, column), (bottom, _) in ranges:
        for row in range(top + 1, min(bottom + 1, len(rows))):
            if filled[row] and column < len(rows[row]):
                rows[row][column] = rows[top][column]


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"  # the digits that a spreadsheet keeps
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _padded_numbers(data: bytes, name: str) -> _Padded:
    """Calamine gives values without their format, which would make the codes 1.1 and 1.10 the same."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(member.file_size for member in package.infolist()) > _MOST_UNPACKED:
            raise LimitError(f"{name} unpacks to more than {_MOST_UNPACKED >> 20} MB. Save the sheet as CSV.")
        members = set(package.namelist())
        if "content.xml" in members:
            return _padded_in_ods(package.open("content.xml"))
        return _padded_in_xlsx(package) if {"xl/styles.xml", "xl/workbook.xml"} <= members else {}


def _elements(source: IO[bytes], tag: str) -> Iterator[etree._Element]:
    for _, element in etree.iterparse(source, tag=f"{{*}}{tag}", resolve_entities=False, no_network=True):
        yield element
        element.clear()


def _padded_in_xlsx(package: zipfile.ZipFile) -> _Padded:
    formats = {"2": "0.00"}  # the one that is built in
    formats |= {
        e.attrib["numFmtId"]: e.attrib["formatCode"] for e in _elements(package.open("xl/styles.xml"), "numFmt")
    }
    styles = {
        str(number): zeros
        for group in _elements(package.open("xl/styles.xml"), "cellXfs")
        for number, style in enumerate(group)
        if (zeros := _ZEROS.fullmatch(formats.get(style.get("numFmtId", ""), "")))
    }
    if not styles:
        return {}
    relations = _elements(package.open("xl/_rels/workbook.xml.rels"), "Relationship")
    parts = {e.attrib["Id"]: posixpath.join("/xl", e.attrib["Target"])[1:] for e in relations}
    padded: _Padded = {}
    for sheet in _elements(package.open("xl/workbook.xml"), "sheet"):
        [part] = (parts[value] for key, value in sheet.items() if key.endswith("}id"))
        shown = padded[sheet.attrib["name"]] = {}
        for cell in _elements(package.open(part), "c"):
            zeros, value = styles.get(cell.get("s", "0")), cell.findtext("{*}v")
            place = re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", ""))
            if zeros and value and place and cell.get("t", "n") == "n":
                text = f"{float(value):0{len(zeros[0])}.{len(zeros[2] or '')}f}"
                if float(text) == float(value):
                    shown[int(place[2]) - 1, _column(place[1])] = text
    return padded


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _padded_in_ods(content: IO[bytes]) -> _Padded:
    padded: _Padded = {}
    next_row: dict[str, int] = {}
    for row in _elements(content, "table-row"):
        sheet = next((table.get(f"{_ODS_TABLE}name", "") for table in row.iterancestors(f"{_ODS_TABLE}table")), "")
        top, left = next_row.get(sheet, 0), 0
        next_row[sheet] = top + int(row.get(f"{_ODS_TABLE}number-rows-repeated", 1))
        for cell in row:
            width = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
            value, text = cell.get(_ODS_VALUE), (cell.findtext("{*}p") or "").replace(",", ".")
            if value and value != text and re.fullmatch(r"\d+(\.\d+)?", text) and float(text) == float(value):
                # Only the first of a run of equal cells would do for a code, but a parent's code does repeat.
                rows, columns = range(top, min(next_row[sheet], top + 1000)), range(left, left + min(width, 100))
                padded.setdefault(sheet, {}).update({(r, c): text for r in rows for c in columns})
            left += width
    return padded
