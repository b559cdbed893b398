"""Read the cells of an OpenDocument spreadsheet (ods), row by row."""

import re
from collections.abc import Iterator
from datetime import datetime
from zipfile import ZipFile

from lxml.etree import _Element as Xml

from mdto_graph.formats.tables.grid import Grid
from mdto_graph.formats.tables.number_formats import formatter, general, moment_text
from mdto_graph.formats.tables.package import stream
from mdto_graph.formats.tables.sheets import Doubt

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_MOST_REPEATED = 2_000_000  # filled cells that the file gives only as "the same again"
_LONGEST_SPACE = 1_000
_DECIMAL = re.compile(r"-?\d+(?:\.\d+)?")


class TooManyCellsError(Exception):
    """A few bytes say that one value fills a large part of the sheet."""


def read_ods(package: ZipFile) -> Iterator[Grid]:
    hidden_styles = set()
    sheet = _SheetReader()
    for element in stream(package, "content.xml", "style", "table-column", "table-row", "table"):
        if element.tag == f"{_TABLE}table-row":
            sheet.add_row(element)
        elif element.tag == f"{_TABLE}table-column":
            sheet.add_column(element)
        elif element.tag == f"{_TABLE}table":
            sheet.grid.name = element.get(f"{_TABLE}name", "")
            sheet.grid.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            yield sheet.grid
            sheet = _SheetReader(sheet.repeated)
        elif any(properties.get(f"{_TABLE}display") == "false" for properties in element):
            hidden_styles.add(element.attrib[f"{_STYLE}name"])


class _SheetReader:
    def __init__(self, repeated: int = 0) -> None:
        self.grid, self.repeated = Grid(""), repeated
        self._next_row, self._next_column = 1, 0

    def add_column(self, column: Xml) -> None:
        first = self._next_column
        self._next_column += _count(column, "columns-repeated")
        if _is_hidden(column):
            self.grid.hidden_columns.append(range(first, self._next_column))

    def add_row(self, row: Xml) -> None:
        numbers = range(self._next_row, self._next_row + _count(row, "rows-repeated"))
        self._next_row = numbers.stop
        cells: dict[int, str] = {}
        column = 0
        for cell in row:
            width = _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (text := self._text(cell, numbers.start, column)).strip():
                self.repeated += width * len(numbers) - 1
                if self.repeated > _MOST_REPEATED:
                    raise TooManyCellsError
                cells |= dict.fromkeys(range(column, column + width), text)
                if (height := _count(cell, "rows-spanned")) > 1:
                    self.grid.merged.append((numbers.start, numbers.start + height - 1, column))
            column += width
        if cells:
            self.grid.rows |= {number: dict(cells) for number in numbers}
            self.grid.hidden_rows.update(numbers if _is_hidden(row) else ())

    def _text(self, cell: Xml, row: int, column: int) -> str:
        kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
        shown = "\n".join(map(_paragraph, paragraphs))
        if kind in ("float", "currency", "percentage") and (written := cell.get(f"{_OFFICE}value")):
            text = formatter("0%")(float(written)) if kind == "percentage" else _number(float(written), shown)
            self.grid.note_number(float(written), text, row, column)
            return text
        if kind == "date" and (written := cell.get(f"{_OFFICE}date-value")):
            return moment_text(datetime.fromisoformat(written))
        if kind == "boolean":
            return cell.get(f"{_OFFICE}boolean-value", shown)
        saved = cell.get(f"{_OFFICE}string-value")
        if cell.get(f"{_TABLE}formula") and not paragraphs and saved is None:
            self.grid.doubts.append(Doubt("formula", row, column))
        return saved or shown


def _number(value: float, shown: str) -> str:
    """The text as shown (`007`, `1.10`, `Z-0007`), unless that rounds the number or groups its thousands."""
    plain = general(value)
    if _DECIMAL.fullmatch(decimal := shown.replace(",", ".")):
        return decimal if float(decimal) == value else plain
    is_code = not re.fullmatch(r"[\d.,\s]*", shown) and re.sub(r"\D", "", shown).lstrip("0") == plain
    return shown if is_code else plain


def _paragraph(node: Xml) -> str:
    parts = [node.text or ""]
    for child in node:
        if child.tag == f"{_TEXT}s":
            parts.append(" " * min(int(child.get(f"{_TEXT}c", 1)), _LONGEST_SPACE))
        else:
            parts.append({f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(str(child.tag)) or _paragraph(child))
        parts.append(child.tail or "")
    return "".join(parts)


def _count(element: Xml, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _is_hidden(element: Xml) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"
