"""Kinds of RDF term. All terms of one kind are compared, ordered and computed with by the same SQL."""

import re
from typing import NamedTuple

from mdto_graph.model.terms import XSD, Term, datatype_of, is_blank, is_iri, is_literal, language_of, value_of


class Kind(NamedTuple):
    """The `form` is one of:

    iri, blank, triple             no literal
    string, tagged                 text; `detail` is the language
    integer, decimal, boolean      `detail` is the datatype, as for all that follow
    double                         a finite one, and not -0
    local, zoned                   a date, time, month or year without and with a time zone
    duration
    other                          of a datatype that SPARQL does not know, or invalid
    rare                           perhaps valid, but only passed on: a float, a year before 1
    unknown                        stands for a result that SQL could not work out
    """

    form: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.form} {self.detail}"

    @classmethod
    def parse(cls, text: str) -> "Kind":
        return cls(*text.split(" ", 1))


IRI, BLANK, TRIPLE, STRING, UNKNOWN = map(Kind, ("iri", "blank", "triple", "string", "unknown"))
INTEGER = Kind("integer", XSD.integer)
DECIMAL = Kind("decimal", XSD.decimal)
DOUBLE = Kind("double", XSD.double)
BOOLEAN = Kind("boolean", XSD.boolean)
DURATION = Kind("duration", XSD.duration)

# The expressions below mean the same to Python and to DuckDB.
_YEAR = "(?:[1-9][0-9]{3}|0[1-9][0-9]{2}|00[1-9][0-9]|000[1-9])"
_FOURFOLD = "(?:0[48]|[2468][048]|[13579][26])"
_DAY = "(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)"
_DATE = f"(?:{_YEAR}-{_DAY}|(?:[0-9]{{2}}{_FOURFOLD}|{_FOURFOLD}00)-02-29)"
_ZONE = "(?:Z|[+-](?:(?:0[1-9]|1[0-3]):[0-5][0-9]|00:(?:0[1-9]|[1-5][0-9])|14:00))"
_CALENDAR = {
    XSD.date: _DATE,
    XSD.dateTime: _DATE + r"T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{0,5}[1-9])?",
    XSD.gYearMonth: _YEAR + "-(?:0[1-9]|1[0-2])",
    XSD.gYear: _YEAR,
}
_COUNT = "[1-9][0-9]{0,4}"
_MONTHS = "(?:[1-9]|1[01])M"

#: For each datatype that is computed with: its kinds, each with its lexical forms as Oxigraph spells them.
CANONICAL: dict[Term, dict[Kind, str]] = {
    XSD.integer: {INTEGER: "0|-?[1-9][0-9]{0,17}"},
    XSD.decimal: {DECIMAL: r"0|-?[1-9][0-9]{0,17}|-?(?:0|[1-9][0-9]{0,17})\.[0-9]{0,17}[1-9]"},
    XSD.double: {DOUBLE: r"0|-?[1-9][0-9]*|-?(?:0|[1-9][0-9]*)\.[0-9]*[1-9]"},
    XSD.boolean: {BOOLEAN: "true|false"},
    XSD.duration: {DURATION: f"P(?:(?:{_COUNT}Y)?(?:{_MONTHS})?{_COUNT}D|(?:{_COUNT}Y)?{_MONTHS}|{_COUNT}Y)"},
    **{name: {Kind("local", name): form, Kind("zoned", name): form + _ZONE} for name, form in _CALENDAR.items()},
}
_NOT_COMPUTED = ("float", "double", "time", "gMonth", "gDay", "gMonthDay", "yearMonthDuration", "dayTimeDuration")
#: What else may be valid for a datatype. A lexical form that fits neither table is invalid for certain.
PERHAPS_VALID: dict[Term, str] = {
    XSD.integer: "[+-]?[0-9]+",
    XSD.decimal: "[+-]?[0-9.]+",
    XSD.boolean: "[01]",
    XSD.duration: "-?P[0-9.YMDTHS]*",
    **dict.fromkeys(_CALENDAR, r"(?:-|[0-9]{5}|0000).*|.*(?:T24|:60|:[0-9][0-9]\.|[+-]00:00|[+-]14:).*"),
    **{XSD[name]: ".*" for name in _NOT_COMPUTED},
}


def kind_of(term: Term) -> Kind:
    """The kind of a term in the store's spelling. `kind_sql` does the same in SQL."""
    if not is_literal(term):
        return IRI if is_iri(term) else BLANK if is_blank(term) else TRIPLE
    if language := language_of(term):
        return Kind("tagged", language)
    datatype, text = datatype_of(term) or "", value_of(term)
    if datatype == XSD.string:
        return STRING
    for kind, form in CANONICAL.get(datatype, {}).items():
        if re.fullmatch(form, text):
            return kind
    is_rare = datatype in PERHAPS_VALID and re.fullmatch(PERHAPS_VALID[datatype], text)
    return Kind("rare" if is_rare else "other", datatype)


def kind_sql(term: str, text: str, suffix: str) -> str:
    """SQL for `str(kind_of(term))`, given a literal's lexical form and what follows its closing quote."""
    by_datatype = ""
    for datatype, perhaps in PERHAPS_VALID.items():
        forms = CANONICAL.get(datatype, {}) | {Kind("rare", datatype): perhaps}
        cases = " ".join(f"WHEN regexp_full_match({text}, '{form}') THEN '{kind}'" for kind, form in forms.items())
        by_datatype += f" WHEN {suffix} = '^^{datatype}' THEN CASE {cases} ELSE 'other {datatype}' END"
    return f"""CASE WHEN prefix({term}, '<<') THEN '{TRIPLE}' WHEN prefix({term}, '<') THEN '{IRI}'
        WHEN prefix({term}, '_') THEN '{BLANK}' WHEN {suffix} = '' THEN '{STRING}'
        WHEN prefix({suffix}, '@') THEN 'tagged ' || {suffix}[2:] {by_datatype} ELSE 'other ' || {suffix}[3:] END"""
