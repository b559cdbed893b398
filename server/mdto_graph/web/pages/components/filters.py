"""Jinja filters: dates, durations and sizes as a reader of Dutch or English expects them."""

import math
import re
from datetime import date

from mdto_graph.i18n import Text, counted, number, verbatim
from mdto_graph.model.dates import duration_in_words
from mdto_graph.model.terms import XSD, Term, compact, datatype_of, value_of

_MONTHS = Text(
    "januari februari maart april mei juni juli augustus september oktober november december",
    "January February March April May June July August September October November December",
)
_MOMENT = re.compile(
    r"(?P<year>[0-9]{4})(?:-(?P<month>0[1-9]|1[0-2])(?:-(?P<day>[0-3][0-9])(?:T(?P<time>[0-9:]{8})(?P<part>\.[0-9]+)?)?)?)?"
    r"(?P<zone>Z|[+-][0-9]{2}:[0-9]{2})?"
)
_MOMENTS = (XSD.dateTime, XSD.date, XSD.gYearMonth, XSD.gYear)
_DURATIONS = (XSD.duration, XSD.yearMonthDuration, XSD.dayTimeDuration)
# Only the ontology's mappings use these, so queries do not get them as prefixes.
_MORE_PREFIXES = {
    "<https://www.ica.org/standards/RiC/ontology#": "rico",
    "<http://www.loc.gov/premis/rdf/v3/": "premis",
}


def moment(text: str, language: str) -> str:
    """A year, month, day or time in words. Anything else comes back as it is."""
    parts = _MOMENT.fullmatch(text)
    if parts is None or parts["month"] is None:
        return text
    month = f"{_MONTHS.say(language).split()[int(parts['month']) - 1]} {parts['year']}"
    day = f"{int(parts['day'])} {month}" if parts["day"] else month
    if not parts["time"]:
        return day
    zone = {None: "", "Z": " UTC", "+00:00": " UTC"}.get(parts["zone"], f" UTC{parts['zone']}")
    return f"{day}, {parts['time'][:5]}{zone}"


def instant(text: str) -> float:
    """A sort key: the second at which a year, month, day or time begins, in UTC if it has no zone. All else is last."""
    parts = _MOMENT.fullmatch(text)
    if parts is None:
        return math.inf
    zone = parts["zone"] if parts["zone"] not in (None, "Z") else "+00:00"
    offset = int(f"{zone[0]}1") * (int(zone[1:3]) * 3600 + int(zone[4:]) * 60)
    try:
        day = date(int(parts["year"]), int(parts["month"] or 1), int(parts["day"] or 1)).toordinal()
        hours, minutes, seconds = map(int, (parts["time"] or "0:0:0").split(":"))
    except ValueError:
        return math.inf
    return ((day * 24 + hours) * 60 + minutes) * 60 + seconds + float(parts["part"] or 0) - offset


def size(text: str, language: str) -> str:
    """A number of bytes, rounded and exact."""
    if not re.fullmatch(r"[0-9]{1,18}", text):
        return text
    count = int(text)
    exact = counted(count, verbatim("byte|bytes")).say(language)
    power = (len(str(count)) - 1) // 3
    if power == 0:
        return exact
    return f"{number(count / 1000**power, 1).say(language)} {'kMGTP'[power - 1]}B ({exact})"


def literal_text(term: Term, language: str) -> str:
    datatype, text = datatype_of(term), value_of(term)
    if datatype in _MOMENTS:
        return moment(text, language)
    return duration_in_words(text).say(language) if datatype in _DURATIONS else text


def upper_first(text: str) -> str:
    return text[:1].upper() + text[1:]


def prefixed(term: Term) -> str:
    """An IRI with a well-known prefix, or else in full."""
    for namespace, prefix in _MORE_PREFIXES.items():
        if term.startswith(namespace):
            return f"{prefix}:{term[len(namespace) : -1]}"
    return compact(term).strip("<>")
