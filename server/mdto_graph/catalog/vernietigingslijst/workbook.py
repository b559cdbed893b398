"""Writes a vernietigingslijst as an Excel workbook: a sheet for each section, ready to print and sign."""

import textwrap
from datetime import date, datetime, time
from typing import Any, BinaryIO

from xlsxwriter import Workbook

from mdto_graph.catalog.vernietigingslijst.columns import DESCRIPTION, EXTENT, IRI, REASON, Cell, DestructionColumn
from mdto_graph.catalog.vernietigingslijst.listing import SECTIONS, SIGNATURE_FIELDS, SIGNERS, Vernietigingslijst
from mdto_graph.errors import LimitError
from mdto_graph.i18n import Text, counted, join

_COLUMNS = {
    "due": (*DESCRIPTION, *EXTENT, IRI),
    "set_apart": (*DESCRIPTION[:2], REASON, *DESCRIPTION[2:], *EXTENT, IRI),
    "undecided": (*DESCRIPTION[:2], REASON, *DESCRIPTION[2:], IRI),
}
_MOST_ROWS = 1_048_500  # Excel's limit, less the head and the foot
_LONGEST_CELL = 32_767
_FIRST_DATE = date(1900, 3, 1)  # Excel has no earlier dates, and takes 1900 for a leap year.
_A4 = 9
_LINE, _HIGHEST_ROW = 15, 409  # points
_HEADER_ROW = 6
_BASIS_COLUMNS = 8
_TOO_LONG = Text(
    "Deze lijst heeft meer rijen dan in een werkblad passen. Vraag om CSV.",
    "This list has more rows than fit on a sheet. Ask for CSV.",
)
_ROWS = Text("rij|rijen", "row|rows")


def write_workbook(lijst: Vernietigingslijst, language: str, out: BinaryIO) -> None:
    if any(len(rows) > _MOST_ROWS for rows in lijst.sections.values()):
        raise LimitError(_TOO_LONG)
    with Workbook(out, {"constant_memory": True, "use_zip64": True}) as workbook:
        workbook.set_properties({"created": datetime.combine(lijst.drawn_up, time())})
        for section in SECTIONS:
            _Sheet(workbook, lijst, section, language).write()


