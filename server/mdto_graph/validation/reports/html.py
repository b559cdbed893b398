"""The report as one self-contained HTML file, to mail to a supplier or to keep with a delivery."""

import base64
import hashlib
from functools import cache
from typing import BinaryIO

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from mdto_graph.i18n import Text, number
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import labels
from mdto_graph.validation.reports.summary import TEMPLATES, summarize

_IN_FULL_UP_TO = 5_000  # findings; a browser grows slow well before a whole archive's worth
_EXAMPLES = 100


def write_html(report: Report, language: str, out: BinaryIO) -> None:
    language = "en" if language == "en" else "nl"
    most = _IN_FULL_UP_TO if len(report.findings) <= _IN_FULL_UP_TO else _EXAMPLES
    style = (TEMPLATES / "report.css").read_text(encoding="utf-8")
    style_hash = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    template = _environment(language).get_template("standalone_report.html")
    page = template.render(summary=summarize(report, language, most), style=style, style_hash=style_hash)
    out.write(labels.encoded(f"{page}\n"))


@cache
def _environment(language: str) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: value.say(language) if isinstance(value, Text) else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(language=language, labels=labels, t=lambda nl, en: Text(nl, en).say(language))
    environment.filters["number"] = lambda count: number(count).say(language)
    return environment
