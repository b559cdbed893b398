"""`lists`: an organisation's own begrippenlijsten."""

import io
import json
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

import click

from mdto_graph.begrippen.lists.columns import HEADERS
from mdto_graph.begrippen.registry import Begrippenlijst
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists import usage as list_usage
from mdto_graph.catalog.lists.publication import (
    LIST_FORMATS,
    ListMetadata,
    ReadOptions,
    add_list,
    as_json,
    export_list,
    find_list,
    remove_list,
)
from mdto_graph.cli.command import Group
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.errors import NotFoundError, UsageError
from mdto_graph.formats.output_files import output_file
from mdto_graph.settings import Settings

_WIDEST_COLUMN = 60
_as_text_or_json = click.option(
    "--format", "output", type=click.Choice(["text", "json"]), default="text", show_default=True
)
_of_version = click.option("--version", help="An earlier version, instead of the newest.")
_to_file = click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, allow_dash=True),
    default="-",
    help="The file to write. Default: stdout.",
)


@click.group(cls=Group)
def lists() -> None:
    """Publish, show and export begrippenlijsten."""


@lists.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@click.option(
    "--name", required=True, help="The name in its IRIs. An existing name makes this that list's next version."
)
@click.option("--title", help="The title, by which metadata names the list. Default: the name.")
@click.option("--version", help="The version's number or name. Default: 1, 2, and so on.")
@click.option("--publisher", help="Who maintains the list.")
@click.option("--scope", help="Its field of use.")
@click.option("--extends", metavar="LIST", help="The open list to which this one adds begrippen.")
@click.option("--append", is_flag=True, help="Keep the begrippen that the file lacks as they are.")
@click.option("--deprecate-missing", is_flag=True, help="Mark dropped and relabelled begrippen as deprecated.")
@click.option(
    "--column",
    "columns",
    metavar="ROLE=HEADER",
    multiple=True,
    help=f"What a column holds, as code=Nr. or 'label={{Naam}} - {{Soort}}'. Roles: {', '.join(HEADERS)}.",
)
@click.option("--sheet", help="The sheet of a workbook. Default: the first that has a list.")
@click.option("--scheme", metavar="IRI", help="The concept scheme, of a SKOS file that has several.")
@with_settings(*STORE, *LIMITS)
def add(
    file: str,
    name: str,
    append: bool,
    deprecate_missing: bool,
    columns: tuple[str, ...],
    sheet: str | None,
    scheme: str | None,
    settings: Settings,
    **about: str | None,
) -> None:
    """Add a list, or its next version, from SKOS, CSV, xlsx, xls or ods. Prints its IRI.

    Metadata that is stored already is linked to it.
    """
    reading = ReadOptions(columns=columns, sheet=sheet, scheme=scheme, file="standard input" if file == "-" else None)
    with closing(Catalog(settings)) as catalog, _on_disk(file) as path:
        result = add_list(
            catalog, path, name, ListMetadata(**about), reading, deprecate_missing=deprecate_missing, append=append
        )
    for warning in result.warnings:
        click.echo(f"Warning: {warning}", err=True)
    counts = ", ".join(f"{number:,} {what}" for what, number in vars(result.changes).items() if number)
    if not result.is_new_version:
        click.echo(f"{name} is unchanged: version {result.version} says the same.", err=True)
    else:
        detail = f" ({counts})" if counts and result.changes.added < result.size else ""
        click.echo(f"Added version {result.version} of {name}: {_begrippen(result.size)}{detail}.", err=True)
    for archive, number in result.relinked.items():
        click.echo(f"Linked {_begrippen(number)} in {archive}.", err=True)
    click.echo(result.iri)


@lists.command()
@click.argument("name", required=False)
@_of_version
@_as_text_or_json
@with_settings(*STORE)
def show(name: str | None, version: str | None, output: str, settings: Settings) -> None:
    """Show all lists, or one with its versions and begrippen."""
    if version and not name:
        raise UsageError("--version needs the name of a list.")
    with closing(Catalog(settings)) as catalog:
        shown = [_find(catalog, name, version)] if name else list(catalog.registry().lists.values())
        if output == "json":
            _print_json(as_json(shown[0]) if name else [as_json(one) for one in shown])
        elif name:
            _show_one(shown[0])
        else:
            rows = ((one.name, one.version.label, one.size, _kind(one), one.title.nl) for one in shown)
            _print_table(("name", "version", "begrippen", "kind", "title"), rows)