class _Sheet:
    def __init__(self, workbook: Any, lijst: Vernietigingslijst, section: str, language: str) -> None:
        self._workbook, self._lijst, self._section, self._language = workbook, lijst, section, language
        self._sheet = workbook.add_worksheet(SECTIONS[section].say(language))
        self._columns: tuple[DestructionColumn, ...] = _COLUMNS[section]
        self._formats: dict[tuple[object, ...], Any] = {}

    def write(self) -> None:
        rows = self._lijst.sections[self._section]
        self._lay_out(len(rows))
        self._head()
        self._sheet.set_row(_HEADER_ROW, 2 * _LINE)
        for at, column in enumerate(self._columns):
            style = {"bold": True, "bottom": 1, "bg_color": "#E4EFF1", "text_wrap": True}
            self._put(_HEADER_ROW, at, column.header, align="right" if column in EXTENT else "left", **style)
        for line, row in enumerate(rows, _HEADER_ROW + 1):
            cells = [column.cell(row, self._language) for column in self._columns]
            self._sheet.set_row(line, max(map(_height, cells[:-1], (column.width for column in self._columns))))
            for at, cell in enumerate(cells):
                self._put(line, at, cell, bottom=7, text_wrap=self._columns[at] is not IRI)
        line = _HEADER_ROW + len(rows) + 2  # An empty line keeps the totals out of sorting and filtering.
        self._totals(line, len(rows))
        if self._section == "due":
            self._signatures(line + 2)
        # The IRIs are for programs, and would make the print too small to read.
        self._sheet.print_area(0, 0, line + (len(SIGNERS) + 2) * (self._section == "due"), len(self._columns) - 2)

    def _lay_out(self, rows: int) -> None:
        sheet = self._sheet
        for at, column in enumerate(self._columns):
            sheet.set_column(at, at, column.width + 2)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + rows, len(self._columns) - 1)
        sheet.repeat_rows(_HEADER_ROW)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer(f"&L{self._lijst.archive} · {self._lijst.day} · {self._lijst.fingerprint}&C&A&R&P / &N")

    def _head(self) -> None:
        lijst = self._lijst
        self._sheet.set_row(0, 1.5 * _LINE)
        self._put(0, 0, join(": ", ("Vernietigingslijst", SECTIONS[self._section])), bold=True, font_size=14)
        name = lijst.title if lijst.title == lijst.archive else f"{lijst.title} ({lijst.archive})"
        facts: tuple[tuple[Text, Cell, Text, Cell], ...] = (
            (
                Text("Archief", "Archive"),
                name,
                Text("Bijgewerkt op", "Updated on"),
                date.fromisoformat(lijst.modified[:10]),
            ),
            (Text("Peildatum", "Reference date"), lijst.day, Text("Opgesteld op", "Drawn up on"), lijst.drawn_up),
        )
        for line, (label, value, second_label, second_value) in enumerate(facts, 1):
            self._put(line, 0, label, bold=True)
            self._put(line, 1, value)
            self._put(line, 4, second_label, bold=True)
            self._put(line, 6, second_value)
        self._put(3, 0, Text("Controlegetal", "Fingerprint"), bold=True)
        self._put(3, 1, lijst.fingerprint)
        basis = join(" ", lijst.basis())
        width = sum(column.width for column in self._columns[1 : _BASIS_COLUMNS + 1])
        self._sheet.set_row(4, _height(basis.say(self._language), width))
        self._put(4, 0, Text("Grondslag", "Basis"), bold=True)
        self._sheet.merge_range(4, 1, 4, _BASIS_COLUMNS, "", self._format(text_wrap=True))
        self._put(4, 1, basis, text_wrap=True)

    def _totals(self, line: int, rows: int) -> None:
        totals = dict(zip(EXTENT, self._lijst.totals.get(self._section, ()), strict=False))
        labels = {0: Text("Totaal", "Total"), 1: counted(rows, _ROWS)}
        for at, column in enumerate(self._columns[:-1]):
            self._put(line, at, labels.get(at) or totals.get(column), bold=True, top=1)

    def _signatures(self, first: int) -> None:
        places = (1, 3, 6)
        for at, field in zip(places, SIGNATURE_FIELDS, strict=True):
            self._put(first, at, field, bold=True)
        for line, signer in enumerate(SIGNERS, first + 1):
            self._sheet.set_row(line, 40)
            for at in range(_BASIS_COLUMNS):
                self._put(line, at, None if at else signer, bold=True, bottom=1, valign="bottom")

    def _put(self, line: int, at: int, value: Cell | Text, **style: object) -> None:
        value = value.say(self._language) if isinstance(value, Text) else value
        if isinstance(value, date) and value >= _FIRST_DATE:
            self._sheet.write_datetime(line, at, value, self._format(num_format="dd-mm-yyyy", align="left", **style))
        elif isinstance(value, int):
            self._sheet.write_number(line, at, value, self._format(num_format="#,##0", align="right", **style))
        elif value:  # As a string, so that a naam is never a formula or a link.
            self._sheet.write_string(line, at, str(value)[:_LONGEST_CELL], self._format(num_format="@", **style))
        else:
            self._sheet.write_blank(line, at, None, self._format(**style))

    def _format(self, **style: object) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format({"valign": "top", **style})
        return self._formats[key]


def _height(cell: Cell, width: int) -> int:
    """The height that wrapped text needs. LibreOffice does not work that out by itself, nor Excel for merged cells."""
    lines = len(textwrap.wrap(cell[:2000], width)) if isinstance(cell, str) and len(cell) > width else 1
    return min(_LINE * max(lines, 1) + 1, _HIGHEST_ROW)
