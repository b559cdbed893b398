"""The filled cells of a workbook's sheet, by position. Empty cells take no room, wherever the filled ones are."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise

from mdto_graph.formats.tables.sheets import Doubt

_FAR_COLUMNS = 50  # empty ones, after which a cell is no longer part of the table
_FEWEST_IN_A_TABLE = 3  # cells in far columns: a header with values is no stray cell
_MOST_EXACT = 1e15  # a spreadsheet keeps 15 digits


@dataclass
class Grid:
    """Rows count from 1 and columns from 0, as in `Row`."""

    name: str
    hidden: bool = False
    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # top row, bottom row, column
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)

    def note_number(self, value: float, text: str, row: int, column: int) -> None:
        if abs(value) >= _MOST_EXACT:
            self.doubts.append(Doubt("rounded", row, column, text))

    def finish(self) -> None:
        """Take out the cells in far columns, fill merged cells, and note what is hidden."""
        filled = Counter(chain.from_iterable(self.rows.values()))
        if stray := set(_stray_columns(filled)):
            for number, cells in self.rows.items():
                self.doubts += [Doubt("stray", number, c, cells.pop(c)) for c in sorted(stray.intersection(cells))]
        numbers = sorted(number for number, cells in self.rows.items() if cells)
        self.rows = {number: self.rows[number] for number in numbers}
        # A cell that is merged over several rows holds for each of them that says anything itself.
        for top, bottom, column in self.merged:
            if text := self.rows.get(top, {}).get(column):
                for number in numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]:
                    self.rows[number] = self.rows[number] | {column: text}
        self.doubts += [Doubt("hidden-row", number, None) for number in sorted(self.hidden_rows & self.rows.keys())]
        hidden = (c for c in sorted(filled.keys() - stray) if any(c in columns for columns in self.hidden_columns))
        self.doubts += [Doubt("hidden-column", None, column) for column in hidden]

    def is_scattered(self) -> bool:
        """Whether its rows, written out with their empty cells, would be out of all proportion to what is filled."""
        rows = self.rows.values()
        return sum(map(max, rows)) > 2_000_000 + 200 * sum(map(len, rows))


def _stray_columns(filled: Counter[int]) -> Iterator[int]:
    blocks: list[list[int]] = [[]]
    for previous, column in pairwise([-1, *sorted(filled)]):
        if column - previous > _FAR_COLUMNS:
            blocks.append([])
        blocks[-1].append(column)
    for block in blocks[1:]:
        if sum(filled[column] for column in block) < _FEWEST_IN_A_TABLE:
            yield from block
