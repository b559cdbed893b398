"""The form in which an import's report is kept: gzipped JSON that holds both languages.

Reports on disk must stay readable: add to the end of a finding's row, and never change what a place means.
"""

import gzip
import json
from collections import Counter
from typing import Any

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding, ShaclResult
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, is_literal, value_of
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.labels import encoded
from mdto_graph.validation.reports.turtle import BlankNodeLabels, path_triples

_FORMAT = 1


def dump_report(report: Report) -> bytes:
    texts: dict[Text | None, int] = {None: 0}  # findings share a few texts, so each is written once
    label = BlankNodeLabels()
    rows = [_row(finding, texts, label) for finding in report.findings]
    content = {
        "format": _FORMAT,
        "base": f"{report.iris.base}/",
        "profile": report.profile,
        "objects": report.objects,
        "files": report.files,
        "skipped": report.skipped,
        "skipped_names": report.skipped_names,
        "notices": report.notices,
        "rules": report.rules,
        "paths": path_triples(report, label),
        "texts": list(texts),
        "findings": rows,
    }
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"), check_circular=False)
    return gzip.compress(encoded(text), compresslevel=1, mtime=0)


def _row(finding: Finding, texts: dict[Text | None, int], label: BlankNodeLabels) -> tuple[object, ...]:
    return (
        finding.rule,
        finding.severity,
        texts.setdefault(finding.message, len(texts)),
        texts.setdefault(finding.hint, len(texts)),
        texts.setdefault(finding.label, len(texts)),
        finding.object,
        finding.name,
        finding.identificatie,
        finding.attribute,
        finding.value,
        finding.file,
        finding.line,
        finding.excerpt,
        finding.affects,
        finding.node and _storable(finding.node, finding, label),
        [term and _storable(term, finding, label) for term in finding.result[:6]] if finding.result else None,
    )


def _storable(term: Term, finding: Finding, label: BlankNodeLabels) -> Term | None:
    """No text is kept that the finding itself does not show: it may have been withheld as personal data."""
    if is_literal(term):
        return term if value_of(term) == finding.value else None
    return label(term)


def load_report(data: bytes) -> Report:
    content = json.loads(gzip.decompress(data))
    if content["format"] > _FORMAT:
        raise StoreError(
            Text(
                "Dit rapport is opgeslagen door een nieuwere versie van mdto-graph.",
                "This report was stored by a newer version of mdto-graph.",
            )
        )
    texts = [text and Text(*text) for text in content["texts"]]
    return Report(
        profile=content["profile"],
        objects=content["objects"],
        findings=[_finding(row, texts) for row in content["findings"]],
        rules={rule: Text(*label) for rule, label in content["rules"].items()},
        files=content["files"],
        skipped=Counter(content["skipped"]),
        skipped_names=content.get("skipped_names", {}),
        notices=[Text(*notice) for notice in content["notices"]],
        shapes=Graph(content["paths"]),
        iris=Iris(content["base"].removesuffix("/")),
    )


def _finding(row: list[Any], texts: list[Any]) -> Finding:
    return Finding(
        rule=row[0],
        severity=row[1],
        message=texts[row[2]],
        hint=texts[row[3]],
        label=texts[row[4]],
        object=row[5],
        name=row[6],
        identificatie=row[7],
        attribute=row[8],
        value=row[9],
        file=row[10],
        line=row[11],
        excerpt=row[12],
        affects=tuple(row[13]),
        node=row[14],
        result=ShaclResult(*row[15]) if row[15] and row[15][0] else None,
    )
