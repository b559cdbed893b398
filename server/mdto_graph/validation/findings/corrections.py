"""Corrected spellings of dates, durations, numbers, URLs and checksums, for hints."""

import base64
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from mdto_graph.model.dates import well_formed
from mdto_graph.model.terms import XSD, Term
from mdto_graph.model.written_dates import parse_written_date

_PERIOD = re.compile(
    r"([0-9]{1,6}) ?(j|y|m|w|d)(?:aar|aren|r|ears?|aand|aanden|nd|onths?|eek|eken|eeks|ag|agen|ays?)?\b"
)


def corrected(text: str, datatypes: Sequence[Term]) -> tuple[str, Term] | None:
    """A right spelling of the text, and its datatype."""
    for candidate in _candidates(text.strip(), datatypes):
        for datatype in datatypes:
            if well_formed(candidate, datatype):
                return candidate, datatype
    return None


def _candidates(text: str, datatypes: Sequence[Term]) -> Iterator[str]:
    if XSD.date in datatypes:
        yield from _moments(text)  # first, as 20310304 also spells a year
    yield text
    if XSD.duration in datatypes:
        yield from _durations(text)
    elif XSD.integer in datatypes:
        if match := re.fullmatch(r"(?i)([0-9]+|[0-9]{1,3}(?:[., ][0-9]{3})+)(?:[.,]0{1,2})? ?(?:bytes?|b)?", text):
            yield re.sub(r"[., ]", "", match[1])
    elif XSD.language in datatypes:
        yield text.replace("_", "-")
    elif XSD.dateTime in datatypes:
        yield from _moments(text)


def _moments(text: str) -> Iterator[str]:
    """The most precise reading comes first."""
    if written := parse_written_date(text):
        yield from (written.date + time for time in (written.time or "", "", "T00:00:00"))


def _durations(text: str) -> Iterator[str]:
    yield text.upper().replace(" ", "")
    words = re.sub(r"(?<=[a-z])(?=[0-9])", " ", text.lower().removeprefix("p"))
    if re.sub(r"\b(en|and)\b|[ ,]", "", _PERIOD.sub("", words)):
        return
    amounts = dict.fromkeys("YMD", 0)
    for number, unit in _PERIOD.findall(words):
        amounts[{"j": "Y", "w": "D"}.get(unit, unit.upper())] += int(number) * (7 if unit == "w" else 1)
    yield "P" + "".join(f"{amount}{unit}" for unit, amount in amounts.items() if amount)


def corrected_url(text: str) -> str | None:
    url = re.sub(r"^(?=www\.)", "https://", text.strip())
    url = re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", url).replace(" ", "%20")
    return url if url != text and re.fullmatch(r'https?://[^\s/?#<>"\\%][^\s<>"\\]*', url) else None


def corrected_checksum(text: str, length: int) -> str | None:
    """A checksum with a prefix or separators, or in Base64, as plain hexadecimal of this length."""
    bare = re.sub(r"(?i)^(sha-?[0-9]{3}[:=]|0x)|[\s:-]", "", text)
    if re.fullmatch(r"[0-9A-Fa-f]*", bare):
        return bare if len(bare) == length else None
    with suppress(ValueError):
        decoded = base64.b64decode(text, validate=True).hex()
        return decoded if len(decoded) == length else None
    return None
