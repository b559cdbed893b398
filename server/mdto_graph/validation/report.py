"""The validation report of a delivery."""

from collections import Counter
from dataclasses import dataclass, field

from mdto_graph.i18n import Text
from mdto_graph.model.findings import SEVERITIES, Finding, Severity
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris


@dataclass(kw_only=True)
class Report:
    profile: str
    objects: int  # informatieobjecten and bestanden; for a TMLO profile its entities
    findings: list[Finding]  # the gravest first, then by rule, then in reading order
    rules: dict[str, Text] = field(default_factory=dict)  # what each rule is called
    files: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    skipped_names: dict[str, list[str]] = field(default_factory=dict)  # the first names of each kind in `skipped`
    notices: list[Text] = field(default_factory=list)
    iris: Iris = field(default_factory=Iris)
    shapes: Graph = field(default_factory=Graph, repr=False)  # spells out the longer paths in the findings' results

    @property
    def conforms(self) -> bool:
        """Only a violation makes this false."""
        return all(finding.severity != "violation" for finding in self.findings)

    @property
    def counts(self) -> dict[Severity, int]:
        found = Counter(finding.severity for finding in self.findings)
        return {severity: found[severity] for severity in SEVERITIES}
