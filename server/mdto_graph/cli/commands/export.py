"""The commands `export` and `convert`."""

from collections.abc import Callable

import click

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.export import (
    CONVERTED_ARCHIVE,
    FORMATS,
    MDTO_XML,
    ConversionResult,
    ExportResult,
    export_archive,
)
from mdto_graph.catalog.export import convert as convert_delivery
from mdto_graph.cli.base import Command
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.terminal import notify
from mdto_graph.cli.tmlo_options import with_tmlo_defaults
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import Text, counted, number
from mdto_graph.settings import Settings

_MOST_LOSSES = 25

_OBJECTS = Text("object|objecten", "object|objects")
_VIOLATIONS = Text("fout|fouten", "violation|violations")
_OTHER_KINDS = Text("andere soort|andere soorten", "other kind|other kinds")
_WARNING = Text("Waarschuwing: {file}: {message}", "Warning: {file}: {message}")
_MORE_WARNINGS = Text("En nog {count}; zie `mdto-graph validate`.", "And {count} more; see `mdto-graph validate`.")
_WROTE = Text("{objects} geschreven naar {place}.", "Wrote {objects} to {place}.")
_LEFT_OUT = Text("Weggelaten, omdat {format} er geen plaats voor heeft:", "Left out, as {format} cannot hold it:")
_MENDED = Text(
    "Hersteld: {violations} in de schrijfwijze van de invoer.", "Put right: {violations} in how the input was written."
)
_NOT_MENDED = Text(
    "Niet hersteld: {violations}; zie `mdto-graph validate`.", "Not put right: {violations}; see `mdto-graph validate`."
)


def _with_target(command: Callable[..., None]) -> Callable[..., None]:
    to = click.option("--to", required=True, type=click.Choice(FORMATS), help="The format to write.")
    output = click.option(
        "--output",
        "-o",
        required=True,
        metavar="PATH",
        help="A file, or - for standard output. For mdto-xml a new folder, a .zip, or for one object an .xml file.",
    )
    return to(output(command))


@click.command(cls=Command)
@click.option("--archive", required=True, metavar="NAME", help="The archive to export.")
@_with_target
@with_settings(*STORE)
def export(archive: str, to: str, output: str, settings: Settings) -> None:
    """Write a stored archive as RDF, or as MDTO-XML sidecars."""
    with progress_bar() as progress:
        result = export_archive(Catalog(settings).view(), archive, to, output, progress=progress)
    _print_result(result, to, output)


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@_with_target
@click.option(
    "--archive",
    default=CONVERTED_ARCHIVE,
    show_default=True,
    metavar="NAME",
    help="The archive name in the IRIs that objects without one get in RDF.",
)
@with_tmlo_defaults
@with_settings(*STORE, *LIMITS)
def convert(
    paths: tuple[str, ...], to: str, output: str, archive: str, supplied: TmloDefaults, settings: Settings
) -> None:
    """Write a delivery in another format, without storing it.

    A PATH is a file, a folder, a zip or - for standard input. Input with violations is written too; the exit status
    is then 1, unless writing put them all right.
    """
    registry = Catalog(settings).registry()
    with progress_bar() as progress:
        result = convert_delivery(
            paths, settings, registry, to, output, archive=archive, supplied=supplied, progress=progress
        )
    for notice in result.report.notices:
        notify(notice)
    _print_reading_warnings(result)
    _print_result(result, to, output)
    if result.mended:
        notify(_MENDED.format(violations=counted(result.mended, _VIOLATIONS)))
    if result.violations:
        notify(_NOT_MENDED.format(violations=counted(result.violations, _VIOLATIONS)))
        raise SystemExit(1)


def _print_reading_warnings(result: ConversionResult) -> None:
    """What was not read, or was read in doubt, such as a hidden sheet: the output does not show that."""
    found = [f for f in result.report.findings if f.severity == "warning" and f.rule in ("structure", "file-unread")]
    for finding in found[:_MOST_LOSSES]:
        notify(_WARNING.format(file=finding.file or "-", message=finding.message))
    if found[_MOST_LOSSES:]:
        notify(_MORE_WARNINGS.format(count=number(len(found) - _MOST_LOSSES)))


def _print_result(result: ExportResult, to: str, output: str) -> None:
    place = Text("de standaarduitvoer", "standard output") if output == "-" else output
    notify(_WROTE.format(objects=counted(result.objects, _OBJECTS), place=place))
    if result.losses:
        notify(_LEFT_OUT.format(format="MDTO-XML" if to == MDTO_XML else to))
    for what, count in result.losses.most_common(_MOST_LOSSES):
        notify(Text("  {count:>7} × {what}", "  {count:>7} × {what}").format(count=number(count), what=what))
    if (rest := len(result.losses) - _MOST_LOSSES) > 0:
        notify(Text("  en {kinds}", "  and {kinds}").format(kinds=counted(rest, _OTHER_KINDS)))
