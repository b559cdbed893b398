"""`mdto-graph archives`."""

import json
import sys
from contextlib import closing

import click

from mdto_graph.catalog.archives import withdrawal
from mdto_graph.catalog.archives.description import describe_archive
from mdto_graph.catalog.archives.records import ArchiveRecord, stored_report
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.archives.withdrawal import Withdrawal
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.cli.base import Group
from mdto_graph.cli.commands.vernietigingslijst import vernietigingslijst
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.terminal import confirm, is_interactive, notify, print_report, print_table, say
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, counted, listing, plural
from mdto_graph.settings import Settings
from mdto_graph.validation.reports import FORMATS

_OBJECTS = Text("object|objecten", "object|objects")
_CONFORMS = Text("conform", "conforms")
_ARCHIVES: tuple[Text | str, ...] = (
    Text("archief", "archive"),
    "informatieobjecten",
    "bestanden",
    "imports",
    Text("gewijzigd", "modified"),
)
_IMPORTS = (
    *("import", Text("wanneer", "when"), Text("toegevoegd", "added"), Text("gewijzigd", "updated")),
    *(Text("ongewijzigd", "unchanged"), Text("verwijderd", "removed"), _CONFORMS, Text("bron", "source")),
)
_NO_WORKBOOK = Text(
    "Een werkmap is hier niet te tonen: stuur die naar een bestand met > rapport.xlsx.",
    "A workbook cannot be shown here: send it to a file with > report.xlsx.",
)
_NOTHING_GIVEN = Text("Geef --title, --description of beide.", "Give --title, --description or both.")
_ARCHIVE = Text("archief {name}, met {objects}", "archive {name}, with {objects}")
_DAMAGED_ARCHIVE = Text("beschadigde archief {name}", "damaged archive {name}")
_REMOVES = Text("Hiermee verwijdert u het {archive}. Doorgaan?", "This removes the {archive}. Continue?")
_REMOVED = Text("Verwijderd: het {archive}.", "Removed the {archive}.")
_WITHDRAWS = Text("Hiermee trekt u voorgoed in: {what}. Doorgaan?", "This withdraws for good: {what}. Continue?")
_WITHDRAWN = Text("Ingetrokken: {what}.", "Withdrew {what}.")
_WOULD_WITHDRAW = Text(
    "Proef, er is niets veranderd. Intrekken betreft: {what}.",
    "Dry run, nothing was changed. It would withdraw {what}.",
)
_ON_DISK = Text(
    "Het komt in geen antwoord meer voor, maar staat nog in de bestanden op de schijf. Haal het daar weg met: "
    "mdto-graph compact. Back-ups houden wat zij hadden.",
    "It is gone from every answer, but still in the files on the disk. Take it off with: mdto-graph compact. Backups "
    "keep what they had.",
)
_IN_STORE = Text(
    "De externe opslag bepaalt zelf wanneer het van de schijf verdwijnt. Back-ups houden wat zij hadden.",
    "The external store decides for itself when it leaves the disk. Backups keep what they had.",
)
_ALSO_IN = Text(
    "Let op: het staat ook in {archives}. Daar blijft het tot u het ook daar intrekt.",
    "Note: it is in {archives} too, and stays there until you withdraw it there.",
)
_READMITTED = Text(
    "Een volgende levering mag {count} object weer bevatten.|Een volgende levering mag {count} objecten weer bevatten.",
    "The next delivery may hold {count} object again.|The next delivery may hold {count} objects again.",
)

_format_option = click.option(
    "--format", "format_", type=click.Choice(["table", "json"]), default="table", show_default=True
)
_yes_option = click.option("--yes", "-y", is_flag=True, help="Do not ask first.")


@click.group(cls=Group)
def archives() -> None:
    """List and describe the archives, look at their imports, withdraw an object, or remove an archive."""


archives.add_command(vernietigingslijst)


@archives.command("list")
@_format_option
@with_settings(*STORE)
def list_(format_: str, settings: Settings) -> None:
    """List the archives. The exit status is 1 if one is damaged."""
    with closing(Catalog(settings)) as catalog:
        view = catalog.view()
        found = view.archives.values()
    if format_ == "json":
        click.echo(json.dumps([archive.as_json(view.iris) for archive in found], ensure_ascii=False, indent=2))
    elif found:
        titles = [Text("titel", "title")] if any(archive.title for archive in found) else []
        rows = (
            (a.name, a.informatieobjecten, a.bestanden, len(a.imports), a.modified, _yes(a.conforms), a.title)
            for a in found
        )
        header: list[Text | str] = [*_ARCHIVES, _CONFORMS, *titles]
        print_table(header, (row[: len(header)] for row in rows))
    elif not view.damaged:
        notify(Text("Er zijn geen archieven.", "There are no archives."))
    for error in view.damaged.values():
        notify(error.text)
    click.get_current_context().exit(1 if view.damaged else 0)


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
        return
    rows = (
        (r.number, r.ended, r.added, r.updated, r.unchanged, r.removed, _yes(r.conforms), r.source)
        for r in archive.imports
    )
    print_table(_IMPORTS, rows)
    if archive.withdrawn:
        notify(
            Text("Ingetrokken: {objects}.", "Withdrawn: {objects}.").format(
                objects=counted(archive.withdrawn, _OBJECTS)
            )
        )


