"""`mdto-graph archives`."""

import json
import sys
from collections.abc import Iterable, Sequence
from contextlib import closing

import click

from mdto_graph.catalog.archives.records import stored_report
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.cli.command import Group
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.terminal import print_report
from mdto_graph.settings import Settings
from mdto_graph.validation.reports import FORMATS

_format_option = click.option(
    "--format", "format_", type=click.Choice(["table", "json"]), default="table", show_default=True
)


@click.group(cls=Group)
def archives() -> None:
    """List the archives, look at their imports, or remove one."""


@archives.command("list")
@_format_option
@with_settings(*STORE)
def list_(format_: str, settings: Settings) -> None:
    """List the archives."""
    with closing(Catalog(settings)) as catalog:
        view = catalog.view()
        found = view.archives.values()
    if format_ == "json":
        click.echo(json.dumps([archive.as_json(view.iris) for archive in found], ensure_ascii=False, indent=2))
    elif found:
        rows = (
            (a.name, a.informatieobjecten, a.bestanden, len(a.imports), a.modified, _yes(a.conforms)) for a in found
        )
        _print_table(("archive", "informatieobjecten", "bestanden", "imports", "modified", "conforms"), rows)
    else:
        click.echo("There are no archives.", err=True)


@archives.command()
@click.argument("name")
@_format_option
@with_settings(*STORE)
def show(name: str, format_: str, settings: Settings) -> None:
    """Show an archive's imports."""
    with closing(Catalog(settings)) as catalog:
        view = catalog.view()
        archive = view.archive(name)
    if format_ == "json":
        click.echo(json.dumps(archive.as_json(view.iris), ensure_ascii=False, indent=2))
    else:
        _print_table(
            ("import", "when", "added", "updated", "unchanged", "removed", "conforms", "source"),
            (
                (r.number, r.ended, r.added, r.updated, r.unchanged, r.removed, _yes(r.conforms), r.source)
                for r in archive.imports
            ),
        )


@archives.command()
@click.argument("name")
@click.option("--import", "number", type=click.IntRange(min=1), metavar="N", help="Which import. Default: the latest.")
@click.option("--format", "format_", type=click.Choice(list(FORMATS)), default="text", show_default=True)
@with_settings(*STORE)
def report(name: str, number: int | None, format_: str, settings: Settings) -> None:
    """Print the validation report that was stored with an import."""
    if format_ == "xlsx" and sys.stdout.isatty():
        raise click.UsageError("A workbook cannot be shown here: send it to a file with > report.xlsx.")
    with closing(Catalog(settings)) as catalog:
        view = catalog.view()
        print_report(stored_report(view.snapshot, view.archive(name), number), format_)


@archives.command()
@click.argument("name")
@with_settings(*STORE)
def remove(name: str, settings: Settings) -> None:
    """Take an archive off the disk. Its addresses then answer 410 Gone."""
    with closing(Catalog(settings)) as catalog:
        removed = remove_archive(catalog, name)
    click.echo(f"Removed the archive {name}, with {removed.objects:,} object{'s' * (removed.objects != 1)}.")


def _yes(truth: bool) -> str:
    return "yes" if truth else "no"


def _print_table(header: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    cells = [header, *([_printable(str(value)) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


def _printable(text: str) -> str:
    """A source is a file name, and could hold a terminal's control codes."""
    return "".join(character if character.isprintable() else "?" for character in text)
