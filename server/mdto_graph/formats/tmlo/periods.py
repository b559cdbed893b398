"""The first and last day that a date names, so that a year, a month, a day and a time can be compared."""

from datetime import date

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.values import is_date
from mdto_graph.model.dates import days_in_month
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import XSD, Term, datatype_of, literal, value_of

_DIGITS = {XSD.gYear: 4, XSD.gYearMonth: 7}


def days(term: Term) -> tuple[date, date] | None:
    """`2020` runs from 1 January to 31 December. None for what is no date, or not in the years 1 to 9999."""
    if not is_date(term):
        return None
    text = value_of(term)[: _DIGITS.get(datatype_of(term) or "", 10)]
    try:
        first = date.fromisoformat(f"{text}-01-01"[:10])
    except ValueError:
        return None
    month = 12 if len(text) == 4 else first.month
    return first, first if len(text) == 10 else date(first.year, month, days_in_month(first.year, month))


def add_first_and_last_days(graph: Graph, iris: Iris) -> None:
    """SHACL compares only dates of one datatype, so the shapes that check their order compare these."""
    tmlo = iris.tmlo
    ends = [element for element in elements(iris).all if element.parent and element.parent.kind == "date"]
    starts = [tmlo.applicatieDatumAanmaak, *(element.term for element in ends if element.number[-1] == "a")]
    stops = [tmlo.datumAanmaak, *(element.term for element in ends if element.number[-1] == "b")]
    for end, (added, sources) in enumerate(((tmlo.eersteDag, starts), (tmlo.laatsteDag, stops))):
        for column in map(graph.column, sources):
            day = {
                value: literal(span[end].isoformat(), XSD.date) for value in column.values() if (span := days(value))
            }
            graph.extend((node, added, day[value]) for node, value in column if value in day)
