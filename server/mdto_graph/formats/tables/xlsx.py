"""Read the cells of an Office Open XML workbook (xlsx, xlsm), row by row."""

import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache
from zipfile import ZipFile

from lxml.etree import _Element as Xml

from mdto_graph.formats.tables.grid import Grid
from mdto_graph.formats.tables.number_formats import formatter, general, moment_text
from mdto_graph.formats.tables.package import part_names, stream
from mdto_graph.formats.tables.sheets import Doubt

_TRUE = ("1", "true")
_DIGITS = "0123456789"
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# The formats that a workbook need not spell out (ECMA-376 part 1, 18.8.30), as far as they change the text.
BUILT_IN_FORMATS = {
    **dict.fromkeys((14, 15, 16, 22, *range(27, 37), *range(50, 59)), "d-m-y"),
    **dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h:m:s"),
    2: "0.00",
    9: "0%",
    10: "0.00%",
    17: "m-y",
}


def read_xlsx(package: ZipFile) -> Iterator[Grid]:
    main = "xl/workbook.xml"
    if main not in part_names(package):
        [main] = (part for kind, part in relations(package, "").values() if kind == "officeDocument")
    workbook = _Workbook(package, main)
    for name, hidden, part in workbook.sheets:
        yield workbook.read_sheet(Grid(name, hidden), part)


def relations(package: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the name of each part that this one refers to."""
    folder, name = posixpath.split(part)
    return {
        relation.attrib["Id"]: (
            relation.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, relation.attrib["Target"])).lstrip("/"),
        )
        for relation in stream(package, posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
    }


def shared_parts(package: ZipFile, main: str) -> dict[str, str]:
    """By kind, the parts that all sheets use. Programs refer to parts that they never wrote, and the reverse."""
    folder, extension = posixpath.dirname(main), posixpath.splitext(main)[1]
    usual = [(kind, posixpath.join(folder, kind + extension)) for kind in ("sharedStrings", "styles")]
    names = part_names(package)
    return {kind: part for kind, part in (*usual, *relations(package, main).values()) if part.lower() in names}


class _Workbook:
    def __init__(self, package: ZipFile, main: str) -> None:
        self._package = package
        related = relations(package, main)
        parts = shared_parts(package, main)
        self.sheets: list[tuple[str, bool, str]] = []
        self._from_1904 = self._never_calculated = False
        for element in stream(package, main, "workbookPr", "sheet", "calcPr"):
            self._from_1904 |= element.get("date1904") in _TRUE
            self._never_calculated |= element.get("fullCalcOnLoad") in _TRUE
            for kind, part in (related[value] for key, value in element.items() if value and key.endswith("}id")):
                if kind == "worksheet":
                    self.sheets.append((element.attrib["name"], element.get("state", "visible") != "visible", part))
        strings = stream(package, parts["sharedStrings"], "si") if "sharedStrings" in parts else ()
        self._strings = [_string(item) for item in strings]
        self._formatters = self._read_styles(parts["styles"]) if "styles" in parts else {}

    def _read_styles(self, part: str) -> dict[str, Callable[[float], str]]:
        codes, used = dict(BUILT_IN_FORMATS), []
        for group in stream(self._package, part, "numFmts", "cellXfs"):
            codes |= {int(e.attrib["numFmtId"]): e.attrib["formatCode"] for e in group.iterfind("{*}numFmt")}
            used += [int(style.get("numFmtId", 0)) for style in group.iterfind("{*}xf")]
        return {str(style): formatter(codes.get(number, ""), self._from_1904) for style, number in enumerate(used)}

    def read_sheet(self, grid: Grid, part: str) -> Grid:
        number = 0
        for element in stream(self._package, part, "row", "col", "mergeCell"):
            tag, hidden = str(element.tag).rpartition("}")[2], element.get("hidden") in _TRUE
            if tag == "row":
                number = int(element.get("r", number + 1))
                if cells := self._read_row(element, number, grid):
                    grid.rows.setdefault(number, {}).update(cells)
                    if hidden:
                        grid.hidden_rows.add(number)
            elif tag == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                grid.merged.append((_row(first), _row(last or first), _column(first.rstrip(_DIGITS))))
            elif hidden:
                grid.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
        return grid

    def _read_row(self, row: Xml, number: int, grid: Grid) -> dict[int, str]:
        cells: dict[int, str] = {}
        column, strings = -1, self._strings
        for cell in row:
            address, size = cell.get("r"), len(cell)
            column = _column(address.rstrip(_DIGITS)) if address else column + 1
            if size == 1 and cell.get("t") == "s":  # nearly every cell
                text = strings[int(index)] if (index := cell[0].text) else ""
            else:
                text = self._text(cell, number, column, grid) if size else ""
            if text and not text.isspace():
                cells[column] = text
        return cells

    def _text(self, cell: Xml, row: int, column: int, grid: Grid) -> str:
        kind, parts = cell.get("t", "n"), {str(part.tag).rpartition("}")[2]: part for part in cell}
        if "is" in parts:
            return _string(parts["is"])
        value = (parts["v"].text or "") if "v" in parts else ""
        # A program that writes formulas leaves their result out, or puts 0 there and asks for a calculation.
        if "f" in parts and (
            (value == "0" and self._never_calculated) or not (value or (kind == "str" and "v" in parts))
        ):
            grid.doubts.append(Doubt("formula", row, column))
            return ""
        if not value or kind in ("str", "e", "inlineStr"):
            return _unescape(value)
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "true" if value in _TRUE else "false"
        if kind == "d":
            return moment_text(datetime.fromisoformat(value)) if "-" in value else value
        if len(value) > 15 and value.isdigit() and int(value) != float(value):
            return value  # not by a spreadsheet, and with all its digits
        text = self._formatters.get(cell.get("s", "0"), general)(float(value))
        grid.note_number(float(value), text, row, column)
        return text


def _string(item: Xml) -> str:
    """Plain text, or runs that each have their own font. Phonetic runs are no part of it."""
    if len(item) == 1 and not len(item[0]):
        return _unescape(item[0].text or "")
    return _unescape("".join(t.text or "" for t in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))))


def _unescape(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _row(address: str) -> int:
    return int(address[len(address.rstrip(_DIGITS)) :])


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1
