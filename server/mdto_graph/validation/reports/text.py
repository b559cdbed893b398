"""The plain-text report for a terminal: findings by rule, with the verdict on the last line."""

import os
import re
import sys
from collections.abc import Iterator
from typing import BinaryIO

from mdto_graph.i18n import number
from mdto_graph.model.findings import Finding
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import labels
from mdto_graph.validation.reports.groups import RuleGroup, Shown, abridged, grouped

_IN_FULL_UP_TO = 30  # findings
_EXAMPLES = 3
_LONGEST_VALUE = 200
_COLOURS = {"violation": "1;31", "warning": "1;33", "info": "1;36", "conforms": "1;32"}

# What would let metadata move the cursor, start a line of its own or turn the text around.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_TYPED = re.compile(r'".*"(@|\^\^)\S+', re.DOTALL)  # a value with its language tag or datatype has its quotes already


def write_text(report: Report, language: str, out: BinaryIO) -> None:
    colour = out.isatty() and sys.platform != "win32" and not os.environ.get("NO_COLOR")
    for line, style in _lines(report, language):
        plain = _CONTROL.sub(lambda found: repr(found[0])[1:-1], line)
        out.write(labels.encoded(f"\x1b[{_COLOURS[style]}m{plain}\x1b[0m\n" if colour and style else f"{plain}\n"))


def _lines(report: Report, language: str) -> Iterator[tuple[str, str | None]]:
    most = _IN_FULL_UP_TO if len(report.findings) <= _IN_FULL_UP_TO else _EXAMPLES
    listed = 0
    for rule in grouped(report):
        shown, others = abridged(rule, most)
        listed += sum(len(examples) for _, examples in shown)
        yield _heading(rule, language), rule.severity
        for each in shown:
            yield from ((line, None) for line in _message(each, language))
        if others:
            yield f"  … {labels.OTHERS.format(count=number(others)).say(language)}", None
        yield "", None
    if listed < len(report.findings):
        yield labels.ABRIDGED.say(language), None
    for notice in report.notices:
        yield from ((line, None) for line in notice.say(language).splitlines())
    yield labels.extent(report, language), None
    yield labels.verdict(report, language), "conforms" if report.conforms else "violation"


def _heading(rule: RuleGroup, language: str) -> str:
    label = rule.label.say(language)
    name = label if label == rule.rule else f"{label} [{rule.rule}]"
    return f"{name}: {labels.severity_count(rule.severity, rule.count).say(language)}"


def _message(shown: Shown, language: str) -> Iterator[str]:
    group, examples = shown
    about, count = labels.attribute(group, language), len(group.findings)
    times = f" ({number(count).say(language)}×)" if count > 1 else ""
    yield f"  {about}{about and ': '}{group.message.say(language)}{times}"
    hint = group.hint
    for finding in examples:
        yield from _finding(finding, language, with_hint=hint is None)
    if count > len(examples):
        yield f"    … {labels.MORE.format(count=number(count - len(examples))).say(language)}"
    if hint:
        yield f"    {labels.HINT.say(language)}: {hint.say(language)}"


def _finding(finding: Finding, language: str, *, with_hint: bool) -> Iterator[str]:
    lines = [labels.place(finding), labels.shortened(labels.subject(finding), _LONGEST_VALUE)]
    if finding.value is not None:
        value = labels.shortened(finding.value, _LONGEST_VALUE)
        lines.append(f"{labels.VALUE.say(language)}: " + (value if _TYPED.fullmatch(value) else f'"{value}"'))
    if finding.affects:
        lines.append(f"{labels.AFFECTS.say(language)}: {labels.affected(finding, _EXAMPLES, language)}")
    if with_hint and finding.hint:
        lines.append(f"{labels.HINT.say(language)}: {finding.hint.say(language)}")
    for index, line in enumerate(filter(None, lines)):
        yield f"    {' ' if index else '-'} {line}"
