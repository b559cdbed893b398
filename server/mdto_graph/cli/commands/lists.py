"""The `lists` commands: add, show, export and remove begrippenlijsten, and see what an archive uses."""

import io
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

import click

from mdto_graph.begrippen.lists.columns import HEADERS
from mdto_graph.begrippen.registry import Begrippenlijst
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists import links_version, publication
from mdto_graph.catalog.lists import usage as archive_usage
from mdto_graph.catalog.lists.publication import BEGRIPPEN, LIST_FORMATS, ListFileOptions, ListMetadata
from mdto_graph.cli.base import Group
from mdto_graph.cli.json_output import print_json
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.terminal import confirm, is_interactive, notify, print_table
from mdto_graph.errors import NotFoundError, UsageError
from mdto_graph.formats.output_files import output_file
from mdto_graph.i18n import Text, counted, join, number, plural, verbatim
from mdto_graph.settings import Settings

_WARNING = Text("Waarschuwing: {warning}", "Warning: {warning}")
_DEPRECATE = Text(
    "Hierdoor vervalt 1 van de {size} begrippen in {name}. Doorgaan?|"
    "Hierdoor vervallen {count} van de {size} begrippen in {name}. Doorgaan?",
    "This deprecates 1 of the {size} begrippen in {name}. Continue?|"
    "This deprecates {count} of the {size} begrippen in {name}. Continue?",
)
_REMOVE = Text(
    "{name} verwijderen, met {versions}, {size} en de koppelingen ernaar?",
    "Remove {name}, with {versions}, {size} and the links to it?",
)
_RESTORE = Text(
    "Uw {versions} van {name} verwijderen, en de meegeleverde terugzetten?",
    "Remove your {versions} of {name}, and restore the shipped one?",
)
_VERSIONS = Text("versie|versies", "version|versions")
_REMOVED = Text("{name} is verwijderd.", "Removed {name}.")
_RESTORED = Text("{name} is weer de meegeleverde versie.", "{name} is the shipped version again.")
_VERSION_NEEDS_NAME = Text("Bij --version hoort de naam van een lijst.", "--version needs the name of a list.")
_NO_SUCH_VERSION = Text(
    "{name} heeft geen versie {label!r}. Er is: {known}.", "{name} has no version {label!r}. There is: {known}."
)
_WHICH_FORMAT = Text(
    "Zeg met --to hoe {file} geschreven moet worden, of laat de naam eindigen op een van {suffixes}.",
    "Say with --to how to write {file}, or end its name in one of {suffixes}.",
)
_WORKBOOK_NEEDS_FILE = Text("Voor een werkmap is --output nodig.", "A workbook needs --output.")
_ONLY_CSV = Text(
    "Dit schrijft CSV, dat een spreadsheet ook opent: laat {file} eindigen op .csv.",
    "This writes CSV, which a spreadsheet opens too: end {file} in .csv.",
)
_ALL_RESOLVED = Text("{archive} heeft geen ongekoppelde begrippen.", "{archive} has no unresolved begrippen.")
_ALL_RESOLVED_IN = Text(
    "{archive} heeft geen ongekoppelde begrippen die {name!r} noemen.",
    "{archive} has no unresolved begrippen that name {name!r}.",
)
_NAME, _TITLE, _KIND = Text("naam", "name"), Text("titel", "title"), Text("soort", "kind")
_VERSION, _UNRESOLVED = Text("versie", "version"), Text("(niet gekoppeld)", "(unresolved)")
_USAGE_COLUMNS = {"objects": "objecten", "attribute": "attribuut", "label": "label", "code": "code", "list": "lijst"}

_yes = click.option("--yes", is_flag=True, help="Do not ask for confirmation on a terminal.")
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
@click.option("--append", is_flag=True, help="Change only the begrippen that the file holds, and keep the others.")
@click.option("--deprecate-missing", is_flag=True, help="Mark dropped and relabelled begrippen as deprecated.")
@click.option("--register", is_flag=True, help="The code identifies a begrip, and labels may repeat.")
@click.option("--dry-run", is_flag=True, help="Say what would change, and write nothing.")
@_yes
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
    register: bool,
    dry_run: bool,
    yes: bool,
    columns: tuple[str, ...],
    sheet: str | None,
    scheme: str | None,
    settings: Settings,
    **about: str | None,
) -> None:
    """Add a list, or its next version, from a table, SKOS or a register's file. Prints its IRI.

    A table is CSV, xlsx, xls or ods; the registers are DROID's signature file and TOOI's JSON-LD.
    Metadata that is stored already is linked to it.
    """
    reading = ListFileOptions(
        columns=columns, sheet=sheet, scheme=scheme, file="standard input" if file == "-" else None
    )
    with closing(Catalog(settings)) as catalog, _on_disk(file) as path:
        options = {"deprecate_missing": deprecate_missing, "append": append, "register": register}
        add_file = partial(publication.add_list, catalog, path, name, ListMetadata(**about), reading, **options)
        previous = None if dry_run or yes or not is_interactive() else catalog.registry().lists.get(name)
        if previous is not None and (count := add_file(dry_run=True).changes.deprecated):
            confirm(plural(count, _DEPRECATE).format(size=number(previous.size), name=name))
        result = add_file(dry_run=dry_run)
    for line in (*(_WARNING.format(warning=warning) for warning in result.warnings), *publication.describe(result)):
        notify(line)
    click.echo(result.iri)