@archives.command()
@click.argument("name")
@click.option("--import", "number", type=click.IntRange(min=1), metavar="N", help="Which import. Default: the latest.")
@click.option("--format", "format_", type=click.Choice(list(FORMATS)), default="text", show_default=True)
@with_settings(*STORE)
def report(name: str, number: int | None, format_: str, settings: Settings) -> None:
    """Print the validation report that was stored with an import."""
    if format_ == "xlsx" and sys.stdout.isatty():
        raise UsageError(_NO_WORKBOOK)
    with closing(Catalog(settings)) as catalog:
        view = catalog.view()
        print_report(stored_report(view.snapshot, view.archive(name), number), format_)


@archives.command()
@click.argument("name")
@click.option("--title", help="What people call the archive. An empty text clears it.")
@click.option("--description", help="What it holds, in a few sentences. An empty text clears it.")
@with_settings(*STORE)
def describe(name: str, title: str | None, description: str | None, settings: Settings) -> None:
    """Give an archive a title and a description, for its page and the catalogue."""
    if title is None and description is None:
        raise UsageError(_NOTHING_GIVEN)
    with closing(Catalog(settings)) as catalog:
        describe_archive(catalog, name, title=title, description=description)
    say(Text("Het archief {name} is bijgewerkt.", "Updated the archive {name}.").format(name=name))


@archives.command()
@click.argument("archive")
@click.argument("object_", metavar="OBJECT")
@click.option("--dry-run", is_flag=True, help="Say what would go, and change nothing.")
@_yes_option
@with_settings(*STORE)
def withdraw(archive: str, object_: str, dry_run: bool, yes: bool, settings: Settings) -> None:
    """Take one object out for good, with its parts, its bestanden and every mention of them.

    OBJECT is an IRI or a kenmerk. Its address then answers 410 Gone, and later deliveries cannot bring it back.
    """

    def ask(plan: Withdrawal) -> None:
        if is_interactive() and not yes:
            confirm(_WITHDRAWS.format(what=_extent(plan)))

    with closing(Catalog(settings)) as catalog:
        done = withdrawal.withdraw(catalog, archive, object_, dry_run=dry_run, confirm=ask)
    say((_WOULD_WITHDRAW if dry_run else _WITHDRAWN).format(what=_extent(done)))
    if not dry_run:
        say(_IN_STORE if settings.store_url else _ON_DISK)
    if done.also_in:
        notify(_ALSO_IN.format(archives=listing(done.also_in)))


@archives.command()
@click.argument("archive")
@click.argument("object_", metavar="OBJECT")
@with_settings(*STORE)
def readmit(archive: str, object_: str, settings: Settings) -> None:
    """Let a withdrawn object in again. It comes back with the next delivery that holds it."""
    with closing(Catalog(settings)) as catalog:
        say(plural(withdrawal.readmit(catalog, archive, object_), _READMITTED))


@archives.command()
@click.argument("name")
@_yes_option
@with_settings(*STORE)
def remove(name: str, yes: bool, settings: Settings) -> None:
    """Take an archive off the disk. Its addresses then answer 410 Gone."""

    def described(record: ArchiveRecord | None) -> Text:
        if record is None:
            return _DAMAGED_ARCHIVE.format(name=name)
        return _ARCHIVE.format(name=name, objects=counted(record.objects, _OBJECTS))

    def ask(record: ArchiveRecord | None) -> None:
        if is_interactive() and not yes:
            confirm(_REMOVES.format(archive=described(record)))

    with closing(Catalog(settings)) as catalog:
        say(_REMOVED.format(archive=described(remove_archive(catalog, name, confirm=ask))))


def _extent(plan: Withdrawal) -> Text:
    parts = (
        counted(plan.informatieobjecten, Text(*["informatieobject|informatieobjecten"] * 2)),
        counted(plan.bestanden, Text(*["bestand|bestanden"] * 2)),
        counted(plan.references, Text("verwijzing|verwijzingen", "reference|references")),
    )
    return Text("{naam!r} ({parts})", "{naam!r} ({parts})").format(naam=plan.naam, parts=listing(parts))


def _yes(truth: bool) -> Text:
    return Text("ja", "yes") if truth else Text("nee", "no")
