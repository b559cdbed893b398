"""Validating uploaded files. This changes the working directory, so it runs in a worker process."""

from contextlib import chdir
from dataclasses import dataclass, field
from pathlib import Path

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs.runner import LimitedOutput
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import write_report


@dataclass
class Upload:
    """Files in a temporary folder. Reading them from within it keeps that folder's path out of every message."""

    folder: Path
    names: list[str] = field(default_factory=list)  # relative to the folder
    fields: dict[str, str] = field(default_factory=dict)  # from the query string and the form

    @property
    def paths(self) -> list[Path]:
        return [self.folder / name for name in self.names]


def check(catalog: Catalog, upload: Upload, profile: str, supplied: TmloDefaults) -> Report:
    from mdto_graph.catalog import validation

    with chdir(upload.folder):
        return validation.check(upload.names, catalog.settings, catalog.registry(), profile=profile, supplied=supplied)


def written_report(
    catalog: Catalog, upload: Upload, profile: str, supplied: TmloDefaults, report_format: str, language: str
) -> bytes:
    return _written(catalog, check(catalog, upload, profile, supplied), report_format, language)


def stored_report(catalog: Catalog, archive: str, number: int | None, report_format: str, language: str) -> bytes:
    view = catalog.view()
    return _written(
        catalog, records.stored_report(view.snapshot, view.archive(archive), number), report_format, language
    )


def _written(catalog: Catalog, report: Report, report_format: str, language: str) -> bytes:
    out = LimitedOutput(catalog.settings)
    write_report(report, report_format, language, out)
    return out.getvalue()
