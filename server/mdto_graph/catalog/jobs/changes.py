"""The changes that /manage offers. Each takes a form's fields to the use case that the command line calls too."""

from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from mdto_graph.catalog.archives import description, removal, report_summaries, withdrawal
from mdto_graph.catalog.archives.report_summaries import ReportSummary
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import ImportResult, RefusedImportError, import_paths
from mdto_graph.catalog.lists import edits, preview, publication
from mdto_graph.catalog.lists.preview import TablePreview
from mdto_graph.catalog.lists.publication import Addition, ListFileOptions, ListMetadata
from mdto_graph.errors import MdtoGraphError, StoreError, UsageError
from mdto_graph.formats.delivery import Progress
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import LANGUAGES, Text, counted, listing, plural
from mdto_graph.model.terms import Term
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import dump_report

#: In a task's folder.
UPLOAD, REPORT = "upload", "report.json"

_ONE_FILE = Text("Kies één bestand: een begrippenlijst.", "Choose one file: a list.")
_NO_LABELS = Text(
    "Geef hieronder één kolom de rol ‘Label’, en bekijk de lijst opnieuw.",
    "Give one column below the role ‘Label’, and preview the list again.",
)
_WRONG_NAME = Text(
    "Er is niets verwijderd: typ de naam {archive} over om het te bevestigen.",
    "Nothing was removed: type the name {archive} to confirm.",
)
_WOULD_WITHDRAW = Text(
    "‘{naam}’ gaat uit het archief, met alles wat eronder valt. In totaal: {amount}.",
    "‘{naam}’ leaves the archive, with everything under it. In all: {amount}.",
)
_NO_MENTION = Text(
    "Elke vermelding verdwijnt, ook uit rapporten. Latere leveringen laten het weg, tot u het weer toelaat.",
    "Every mention goes, also from reports. Later deliveries leave it out, until you readmit it.",
)
_ALSO_IN = Text(
    "Het staat ook in {archives}, en blijft daar tot u het ook daar intrekt.",
    "It is in {archives} too, and stays there until you withdraw it there.",
)
_ON_DISK = Text(
    "Het staat nog op de schijf tot de serverbeheerder ‘mdto-graph compact’ uitvoert, en in eerdere back-ups.",
    "It is still on the disk until the server's operator runs ‘mdto-graph compact’, and in earlier backups.",
)
_COMPACT = Text(
    "De opslag wordt kleiner en sneller als de serverbeheerder ‘mdto-graph compact’ uitvoert.",
    "The store gets smaller and faster if the server's operator runs ‘mdto-graph compact’.",
)
_IN_STORE = Text(
    "De externe opslag bepaalt wanneer het van de schijf verdwijnt. Eerdere back-ups bevatten het nog.",
    "The external store decides when it leaves the disk. Earlier backups still hold it.",
)


class Fields(dict[str, str]):
    """A form's values. A field that is absent is empty."""

    def __missing__(self, name: str) -> str:
        return ""


class Run(NamedTuple):
    """What a change works with."""

    fields: Fields
    folder: Path
    files: list[str]  # within the folder's UPLOAD
    dry_run: bool
    progress: Progress


@dataclass
class Outcome:
    lines: list[Text]
    refused: bool = False
    warnings: list[Text] = field(default_factory=list)
    subject: Term | None = None  # what to look at afterwards
    reports: dict[str, ReportSummary] = field(default_factory=dict)  # by language
    delivery: ImportResult | None = None  # without its report's findings
    table: TablePreview | None = None


class Change(NamedTuple):
    title: Text  # with the names of fields in braces
    run: Callable[[Catalog, Run], Outcome]
    previews: bool = False  # whether a dry run comes first


