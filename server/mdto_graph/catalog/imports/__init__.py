"""Importing a delivery into an archive: validate it together with what is stored, then write all of it or nothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace as changed
from pathlib import Path

from mdto_graph.catalog import validation
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.records import ArchiveRecord, ImportRecord
from mdto_graph.catalog.archives.withdrawn import WithdrawnObjects
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.imports import notices
from mdto_graph.catalog.imports.admission import (
    Admission,
    AdmissionResult,
    InvalidDeliveryError,
    PersonalDataError,
    RefusedImportError,
)
from mdto_graph.catalog.imports.result import ImportResult
from mdto_graph.catalog.imports.writer import DeliveryWriter, WriteResult
from mdto_graph.formats.delivery import Delivery, Progress, no_progress
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import Text, listing
from mdto_graph.model.iris import check_name
from mdto_graph.model.terms import MDTO
from mdto_graph.store.damage import DamagedError

__all__ = [
    "ImportResult",
    "InvalidDeliveryError",
    "PersonalDataError",
    "RefusedImportError",
    "import_delivery",
    "import_paths",
]

_MOST_SOURCES = 5


def import_paths(
    catalog: Catalog,
    paths: Sequence[str | Path],
    archive: str,
    *,
    replace: bool = False,
    allow_invalid: bool = False,
    withhold_personal_data: bool = False,
    supplied: TmloDefaults = TmloDefaults(),  # noqa: B008  # It is frozen.
    progress: Progress = no_progress,
    source: str | None = None,
    dry_run: bool = False,
    confirm: Callable[[int], None] | None = None,
) -> ImportResult:
    """Read files, folders and zips as one delivery, and import that. `source` is what the record calls it."""
    check_name(archive, "an archive")
    started = records.now()
    delivery = validation.read(paths, catalog.settings, catalog.registry().iris, supplied=supplied, progress=progress)
    return import_delivery(
        catalog,
        delivery,
        archive,
        source or _describe(paths),
        replace=replace,
        allow_invalid=allow_invalid,
        withhold_personal_data=withhold_personal_data,
        progress=progress,
        started=started,
        dry_run=dry_run,
        confirm=confirm,
    )


@validation.gc_paused()
def import_delivery(
    catalog: Catalog,
    delivery: Delivery,
    archive: str,
    source: str,
    *,
    replace: bool = False,
    allow_invalid: bool = False,
    withhold_personal_data: bool = False,
    progress: Progress = no_progress,
    started: str | None = None,
    dry_run: bool = False,
    confirm: Callable[[int], None] | None = None,
) -> ImportResult:
    """Add the delivery's objects to the archive, or update them; with `replace`, make them all that it holds.

    Raises InvalidDeliveryError or PersonalDataError, and then changes nothing. The delivery is used up.
    `confirm` gets the number of stored objects that will be removed, if any, and can stop the import by raising.
    """
    check_name(archive, "an archive")
    started = started or records.now()
    with catalog.writing(dry_run=dry_run) as (transaction, view):
        exists = archive in view.archives or archive in view.damaged
        stored = _stored(view, archive, replace) if exists else None
        admitted = Admission(delivery, view, archive, stored, replace, progress).run(
            allow_invalid=allow_invalid, withhold=withhold_personal_data
        )
        progress(Text("Opslaan", "Storing"), 0, None)
        writer = DeliveryWriter(transaction, view, archive, delivery.graph, admitted)
        if exists and replace:
            written = writer.replace(stored, None if dry_run else confirm)
        else:
            written = writer.update(stored) if stored else writer.create()
        record = _import_record(admitted, written, source, started, replace)
        after = _archive_record(view, archive, record, written)
        records.save(transaction, after, admitted.report)
        said = [*notices.on_lost_withdrawals(view, archive), *notices.on_left_out(admitted.left_out, archive)]
        if stored and written.removed:
            said += notices.on_names_that_stay(writer.still_named(written.removed, stored), archive)
        if dry_run and written.updated:
            said += notices.on_outdated_links(view)
        changes = writer.changes(written, stored)
    return ImportResult(after, admitted.report, transaction.needs_compacting, dry_run, changes, tuple(said))


def _stored(view: View, name: str, replace: bool) -> StoredArchive | None:
    """The archive as it is. A damaged one can only be replaced, and is then read as far as that goes."""
    if not replace:
        view.archive(name)
        records.require_documents(view.snapshot, name, reports=False)
        return StoredArchive(view.snapshot, name)
    try:
        return StoredArchive(view.snapshot, name) if name in view.snapshot.indexed else None
    except DamagedError:
        return None


def _import_record(
    admitted: AdmissionResult, written: WriteResult, source: str, started: str, replace: bool
) -> ImportRecord:
    """As the first of its archive."""
    source = admitted.personal.blank_out(source.encode(errors="replace").decode())
    redaction = admitted.left_out.redaction
    return ImportRecord(
        number=1,
        started=started,
        ended=records.now(),
        source=redaction.source(source) if redaction else source,
        replace=replace,
        added=len(written.added),
        updated=len(written.updated),
        unchanged=len(admitted.identities.kinds) - len(written.added) - len(written.updated),
        removed=len(written.removed),
        withheld=admitted.withheld,
        conforms=admitted.report.conforms,
        counts={str(severity): count for severity, count in admitted.report.counts.items()},
        left_out=admitted.left_out.objects,
    )


def _archive_record(view: View, name: str, record: ImportRecord, written: WriteResult) -> ArchiveRecord:
    before = view.archives.get(name)
    earlier = before.imports if before else ()
    if record.replace:  # A file can be named after what has gone.
        earlier = tuple(changed(one, source=records.BLANK) for one in earlier)
    return ArchiveRecord(
        name=name,
        informatieobjecten=written.objects[MDTO.Informatieobject],
        bestanden=written.objects[MDTO.Bestand],
        triples=written.triples + (before.triples if before and not record.replace else 0),
        modified=before.modified if before and not written.changed else record.ended,
        imports=(*earlier, changed(record, number=len(earlier) + 1)),
        title=before.title if before else "",
        description=before.description if before else "",
        withdrawn=WithdrawnObjects(view.snapshot, name).count,
    )


def _describe(paths: Sequence[str | Path]) -> str:
    """The record is published, so it gives the names of the files and not the folders that they were in."""
    names = ["standard input" if str(path) == "-" else Path(path).resolve().name for path in paths]
    return listing(names, most=_MOST_SOURCES).en if len(names) > _MOST_SOURCES else ", ".join(names)
