"""Reports are mailed around and stored, so a burgerservicenummer that was found is in none of their text."""

import re
from collections.abc import Callable, Iterable

from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.terms import is_literal

MASK = "•" * 9
_NUMBER = re.compile(r"(?<![0-9])(?=((?:[0-9][ .-]?){7}[0-9](?:[ .-]?[0-9])?)(?![0-9]))")


def _digits(text: str) -> str:
    """Nine of them, since a leading zero is often left out."""
    return re.sub(r"[^0-9]", "", text).zfill(9)


def masker(kenmerken: Iterable[str], instead: str = MASK) -> Callable[[str], str]:
    """What hides these numbers in a text, however they are spaced."""
    numbers = {_digits(written) for kenmerk in kenmerken for written in (kenmerk, *_NUMBER.findall(kenmerk))}

    def masked(text: str) -> str:
        for number in _NUMBER.findall(text) if numbers else ():
            if _digits(number) in numbers:
                text = text.replace(number, instead)
        return text

    return masked


def mask(findings: Iterable[Finding], kenmerken: Iterable[str]) -> None:
    """A file's name and a result's focus node stay as they are: without them the mistake could not be found."""
    masked = masker(kenmerken)
    for finding in findings:
        for name in ("object", "name", "identificatie", "value", "excerpt"):
            if text := getattr(finding, name):
                setattr(finding, name, masked(text))
        finding.message = Text(*map(masked, finding.message))
        finding.hint = finding.hint and Text(*map(masked, finding.hint))
        finding.affects = tuple(map(masked, finding.affects))
        result = finding.result
        if result and result.value and is_literal(result.value):
            finding.result = result._replace(value=masked(result.value))
