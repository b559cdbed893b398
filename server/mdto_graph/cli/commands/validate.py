"""`mdto-graph validate`"""

import sys
from contextlib import closing
from pathlib import Path

import click

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.cli.base import Command, report_language
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.terminal import print_report, printable
from mdto_graph.cli.tmlo_options import with_tmlo_defaults
from mdto_graph.errors import UsageError
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.validation.profiles import NO_PROFILE
from mdto_graph.validation.reports import FORMATS, write_report
from mdto_graph.validation.shacl.engines import ENGINES

_FILE = click.Path(path_type=Path, dir_okay=False)

_NOT_ON_TERMINAL = Text(
    "Een werkmap is niet op een terminal te tonen: voeg --output rapport.xlsx toe.",
    "A workbook cannot be shown on a terminal: add --output report.xlsx.",
)
_NO_FOLDER = Text("{output}: de map {folder} bestaat niet.", "{output}: the folder {folder} does not exist.")
_ALSO_INPUT = Text(
    "{output} is ook invoer: het rapport zou het overschrijven.",
    "{output} is also input: the report would overwrite it.",
)


@click.command(cls=Command)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--profile",
    type=click.Choice([*validation.profiles(), NO_PROFILE]),
    default="mdto",
    show_default=True,
    help="The rules to check; none leaves only --shapes.",
)
@click.option("--shapes", type=_FILE, multiple=True, help="Your own SHACL shapes, checked as well. Repeat it for more.")
@click.option("--format", "form", type=click.Choice(list(FORMATS)), help="The report's format.  [default: text]")
@click.option("--output", "-o", type=_FILE, help="Write the report to this file, whose suffix can give the format.")
@click.option("--engine", type=click.Choice(ENGINES), default="auto", show_default=True, help="The SHACL engine.")
@click.option("--verify-files", is_flag=True, help="Check omvang and checksum of each bestand beside its sidecar.")
@with_tmlo_defaults
@with_settings(*STORE, *LIMITS)
def validate(
    settings: Settings,
    paths: tuple[str, ...],
    profile: str,
    shapes: tuple[Path, ...],
    form: str | None,
    output: Path | None,
    engine: str,
    verify_files: bool,
    supplied: TmloDefaults,
) -> None:
    """Check files, folders or zips as one delivery; - is standard input.

    No data folder is needed. Where there is one, its lists are used.
    """
    by_suffix = {one.suffix.lstrip("."): name for name, one in FORMATS.items()}
    form = form or by_suffix.get(output.suffix[1:].lower() if output else "", "text")
    if form == "xlsx" and output is None and sys.stdout.isatty():
        raise UsageError(_NOT_ON_TERMINAL)
    if output and not output.parent.is_dir():
        raise UsageError(_NO_FOLDER.format(output=output, folder=output.parent))
    if output and output.exists() and any(p.exists() and output.samefile(p) for p in (*map(Path, paths), *shapes)):
        raise UsageError(_ALSO_INPUT.format(output=output))
    with progress_bar() as progress:
        report = validation.check(
            paths,
            settings,
            _registry(settings),
            profile=profile,
            shapes=shapes,
            engine=engine,
            supplied=supplied,
            verify_files=verify_files,
            progress=progress,
        )
    shown_anyway = form == "text" and output is None and sys.stdout.isatty()
    for notice in () if shown_anyway else report.notices:
        click.echo(printable(notice.say(report_language())), err=True)
    if output is None or str(output) == "-":
        print_report(report, form)
    else:
        with output.open("wb") as out:
            write_report(report, form, report_language(), out)
    raise click.exceptions.Exit(0 if report.conforms else 1)


def _registry(settings: Settings) -> Registry:
    if not settings.store_url and not settings.data.exists():
        return Registry.shipped(Iris.under(settings.base_url))
    from mdto_graph.catalog.catalog import Catalog  # Loading the store takes longer than checking a small file.

    with closing(Catalog(settings)) as catalog:
        return catalog.registry()
