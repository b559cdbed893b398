"""Split the text of a CSV file into rows, whatever its separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.i18n import Text

_SEPARATORS = ";,\t|"
_NO_SEPARATOR = "\x1f"
_SAMPLE_ROWS = 200
_HEADER_WITHIN = 20
# The apostrophe by which `writer.write_csv` and others keep a spreadsheet from running text as a formula.
_DEFUSED = re.compile(r"(?:^|(?<=[;\r\n]))'(?=[\t\r]|\s*[=+\-@＝＋－＠])")
_AS_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep Excel from turning 007 into 7

_NEVER_CLOSED = Text(
    "In rij {row} wordt een aanhalingsteken geopend en nooit gesloten.",
    "In row {row}, a quotation mark is opened and never closed.",
)
_LONG_CELL = Text(
    "Rij {row} heeft een cel van meer dan 131.072 tekens. Is een aanhalingsteken niet gesloten?",
    "Row {row} has a cell of more than 131,072 characters. Is a quotation mark not closed?",
)


def csv_rows(text: str, name: str) -> Iterator[list[str]]:
    """Every row, the empty ones too. The rows before a broken one are given before the error is raised."""
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1]
    else:
        fits = {separator: _fit(text, separator) for separator in _SEPARATORS}
        separator = max(fits, key=fits.__getitem__) if any(share for share, _ in fits.values()) else _NO_SEPARATOR
    # One line more than the file has: if that ends up inside a cell, a quotation mark was never closed.
    lines = [*io.StringIO(text.rstrip("\x00"), newline=""), "\x00"]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = start = 0
    try:
        for number, row in enumerate(reader, 1):
            own, start = lines[start : reader.line_num], reader.line_num
            if own == ["\x00"]:
                return
            if len(own) > 1 and not _is_well_quoted(own, separator):
                raise BrokenFileError(name, _NEVER_CLOSED.format(row=number), number)
            yield list(map(_as_typed, row)) if "=" in own[0] or "'" in own[0] or own[1:] else row if any(row) else []
    except csv.Error as error:
        raise BrokenFileError(name, _LONG_CELL.format(row=number + 1), number + 1) from error


def _is_well_quoted(lines: list[str], separator: str) -> bool:
    """A quotation mark that is not closed takes in the next rows, up to one that opens another cell."""
    trimmed = (re.sub(rf'" +(?={re.escape(separator)}|\s*$)', '"', line) for line in lines)
    try:
        return bool(list(csv.reader(trimmed, delimiter=separator, skipinitialspace=True, strict=True)))
    except csv.Error:
        return False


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
