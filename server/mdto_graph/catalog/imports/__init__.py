"""Importing a delivery into an archive: validate it together with what is stored, then write all of it or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from mdto_graph.catalog import validation
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.records import ArchiveRecord, ImportRecord
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports.admission import (
    Admission,
    InvalidDeliveryError,
    PersonalDataError,
    RefusedImportError,
)
from mdto_graph.catalog.imports.writer import store
from mdto_graph.formats.delivery import Delivery, Progress, no_progress
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import Text
from mdto_graph.model.iris import check_name
from mdto_graph.model.terms import MDTO
from mdto_graph.validation.report import Report

__all__ = [
    "ImportResult",
    "InvalidDeliveryError",
    "PersonalDataError",
    "RefusedImportError",
    "import_delivery",
    "import_paths",
]

_MOST_SOURCES = 5


@dataclass(frozen=True)
class ImportResult:
    archive: ArchiveRecord  # as it is now
    report: Report
    needs_compacting: bool

    @property
    def record(self) -> ImportRecord:
        """This import, with its counts."""
        return self.archive.imports[-1]

    @property
    def created(self) -> bool:
        """Whether the archive is new."""
        return len(self.archive.imports) == 1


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
) -> ImportResult:
    """Add the delivery's objects to the archive, or update them; with `replace`, make them all that it holds.

    Raises InvalidDeliveryError or PersonalDataError, and then changes nothing. The delivery is used up.
    """
    check_name(archive, "an archive")
    started = started or records.now()
    with catalog.writing() as (transaction, view):
        before = view.archives.get(archive)
        stored = StoredArchive(view.snapshot, archive) if before else None
        examination = Admission(delivery, view, archive, stored, replace, progress)
        examined = examination.run(allow_invalid=allow_invalid, withhold=withhold_personal_data)
        report = examined.report
        progress(Text("Opslaan", "Storing"), 0, None)
        outcome = store(transaction, delivery.graph, examined, archive, stored, replace)
        earlier = before.imports if before else ()
        record = ImportRecord(
            number=len(earlier) + 1,
            started=started,
            ended=records.now(),
            source=examined.personal.blank_out(source.encode(errors="replace").decode()),
            replace=replace,
            added=outcome.added,
            updated=outcome.updated,
            unchanged=outcome.unchanged,
            removed=outcome.removed,
            withheld=examined.withheld,
            conforms=report.conforms,
            counts={str(severity): count for severity, count in report.counts.items()},
        )
        after = ArchiveRecord(
            name=archive,
            informatieobjecten=outcome.objects[MDTO.Informatieobject],
            bestanden=outcome.objects[MDTO.Bestand],
            triples=outcome.triples + (before.triples if before and not replace else 0),
            modified=before.modified if before and not outcome.changed else record.ended,
            imports=(*earlier, record),
        )
        records.save(transaction, after, report)
    return ImportResult(after, report, transaction.needs_compacting)


def _describe(paths: Sequence[str | Path]) -> str:
    """The record is published, so it gives the names of the files and not the folders that they were in."""
    names = ["standard input" if str(path) == "-" else Path(path).resolve().name for path in paths]
    more = f" and {len(names) - _MOST_SOURCES:,} more" if len(names) > _MOST_SOURCES else ""
    return ", ".join(names[:_MOST_SOURCES]) + more
