"""TMLO in a CSV file or workbook: one row for each entity, one column for each element."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from mdto_graph.formats.tables.reader import Row, Sheet
from mdto_graph.formats.tmlo.elements import Element, elements, fold
from mdto_graph.formats.tmlo.readers.entities import Entity, Field, group_field, other_field, text_fields
from mdto_graph.formats.tmlo.readers.headers import ElementColumn, nearest, read_header
from mdto_graph.formats.tmlo.value_lists import value_list
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term

_HEADER_WITHIN = 20  # rows
_OWN_WORDS = ("identificatiekenmerk", "aggregatieniveau", "entiteittype")
_UNIT = re.compile(r"(?<![a-z])([kmg]b|(?:kilo|mega|giga)?bytes)(?![a-z])")
_BARE_NUMBER = re.compile(r"\d[\d., ]*")
_TOTALS = ("totaal", "totalen", "eindtotaal", "subtotaal", "total", "totals", "grandtotal", "subtotal")

_NO_ELEMENT = Text(
    "{column} is geen TMLO-element, en wordt bewaard als generiekeMetadata.{guess}",
    "{column} is no TMLO element, and is kept as generiekeMetadata.{guess}",
)
_GUESS = Text(" Is het {heading}?", " Is it {heading}?")
_NO_UNIT = Text(
    "{column} heeft omvangen zonder eenheid, die zijn gelezen als {unit}. Zet voor de zekerheid (bytes), (kB) of (MB) "
    "in de kop.",
    "{column} has sizes without a unit, which are read as {unit}. To be sure, put (bytes), (kB) or (MB) in its header.",
)
_TOTALS_ROW = Text(
    "rij {row}{sheet} bevat totalen, en is overgeslagen.", "row {row}{sheet} holds totals, and is passed over."
)


@dataclass
class TmloTable:
    """What the TMLO sheets of one file hold."""

    entities: list[Entity] = field(default_factory=list)
    sheets: int = 0
    unknown_kinds: list[tuple[int, str]] = field(default_factory=list)  # the entity's index, and its element 1
    notices: list[Text] = field(default_factory=list)


def read_sheets(sheets: Sequence[Sheet], iris: Iris) -> TmloTable:
    """Sheets that are no TMLO table, such as a template's explanation, are passed over."""
    table = TmloTable()
    for sheet in sheets:
        if found := _find_header(sheet, iris):
            table.sheets += 1
            _SheetReader(sheet.name, *found, table, iris).read()
    return table


def _find_header(sheet: Sheet, iris: Iris) -> tuple[list[ElementColumn], list[Row]] | None:
    """The columns of the row that names most elements, and the rows under it."""
    candidates = [(read_header(row.cells, iris), row) for row in sheet.rows[:_HEADER_WITHIN]]
    if not candidates:
        return None
    columns, header = max(candidates, key=lambda pair: len({column.element for column in pair[0]} - {None}))
    below = [row for row in sheet.rows if row.number > header.number]
    # Names under the numbers, or the header once more on each printed page.
    again = {header.cells, *(row.cells for row in below[:2] if _names_the_same(columns, row))}
    rows = [row for row in below if row.cells not in again]
    return (columns, rows) if _is_tmlo(columns, rows, iris) else None


def _names_the_same(columns: Sequence[ElementColumn], row: Row) -> bool:
    def names(column: ElementColumn, cell: str) -> bool:
        element, said = column.element, fold(cell)
        return element is not None and (cell == element.number or said.endswith(tuple(map(fold, element.names))))

    return sum(names(column, row.cell(column.index)) for column in columns) > 0.7 * sum(map(bool, row.cells))


def _is_tmlo(columns: Sequence[ElementColumn], rows: Sequence[Row], iris: Iris) -> bool:
    """Any table can have a column `Naam` or `2`, so it takes something that only TMLO has as well."""
    main = [(column, column.element.path[0].number) for column in columns if column.element]
    if len({number for _, number in main} & {"2", "3", "4"}) < 2:
        return False
    named = any(word in fold(column.header) for column, _ in main for word in _OWN_WORDS)
    numbered = sum(bool(re.match(r"\d+(?:[.,]\d|\.?[cC])", column.header)) for column, _ in main)
    cells = {fold(row.cell(column.index)) for column, number in main if number in ("1", "3") for row in rows[:100]}
    lists = (
        value_list(f"tmlo-aggregatieniveaus-{kind}", iris) for kind in ("record", "actor", "activiteit", "mandaat")
    )
    return named or numbered >= 2 or any(not cells.isdisjoint(levels) for levels in lists)


