"""A report cut down to what a page shows. An import stores one, so that its page does not read every finding."""

import json
from typing import Any, NamedTuple

from mdto_graph.catalog.archives.records import salvage
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding, Severity
from mdto_graph.store.protocols import Snapshot, Transaction
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import RuleGroup, grouped, labels
from mdto_graph.validation.reports.groups import abridged

_EXAMPLES = 25
_AFFECTED = 10
_LONGEST = 600


class Example(NamedTuple):
    name: str | None
    key: str | None  # the object's identificatie, or else its IRI
    file: str | None
    line: int | None
    excerpt: str | None
    value: str | None
    affects: str
    hint: str | None  # unless the whole group has the same


class Message(NamedTuple):
    text: str
    attribute: str
    hint: str | None
    unshown: int
    examples: list[Example]


class RuleSummary(NamedTuple):
    id: str
    label: str
    severity: Severity
    findings: int
    unshown: int  # the findings with yet another message
    messages: list[Message]


class ReportSummary(NamedTuple):
    """In one language."""

    profile: str
    conforms: bool
    verdict: str
    extent: str
    notices: list[str]
    rules: list[RuleSummary]


def summarize(report: Report, language: str) -> ReportSummary:
    verdict, extent = labels.verdict(report, language), labels.extent(report, language)
    rules = [_rule(group, language) for group in grouped(report)]
    notices = [notice.say(language) for notice in report.notices]
    return ReportSummary(report.profile, report.conforms, verdict, extent, notices, rules)


def save(transaction: Transaction, archive: str, number: int, report: Report) -> None:
    digests = {language: summarize(report, language) for language in Text._fields}
    transaction.put_document(_document(archive, number), json.dumps(digests).encode())


def load(snapshot: Snapshot, archive: str, number: int, language: str) -> ReportSummary | None:
    """None if there is none: it can always be made again from the report."""
    content = salvage(snapshot, _document(archive, number))
    if content is None:
        return None
    stored = ReportSummary(*json.loads(content)[language])
    return stored._replace(rules=[_loaded_rule(fields) for fields in stored.rules])


def _document(archive: str, number: int) -> str:
    """It starts as the report's own name does, and so goes when that goes. Another layout needs another suffix."""
    return f"archives/{archive}/report-{number}.digest1.json"


def _loaded_rule(fields: Any) -> RuleSummary:
    rule = RuleSummary(*fields)
    messages = (Message(*message) for message in rule.messages)
    return rule._replace(messages=[one._replace(examples=[Example(*e) for e in one.examples]) for one in messages])


def _rule(rule: RuleGroup, language: str) -> RuleSummary:
    shown, others = abridged(rule, _EXAMPLES)
    messages = []
    for group, findings in shown:
        hint = group.hint
        examples = [_example(finding, language, with_hint=hint is None) for finding in findings]
        text, attribute = group.message.say(language), labels.attribute(group, language)
        unshown = len(group.findings) - len(findings)
        messages.append(Message(text, attribute, hint.say(language) if hint else None, unshown, examples))
    return RuleSummary(rule.rule, rule.label.say(language), rule.severity, rule.count, others, messages)


def _example(finding: Finding, language: str, *, with_hint: bool) -> Example:
    return Example(
        finding.name,
        finding.identificatie or finding.object,
        finding.file,
        finding.line,
        finding.excerpt and labels.shortened(finding.excerpt.strip(), _LONGEST),
        finding.value and labels.shortened(finding.value, _LONGEST),
        labels.affected(finding, _AFFECTED, language),
        finding.hint.say(language) if with_hint and finding.hint else None,
    )
