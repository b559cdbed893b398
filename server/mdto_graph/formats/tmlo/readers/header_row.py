"""Find the header of a TMLO table in a sheet, and recognise TMLO that has no usable header."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from mdto_graph.formats.tables.sheets import Row
from mdto_graph.formats.tmlo.elements import elements, fold
from mdto_graph.formats.tmlo.readers.headers import ElementColumn, read_header
from mdto_graph.formats.tmlo.value_lists import value_list
from mdto_graph.i18n import OR, Text, listing
from mdto_graph.model.iris import Iris

_HEADER_WITHIN = 20  # rows; further down only a row that names an element of `_OWN_WORDS` is tried
_NAMED_HEADER_WITHIN = 200
_REQUIRED = ("2", "3", "4")  # a table needs two of these elements
_OWN_WORDS = ("identificatiekenmerk", "aggregatieniveau", "entiteittype")

_LACKS_COLUMNS = Text(
    "De tabel{sheet} heeft TMLO-kolommen, maar is niet gelezen: er is geen kolom {missing}.",
    "The table{sheet} has TMLO columns, but was not read: it has no column {missing}.",
)
_LACKS_HEADER = Text(
    "De tabel{sheet} lijkt TMLO te bevatten, maar is niet gelezen: de rij met kolomkoppen ontbreekt.",
    "The table{sheet} seems to hold TMLO, but was not read: its header row is missing.",
)


class Header(NamedTuple):
    row: Row
    columns: list[ElementColumn]
    below: list[Row]

    @property
    def required(self) -> set[str]:
        """Those of the elements 2, 3 and 4 that it has."""
        return {column.element.number for column in self.columns if column.element}.intersection(_REQUIRED)


def best_header(rows: Sequence[Row], iris: Iris) -> Header | None:
    """The row that names most elements, with the rows under it."""
    further = (row for row in rows[_HEADER_WITHIN:_NAMED_HEADER_WITHIN] if _has_own_word(" ".join(row.cells).lower()))
    candidates = [(read_header(row.cells, iris), row) for row in (*rows[:_HEADER_WITHIN], *further)]
    if not candidates:
        return None
    columns, header = max(candidates, key=lambda pair: len({column.element for column in pair[0]} - {None}))
    below = [row for row in rows if row.number > header.number]
    # Names under the numbers, or the header once more on each printed page.
    again = {header.cells, *(row.cells for row in below[:2] if _names_the_same(columns, row))}
    return Header(header, columns, [row for row in below if row.cells not in again])


def is_tmlo(header: Header, iris: Iris) -> bool:
    """Any table can have a column `Naam` or `2`, so it takes something that only TMLO has as well."""
    if len(header.required) < 2:
        return False
    known = [(column, column.element.path[0].number) for column in header.columns if column.element]
    numbered = sum(bool(re.match(r"\d+(?:[.,]\d|\.?[cC])", column.header)) for column, _ in known)
    cells = {fold(row.cell(c.index)) for c, number in known if number in ("1", "3") for row in header.below[:100]}
    kinds = ("record", "actor", "activiteit", "mandaat")
    has_levels = any(not cells.isdisjoint(value_list(f"tmlo-aggregatieniveaus-{kind}", iris)) for kind in kinds)
    return any(_is_unmistakable(column) for column, _ in known) or numbered >= 2 or has_levels


def other_table(header: Header, rows: Sequence[Row], iris: Iris) -> Row | None:
    """The first row that shows a second table on the sheet: another header, or an entity above this one."""
    levels = value_list("tmlo-aggregatieniveaus-record", iris)
    at = [column.index for column in header.columns if column.element and column.element.number == "3"]
    above = rows[: rows.index(header.row)]
    entities = (
        row for row in above if sum(map(bool, row.cells)) > 2 and any(fold(row.cell(index)) in levels for index in at)
    )
    named = (row for row in (*above[:-1], *header.below) if _has_own_word(" ".join(row.cells).lower()))
    headers = (row for row in named if len(Header(row, read_header(row.cells, iris), []).required) >= 2)
    return next(chain(entities, headers), None)


def why_unread(header: Header, rows: Sequence[Row], iris: Iris) -> Text | None:
    """For a sheet that is no TMLO table: what it lacks, if it seems meant as one. `{sheet}` is left to fill in."""
    if sum(map(_is_unmistakable, read_header([row.cell(0) for row in rows[:_HEADER_WITHIN]], iris))) > 2:
        return None  # an explanation, with a row for each element
    known = [column for column in header.columns if column.element]
    many = len({column.element for column in known}) >= 2 and 2 * len(known) >= sum(map(bool, header.row.cells))
    unmistakable = sum(map(_is_unmistakable, known))
    if header.below and (unmistakable >= 2 or (many and unmistakable)):
        missing = (elements(iris).by_number[n].heading.nl for n in _REQUIRED if n not in header.required)
        return _LACKS_COLUMNS.format(missing=listing(missing, OR), sheet="{sheet}")
    levels = value_list("tmlo-aggregatieniveaus-record", iris)
    level_columns = (column for column, cell in enumerate(rows[0].cells) if fold(cell) in levels)
    if len(rows[0].cells) > 2 and any(all(fold(row.cell(c)) in levels for row in rows[:100]) for c in level_columns):
        return _LACKS_HEADER if len(rows) > 1 or not known else None
    return None


def _has_own_word(text: str) -> bool:
    return any(word in text for word in _OWN_WORDS)


def _is_unmistakable(column: ElementColumn) -> bool:
    """A word that only TMLO has, or a name with its number (`4 Naam`) or its element (`Openbaarheid_Begindatum`)."""
    element, said = column.element, fold(column.header)
    if element is None or not any(fold(name) in said for name in element.names):
        return False
    is_numbered = said.startswith(fold(element.number))
    names = [(fold(outer), fold(own)) for part in element.groups for outer in part.names for own in element.names]
    return (
        _has_own_word(said)
        or is_numbered
        or any(outer in said.replace(own, "", 1) for outer, own in names if own in said)
    )


def _names_the_same(columns: Sequence[ElementColumn], row: Row) -> bool:
    def names(column: ElementColumn, cell: str) -> bool:
        element, said = column.element, fold(cell)
        return element is not None and (cell == element.number or said.endswith(tuple(map(fold, element.names))))

    return sum(names(column, row.cell(column.index)) for column in columns) > 0.7 * sum(map(bool, row.cells))
