"""The report for a spreadsheet: one row for each finding."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from mdto_graph.formats.tables import writer
from mdto_graph.i18n import Text
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import labels
from mdto_graph.validation.reports.groups import grouped
from mdto_graph.validation.reports.json import finding_as_json

# The keys of the JSON report, and their headings for people.
_COLUMNS = {
    "severity": labels.SEVERITY,
    "rule": labels.RULE,
    "message": Text("Melding", "Message"),
    "hint": labels.HINT,
    "name": Text("Naam", "Name"),
    "identificatie": Text("Identificatie", "Identificatie"),
    "attribute": Text("Attribuut", "Attribute"),
    "label": Text("Label", "Label"),
    "value": labels.VALUE,
    "file": Text("Bestand", "File"),
    "line": Text("Regelnummer", "Line"),
    "object": Text("Object", "Object"),
    "affects": labels.AFFECTS,
}
_MOST_AFFECTED = 100  # in one cell


def write_csv(report: Report, language: str, out: BinaryIO) -> None:
    writer.write_csv(_visible(_csv_rows(report, language)), out)


def _csv_rows(report: Report, language: str) -> Iterator[Sequence[object]]:
    yield list(_COLUMNS)
    # CSV has no other place for the verdict, and a table without findings must still say what was checked.
    padding = [None] * (len(_COLUMNS) - 3)
    yield ["summary", None, f"{labels.verdict(report, language)} {labels.extent(report, language)}", *padding]
    yield from (["notice", None, notice.say(language), *padding] for notice in report.notices)
    yield from _findings(report, language)


def write_xlsx(report: Report, language: str, out: BinaryIO) -> None:
    sheets = {
        Text("Samenvatting", "Summary").say(language): _summary(report, language),
        Text("Bevindingen", "Findings").say(language): _sheet_rows(report, language),
    }
    writer.write_xlsx({name: _visible(rows) for name, rows in sheets.items()}, out)


def _visible(rows: Iterator[Sequence[object]]) -> Iterator[Sequence[object]]:
    return ([labels.visible(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)


def _summary(report: Report, language: str) -> Iterator[Sequence[object]]:
    yield [heading.say(language) for heading in (labels.TITLE, labels.NUMBER, labels.SEVERITY, labels.RULE)]
    yield [labels.verdict(report, language)]
    yield [labels.extent(report, language)]
    yield [Text("Gecontroleerde objecten", "Objects checked").say(language), report.objects]
    for rule in grouped(report):
        yield [rule.label.say(language), rule.count, labels.severity_name(rule.severity, language), rule.rule]
    yield from ([notice.say(language)] for notice in report.notices)


def _sheet_rows(report: Report, language: str) -> Iterator[Sequence[object]]:
    yield [heading.say(language) for heading in _COLUMNS.values()]
    for finding, row in zip(report.findings, _findings(report, language), strict=True):
        yield [labels.severity_name(finding.severity, language), *row[1:]]


def _findings(report: Report, language: str) -> Iterator[Sequence[object]]:
    for finding in report.findings:
        cells = finding_as_json(finding, language)
        cells["affects"] = labels.affected(finding, _MOST_AFFECTED, language) if finding.affects else None
        yield [cells[key] for key in _COLUMNS]