@lists.command()
@click.argument("name", required=False)
@_of_version
@_as_text_or_json
@with_settings(*STORE)
def show(name: str | None, version: str | None, output: str, settings: Settings) -> None:
    """Show all lists, or one with its versions and begrippen."""
    if version and not name:
        raise UsageError(_VERSION_NEEDS_NAME)
    with closing(Catalog(settings)) as catalog:
        shown = [_find(catalog, name, version)] if name else list(catalog.registry().lists.values())
        if output == "json":
            print_json(publication.as_json(shown[0]) if name else [publication.as_json(one) for one in shown])
        elif name:
            _show_one(shown[0])
        else:
            rows = ((one.name, one.version.label, one.size, _kind(one), one.title.nl) for one in shown)
            print_table((_NAME, _VERSION, "begrippen", _KIND, _TITLE), rows)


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
        raise UsageError(_WHICH_FORMAT.format(file=output, suffixes=", ".join(by_suffix)))
    to = to or by_suffix.get(suffix, "turtle")
    if to == "xlsx" and output == "-" and sys.stdout.isatty():
        raise UsageError(_WORKBOOK_NEEDS_FILE)
    out = io.BytesIO()
    with closing(Catalog(settings)) as catalog:
        publication.export_list(_find(catalog, name, version), to, out)
    _write(out.getvalue(), output)


@lists.command()
@click.argument("name")
@_yes
@with_settings(*STORE)
def remove(name: str, yes: bool, settings: Settings) -> None:
    """Remove a list of your own with all its versions, and the links to it. Metadata stays as it was written."""
    with closing(Catalog(settings)) as catalog:
        old = publication.removable_list(catalog.view(), name)
        if not yes and is_interactive():
            versions, size = counted(len(old.versions) - old.is_shipped, _VERSIONS), counted(old.size, BEGRIPPEN)
            confirm((_RESTORE if old.is_shipped else _REMOVE).format(name=old.name, versions=versions, size=size))
        publication.remove_list(catalog, name)
    notify((_RESTORED if old.is_shipped else _REMOVED).format(name=old.name))


@lists.command()
@click.option("--archive", required=True, help="The archive's name.")
@_as_text_or_json
@with_settings(*STORE)
def usage(archive: str, output: str, settings: Settings) -> None:
    """Show which begrippen and actors an archive uses, in how many objects, and what they resolve to."""
    with closing(Catalog(settings)) as catalog:
        uses = archive_usage.usage(catalog.view(), archive)
        if not links_version.links_are_current(catalog.view().snapshot):
            notify(links_version.OUTDATED)
    if output == "json":
        print_json(uses)
    else:
        header = [Text(dutch, key) for key, dutch in _USAGE_COLUMNS.items()]
        rows = ([*(use[key] or "" for key in _USAGE_COLUMNS), use["uri"] or _UNRESOLVED] for use in uses)
        print_table([*header, "uri"], rows)


@lists.command()
@click.option("--archive", required=True, help="The archive's name.")
@click.option("--list", "list_name", metavar="TITLE", help="Only those that name this list, as the metadata writes it.")
@_to_file
@with_settings(*STORE)
def unresolved(archive: str, list_name: str | None, output: str, settings: Settings) -> None:
    """Write an archive's begrippen that resolve to nothing, as a CSV file that `lists add` accepts."""
    if Path(output).suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise UsageError(_ONLY_CSV.format(file=output))
    with closing(Catalog(settings)) as catalog:
        table = archive_usage.unresolved_csv(catalog.view(), archive, list_name)
    if len(table.splitlines()) == 1:
        notify((_ALL_RESOLVED_IN if list_name else _ALL_RESOLVED).format(archive=archive, name=list_name))
        raise click.exceptions.Exit(1)
    _write(table, output)


@contextmanager
def _on_disk(file: str) -> Iterator[Path]:
    """The file's path. Standard input and a pipe, which can be read only once, are copied to a temporary file."""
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
        return publication.find_list(catalog.view(), name, version)
    shipped = catalog.registry().require(name)
    if version not in (None, shipped.version.label):
        raise NotFoundError(_NO_SUCH_VERSION.format(name=shipped.name, label=version, known=shipped.version.label))
    return shipped


def _kind(one: Begrippenlijst) -> Text:
    if one.is_shipped or one.is_register:
        origin = verbatim("TMLO" if one.is_tmlo else "MDTO" if one.is_shipped else "register")
    else:
        origin = Text("aanvulling", "extension") if one.extends else Text("eigen", "own")
    return join(", ", (origin, Text("gesloten", "closed"))) if one.closed else origin


def _show_one(one: Begrippenlijst) -> None:
    facts: dict[Text | str, Text | str | None] = {
        _TITLE: one.title.nl,
        "IRI": one.iri,
        _KIND: _kind(one),
        Text("vult aan", "extends"): one.extends and one.extends[1:-1],
        Text("beheerder", "publisher"): one.publisher,
        Text("toepassing", "scope"): one.scope and one.scope.nl,
    }
    version = Text("{label} van {issued}, {size}", "{label} of {issued}, {size}")
    lines: list[tuple[Text | str, Text | str]] = [
        *((name, fact) for name, fact in facts.items() if fact),
        *(
            (_VERSION, version.format(label=v.label, issued=v.issued, size=counted(v.size, BEGRIPPEN)))
            for v in reversed(one.versions)
        ),
    ]
    print_table(lines[0], lines[1:])
    click.echo()
    deprecated = Text("{label} (vervallen)", "{label} (deprecated)")
    rows = (
        (b.code or "", deprecated.format(label=b.label) if b.deprecated else b.label, b.iri)
        for b in one.begrippen.values()
    )
    print_table(("code", "label", "IRI"), rows)


def _write(content: bytes, output: str) -> None:
    with output_file(output) as file:
        file.write(content)
