"""Parse dates and times as Dutch people write them: `4-3-2031`, `4 maart 2031 9.05`, `20310304`."""

import re
from typing import NamedTuple

_MONTHS = (
    "januari january", "februari february", "maart march mrt", "april", "mei may", "juni june", "juli july",
    "augustus", "september", "oktober october", "november", "december",
)  # fmt: skip
_DATES = tuple(
    re.compile(date + r"(?:[T, ]+(?P<time>\d\d?[:.].*))?", re.ASCII | re.IGNORECASE)
    for date in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)(?:[-./](?P<day>\d\d?))?",
        r"(?P<year>[12]\d{3})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?:(?P<day>\d\d?)[-./ ])?(?P<month>\d\d?|[a-z]{3,9})[-./ ]+(?P<year>\d{4})",
    )
)
_TIME = re.compile(r"(\d\d?)[:.](\d\d)(?:[:.](\d\d)([.,]\d+)?)? ?(Z|[+-]\d\d:?\d\d)?", re.ASCII | re.IGNORECASE)


class WrittenDate(NamedTuple):
    """The parts in XML Schema's spelling. Whether such a day exists is for `dates.well_formed` to say."""

    date: str  # 2031-03-04, or 2031-03
    time: str | None  # T09:05:00+01:00; empty if none was written, None if it could not be read
    ambiguous: bool  # 01/02/2031: an American spreadsheet writes that with the month first


def parse_written_date(text: str) -> WrittenDate | None:
    """The day comes before the month, unless the year comes first."""
    match = next(filter(None, (form.fullmatch(text) for form in _DATES)), None)
    if match is None or not (month := _month(match["month"].lower())):
        return None
    if match["day"] is None:
        return None if match["time"] else WrittenDate(f"{match['year']}-{month:02}", "", False)
    day = int(match["day"])
    ambiguous = "/" in text[:3] and match["month"].isdigit() and day <= 12 and day != month
    return WrittenDate(f"{match['year']}-{month:02}-{day:02}", _time(match["time"]) if match["time"] else "", ambiguous)


def _month(text: str) -> int | None:
    if text.isdigit():
        return int(text)
    return next((n for n, names in enumerate(_MONTHS, 1) if any(m.startswith(text) for m in names.split())), None)


def _time(text: str) -> str | None:
    match = _TIME.fullmatch(text)
    if match is None:
        return None
    hour, minute, second, fraction, zone = match.groups("")
    zone = f"{zone[:3]}:{zone[-2:]}" if len(zone) > 1 else zone.upper()
    return f"T{int(hour):02}:{minute}:{second or '00'}{fraction.replace(',', '.')}{zone}"
