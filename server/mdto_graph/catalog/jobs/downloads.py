"""Slow tasks that the web server runs in a worker process: rendering reports and exporting lists."""

from io import BytesIO
from pathlib import Path

from mdto_graph.catalog.archives import records, report_summaries
from mdto_graph.catalog.archives.report_summaries import ReportSummary
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs import uploads
from mdto_graph.catalog.jobs.uploads import Upload
from mdto_graph.catalog.lists import publication
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import load_report, write_report

#: A report on an upload comes with its downloads up to this many findings, as nothing is kept to make them from later.
MOST_TO_ATTACH = 1_000


def checked_upload(
    catalog: Catalog, upload: Upload, profile: str, supplied: TmloDefaults, language: str, attach: list[str]
) -> tuple[ReportSummary, dict[str, bytes]]:
    """What the page shows, and the whole report in each of the formats to attach."""
    report = uploads.check(catalog, upload, profile, supplied)
    formats = attach if len(report.findings) <= MOST_TO_ATTACH else ()
    return report_summaries.summarize(report, language), {name: _written(report, name, language) for name in formats}


def import_summary(catalog: Catalog, archive: str, number: int, language: str) -> ReportSummary:
    return report_summaries.summarize(_stored(catalog, archive, number), language)


def import_report(catalog: Catalog, archive: str, number: int, report_format: str, language: str) -> bytes:
    return _written(_stored(catalog, archive, number), report_format, language)


def saved_report(catalog: Catalog, path: Path, report_format: str, language: str) -> bytes:
    return _written(load_report(path.read_bytes()), report_format, language)


def list_version(catalog: Catalog, name: str, version: str, list_format: str) -> bytes:
    out = BytesIO()
    publication.export_list(publication.find_list(catalog.view(), name, version), list_format, out)
    return out.getvalue()


def _stored(catalog: Catalog, archive: str, number: int) -> Report:
    view = catalog.view()
    return records.stored_report(view.snapshot, view.archive(archive), number)


def _written(report: Report, report_format: str, language: str) -> bytes:
    out = BytesIO()
    write_report(report, report_format, language, out)
    return out.getvalue()
