"""Read TMLO from a CSV file or workbook: one row for each entity, one column for each element."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress, count

from mdto_graph.formats.tables.reader import DECIMAL_ZERO
from mdto_graph.formats.tables.sheets import (
    Row,
    Sheet,
    TableProblem,
    column_name,
    of_sheet,
    problems,
    visible_sheets,
)
from mdto_graph.formats.tmlo.elements import elements, fold
from mdto_graph.formats.tmlo.readers.entities import Entity
from mdto_graph.formats.tmlo.readers.header_row import Header, best_header, is_tmlo, other_table, why_unread
from mdto_graph.formats.tmlo.readers.headers import ElementColumn, nearest
from mdto_graph.formats.tmlo.readers.rows import BARE_NUMBER, RowReader
from mdto_graph.i18n import Text, listing
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, Term

# Elements that become one of these attributes hold a whole number, if they hold a number.
_WHOLE_NUMBERS = {MDTO.identificatie, MDTO.identificatieKenmerk, MDTO.omvang}
EXPLANATION = "Toelichting"  # the sheet of a template that explains its columns
_WEIGHTY = ("13", "15", "16", "17", "18")  # the elements that give the waardering, hierarchy and restrictions
_UNIT = re.compile(r"(?<![a-z])([kmg]b|(?:kilo|mega|giga)?bytes)(?![a-z])")
_TOTALS = ("totaal", "totalen", "eindtotaal", "subtotaal", "total", "totals", "grandtotal", "subtotal")

_NO_ELEMENT = Text(
    "{column} is geen TMLO-element, en wordt bewaard als generiekeMetadata.{guess}",
    "{column} is no TMLO element, and is kept as generiekeMetadata.{guess}",
)
_MISSPELT = Text("Een kop lijkt verkeerd gespeld: {notice}", "A header seems misspelt: {notice}")
_GUESS = Text(" Is het {heading}?", " Is it {heading}?")
_NO_UNIT = Text(
    "{column} heeft omvangen zonder eenheid, die zijn gelezen als {unit}. Zet voor de zekerheid (bytes), (kB) of (MB) "
    "in de kop.",
    "{column} has sizes without a unit, which are read as {unit}. To be sure, put (bytes), (kB) or (MB) in its header.",
)
_TOTALS_ROW = Text(
    "rij {row}{sheet} bevat totalen, en is overgeslagen.", "row {row}{sheet} holds totals, and is passed over."
)
_OTHER_SHEET = Text(
    "het blad {name} is geen TMLO-tabel, en is overgeslagen.", "the sheet {name} is no TMLO table, and is passed over."
)
_AMBIGUOUS = Text(
    "Niet elke herhaling van {group} heeft {column} die is gelezen als deel van herhaling {repeat}.",
    "Not every repetition of {group} has {column} which was read as part of repetition {repeat}.",
)
_NUMBER_THEM = Text(
    "Zet (1), (2) enzovoort achter de koppen van elke herhaling.",
    "Put (1), (2) and so on after the headers of each repetition.",
)
_WHOLE = Text(
    "De decimale nul in {column} is weggelaten: een getal als 123.0 is gelezen als 123.",
    "The decimal zero in {column} was left out: a number such as 123.0 was read as 123.",
)
_AS_TEXT = Text(
    "Exporteer de kolom als tekst: ook voorloopnullen gaan zo verloren.",
    "Export the column as text: leading zeros are lost this way too.",
)
_TOO_WIDE = Text(
    "Er staan meer cellen dan kolomkoppen in rij {rows}.", "There are more cells than headers in row {rows}."
)
_QUOTE = Text(
    "Staat het scheidingsteken in een waarde, zet die dan tussen aanhalingstekens.",
    "If a value holds the separator, put that value in quotation marks.",
)
_OTHER_TABLE = Text(
    "Rij {row}{sheet} hoort niet bij de tabel onder de kolomkoppen in rij {header}.",
    "Row {row}{sheet} is no part of the table under the headers in row {header}.",
)
_ONE_TABLE = Text(
    "Geef elke tabel een eigen blad of bestand, met de koppen bovenaan.",
    "Give each table a sheet or file of its own, with its headers at the top.",
)
_HIDDEN_TMLO = Text(
    "Het verborgen blad {name} heeft TMLO-kolommen, en is niet gelezen.",
    "The hidden sheet {name} has TMLO columns, and was not read.",
)
_UNHIDE = Text(
    "Maak het blad zichtbaar als het bij de levering hoort, en verwijder het anders.",
    "Unhide the sheet if it is part of the delivery, and delete it otherwise.",
)


@dataclass
class TmloTable:
    """The entities in the TMLO sheets of one file, and what the reader has to say about them."""

    entities: list[Entity] = field(default_factory=list)
    sheets: int = 0
    unknown_kinds: list[tuple[int, str]] = field(default_factory=list)  # the entity's index, and its element 1
    notices: list[Text] = field(default_factory=list)
    problems: list[TableProblem] = field(default_factory=list)
    unread: list[TableProblem] = field(default_factory=list)  # sheets that may hold metadata, and were not read
    incomplete: bool = False  # whether a sheet that was read lacks rows or values


def read_sheets(sheets: Sequence[Sheet], iris: Iris, *, located: bool = False) -> TmloTable:
    """Sheets that are no TMLO table, such as a template's explanation, are passed over.

    With `located`, each field knows its cell. That is slower, and only needed for findings.
    """
    table, others = TmloTable(), []
    for sheet in sheets:
        header = best_header(sheet.rows, iris)
        if header is None:  # empty, unless all that it has is formulas
            table.unread += problems(sheet.name, (d for d in sheet.doubts if d.kind == "formula" and not sheet.hidden))
        elif not is_tmlo(header, iris):
            others.append(sheet)
            if not sheet.hidden and (reason := why_unread(header, sheet.rows, iris)):
                message = reason.format(sheet=of_sheet(sheet.name))
                table.unread.append(TableProblem("violation", message, None, header.row.number))
        elif not sheet.hidden:
            table.sheets += 1
            if row := other_table(header, sheet.rows, iris):
                message = _OTHER_TABLE.format(row=row.number, sheet=of_sheet(sheet.name), header=header.row.number)
                table.unread.append(TableProblem("violation", message, _ONE_TABLE, row.number))
            _SheetReader(sheet, header, table, iris).read(located)
        elif header.below:
            table.unread.append(TableProblem("warning", _HIDDEN_TMLO.format(name=repr(sheet.name)), _UNHIDE, None))
    shown, hidden = visible_sheets(others)
    table.notices += hidden + [_OTHER_SHEET.format(name=repr(s.name)) for s in shown if s.name != EXPLANATION]
    return table


def _holds_totals(row: Row) -> bool:
    """Such a word and nothing else but numbers, which no entity is: it would lack its aggregatieniveau."""
    first, *others = filter(None, row.cells)
    return all(map(BARE_NUMBER.fullmatch, others)) and fold(first) in _TOTALS


class _SheetReader:
    def __init__(self, sheet: Sheet, header: Header, table: TmloTable, iris: Iris) -> None:
        self.sheet, self.header, self.name, self.table, self.iris = sheet, header, sheet.name, table, iris
        self.totals = {row.number for row in header.below if _holds_totals(row)}
        table.notices += sheet.notices
        table.notices += [_TOTALS_ROW.format(row=number, sheet=of_sheet(self.name)) for number in sorted(self.totals)]
        self.rows = rows = [row for row in header.below if row.number not in self.totals]
        filled = set[int]().union(*(compress(count(), row.cells) for row in rows))
        named = header.columns
        self.columns = [named[i] if i < len(named) else ElementColumn(i, "", None) for i in sorted(filled)]
        self.kinds = {fold(entity.label.nl): entity.term for entity in elements(iris).entities}
        self.kind_columns = [c.index for c in self.columns if c.element and c.element.term == iris.tmlo.entiteittype]
        table.problems += self._cell_problems()
        table.problems += self._column_problems()
        self.units = {c.index: self._unit(c) for c in self.columns if c.element and c.element.term == iris.tmlo.omvang}

    def _cell_problems(self) -> Iterator[TableProblem]:
        """Only the table counts, and not its title or totals. An error in a column of one's own is a warning."""
        by_index = {column.index: column for column in self.header.columns if column.element}
        doubts, lesser = [], []
        for doubt in self.sheet.doubts:
            column = None if doubt.column is None else by_index.get(doubt.column)
            if doubt.row and doubt.kind != "stray" and (doubt.row < self.header.row.number or doubt.row in self.totals):
                continue
            if doubt.kind == "decimal" and column and self._is_whole_number(column):
                yield from self._drop_decimal_zero(column)
            elif doubt.kind == "error" and not column:
                lesser.append(doubt)
            elif doubt.kind != "decimal" or column:
                doubts.append(doubt)
        self.table.incomplete |= any(doubt.kind in ("formula", "error", "cut-short") for doubt in doubts)
        yield from problems(self.name, doubts)
        yield from (problem._replace(severity="warning") for problem in problems(self.name, lesser))

    def _is_whole_number(self, column: ElementColumn) -> bool:
        element, tmlo = column.element, self.iris.tmlo
        return element is not None and (
            element.kind == "date"
            or element.term in (tmlo.relatieID, tmlo.formaatRelatie)
            or not _WHOLE_NUMBERS.isdisjoint(element.maps_to)
        )

    def _drop_decimal_zero(self, column: ElementColumn) -> Iterator[TableProblem]:
        """An export that makes `123.0` of a kenmerk would cut the record off from those that refer to `123`."""
        index = column.index
        self.rows = [
            Row(row.number, (*row.cells[:index], whole[1], *row.cells[index + 1 :]))
            if (whole := DECIMAL_ZERO.fullmatch(row.cell(index)))
            else row
            for row in self.rows
        ]
        if column.element and column.element.term != self.iris.tmlo.omvang:  # 2,0 MB is a size as the profile has it
            message = _WHOLE.format(column=self._describe(column))
            yield TableProblem("warning", message, _AS_TEXT, self.header.row.number)

    def _column_problems(self) -> Iterator[TableProblem]:
        for column in self.columns:
            if column.ambiguous and column.element:
                group, repeat = column.element.groups[0].heading, max(column.repeats) + 1
                message = _AMBIGUOUS.format(group=group, column=self._describe(column), repeat=repeat)
                yield TableProblem("warning", message, _NUMBER_THEM, self.header.row.number)
        if not self.name and (wide := [row.number for row in self.rows if len(row.cells) > len(self.header.columns)]):
            yield TableProblem("warning", _TOO_WIDE.format(rows=listing(map(str, wide), most=5)), _QUOTE, wide[0])

    def read(self, located: bool) -> None:
        for column in self.columns:
            if column.element is None:
                meant = nearest(column.header, self.iris)
                guess = _GUESS.format(heading=meant.heading.nl) if meant else ""
                notice = _NO_ELEMENT.format(column=self._describe(column), guess=guess)
                if meant and meant.path[0].number in _WEIGHTY:
                    self.table.problems.append(
                        TableProblem("warning", _MISSPELT.format(notice=notice), None, self.header.row.number)
                    )
                else:
                    self.table.notices.append(notice)
        reader = RowReader(self.name, self.columns, self.units, self.iris)
        for row in self.rows:
            kind = self._kind(row)
            self.table.entities.append(Entity(kind, reader.fields(row, kind, located), row.number))

    def _describe(self, column: ElementColumn) -> Text:
        header = f", {column.header!r}," if column.header else ""
        text = Text("kolom {name}{sheet}{header}", "column {name}{sheet}{header}")
        return text.format(name=column_name(column.index), sheet=of_sheet(self.name), header=header)

    def _unit(self, column: ElementColumn) -> str:
        """The unit of the sizes that have none. TMLO's is the megabyte, but most systems export bytes."""
        if named := _UNIT.search(column.header.lower()):
            return "bytes" if named[1] == "bytes" else f"{named[1][0].upper()}B"
        bare = [text for row in self.rows if BARE_NUMBER.fullmatch(text := row.cell(column.index))]
        if not bare or any(re.fullmatch(r"\d+[.,]\d\d?", text) for text in bare):
            return "MB"
        unit = "MB" if all(len(text) < 4 for text in bare) else "bytes"
        self.table.notices.append(_NO_UNIT.format(column=self._describe(column), unit=unit))
        return unit

    def _kind(self, row: Row) -> Term:
        """By element 1; without it by the name of the sheet, such as `Actoren`."""
        tmlo = self.iris.tmlo
        if text := next(filter(None, map(row.cell, self.kind_columns)), None):
            if fold(text) not in self.kinds:
                self.table.unknown_kinds.append((len(self.table.entities), text))
            return self.kinds.get(fold(text), tmlo.Record)
        name = fold(self.name).replace("mandaten", "mandaat")
        return self.kinds.get(name) or self.kinds.get(name.removesuffix("en")) or tmlo.Record
