"""The JSON report. Its keys are the same in both languages, and every finding has all of them."""

import json
from typing import Any, BinaryIO

from mdto_graph.model.findings import Finding
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.labels import encoded, escaped


def as_json(report: Report, language: str) -> dict[str, Any]:
    return _summary(report, language) | {"findings": [finding_as_json(each, language) for each in report.findings]}


def write_json(report: Report, language: str, out: BinaryIO) -> None:
    """One finding to a line: it streams, and `grep` and `diff` can work with it."""
    encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
    out.write(encoded(escaped(encode(_summary(report, language)))[:-1] + ',\n "findings": ['))
    for index, finding in enumerate(report.findings):
        out.write(encoded((",\n  " if index else "\n  ") + escaped(encode(finding_as_json(finding, language)))))
    out.write(b"]}\n")


def _summary(report: Report, language: str) -> dict[str, Any]:
    broken = {finding.rule for finding in report.findings}
    return {
        "conforms": report.conforms,
        "profile": report.profile,
        "objects": report.objects,
        "counts": report.counts,
        "files": report.files,
        "skipped": dict(report.skipped),
        "skipped_names": report.skipped_names,
        "notices": [notice.say(language) for notice in report.notices],
        "rules": {rule: label.say(language) for rule, label in report.rules.items() if rule in broken},
    }


def finding_as_json(finding: Finding, language: str) -> dict[str, Any]:
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "message": finding.message.say(language),
        "hint": finding.hint and finding.hint.say(language),
        "object": finding.object,
        "name": finding.name,
        "identificatie": finding.identificatie,
        "attribute": finding.attribute,
        "label": finding.label and finding.label.say(language),
        "value": finding.value,
        "file": finding.file,
        "line": finding.line,
        "excerpt": finding.excerpt,
        "affects": list(finding.affects),
    }
