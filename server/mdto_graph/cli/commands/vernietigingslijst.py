"""`mdto-graph archives vernietigingslijst`."""

import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

import click

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.cli.base import Command, report_language
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.terminal import notify, print_table, say
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, counted, join
from mdto_graph.settings import Settings

if TYPE_CHECKING:
    from mdto_graph.catalog.vernietigingslijst.listing import DestructionRow, Vernietigingslijst

_FILE_FORMATS = ("json", "csv", "xlsx")
_NO_FORMAT = Text(
    "Geef --format json, csv of xlsx, of laat de naam van het bestand daarop eindigen.",
    "Give --format json, csv or xlsx, or end the file's name with one of those.",
)
_NOT_ON_TERMINAL = Text(
    "Een werkmap is hier niet te tonen: schrijf die naar een bestand met --output lijst.xlsx.",
    "A workbook cannot be shown here: write it to a file with --output lijst.xlsx.",
)
_HEAD = Text(
    "Vernietigingslijst van {archive}, peildatum {day} (controlegetal {fingerprint})",
    "Vernietigingslijst of {archive}, reference date {day} (fingerprint {fingerprint})",
)
_ROWS = Text("rij|rijen", "row|rows")


@click.command(cls=Command)
@click.argument("name")
@click.option("--date", "day", metavar="YYYY-MM-DD", help="The reference date. Default: today.")
@click.option(
    "--format",
    "format_",
    type=click.Choice(["table", *_FILE_FORMATS]),
    help="Default: by the ending of --output, or else table.",
)
@click.option("--output", "-o", default="-", metavar="PATH", help="A file. Default: standard output.")
@click.option("--undecided", is_flag=True, help="In the table, also list what cannot be judged yet.")
@with_settings(*STORE)
def vernietigingslijst(
    name: str, day: str | None, format_: str | None, output: str, undecided: bool, settings: Settings
) -> None:
    """List what is due for destruction, and what must not simply go. Nothing is destroyed."""
    from mdto_graph.catalog.vernietigingslijst.output import write
    from mdto_graph.catalog.vernietigingslijst.selection import draw_up, parse_day
    from mdto_graph.formats.output_files import check_output, output_file

    format_ = format_ or ("table" if output == "-" else Path(output).suffix[1:].lower())
    if output != "-" and format_ not in _FILE_FORMATS:
        raise UsageError(_NO_FORMAT)
    if format_ == "xlsx" and output == "-" and sys.stdout.isatty():
        raise UsageError(_NOT_ON_TERMINAL)
    check_output(output, sidecars=False)
    reference_day = parse_day(day)
    with closing(Catalog(settings)) as catalog:
        lijst = draw_up(catalog.view(), name, reference_day)
    if format_ == "table":
        _print(lijst, undecided)
        return
    with output_file(output) as out:
        write(lijst, format_, report_language(), cast(BinaryIO, out))
    for section in lijst.sections if output != "-" else ():
        notify(_summary(lijst, section))


def _print(lijst: "Vernietigingslijst", undecided: bool) -> None:
    say(_HEAD.format(archive=lijst.archive, day=lijst.day, fingerprint=lijst.fingerprint))
    for sentence in lijst.basis():
        say(sentence)
    for section, rows in lijst.sections.items():
        click.echo()
        say(_summary(lijst, section))
        if rows and (undecided or section != "undecided"):
            _print_rows(rows)


def _print_rows(rows: "list[DestructionRow]") -> None:
    from mdto_graph.catalog.vernietigingslijst.columns import BRIEF, EXTENT, REASON

    columns = (*BRIEF, *(EXTENT if rows[0].extent else ()), *([REASON] if rows[0].reasons else ()))
    cells = ((column.value(row) for column in columns) for row in rows)
    shown = ([cell if isinstance(cell, Text | int) else str(cell or "") for cell in row] for row in cells)
    print_table([column.header for column in columns], shown)


def _summary(lijst: "Vernietigingslijst", section: str) -> Text:
    from mdto_graph.catalog.vernietigingslijst.listing import SECTIONS

    extent = lijst.totals.get(section)
    amounts = [counted(len(lijst.sections[section]), _ROWS), *(extent.in_words() if extent else ())]
    return join(": ", (SECTIONS[section], join(", ", amounts)))
