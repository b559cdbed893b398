"""`mdto-graph import`."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager

import click

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import ImportResult, RefusedImportError, import_paths
from mdto_graph.cli.base import Command, report_language
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.terminal import confirm, is_interactive, notify, print_report, say
from mdto_graph.cli.tmlo_options import with_tmlo_defaults
from mdto_graph.formats.delivery import Progress
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import Text, join, number, plural
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import as_json

_MOST_SHOWN = 20
_COUNTS = {
    "added": Text("toegevoegd", "added"),
    "updated": Text("gewijzigd", "updated"),
    "unchanged": Text("ongewijzigd", "unchanged"),
    "removed": Text("verwijderd", "removed"),
}
_IMPORTED = Text("Geïmporteerd in {archive}: {counts}.", "Imported into {archive}: {counts}.")
_DRY_RUN = Text(
    "Proef, er is niets opgeslagen. Een import in {archive} geeft: {counts}.",
    "Dry run, nothing was stored. An import into {archive} would give: {counts}.",
)
_MORE = Text("  en nog {count} {how}", "  and {count} more {how}")
_WITHHELD = Text(
    "Weggelaten als persoonsgegevens: {count}. Het rapport zegt waar.",
    "Withheld as personal data: {count}. The report says where.",
)
_VIOLATIONS = Text(
    "Opgeslagen met overtredingen. U ziet ze opnieuw met: mdto-graph archives report {name}",
    "Stored with violations. See them again with: mdto-graph archives report {name}",
)
_COMPACT = Text(
    "Queries zijn trager tot de opslag is samengevoegd. Na uw laatste import: mdto-graph compact",
    "Queries are slower until the store is merged. After your last import: mdto-graph compact",
)
_REMOVES = Text(
    "Hiermee verwijdert u {count} opgeslagen object uit {name}. Doorgaan?|"
    "Hiermee verwijdert u {count} opgeslagen objecten uit {name}. Doorgaan?",
    "This removes {count} stored object from {name}. Continue?|"
    "This removes {count} stored objects from {name}. Continue?",
)


@click.command("import", cls=Command)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--archive", metavar="NAME", required=True, help="The archive to add to. It is created if needed.")
@click.option("--replace", is_flag=True, help="Make this delivery all that the archive holds.")
@click.option("--dry-run", is_flag=True, help="Say what would be added, changed and removed, and store nothing.")
@click.option("--yes", "-y", is_flag=True, help="Do not ask before stored objects are removed.")
@click.option("--allow-invalid", is_flag=True, help="Store a delivery with violations too, with its report.")
@click.option("--withhold-personal-data", is_flag=True, help="Leave out burgerservicenummers and natural persons.")
@click.option("--format", "format_", type=click.Choice(["text", "json"]), default="text", show_default=True)
@with_tmlo_defaults
@with_settings(*STORE, *LIMITS)
def import_(
    paths: tuple[str, ...],
    archive: str,
    yes: bool,
    format_: str,
    supplied: TmloDefaults,
    settings: Settings,
    **flags: bool,
) -> None:
    """Validate a delivery, then add or update its objects: all or nothing.

    A PATH is a file, a folder, a zip, or - for standard input.
    """
    with closing(Catalog(settings)) as catalog:
        try:
            with progress_and_question(archive, yes) as (progress, ask):
                result = import_paths(
                    catalog, paths, archive, supplied=supplied, progress=progress, source=None, confirm=ask, **flags
                )
        except RefusedImportError as refusal:
            _show_report(refusal.report, {"archive": None}, format_, report_language())
            raise
        show_import(result, result.report.iris, format_, report_language())


@contextmanager
def progress_and_question(archive: str, yes: bool) -> Iterator[tuple[Progress, Callable[[int], None] | None]]:
    """A progress bar and, on a terminal, the question whether stored objects may be removed."""
    with ExitStack() as bar:

        def ask(objects: int) -> None:
            bar.close()  # It would draw over the question.
            confirm(plural(objects, _REMOVES).format(name=archive))

        yield bar.enter_context(progress_bar()), ask if is_interactive() and not yes else None


def show_import(result: ImportResult, iris: Iris, format_: str = "text", language: str = "nl") -> None:
    """Print the report if it has anything to say, and what the import did."""
    archive, record = result.archive, result.record
    _show_report(result.report, {"archive": archive.as_json(iris), **result.details(language)}, format_, language)
    if format_ == "text":
        if result.dry_run:
            _show_changes(result)
        shown = (name for name in _COUNTS if name != "removed" or record.replace)
        counts = join(", ", (join(" ", (number(getattr(record, name)), _COUNTS[name])) for name in shown))
        say((_DRY_RUN if result.dry_run else _IMPORTED).format(archive=iris.archive(archive.name)[1:-1], counts=counts))
    for notice in result.notices:
        notify(notice)
    if record.withheld:
        notify(_WITHHELD.format(count=number(record.withheld)))
    if not record.conforms and not result.dry_run:
        notify(_VIOLATIONS.format(name=archive.name))
    if result.needs_compacting:
        notify(_COMPACT)


def _show_changes(result: ImportResult) -> None:
    for name, objects in result.changes._asdict().items():
        for one in objects[:_MOST_SHOWN]:
            say(join("", ("  ", _COUNTS[name], ": ", " ".join(one.naam.split()), f" <{one.iri}>")))
        if (more := getattr(result.record, name) - _MOST_SHOWN) > 0:
            say(_MORE.format(count=number(more), how=_COUNTS[name]))


def _show_report(report: Report, members: dict[str, object], format_: str, language: str) -> None:
    if format_ == "json":
        click.echo(json.dumps({**members, "report": as_json(report, language)}, ensure_ascii=False))
    elif report.findings or report.notices or report.skipped:
        print_report(report)