def _column_name(index: int) -> str:
    return (_column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _of_sheet(name: str) -> Text:
    return Text(f" van het blad {name!r}", f" of the sheet {name!r}") if name else Text("", "")


def _holds_totals(row: Row) -> bool:
    """Such a word and nothing else but numbers, which no entity is: it would lack its aggregatieniveau."""
    words = [cell for cell in row.cells if cell and not _BARE_NUMBER.fullmatch(cell)]
    return len(words) == 1 and fold(words[0]) in _TOTALS and words[0] == next(filter(None, row.cells))


class _SheetReader:
    def __init__(self, name: str, columns: list[ElementColumn], rows: list[Row], table: TmloTable, iris: Iris) -> None:
        totals = {row.number for row in rows if _holds_totals(row)}
        table.notices += [_TOTALS_ROW.format(row=number, sheet=_of_sheet(name)) for number in sorted(totals)]
        rows = [row for row in rows if row.number not in totals]
        width = max((len(row.cells) for row in rows), default=0)
        columns = columns + [ElementColumn(index, "", None) for index in range(len(columns), width)]
        self.columns = [column for column in columns if any(row.cell(column.index) for row in rows)]
        self.name, self.rows, self.table, self.iris = name, rows, table, iris
        self.kinds = {fold(entity.label.nl): entity.term for entity in elements(iris).entities}
        self.units = {c.index: self._unit(c) for c in self.columns if c.element and c.element.term == iris.tmlo.omvang}

    def read(self) -> None:
        for column in self.columns:
            if column.element is None:
                meant = nearest(column.header, self.iris)
                guess = _GUESS.format(heading=meant.heading.nl) if meant else ""
                self.table.notices.append(_NO_ELEMENT.format(column=self._describe(column), guess=guess))
        for row in self.rows:
            kind = self._kind(row)
            cells = [(column, text) for column in self.columns if (text := row.cell(column.index))]
            self.table.entities.append(Entity(kind, self._fields(cells, 0, kind, row.number), row.number))

    def _describe(self, column: ElementColumn) -> Text:
        header = f", {column.header!r}," if column.header else ""
        text = Text("kolom {name}{sheet}{header}", "column {name}{sheet}{header}")
        return text.format(name=_column_name(column.index), sheet=_of_sheet(self.name), header=header)

    def _unit(self, column: ElementColumn) -> str:
        """The unit of the sizes that have none. TMLO's is the megabyte, but most systems export bytes."""
        if named := _UNIT.search(column.header.lower()):
            return "bytes" if named[1] == "bytes" else f"{named[1][0].upper()}B"
        bare = [text for row in self.rows if _BARE_NUMBER.fullmatch(text := row.cell(column.index))]
        if not bare or any(re.fullmatch(r"\d+[.,]\d\d?", text) for text in bare):
            return "MB"
        unit = "MB" if all(len(text) < 4 for text in bare) else "bytes"
        self.table.notices.append(_NO_UNIT.format(column=self._describe(column), unit=unit))
        return unit

    def _kind(self, row: Row) -> Term:
        """By element 1; without it by the name of the sheet, such as `Actoren`."""
        tmlo = self.iris.tmlo
        stated = (row.cell(c.index) for c in self.columns if c.element and c.element.term == tmlo.entiteittype)
        if text := next(filter(None, stated), None):
            if fold(text) not in self.kinds:
                self.table.unknown_kinds.append((len(self.table.entities), text))
            return self.kinds.get(fold(text), tmlo.Record)
        name = fold(self.name).replace("mandaten", "mandaat")
        return self.kinds.get(name) or self.kinds.get(name.removesuffix("en")) or tmlo.Record

    def _fields(self, cells: Sequence[tuple[ElementColumn, str]], depth: int, kind: Term, line: int) -> list[Field]:
        """The fields of the entity, or of one group at this depth."""
        fields: list[Field] = []
        groups: dict[tuple[Element, int], list[tuple[ElementColumn, str]]] = {}
        for column, text in cells:
            element = column.element
            if element is not None and len(element.groups) > depth:
                groups.setdefault((element.groups[depth], column.repeats[depth]), []).append((column, text))
                continue
            excerpt = f"{self._address(column, line)}: {text}"
            if element is None:
                fields.append(other_field(column.header or _column_name(column.index), text, line, excerpt, self.iris))
            elif column.index in self.units and _BARE_NUMBER.fullmatch(text):
                fields += text_fields(element, f"{text} {self.units[column.index]}", line, excerpt, self.iris)
            else:
                fields += text_fields(element, text, line, excerpt, self.iris)
        for (group, _), inside in groups.items():
            where = f"{self._address(inside[0][0], line)}: {group.heading.nl}"
            fields.append(group_field(group.term, self._fields(inside, depth + 1, kind, line), kind, line, where))
        return fields

    def _address(self, column: ElementColumn, line: int) -> str:
        return f"{self.name}{'!' if self.name else ''}{_column_name(column.index)}{line}"
