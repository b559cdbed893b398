"""Write CSV and xlsx in which text stays text: no formula, no link, no lost leading zero."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import chain, count, islice
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from xlsxwriter import Workbook

# Excel's own limits.
_MOST_ROWS = 1_048_576
_LONGEST_CELL = 32_767
_LONGEST_SHEET_NAME = 31

# Where a formula could start. Dutch Excel splits a line at semicolons, and then no longer sees our quotes, so that is
# also after a semicolon or a line end within a cell. A negative number is harmless.
_FORMULA = re.compile(r"\A(?!-[0-9.,]+\Z)(?=[\t\r]|\s*[=+\-@＝＋－＠])|(?<=[;\r\n])(?=[=+\-@＝＋－＠])")
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f]")
_ROWS_THAT_SET_WIDTHS = 200


class _Encoding:
    """What `csv.writer` writes to. A file name that is not valid Unicode must not stop a report."""

    def __init__(self, out: BinaryIO) -> None:
        self._out = out

    def write(self, text: str) -> None:
        self._out.write(text.encode(errors="backslashreplace"))


def write_csv(rows: Iterable[Sequence[object]], out: BinaryIO) -> None:
    """RFC 4180, in UTF-8 with the byte order mark by which Excel knows that. None is an empty cell.

    CSV cannot say that a cell is text, so text that a spreadsheet would run as a formula gets an apostrophe before it.
    """
    out.write(b"\xef\xbb\xbf")
    csv.writer(_Encoding(out)).writerows([_defused(cell) for cell in row] for row in rows)


def _defused(cell: object) -> object:
    return _FORMULA.sub("'", cell) if isinstance(cell, str) else cell


def write_xlsx(sheets: Mapping[str, Iterable[Sequence[object]]], out: BinaryIO) -> None:
    """A workbook whose sheets each start with a header row. Numbers stay numbers; all else is text.

    Rows are streamed. Those that do not fit on a sheet go on to a next one, under the same header.
    """
    from xlsxwriter import Workbook

    with Workbook(out, {"constant_memory": True, "use_zip64": True, "nan_inf_to_errors": True}) as workbook:
        workbook.set_properties({"created": datetime(1980, 1, 1)})  # Equal rows give equal bytes, and so one ETag.
        for name, rows in sheets.items():
            rest = iter(rows)
            header = next(rest, ())
            first = list(islice(rest, _ROWS_THAT_SET_WIDTHS))
            while True:
                _write_sheet(workbook, name, header, first, islice(rest, _MOST_ROWS - 1 - len(first)))
                if not (first := list(islice(rest, _ROWS_THAT_SET_WIDTHS))):
                    break


def _write_sheet(
    workbook: "Workbook",
    name: str,
    header: Sequence[object],
    first: list[Sequence[object]],
    rest: Iterable[Sequence[object]],
) -> None:
    sheet = workbook.add_worksheet(_free_name(name, {other.name.casefold() for other in workbook.worksheets()}))
    # The format Text keeps a cell text when someone edits it, and what they type in an empty one.
    text, bold = workbook.add_format({"num_format": "@"}), workbook.add_format({"num_format": "@", "bold": True})
    number = workbook.add_format()
    for column in range(len(header)):
        longest = max(len(str(row[column] or "")) for row in (header, *first) if column < len(row))
        sheet.set_column(column, column, min(longest + 4, 70), text)
    index = 0
    for index, row in enumerate(chain([header], first, rest)):
        for column, cell in enumerate(row):
            if isinstance(cell, int | float) and not isinstance(cell, bool):
                sheet.write_number(index, column, cell, number)
            elif cell is not None and cell != "":
                sheet.write_string(index, column, _fitting(str(cell)), text if index else bold)
    if header:
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, index, len(header) - 1)


def _fitting(text: str) -> str:
    if not text.isascii():
        text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 1] + "…"


def _free_name(name: str, taken: set[str]) -> str:
    stem = _NOT_IN_SHEET_NAME.sub(" ", name)
    suffixes = chain([""], (f" ({number})" for number in count(2)))
    names = ((stem[: _LONGEST_SHEET_NAME - len(suffix)].strip("' ") or "Sheet") + suffix for suffix in suffixes)
    return next(free for free in names if free.casefold() not in taken)
