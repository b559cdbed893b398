"""The columns of a vernietigingslijst in a table, a CSV file and a workbook."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple, TypeAlias

from mdto_graph.catalog.vernietigingslijst.appraisal import last_day_of
from mdto_graph.catalog.vernietigingslijst.listing import DestructionRow
from mdto_graph.i18n import Text, join, verbatim
from mdto_graph.model.dates import duration_in_words, well_formed
from mdto_graph.model.terms import XSD

Cell: TypeAlias = str | int | date | None


class DestructionColumn(NamedTuple):
    header: Text
    width: int  # in characters
    value: Callable[[DestructionRow], Cell | Text]

    def cell(self, row: DestructionRow, language: str) -> Cell:
        value = self.value(row)
        return value.say(language) if isinstance(value, Text) else value


def _moment(text: str | None) -> Cell:
    """A whole date as a date. A year or a month stays as it is written."""
    return (last_day_of(text) or text) if text and well_formed(text, XSD.date) else text


_YES, _NO = Text("ja", "yes"), Text("nee", "no")

DESCRIPTION = (
    DestructionColumn(verbatim("Kenmerk"), 20, lambda row: row.kenmerk),
    DestructionColumn(verbatim("Naam"), 28, lambda row: row.naam),
    DestructionColumn(Text("Niveau", "Level"), 11, lambda row: row.niveau),
    DestructionColumn(Text("Onderdeel van", "Part of"), 18, lambda row: row.part_of),
    DestructionColumn(Text("Periode van", "Period from"), 11, lambda row: _moment(row.begin)),
    DestructionColumn(Text("Periode tot en met", "Period up to"), 11, lambda row: _moment(row.end)),
    DestructionColumn(verbatim("Archiefvormer"), 15, lambda row: row.archiefvormer),
    DestructionColumn(verbatim("Informatiecategorie"), 20, lambda row: row.informatiecategorie),
    DestructionColumn(verbatim("Selectielijst"), 15, lambda row: row.selectielijst),
    DestructionColumn(Text("Getoetst", "Checked"), 10, lambda row: _YES if row.checked else _NO),
    DestructionColumn(Text("Termijn", "Term"), 9, lambda row: duration_in_words(row.termijn) if row.termijn else None),
    DestructionColumn(Text("Einddatum", "End date"), 12, lambda row: row.einddatum),
)
#: What fits on a terminal: kenmerk, naam, niveau and einddatum.
BRIEF = (*DESCRIPTION[:3], DESCRIPTION[-1])
EXTENT = (
    DestructionColumn(verbatim("Stukken"), 10, lambda row: row.extent.stukken if row.extent else None),
    DestructionColumn(verbatim("Bestanden"), 12, lambda row: row.extent.bestanden if row.extent else None),
    DestructionColumn(verbatim("Bytes"), 16, lambda row: row.extent.bytes if row.extent else None),
)
REASON = DestructionColumn(
    Text("Reden", "Reason"), 40, lambda row: join(" ", (reason.message for reason in row.reasons))
)
IRI = DestructionColumn(verbatim("IRI"), 60, lambda row: row.term[1:-1])
