"""A sheet of text cells, and the doubts about cells that may not hold what their author meant."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from mdto_graph.errors import UnreadableError
from mdto_graph.i18n import Text, join, listing, plural
from mdto_graph.model.findings import Severity

DoubtKind: TypeAlias = Literal[
    "formula",
    "empty-formula",
    "error",
    "stray",
    "hidden-row",
    "hidden-column",
    "decimal",
    "rounded",
    "garbled",
    "control",
    "cut-short",
]

_PLACES_SHOWN = 5
# The value of such a cell is unknown, so the table cannot be read whole.
_VALUE_UNKNOWN = ("formula", "error")
_MESSAGES: dict[DoubtKind, tuple[Text, Text]] = {
    "formula": (
        Text("Een formule heeft geen opgeslagen uitkomst: {places}.", "A formula has no saved result: {places}."),
        Text(
            "Open de werkmap in Excel of LibreOffice, laat die herberekenen en sla die opnieuw op.",
            "Open the workbook in Excel or LibreOffice, let it recalculate, and save it again.",
        ),
    ),
    "empty-formula": (
        Text(
            "Een formule heeft een lege uitkomst, of is nooit berekend: {places}.",
            "A formula has an empty result, or was never calculated: {places}.",
        ),
        Text("Open de werkmap, en sla die op als xlsx.", "Open the workbook, and save it as xlsx."),
    ),
    "error": (
        Text(
            "Een formule geeft een fout, zoals {value}: {places}.",
            "A formula gives an error, such as {value}: {places}.",
        ),
        Text("Herstel de formule, of maak de cel leeg.", "Mend the formula, or empty the cell."),
    ),
    "stray": (
        Text(
            "Een losse cel ver buiten de tabel is niet gelezen: {places}.",
            "A stray cell far outside the table was not read: {places}.",
        ),
        Text("Wis de cel, of zet die in de tabel.", "Clear the cell, or move it into the table."),
    ),
    "hidden-row": (
        Text(
            "Verborgen of weggefilterde rijen zijn ook gelezen: {places}.",
            "Hidden or filtered rows were read too: {places}.",
        ),
        Text("Maak ze zichtbaar, of verwijder wat niet mee moet.", "Unhide them, or delete what should stay out."),
    ),
    "hidden-column": (
        Text("Verborgen kolommen zijn ook gelezen: {places}.", "Hidden columns were read too: {places}."),
        Text("Maak ze zichtbaar, of verwijder wat niet mee moet.", "Unhide them, or delete what should stay out."),
    ),
    "decimal": (
        Text(
            "Alle getallen in kolom {places} eindigen op een decimale nul, zoals 123.0.",
            "All numbers in column {places} end in a decimal zero, such as 123.0.",
        ),
        Text(
            "Waren het gehele getallen of codes, exporteer ze dan als tekst: ook voorloopnullen gaan zo verloren.",
            "If they were whole numbers or codes, export the column as text: leading zeros are lost this way too.",
        ),
    ),
    "rounded": (
        Text(
            "Een spreadsheet lijkt een lang nummer te hebben afgerond, zoals {value}: {places}.",
            "A spreadsheet seems to have rounded a long number, such as {value}: {places}.",
        ),
        Text(
            "Geef de kolom de opmaak Tekst, en haal de nummers opnieuw uit de bron.",
            "Give the column the format Text, and take the numbers from their source again.",
        ),
    ),
    "garbled": (
        Text(
            "Tekens lijken verminkt, zoals in {value}: {places}.", "Characters look garbled, as in {value}: {places}."
        ),
        Text(
            "Sla de bron op als CSV UTF-8, of noem de tekencodering met --encoding.",
            "Save the source as CSV UTF-8, or name the encoding with --encoding.",
        ),
    ),
    "control": (
        Text("Een stuurteken is weggelaten: {places}.", "A control character was left out: {places}."),
        Text("Kijk of de rest van de tekst klopt.", "See whether the rest of the text is right."),
    ),
    "cut-short": (
        Text("Het bestand houdt midden in rij {places} op.", "The file ends in the middle of row {places}."),
        Text("Controleer of het helemaal is gekopieerd.", "Check that all of it was copied."),
    ),
}
_HIDDEN_SHEETS = Text(
    "Het verborgen blad {names} is niet gelezen.|De verborgen bladen {names} zijn niet gelezen.",
    "The hidden sheet {names} was not read.|The hidden sheets {names} were not read.",
)


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it, from 1
    cells: tuple[str, ...]  # trimmed, and without the empty ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Doubt(NamedTuple):
    """A cell, a whole row (no column) or a whole column (no row) that the user should look at."""

    kind: DoubtKind
    row: int | None  # from 1
    column: int | None  # from 0
    value: str = ""

    @property
    def place(self) -> str:
        return ("" if self.column is None else column_name(self.column)) + str(self.row or "")


class Sheet(NamedTuple):
    name: str  # empty for a CSV file
    rows: list[Row]  # without the empty ones
    hidden: bool = False
    doubts: Sequence[Doubt] = ()
    notices: Sequence[Text] = ()  # about the whole file, such as a code page that was guessed


class TableProblem(NamedTuple):
    """A message about a sheet, which a caller turns into a finding, a warning or an error."""

    severity: Severity
    message: Text
    hint: Text | None
    row: int | None


@cache
def column_name(index: int) -> str:
    """A spreadsheet's letters for a column: 0 is A, 26 is AA."""
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def problems(sheet_name: str, doubts: Iterable[Doubt]) -> list[TableProblem]:
    """One message for each kind of doubt, which names the first few places."""
    by_kind: dict[DoubtKind, list[Doubt]] = {}
    for doubt in doubts:
        by_kind.setdefault(doubt.kind, []).append(doubt)
    found = []
    for kind, (first, *others) in by_kind.items():
        places = listing((doubt.place for doubt in (first, *others)), most=_PLACES_SHOWN)
        message, hint = _MESSAGES[kind]
        message = message.format(places=join("", (places, of_sheet(sheet_name))), value=repr(first.value[:60]))
        found.append(TableProblem("violation" if kind in _VALUE_UNKNOWN else "warning", message, hint, first.row))
    return found


def of_sheet(name: str) -> Text:
    """The words that follow a place in a workbook; none for a CSV file."""
    return Text(f" van het blad {name!r}", f" of the sheet {name!r}") if name else Text("", "")


def visible_sheets(sheets: Sequence[Sheet]) -> tuple[list[Sheet], list[Text]]:
    """The sheets that a spreadsheet shows, and a notice that names the hidden ones that are not empty."""
    names = [repr(sheet.name) for sheet in sheets if sheet.hidden and sheet.rows]
    notices = [plural(len(names), _HIDDEN_SHEETS).format(names=listing(names, most=20))] if names else []
    return [sheet for sheet in sheets if not sheet.hidden], notices


def checked(sheet: Sheet, name: str, columns: Collection[int] | None = None) -> list[Text]:
    """The warnings about a sheet. Raises UnreadableError if a cell's value is unknown.

    With `columns`, only those columns of the table count.
    """
    doubts = (
        d for d in sheet.doubts if columns is None or d.column is None or d.column in columns or d.kind == "stray"
    )
    warnings = list(sheet.notices)
    for problem in problems(sheet.name, doubts):
        text = join(" ", filter(None, (problem.message, problem.hint)))
        if problem.severity == "violation":
            raise UnreadableError(join(": ", (name, text)))
        warnings.append(text)
    return warnings
