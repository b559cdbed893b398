"""A report cut down to what a page shows. An import stores one, so that its page does not read every finding."""

import json
from typing import Any

from mdto_graph.catalog.archives.records import salvage
from mdto_graph.i18n import Text
from mdto_graph.store.protocols import Snapshot, Transaction
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.summary import Example, Message, ReportSummary, RuleSummary, summarize

__all__ = ["ReportSummary", "load", "save", "summarize"]


def save(transaction: Transaction, archive: str, number: int, report: Report) -> None:
    digests = {language: summarize(report, language) for language in Text._fields}
    transaction.put_document(_document(archive, number), json.dumps(digests).encode())


def load(snapshot: Snapshot, archive: str, number: int, language: str) -> ReportSummary | None:
    """The stored summary, or None: it can always be made again from the report."""
    content = salvage(snapshot, _document(archive, number))
    if content is None:
        return None
    stored = ReportSummary(*json.loads(content)[language])
    return stored._replace(rules=[_loaded_rule(fields) for fields in stored.rules])


def _document(archive: str, number: int) -> str:
    """Its name starts as the report's does, so that both are dropped together. A new layout needs a new suffix."""
    return f"archives/{archive}/report-{number}.digest1.json"


def _loaded_rule(fields: Any) -> RuleSummary:
    rule = RuleSummary(*fields)
    messages = (Message(*message) for message in rule.messages)
    return rule._replace(messages=[one._replace(examples=[Example(*e) for e in one.examples]) for one in messages])
