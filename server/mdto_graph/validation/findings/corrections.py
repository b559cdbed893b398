"""The value that someone meant, where a wrong spelling leaves no doubt about it."""

import base64
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from mdto_graph.model.dates import well_formed
from mdto_graph.model.terms import XSD, Term

_MONTHS = ["jan", "feb", "maa|mar|mrt", "apr", "mei|may", "jun", "jul", "aug", "sep", "okt|oct", "nov", "dec"]
_DATES = [
    re.compile(pattern + r"(?:[T ]+(?P<time>[0-9]{1,2}[:.].*))?", re.IGNORECASE)
    for pattern in (
        r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2})(?:[-/.](?P<day>[0-9]{1,2}))?",
        r"(?P<year>[12][0-9]{3})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
        r"(?:(?P<day>[0-9]{1,2})[-/. ])?(?P<month>[0-9]{1,2}|[a-z]{3,9})[-/. ]+(?P<year>[0-9]{4})",
    )
]
_TIME = re.compile(r"([0-9]{1,2})[:.]([0-9]{2})(?:[:.]([0-9]{2})([.,][0-9]+)?)? ?(Z|[+-][0-9]{2}:?[0-9]{2})?")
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
    """Day before month, as in Dutch. The most precise reading comes first."""
    match = next(filter(None, (form.fullmatch(text) for form in _DATES)), None)
    if match is None:
        return
    month = match["month"].lower()
    named = (number for number, names in enumerate(_MONTHS, 1) if month[:3] in names.split("|"))
    year_month = f"{match['year']}-{int(month) if month.isdigit() else next(named, 0):02}"
    if not match["day"]:
        yield year_month
        return
    day = f"{year_month}-{int(match['day']):02}"
    if time := _TIME.fullmatch(match["time"] or ""):
        hour, minute, second, fraction, zone = time.groups("")
        zone = f"{zone[:3]}:{zone[-2:]}" if len(zone) > 1 else zone
        yield f"{day}T{int(hour):02}:{minute}:{second or '00'}{fraction.replace(',', '.')}{zone}"
    yield day
    yield f"{day}T00:00:00"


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
    url = re.sub(r"^(?=www\.)", "https://", text.strip()).replace(" ", "%20")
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
