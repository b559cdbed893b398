"""What is done with uploaded files. These functions run in a process of `jobs.Jobs`, which has them to itself."""

from contextlib import chdir
from dataclasses import dataclass, field
from pathlib import Path

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs import LimitedOutput
from mdto_graph.formats.tmlo.supplied import Supplied
from mdto_graph.validation.report import Report

_FINDING_BYTES = 500  # about what a finding takes beside its message and value


@dataclass
class Upload:
    """Files in a temporary folder. Reading them from within it keeps that folder's path out of every message."""

    folder: Path
    names: list[str] = field(default_factory=list)  # relative to the folder
    fields: dict[str, str] = field(default_factory=dict)  # from the query string and the form

    @property
    def paths(self) -> list[Path]:
        return [self.folder / name for name in self.names]


def check(catalog: Catalog, upload: Upload, profile: str, supplied: Supplied) -> Report:
    report = _check(catalog, upload, profile, supplied)
    # The report travels to the server's own process, which has no limits of its own.
    size = sum(len(finding.message.nl) + len(finding.value or "") + _FINDING_BYTES for finding in report.findings)
    LimitedOutput(catalog.settings).allow(size)
    return report


def written_report(
    catalog: Catalog, upload: Upload, profile: str, supplied: Supplied, report_format: str, language: str
) -> bytes:
    from mdto_graph.validation.reports import write_report

    out = LimitedOutput(catalog.settings)
    write_report(_check(catalog, upload, profile, supplied), report_format, language, out)
    return out.getvalue()


def _check(catalog: Catalog, upload: Upload, profile: str, supplied: Supplied) -> Report:
    from mdto_graph.catalog import checking

    with chdir(upload.folder):
        return checking.check(upload.names, catalog.settings, catalog.registry(), profile=profile, supplied=supplied)