def _import(catalog: Catalog, run: Run) -> Outcome:
    fields = run.fields
    (run.folder / REPORT).unlink(missing_ok=True)
    try:
        with chdir(run.folder / UPLOAD):
            result = import_paths(
                catalog,
                run.files,
                fields["archive"],
                replace=fields["mode"] == "replace",
                allow_invalid=bool(fields["allow_invalid"]),
                withhold_personal_data=bool(fields["withhold_personal_data"]),
                supplied=TmloDefaults(archiefvormer=fields["archiefvormer"] or None, bron=fields["bron"] or None),
                progress=run.progress,
                dry_run=run.dry_run,
            )
    except RefusedImportError as error:
        return Outcome([error.text], refused=True, reports=_keep_report(error.report, run))
    return Outcome(
        [],
        warnings=[*result.notices, *[_COMPACT] * result.needs_compacting],
        subject=catalog.view().iris.archive(fields["archive"]),
        reports=_keep_report(result.report, run) if run.dry_run else {},
        delivery=replace(result, report=replace(result.report, findings=[])),
    )


def _keep_report(report: Report, run: Run) -> dict[str, ReportSummary]:
    (run.folder / REPORT).write_bytes(dump_report(report))
    return {language: report_summaries.summarize(report, language) for language in LANGUAGES}


def _publish_list(catalog: Catalog, run: Run) -> Outcome:
    if len(run.files) != 1:
        raise UsageError(_ONE_FILE)
    fields, file = run.fields, run.files[0]
    about = ListMetadata(
        **{name: fields[name] or None for name in ("title", "version", "publisher", "scope", "extends")}
    )
    with chdir(run.folder / UPLOAD):
        reading = ListFileOptions(sheet=fields["sheet"] or None)
        if table := preview.preview_table(catalog, file, reading):
            reading = _with_roles(reading, table, fields)
            if not table.recognised and "label" not in (fields[f"role{n}"] for n in range(len(table.columns))):
                return Outcome([_NO_LABELS], refused=True, table=table)
        try:
            addition = publication.add_list(
                catalog,
                file,
                fields["list"],
                about,
                reading,
                append=fields["missing"] == "keep",
                deprecate_missing=fields["missing"] == "deprecate",
                register=bool(fields["register"]),
                dry_run=run.dry_run,
            )
        except StoreError:
            raise
        except MdtoGraphError as error:
            return Outcome([error.text], refused=True, table=table)
    return replace(_list_outcome(catalog, addition), table=table if run.dry_run else None)


def _with_roles(reading: ListFileOptions, table: TablePreview, fields: Fields) -> ListFileOptions:
    """Apply the roles that were chosen for this sheet. Where none were, the detected ones are put in the fields."""
    names = [f"role{number}" for number in range(len(table.columns))]
    detected = [column.role or "" for column in table.columns]
    if fields["roles_for"] != f"[{table.sheet}]":
        for name in [name for name in fields if name.startswith("role")]:
            del fields[name]
        fields.update({} if table.recognised else dict(zip(names, detected, strict=True)))
    fields.update(sheet=table.sheet if len(table.sheets) > 1 else "", roles_for=f"[{table.sheet}]")
    roles = [fields[name] for name in names]
    if table.recognised or roles == detected:
        return reading
    return replace(reading, sheet=fields["sheet"] or None, roles=roles, header_row=table.header_row)


def _list_outcome(catalog: Catalog, addition: Addition) -> Outcome:
    subject = f"<{addition.begrip}>" if addition.begrip else catalog.view().iris.begrippenlijst(addition.name)
    return Outcome(publication.describe(addition), warnings=list(addition.warnings), subject=subject)


def _add_begrip(catalog: Catalog, run: Run) -> Outcome:
    given = {name: run.fields[name] for name in ("code", "definition", "broader", "known_as")}
    return _list_outcome(catalog, edits.add_begrip(catalog, run.fields["list"], run.fields["label"], **given))


def _reword_begrip(catalog: Catalog, run: Run) -> Outcome:
    fields = run.fields
    return _list_outcome(catalog, edits.reword_begrip(catalog, fields["uri"], fields["definition"], fields["note"]))


def _deprecate_begrip(catalog: Catalog, run: Run) -> Outcome:
    return _list_outcome(catalog, edits.deprecate_begrip(catalog, run.fields["uri"], run.fields["successor"]))


