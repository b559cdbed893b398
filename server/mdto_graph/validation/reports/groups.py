"""Groups findings by rule and message, and abridges the groups for display."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mdto_graph.i18n import Text
from mdto_graph.model.findings import SEVERITIES, Finding, Severity
from mdto_graph.validation.report import Report


@dataclass
class MessageGroup:
    """The findings of one rule that say the same about the same attribute."""

    message: Text
    attribute: str | None
    label: Text | None
    findings: list[Finding] = field(default_factory=list)

    @property
    def hint(self) -> Text | None:
        """The hint, if all findings have the same."""
        hint = self.findings[0].hint
        return hint if all(finding.hint == hint for finding in self.findings) else None


@dataclass
class RuleGroup:
    rule: str
    label: Text
    severity: Severity
    messages: list[MessageGroup] = field(default_factory=list)

    @property
    def count(self) -> int:
        return sum(len(group.findings) for group in self.messages)


def grouped(report: Report) -> list[RuleGroup]:
    """The gravest first, then in the report's order. A rule with findings of two severities gives two groups."""
    rules: dict[tuple[Severity, str], RuleGroup] = {}
    messages: dict[tuple[object, ...], MessageGroup] = {}
    for finding in report.findings:
        rule, severity = finding.rule, finding.severity
        key = (severity, rule, finding.attribute, finding.message)
        group = messages.get(key)
        if group is None:
            group = messages[key] = MessageGroup(finding.message, finding.attribute, finding.label)
            if (severity, rule) not in rules:
                rules[severity, rule] = RuleGroup(rule, report.rules.get(rule) or Text(rule, rule), severity)
            rules[severity, rule].messages.append(group)
        group.findings.append(finding)
    return sorted(rules.values(), key=lambda group: SEVERITIES.index(group.severity))


class Shown(NamedTuple):
    group: MessageGroup
    examples: list[Finding]


def abridged(rule: RuleGroup, most: int) -> tuple[list[Shown], int]:
    """At most `most` findings for each attribute, and how many findings have a message that is not shown.

    A message may name a value, which gives one mistake thousands of messages. Sharing out the room by attribute keeps
    those from crowding out a rare mistake elsewhere.
    """
    by_attribute: dict[str | None, list[MessageGroup]] = {}
    for group in rule.messages:
        by_attribute.setdefault(group.attribute, []).append(group)
    shown = []
    for groups in list(by_attribute.values())[: most * 10]:  # unknown elements can have any number of names
        commonest = sorted(groups, key=lambda group: -len(group.findings))[:most]
        shown += [Shown(group, group.findings[: most // len(commonest)]) for group in commonest]
    return shown, rule.count - sum(len(group.findings) for group, _ in shown)