@lists.command()
@click.argument("name")
@click.option("--to", type=click.Choice(list(LIST_FORMATS)), help="Default: by the suffix of --output, else turtle.")
@_of_version
@_to_file
@with_settings(*STORE)
def export(name: str, to: str | None, version: str | None, output: str, settings: Settings) -> None:
    """Write a list in a form that `lists add` reads back."""
    by_suffix = {one.suffix: format_name for format_name, one in LIST_FORMATS.items()}
    suffix = Path(output).suffix.lower()
    if to is None and suffix and suffix not in by_suffix:
        raise UsageError(f"Say with --to how to write {output}, or end its name in one of {', '.join(by_suffix)}.")
    to = to or by_suffix.get(suffix, "turtle")
    if to == "xlsx" and output == "-" and sys.stdout.isatty():
        raise UsageError("A workbook needs --output.")
    out = io.BytesIO()
    with closing(Catalog(settings)) as catalog:
        export_list(_find(catalog, name, version), to, out)
    _write(out.getvalue(), output)


@lists.command()
@click.argument("name")
@with_settings(*STORE)
def remove(name: str, settings: Settings) -> None:
    """Remove a list of your own with all its versions, and the links to it. Metadata stays as it was written."""
    with closing(Catalog(settings)) as catalog:
        remove_list(catalog, name)
        restored = name in catalog.registry().lists
    click.echo(f"{name} is the shipped version again." if restored else f"Removed {name}.", err=True)


@lists.command()
@click.option("--archive", required=True, help="The archive's name.")
@_as_text_or_json
@with_settings(*STORE)
def usage(archive: str, output: str, settings: Settings) -> None:
    """Show which begrippen an archive uses, in how many objects, and what they resolve to."""
    with closing(Catalog(settings)) as catalog:
        uses = list_usage.usage(catalog.view(), archive)
    if output == "json":
        _print_json(uses)
    else:
        header = ("objects", "attribute", "label", "code", "list", "uri")
        _print_table(header, ([use[key] or ("(unresolved)" if key == "uri" else "") for key in header] for use in uses))


@lists.command()
@click.option("--archive", required=True, help="The archive's name.")
@click.option("--list", "list_name", metavar="TITLE", help="Only those that name this list, as the metadata writes it.")
@_to_file
@with_settings(*STORE)
def unresolved(archive: str, list_name: str | None, output: str, settings: Settings) -> None:
    """Write an archive's begrippen that resolve to nothing, as a CSV file that `lists add` accepts."""
    if Path(output).suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise UsageError(f"This writes CSV, which a spreadsheet opens too: end {output} in .csv.")
    with closing(Catalog(settings)) as catalog:
        table = list_usage.unresolved_csv(catalog.view(), archive, list_name)
    if len(table.splitlines()) == 1:
        which = f" that name {list_name!r}" if list_name else ""
        click.echo(f"{archive} has no unresolved begrippen{which}.", err=True)
        raise click.exceptions.Exit(1)
    _write(table, output)


@contextmanager
def _on_disk(file: str) -> Iterator[Path]:
    """Standard input and a pipe can be read only once."""
    if file != "-" and Path(file).is_file():
        yield Path(file)
        return
    with tempfile.TemporaryDirectory() as folder, click.open_file(file, "rb") as source:
        path = Path(folder, "standard input")
        with path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        yield path


def _find(catalog: Catalog, name: str, version: str | None) -> Begrippenlijst:
    if catalog.backend.exists():
        return find_list(catalog.view(), name, version)
    shipped = catalog.registry().require(name)
    if version not in (None, shipped.version.label):
        raise NotFoundError(f"{shipped.name} has no version {version!r}. There is: {shipped.version.label}.")
    return shipped


def _kind(one: Begrippenlijst) -> str:
    origin = "TMLO" if one.is_tmlo else "MDTO" if one.is_shipped else "extension" if one.extends else "own"
    return f"{origin}, closed" if one.closed else origin


def _show_one(one: Begrippenlijst) -> None:
    facts = {
        "title": one.title.nl,
        "IRI": one.iri,
        "kind": _kind(one),
        "extends": one.extends and one.extends[1:-1],
        "publisher": one.publisher,
        "scope": one.scope and one.scope.nl,
    }
    versions = [("version", f"{v.label} of {v.issued}, {_begrippen(v.size)}") for v in reversed(one.versions)]
    first, *rest = [*((name, fact) for name, fact in facts.items() if fact), *versions]
    _print_table(first, rest)
    click.echo()
    rows = ((b.code or "", b.label + " (deprecated)" * b.deprecated, b.iri) for b in one.begrippen.values())
    _print_table(("code", "label", "IRI"), rows)


def _begrippen(number: int) -> str:
    return "1 begrip" if number == 1 else f"{number:,} begrippen"


def _print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Nothing is cut off, and no character from a file reaches the terminal as a command."""
    table = [["".join(c if c.isprintable() else " " for c in str(cell)) for cell in row] for row in (header, *rows)]
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*table, strict=True)]
    click.echo("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table))


def _print_json(value: object) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=2))


def _write(content: bytes, output: str) -> None:
    with output_file(output) as file:
        file.write(content)