def _add_label(catalog: Catalog, run: Run) -> Outcome:
    fields = run.fields
    return _list_outcome(
        catalog, edits.add_alternative_label(catalog, fields["uri"], fields["label"], fields["known_as"])
    )


def _describe_archive(catalog: Catalog, run: Run) -> Outcome:
    fields = run.fields
    description.describe_archive(catalog, fields["archive"], title=fields["title"], description=fields["description"])
    line = Text("De titel en de beschrijving zijn opgeslagen.", "The title and the description have been saved.")
    return Outcome([line], subject=catalog.view().iris.archive(fields["archive"]))


def _withdraw(catalog: Catalog, run: Run) -> Outcome:
    done = withdrawal.withdraw(catalog, run.fields["archive"], run.fields["object"], dry_run=run.dry_run)
    counts = [
        (
            done.informatieobjecten,
            Text("informatieobject|informatieobjecten", "information object|information objects"),
        ),
        (done.bestanden, Text("bestand|bestanden", "bestand|bestanden")),
        (
            done.references,
            Text("verwijzing uit een ander object|verwijzingen uit andere objecten", "reference|references"),
        ),
    ]
    amount = listing(counted(count, forms) for count, forms in counts if count)
    warnings = [_ALSO_IN.format(archives=listing(done.also_in))] if done.also_in else []
    if run.dry_run:
        lines = [_WOULD_WITHDRAW.format(naam=done.naam, amount=amount), _NO_MENTION]
        return Outcome(lines, warnings=warnings, subject=done.iri and f"<{done.iri}>")
    warnings.append(_IN_STORE if catalog.settings.store_url else _ON_DISK)
    line = Text("Ingetrokken: {amount}.", "Withdrawn: {amount}.").format(amount=amount)
    return Outcome([line], warnings=warnings, subject=catalog.view().iris.archive(done.archive))


def _readmit(catalog: Catalog, run: Run) -> Outcome:
    count = withdrawal.readmit(catalog, run.fields["archive"], run.fields["object"])
    line = Text(
        "Een levering mag dit object weer bevatten.|Een levering mag deze {count} objecten weer bevatten.",
        "A delivery may hold this object again.|A delivery may hold these {count} objects again.",
    )
    return Outcome([plural(count, line)])


def _remove_archive(catalog: Catalog, run: Run) -> Outcome:
    name = run.fields["archive"]
    if run.fields["confirmation"] != name:
        raise UsageError(_WRONG_NAME.format(archive=name))
    removal.remove_archive(catalog, name)
    return Outcome(
        [Text("Het archief {name} is verwijderd.", "The archive {name} has been removed.").format(name=name)]
    )


CHANGES = {
    "delivery": Change(Text("Levering voor {archive}", "Delivery for {archive}"), _import, previews=True),
    "list": Change(Text("Begrippenlijst {list} publiceren", "Publish the list {list}"), _publish_list, previews=True),
    "add-begrip": Change(Text("Begrip ‘{label}’ toevoegen", "Add the begrip ‘{label}’"), _add_begrip),
    "reword": Change(Text("Begrip ‘{name}’ herformuleren", "Reword the begrip ‘{name}’"), _reword_begrip),
    "deprecate": Change(Text("Begrip ‘{name}’ laten vervallen", "Deprecate the begrip ‘{name}’"), _deprecate_begrip),
    "add-label": Change(
        Text("Alternatief label ‘{label}’ toevoegen", "Add the alternative label ‘{label}’"), _add_label
    ),
    "describe": Change(Text("Archief {archive} beschrijven", "Describe the archive {archive}"), _describe_archive),
    "withdraw": Change(Text("Object intrekken uit {archive}", "Withdraw an object from {archive}"), _withdraw, True),
    "readmit": Change(Text("Object weer toelaten in {archive}", "Readmit an object to {archive}"), _readmit),
    "remove": Change(Text("Archief {archive} verwijderen", "Remove the archive {archive}"), _remove_archive),
}
