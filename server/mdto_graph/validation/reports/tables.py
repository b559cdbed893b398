"""The report for a spreadsheet: one row for each finding."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from mdto_graph.errors import Text
from mdto_graph.formats import spreadsheets
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import words
from mdto_graph.validation.reports.as_data import finding_as_json
from mdto_graph.validation.reports.grouping import grouped

# The keys of the JSON report, and their headings for people.
_COLUMNS = {
    "severity": words.SEVERITY,
    "rule": words.RULE,
    "message": Text("Melding", "Message"),
    "hint": words.HINT,
    "name": Text("Naam", "Name"),
    "identificatie": Text("Identificatie", "Identificatie"),
    "attribute": Text("Attribuut", "Attribute"),
    "label": Text("Label", "Label"),
    "value": words.VALUE,
    "file": Text("Bestand", "File"),
    "line": Text("Regelnummer", "Line"),
    "object": Text("Object", "Object"),
    "affects": words.AFFECTS,
}
_MOST_AFFECTED = 100  # in one cell


def write_csv(report: Report, language: str, out: BinaryIO) -> None:
    spreadsheets.write_csv(_csv_rows(report, language), out)


def _csv_rows(report: Report, language: str) -> Iterator[Sequence[object]]:
    yield list(_COLUMNS)
    # CSV has no other place for the verdict, and a table without findings must still say what was checked.
    padding = [None] * (len(_COLUMNS) - 3)
    yield ["summary", None, f"{words.verdict(report, language)} {words.extent(report, language)}", *padding]
    yield from (["notice", None, notice.say(language), *padding] for notice in report.notices)
    yield from _findings(report, language)


def write_xlsx(report: Report, language: str, out: BinaryIO) -> None:
    sheets = {
        Text("Samenvatting", "Summary").say(language): _summary(report, language),
        Text("Bevindingen", "Findings").say(language): _sheet_rows(report, language),
    }
    spreadsheets.write_xlsx(sheets, out)


def _summary(report: Report, language: str) -> Iterator[Sequence[object]]:
    yield [heading.say(language) for heading in (words.TITLE, words.NUMBER, words.SEVERITY, words.RULE)]
    yield [words.verdict(report, language)]
    yield [words.extent(report, language)]
    yield [Text("Gecontroleerde objecten", "Objects checked").say(language), report.objects]
    for rule in grouped(report):
        yield [rule.label.say(language), rule.count, words.severity_name(rule.severity, language), rule.rule]
    yield from ([notice.say(language)] for notice in report.notices)


def _sheet_rows(report: Report, language: str) -> Iterator[Sequence[object]]:
    yield [heading.say(language) for heading in _COLUMNS.values()]
    for finding, row in zip(report.findings, _findings(report, language), strict=True):
        yield [words.severity_name(finding.severity, language), *row[1:]]


def _findings(report: Report, language: str) -> Iterator[Sequence[object]]:
    for finding in report.findings:
        cells = finding_as_json(finding, language)
        cells["affects"] = words.affected(finding, _MOST_AFFECTED, language) if finding.affects else None
        yield [cells[key] for key in _COLUMNS]
