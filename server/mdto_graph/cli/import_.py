"""`mdto-graph import`."""

import json
from contextlib import closing

import click

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import ImportResult, RefusedImportError, import_paths
from mdto_graph.cli.command import Command, report_language
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.terminal import print_report
from mdto_graph.cli.tmlo_options import with_tmlo_defaults
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import as_json


@click.command("import", cls=Command)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--archive", metavar="NAME", required=True, help="The archive to add to. It is created if needed.")
@click.option("--replace", is_flag=True, help="Make this delivery all that the archive holds.")
@click.option("--allow-invalid", is_flag=True, help="Store a delivery with violations too, with its report.")
@click.option("--withhold-personal-data", is_flag=True, help="Leave out burgerservicenummers and natural persons.")
@click.option("--format", "format_", type=click.Choice(["text", "json"]), default="text", show_default=True)
@with_tmlo_defaults
@with_settings(*STORE, *LIMITS)
def import_(
    paths: tuple[str, ...],
    archive: str,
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
            with progress_bar() as progress:
                result = import_paths(
                    catalog, paths, archive, supplied=supplied, progress=progress, source=None, **flags
                )
        except RefusedImportError as refusal:
            _show(refusal.report, None, format_, report_language())
            raise
        show_import(result, catalog.view().iris, format_, report_language())


def show_import(result: ImportResult, iris: Iris, format_: str = "text", language: str = "nl") -> None:
    """The report if it has anything to say, and what the import did."""
    archive, record = result.archive, result.record
    _show(result.report, archive.as_json(iris), format_, language)
    if format_ == "text":
        counts = [f"{record.added:,} added", f"{record.updated:,} updated", f"{record.unchanged:,} unchanged"]
        counts += [f"{record.removed:,} removed"] * record.replace
        click.echo(f"Imported into {iris.archive(archive.name)[1:-1]}: {', '.join(counts)}.")
    if record.withheld:
        click.echo(f"Withheld as personal data: {record.withheld:,}. The report says where.", err=True)
    if not record.conforms:
        click.echo(f"Stored with violations. See them again with: mdto-graph archives report {archive.name}", err=True)
    if result.needs_compacting:
        click.echo("Queries are slower until the store is merged. After your last import: mdto-graph compact", err=True)


def _show(report: Report, archive: dict[str, object] | None, format_: str, language: str) -> None:
    if format_ == "json":
        click.echo(json.dumps({"archive": archive, "report": as_json(report, language)}, ensure_ascii=False))
    elif report.findings or report.notices or report.skipped:
        print_report(report)
