"""Reports are mailed around and stored, so a burgerservicenummer that was found is in none of their text."""

import re
from collections.abc import Iterable

from mdto_graph.errors import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.terms import is_literal, literal

MASK = "•" * 9
_NUMBER = re.compile(r"(?<![0-9])(?=((?:[0-9][ .-]?){7,8}[0-9])(?![0-9]))")


def _digits(text: str) -> str:
    return re.sub(r"[^0-9]", "", text).zfill(9)


def mask(findings: Iterable[Finding], kenmerken: Iterable[str]) -> None:
    numbers = {_digits(kenmerk) for kenmerk in kenmerken}
    if not numbers:
        return

    def masked(text: str) -> str:
        for number in _NUMBER.findall(text):
            if _digits(number) in numbers:
                text = text.replace(number, MASK)
        return text

    for finding in findings:
        for name in ("object", "name", "identificatie", "value", "excerpt"):
            if text := getattr(finding, name):
                setattr(finding, name, masked(text))
        finding.message = Text(*map(masked, finding.message))
        finding.hint = finding.hint and Text(*map(masked, finding.hint))
        finding.affects = tuple(map(masked, finding.affects))
        result = finding.result
        if result and result.value and is_literal(result.value) and masked(result.value) != result.value:
            finding.result = result._replace(value=literal(MASK))
