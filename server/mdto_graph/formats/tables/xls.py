"""Read the cells of an Excel 97-2003 workbook (xls)."""

import io
import struct
from bisect import bisect_left
from collections.abc import Iterator

import xlrd
from xlrd.biffh import XL_CONTINUE, XL_SST
from xlrd.book import unpack_SST_table
from xlrd.compdoc import CompDoc
from xlrd.sheet import Cell, Sheet

from mdto_graph.formats.tables.grid import Grid
from mdto_graph.formats.tables.number_formats import formatter
from mdto_graph.formats.tables.sheets import Doubt


def read_xls(data: bytes) -> Iterator[Grid]:
    try:
        book = _open(data)
    except (AssertionError, IndexError):
        book = _open(_with_strings_recounted(data))
    return (_read_sheet(book, sheet) for sheet in book.sheets())


def _open(data: bytes) -> xlrd.Book:
    return xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,  # or each row would be as wide as the widest
        ignore_workbook_corruption=True,  # only that streams overlap, as PHPExcel writes them and Excel accepts
        logfile=io.StringIO(),
    )


def _with_strings_recounted(data: bytes) -> bytes:
    """Some programs state a wrong number of shared strings. Excel ignores that number, but xlrd relies on it."""
    compound = CompDoc(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    stream = bytearray(compound.get_named_stream("Workbook"))
    place = 0
    while struct.unpack_from("<H", stream, place)[0] != XL_SST:
        place += 4 + struct.unpack_from("<H", stream, place + 2)[0]
    count_at, records = place + 8, list[bytes]()
    while not records or struct.unpack_from("<H", stream, place)[0] == XL_CONTINUE:
        start, place = place + 4, place + 4 + struct.unpack_from("<H", stream, place + 2)[0]
        records.append(bytes(stream[start:place]))

    def is_too_many(count: int) -> bool:
        try:
            unpack_SST_table(records, count)
        except (AssertionError, struct.error):
            return True
        return False

    struct.pack_into("<i", stream, count_at, bisect_left(range(len(stream)), True, key=is_too_many) - 1)
    return bytes(stream)


def _read_sheet(book: xlrd.Book, sheet: Sheet) -> Grid:
    grid = Grid(sheet.name, hidden=bool(sheet.visibility))
    for row in range(sheet.nrows):
        kinds = sheet.row_types(row)
        for column in (c for c, kind in enumerate(kinds) if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)):
            cell = sheet.cell(row, column)
            if (text := _text(book, cell)).strip():
                grid.rows.setdefault(row + 1, {})[column] = text
            if cell.ctype == xlrd.XL_CELL_TEXT and not text:  # xls cannot say that a formula has no result
                grid.doubts.append(Doubt("empty-formula", row + 1, column))
            elif cell.ctype == xlrd.XL_CELL_NUMBER:
                grid.note_number(cell.value, text, row + 1, column)
    grid.merged = [(top + 1, bottom, left) for top, bottom, left, _ in sheet.merged_cells]
    grid.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
    grid.hidden_columns = [range(column, column + 1) for column, info in sheet.colinfo_map.items() if info.hidden]
    return grid


def _text(book: xlrd.Book, cell: Cell) -> str:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return str(cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "true" if cell.value else "false"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    code = (number_format and number_format.format_str) or ("d-m-y" if cell.ctype == xlrd.XL_CELL_DATE else "")
    return formatter(code, bool(book.datemode))(float(cell.value))
