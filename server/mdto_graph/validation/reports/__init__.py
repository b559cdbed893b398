"""Report writers: text, JSON, the W3C validation report, HTML, CSV and xlsx."""

from importlib import import_module
from typing import BinaryIO, NamedTuple

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.groups import MessageGroup, RuleGroup, grouped
from mdto_graph.validation.reports.json import as_json
from mdto_graph.validation.reports.storage import dump_report, load_report

__all__ = [
    "FORMATS",
    "MessageGroup",
    "ReportFormat",
    "RuleGroup",
    "as_json",
    "dump_report",
    "grouped",
    "load_report",
    "write_report",
]


class ReportFormat(NamedTuple):
    media_type: str
    suffix: str


FORMATS = {
    "text": ReportFormat("text/plain", ".txt"),
    "json": ReportFormat("application/json", ".json"),
    "turtle": ReportFormat("text/turtle", ".ttl"),
    "html": ReportFormat("text/html", ".html"),
    "csv": ReportFormat("text/csv", ".csv"),
    "xlsx": ReportFormat("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ".xlsx"),
}

# The module that has each format's `write_<format>`. Only the one asked for is imported.
_MODULES = {"text": "text", "json": "json", "turtle": "turtle", "html": "html", "csv": "tables", "xlsx": "tables"}


def write_report(report: Report, format: str, language: str, out: BinaryIO) -> None:
    """Write the report in Dutch, or with "en" in English. All but xlsx are UTF-8."""
    if format not in FORMATS:
        message = Text(
            "Er is geen rapportformaat {name!r}: kies uit {known}.",
            "There is no report format {name!r}: choose from {known}.",
        )
        raise UsageError(message.format(name=format, known=", ".join(FORMATS)))
    getattr(import_module(f"{__name__}.{_MODULES[format]}"), f"write_{format}")(report, language, out)
