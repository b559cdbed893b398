"""A report in one language, abridged to what an HTML page shows. `templates/findings.html` renders it."""

from pathlib import Path
from typing import NamedTuple

from mdto_graph.model.findings import Finding, Severity
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import labels
from mdto_graph.validation.reports.groups import RuleGroup, abridged, grouped
from mdto_graph.validation.reports.labels import visible

TEMPLATES = Path(__file__).with_name("templates")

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

    @property
    def abridged(self) -> bool:
        return any(rule.unshown or any(message.unshown for message in rule.messages) for rule in self.rules)


def summarize(report: Report, language: str, most: int = _EXAMPLES) -> ReportSummary:
    """With at most `most` findings for each rule and attribute."""
    verdict, extent = labels.verdict(report, language), labels.extent(report, language)
    rules = [_rule(group, language, most) for group in grouped(report)]
    notices = [visible(notice.say(language)) for notice in report.notices]
    return ReportSummary(report.profile, report.conforms, verdict, extent, notices, rules)


def _rule(rule: RuleGroup, language: str, most: int) -> RuleSummary:
    shown, others = abridged(rule, most)
    messages = []
    for group, findings in shown:
        hint = visible(group.hint.say(language)) if group.hint else None
        examples = [_example(finding, language, with_hint=hint is None) for finding in findings]
        text, attribute = visible(group.message.say(language)), visible(labels.attribute(group, language))
        messages.append(Message(text, attribute, hint, len(group.findings) - len(findings), examples))
    label = visible(rule.label.say(language))
    return RuleSummary(visible(rule.rule), label, rule.severity, rule.count, others, messages)


def _example(finding: Finding, language: str, *, with_hint: bool) -> Example:
    return Example(
        _shortened(finding.name),
        _shortened(finding.identificatie or finding.object),
        finding.file and visible(finding.file),
        finding.line,
        _shortened(finding.excerpt and finding.excerpt.strip()),
        _shortened(finding.value),
        visible(labels.affected(finding, _AFFECTED, language)),
        visible(finding.hint.say(language)) if with_hint and finding.hint else None,
    )


def _shortened(text: str | None) -> str | None:
    return text and visible(labels.shortened(text, _LONGEST))
