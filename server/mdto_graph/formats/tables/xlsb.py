"""Read the cells of a binary workbook (xlsb): the parts of an xlsx file, as the records of [MS-XLSB]."""

from collections.abc import Callable, Iterator
from struct import pack, unpack, unpack_from
from zipfile import ZipFile

from mdto_graph.formats.tables.grid import Grid
from mdto_graph.formats.tables.number_formats import formatter, general
from mdto_graph.formats.tables.package import part_names
from mdto_graph.formats.tables.xlsx import BUILT_IN_FORMATS, relations, shared_parts

WORKBOOK = "xl/workbook.bin"

_ROW, _SHARED_STRING, _FORMAT, _STYLE, _COLUMNS, _PROPERTIES, _SHEET, _MERGED = 0, 19, 44, 47, 60, 153, 156, 176
_CELL_STYLES = 617  # The styles before this record are named ones, which cells do not count.
# The records of cells, by the type of their value. The second of a pair is the saved result of a formula.
_RK, _ERROR, _BOOLEAN, _REAL, _STRING, _INDEX, _RICH = (2,), (3, 11), (4, 10), (5, 9), (6, 8), (7,), (62,)
_CELLS = {*range(1, 12), *_RICH}
_SHORT_CELLS = range(12, 19)  # as the records 1 to 7, for the next column
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}

_Formatters = list[Callable[[float], str]]


def read_xlsb(package: ZipFile) -> Iterator[Grid]:
    related = relations(package, WORKBOOK)
    parts = shared_parts(package, WORKBOOK)
    workbook = list(_records(package, WORKBOOK))
    from_1904 = any(kind == _PROPERTIES and body[0] & 1 for kind, body in workbook)
    shared = _records(package, parts.get("sharedStrings"))
    strings = [_string(body, 1)[0] for kind, body in shared if kind == _SHARED_STRING]
    formatters = _formatters(_records(package, parts.get("styles")), from_1904)
    for body in (body for kind, body in workbook if kind == _SHEET):
        relation, end = _string(body, 8)
        kind, part = related.get(relation, ("", ""))
        if kind == "worksheet":
            grid = Grid(_string(body, end)[0], body[0] != 0)
            _fill(grid, _records(package, part), strings, formatters)
            yield grid


def _fill(grid: Grid, records: Iterator[tuple[int, bytes]], strings: list[str], formatters: _Formatters) -> None:
    row, column, hidden = 0, -1, False
    for kind, body in records:
        if kind in _SHORT_CELLS:
            kind, body = kind - 11, pack("<I", column + 1) + body
        if kind == _ROW:
            row, column, hidden = unpack_from("<I", body)[0] + 1, -1, bool(body[11] & 0x10)
        elif kind in _CELLS:
            column, style = unpack_from("<II", body)
            value, style = _value(kind, body, strings), style & 0xFFFFFF
            if isinstance(value, float):
                text = (formatters[style] if style < len(formatters) else general)(value)
                grid.note_number(value, text, row, column)
            else:
                text = value
            if text.strip():
                grid.rows.setdefault(row, {})[column] = text
                grid.hidden_rows.update([row] * hidden)
        elif kind == _MERGED:
            first, last, left = unpack_from("<III", body)
            grid.merged.append((first + 1, last + 1, left))
        elif kind == _COLUMNS and body[16] & 1:
            first, last = unpack_from("<II", body)
            grid.hidden_columns.append(range(first, last + 1))


def _value(kind: int, body: bytes, strings: list[str]) -> str | float:
    if kind in _INDEX:
        return strings[int.from_bytes(body[8:12], "little")]
    if kind in _STRING + _RICH:
        return _string(body, 8 + (kind in _RICH))[0]
    if kind in _REAL:
        return float(unpack_from("<d", body, 8)[0])
    if kind in _RK:  # 30 bits of an integer or of a double, perhaps in hundredths
        [bits] = unpack_from("<i", body, 8)
        value = bits >> 2 if bits & 2 else unpack("<d", pack("<Ii", 0, bits & ~3))[0]
        return float(value / 100 if bits & 1 else value)
    if kind in _BOOLEAN:
        return "true" if body[8] else "false"
    return _ERRORS.get(body[8], "#N/A") if kind in _ERROR else ""


def _formatters(records: Iterator[tuple[int, bytes]], from_1904: bool) -> _Formatters:
    codes, used = dict(BUILT_IN_FORMATS), []
    for kind, body in records:
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _string(body, 2)[0]
        elif kind == _STYLE:
            used.append(unpack_from("<H", body, 2)[0])
        elif kind == _CELL_STYLES:
            used.clear()
    return [formatter(codes.get(number, ""), from_1904) for number in used]


def _records(package: ZipFile, part: str | None) -> Iterator[tuple[int, bytes]]:
    """Each record's type and body. Raises IndexError for a part that breaks off."""
    data, place = package.read(part_names(package)[part.lower()]) if part else b"", 0

    def number() -> int:
        nonlocal place
        value = 0
        for shift in range(0, 28, 7):
            value, place = value | (data[place] & 0x7F) << shift, place + 1
            if data[place - 1] < 0x80:
                break
        return value

    while place < len(data):
        kind, size = number(), number()
        if (place := place + size) > len(data):
            raise IndexError(part)
        yield kind, data[place - size : place]


def _string(body: bytes, start: int) -> tuple[str, int]:
    """A counted UTF-16 string, and where it ends. A count of -1 means none."""
    end = start + 4 + 2 * max(unpack_from("<i", body, start)[0], 0)
    return body[start + 4 : end].decode("utf-16-le", "replace"), end
