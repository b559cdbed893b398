"""XML Schema's dates and durations: which spellings are right, and their arithmetic."""

import re
from calendar import isleap
from collections.abc import Sequence
from datetime import date, timedelta

from mdto_graph.i18n import Text, counted, join, verbatim
from mdto_graph.model.terms import XSD, Term

_YEAR = r"(?P<year>-?(?:[1-9][0-9]{4,8}|[0-9]{4}))"
_MONTH = r"-(?P<month>0[1-9]|1[0-2])"
_DAY = r"-(?P<day>0[1-9]|[12][0-9]|3[01])"
_TIME = r"T(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"
_ZONE = r"(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_DURATION = re.compile(
    r"(?P<sign>-)?P(?=.)(?:(?P<years>[0-9]+)Y)?(?:(?P<months>[0-9]+)M)?(?:(?P<days>[0-9]+)D)?"
    r"(?:T(?=.)(?:(?P<hours>[0-9]+)H)?(?:(?P<minutes>[0-9]+)M)?(?:(?P<seconds>[0-9]+(?:\.[0-9]+)?)S)?)?"
)
FORMS: dict[Term, re.Pattern[str]] = {
    XSD.dateTime: re.compile(_YEAR + _MONTH + _DAY + _TIME + _ZONE),
    XSD.date: re.compile(_YEAR + _MONTH + _DAY + _ZONE),
    XSD.gYearMonth: re.compile(_YEAR + _MONTH + _ZONE),
    XSD.gYear: re.compile(_YEAR + _ZONE),
    XSD.duration: _DURATION,
    XSD.integer: re.compile(r"[+-]?[0-9]+"),
    XSD.decimal: re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"),
    XSD.boolean: re.compile(r"true|false|0|1"),
    XSD.language: re.compile(r"[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*"),
}
_UNITS = {
    "years": Text("jaar|jaar", "year|years"),
    "months": Text("maand|maanden", "month|months"),
    "days": Text("dag|dagen", "day|days"),
    "hours": Text("uur|uur", "hour|hours"),
    "minutes": Text("minuut|minuten", "minute|minutes"),
    "seconds": Text("seconde|seconden", "second|seconds"),
}


def days_in_month(year: int, month: int) -> int:
    return 28 + isleap(year) if month == 2 else 30 if month in (4, 6, 9, 11) else 31


def well_formed(text: str, datatype: Term) -> bool:
    """Whether `text` spells a value of the datatype. A datatype without a form here takes any text."""
    form = FORMS.get(datatype)
    if form is None:
        return True
    match = form.fullmatch(text)
    if match is None or "day" not in form.groupindex:
        return match is not None
    return match["day"] < "29" or int(match["day"]) <= days_in_month(int(match["year"]), int(match["month"]))


def datatype_for(text: str, datatypes: Sequence[Term]) -> Term:
    """The datatype that `text` spells a value of, or else the first."""
    return next((datatype for datatype in datatypes if well_formed(text, datatype)), datatypes[0])


def add_duration(start: str, duration: str) -> str | None:
    """A date plus a duration: months first, clamped to the month's end, then days. None if that cannot be said."""
    day, span = FORMS[XSD.date].fullmatch(start), _DURATION.fullmatch(duration)
    if day is None or span is None:
        return None
    sign = -1 if span["sign"] else 1
    try:
        part = {name: sign * float(text or 0) for name, text in span.groupdict().items() if name != "sign"}
        months = (int(day["year"]) + int(part.pop("years"))) * 12 + int(day["month"]) - 1 + int(part.pop("months"))
        year, month = months // 12, months % 12 + 1
        clamped = date(year, month, min(int(day["day"]), days_in_month(year, month)))
        return (clamped + timedelta(**part)).isoformat()
    except (ValueError, OverflowError):
        return None


def duration_in_words(text: str) -> Text:
    """`P1Y6M` is "1 jaar, 6 maanden". Anything but a plain duration comes back as it is."""
    parts = _DURATION.fullmatch(text)
    if parts is None or parts["sign"] or "." in text or len(text) > 40:
        return verbatim(text)
    amounts = [(int(parts[unit]), forms) for unit, forms in _UNITS.items() if parts[unit]]
    told = [(count, forms) for count, forms in amounts if count] or [(0, _UNITS["days"])]
    return join(", ", (counted(count, forms) for count, forms in told))
