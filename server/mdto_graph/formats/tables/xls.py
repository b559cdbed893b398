"""Read the cells of an Excel 97-2003 workbook (xls)."""

import io
from collections.abc import Iterator

import xlrd
from xlrd.sheet import Cell, Sheet

from mdto_graph.formats.tables.grid import Grid
from mdto_graph.formats.tables.number_formats import formatter
from mdto_graph.formats.tables.sheets import Doubt


def read_xls(data: bytes) -> Iterator[Grid]:
    # Without ragged rows, each row would be as wide as the widest.
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return (_read_sheet(book, sheet) for sheet in book.sheets())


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
