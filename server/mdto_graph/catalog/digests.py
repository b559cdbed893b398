"""Reports cut down to what a page shows, and downloads. A server runs the large ones through `jobs.Jobs`."""

from io import BytesIO
from typing import NamedTuple

from mdto_graph.catalog import lists, records, uploading
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.uploading import Upload
from mdto_graph.errors import Text
from mdto_graph.formats.tmlo.supplied import Supplied
from mdto_graph.model.findings import Finding, Severity
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import RuleGroup, grouped, words, write_report
from mdto_graph.validation.reports.grouping import abridged

#: A report on an upload comes with its downloads up to this many findings, as nothing is kept to make them from later.
MOST_TO_ATTACH = 1_000
_EXAMPLES = 25


class MessageDigest(NamedTuple):
    message: Text
    attribute: str
    hint: Text | None  # if all its findings have the same
    examples: list[Finding]
    unshown: int


class RuleDigest(NamedTuple):
    rule: str
    label: Text
    severity: Severity
    findings: int
    messages: list[MessageDigest]
    unshown: int  # the findings with yet another message


class Digest(NamedTuple):
    profile: str
    conforms: bool
    verdict: str
    extent: str
    notices: list[str]
    rules: list[RuleDigest]
    attached: dict[str, bytes]  # the whole report, by format


def of_upload(
    catalog: Catalog, upload: Upload, profile: str, supplied: Supplied, language: str, attach: list[str]
) -> Digest:
    report = uploading.check(catalog, upload, profile, supplied)
    formats = attach if len(report.findings) <= MOST_TO_ATTACH else ()
    return _digest(report, language, {name: _written(report, name, language) for name in formats})


def of_import(catalog: Catalog, archive: str, number: int, language: str) -> Digest:
    return _digest(_stored(catalog, archive, number), language, {})


def import_report(catalog: Catalog, archive: str, number: int, report_format: str, language: str) -> bytes:
    return _written(_stored(catalog, archive, number), report_format, language)


def list_download(catalog: Catalog, name: str, version: str, list_format: str) -> bytes:
    out = BytesIO()
    lists.export_list(lists.find_list(catalog.view(), name, version), list_format, out)
    return out.getvalue()


def _stored(catalog: Catalog, archive: str, number: int) -> Report:
    view = catalog.view()
    return records.stored_report(view.snapshot, view.archive(archive), number)


def _written(report: Report, report_format: str, language: str) -> bytes:
    out = BytesIO()
    write_report(report, report_format, language, out)
    return out.getvalue()


def _digest(report: Report, language: str, attached: dict[str, bytes]) -> Digest:
    verdict, extent = words.verdict(report, language), words.extent(report, language)
    rules = [_rule(group, language) for group in grouped(report)]
    return Digest(report.profile, report.conforms, verdict, extent, report.notices, rules, attached)


def _rule(rule: RuleGroup, language: str) -> RuleDigest:
    shown, others = abridged(rule, _EXAMPLES)
    messages = []
    for group, examples in shown:
        attribute = words.attribute(group, language)
        messages.append(
            MessageDigest(group.message, attribute, group.hint, examples, len(group.findings) - len(examples))
        )
    return RuleDigest(rule.rule, rule.label, rule.severity, rule.count, messages, others)
