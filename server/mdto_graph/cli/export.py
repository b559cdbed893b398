"""`export` and `convert`."""

from collections.abc import Callable

import click

from mdto_graph.catalog import export as exporting
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.cli.command import Command
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.tmlo_options import with_tmlo_defaults
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.settings import Settings

_MOST_LOSSES = 25


def _with_target(command: Callable[..., None]) -> Callable[..., None]:
    to = click.option("--to", required=True, type=click.Choice(exporting.FORMATS), help="The format to write.")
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
        result = exporting.export_archive(Catalog(settings).view(), archive, to, output, progress=progress)
    _tell(result, output)


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@_with_target
@click.option(
    "--archive",
    default=exporting.CONVERTED_ARCHIVE,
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
        result = exporting.convert(
            paths, settings, registry, to, output, archive=archive, supplied=supplied, progress=progress
        )
    for notice in result.report.notices:
        click.echo(notice.en, err=True)
    _tell(result, output)
    if result.mended:
        click.echo(f"Put right: {_count(result.mended, 'violation')} in how the input was written.", err=True)
    if result.violations:
        click.echo(f"Not put right: {_count(result.violations, 'violation')}; see `mdto-graph validate`.", err=True)
        raise SystemExit(1)


def _tell(result: exporting.ExportResult, output: str) -> None:
    place = "standard output" if output == "-" else output
    click.echo(f"Wrote {_count(result.objects, 'object')} to {place}.", err=True)
    if result.losses:
        click.echo("Left out, as MDTO-XML cannot hold it:", err=True)
    for what, count in result.losses.most_common(_MOST_LOSSES):
        click.echo(f"  {count:>7,} × {what}", err=True)
    if len(result.losses) > _MOST_LOSSES:
        click.echo(f"  and {_count(len(result.losses) - _MOST_LOSSES, 'other kind')}", err=True)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
