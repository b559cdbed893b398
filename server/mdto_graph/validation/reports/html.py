"""The report as one HTML file that needs nothing else: to mail to a supplier, or to keep with a delivery."""

import base64
import hashlib
from collections.abc import Iterator
from html import escape
from importlib.resources import files
from typing import BinaryIO

from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import labels
from mdto_graph.validation.reports.groups import RuleGroup, Shown, abridged, grouped

_IN_FULL_UP_TO = 5_000  # findings; a browser grows slow well before a whole archive's worth
_EXAMPLES = 100
_UNFOLDED = 5
_LONGEST_VALUE = 1_000
_SHOW_MORE = Text("Toon nog {count}", "Show {count} more")


def write_html(report: Report, language: str, out: BinaryIO) -> None:
    out.writelines(labels.encoded(f"{piece}\n") for piece in _page(report, "en" if language == "en" else "nl"))


def _page(report: Report, language: str) -> Iterator[str]:
    style = (files(__package__) / "html.css").read_text(encoding="utf-8")
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    title, verdict = labels.TITLE.say(language), labels.verdict(report, language)
    yield f"""<!doctype html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-{digest}'">
<title>{title} – {verdict}</title>
<style>{style}</style>
</head>
<body>
<main>
<h1>{title}</h1>
<div class="verdict {"conforms" if report.conforms else "violation"}">
<p><strong>{verdict}</strong></p>
<p>{escape(labels.extent(report, language))}</p>
</div>"""
    yield from (f'<p class="notice">{escape(notice.say(language))}</p>' for notice in report.notices)
    most = _IN_FULL_UP_TO if len(report.findings) <= _IN_FULL_UP_TO else _EXAMPLES
    rules = [(rule, *abridged(rule, most)) for rule in grouped(report)]
    if sum(len(examples) for _, shown, _ in rules for _, examples in shown) < len(report.findings):
        yield f'<p class="notice">{labels.ABRIDGED.say(language)}</p>'
    if len(rules) > 1:
        yield from _contents([rule for rule, _, _ in rules], language)
    for index, (rule, shown, others) in enumerate(rules):
        yield f'<section class="{rule.severity}">\n<h2 id="rule-{index}">{escape(rule.label.say(language))}</h2>'
        count = labels.counted(rule.count, labels.SEVERITY_NAMES[rule.severity], language)
        yield f'<p class="about"><span class="badge">{count}</span> <code>{escape(rule.rule)}</code></p>'
        for each in shown:
            yield from _message(each, language)
        if others:
            yield f'<p class="about">… {labels.OTHERS.say(language).format(count=labels.number(others, language))}</p>'
        yield "</section>"
    yield "</main>\n</body>\n</html>"


def _contents(rules: list[RuleGroup], language: str) -> Iterator[str]:
    headings = "".join(f'<th scope="col">{h.say(language)}</th>' for h in (labels.RULE, labels.SEVERITY, labels.NUMBER))
    yield f"<table>\n<thead><tr>{headings}</tr></thead>\n<tbody>"
    for index, rule in enumerate(rules):
        yield (
            f'<tr class="{rule.severity}"><td><a href="#rule-{index}">{escape(rule.label.say(language))}</a></td>'
            f'<td><span class="badge">{labels.severity_name(rule.severity, language)}</span></td>'
            f"<td>{labels.number(rule.count, language)}</td></tr>"
        )
    yield "</tbody>\n</table>"


def _message(shown: Shown, language: str) -> Iterator[str]:
    group, examples = shown
    about, hint = labels.attribute(group, language), group.hint
    yield f"<article>\n<h3>{about and f'<span>{escape(about)}</span> '}{escape(group.message.say(language))}</h3>"
    if hint:
        yield _fact(labels.HINT, escape(hint.say(language)), language)
    items = [f"<li>{''.join(_finding(finding, language, with_hint=hint is None))}</li>" for finding in examples]
    yield f"<ul>{''.join(items[:_UNFOLDED])}</ul>"
    if folded := items[_UNFOLDED:]:
        summary = _SHOW_MORE.say(language).format(count=labels.number(len(folded), language))
        yield f"<details><summary>{summary}</summary><ul>{''.join(folded)}</ul></details>"
    if rest := len(group.findings) - len(examples):
        yield f'<p class="about">… {labels.MORE.say(language).format(count=labels.number(rest, language))}</p>'
    yield "</article>"


def _finding(finding: Finding, language: str, *, with_hint: bool) -> Iterator[str]:
    if subject := labels.subject(finding):
        yield f"<p>{_cut(subject)}</p>"
    if place := labels.place(finding):
        yield f'<p class="about">{escape(place)}</p>'
    if finding.excerpt:
        yield f"<pre>{_cut(finding.excerpt.strip())}</pre>"
    if finding.value is not None and not (finding.excerpt and finding.value and finding.value in finding.excerpt):
        yield _fact(labels.VALUE, f"<q>{_cut(finding.value)}</q>", language)
    if finding.affects:
        yield _fact(labels.AFFECTS, escape(labels.affected(finding, 20, language)), language)
    if with_hint and finding.hint:
        yield _fact(labels.HINT, escape(finding.hint.say(language)), language)


def _fact(name: Text, markup: str, language: str) -> str:
    return f"<p><b>{name.say(language)}:</b> {markup}</p>"


def _cut(text: str) -> str:
    return escape(labels.shortened(text, _LONGEST_VALUE))
