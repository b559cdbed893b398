from collections import Counter
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdto_graph.model.schema import schema
from mdto_graph.model.terms import XSD, literal
from mdto_graph.web.pages.components import filters
from mdto_graph.web.pages.components.charts import periods
from mdto_graph.web.pages.components.diagram import diagram, outline


@pytest.mark.parametrize(
    ("text", "datatype", "nl", "en"),
    [
        ("2024-03-01", XSD.date, "1 maart 2024", "1 March 2024"),
        ("2024-05", XSD.gYearMonth, "mei 2024", "May 2024"),
        ("2024-05-06T07:08:09.5+02:00", XSD.dateTime, "6 mei 2024, 07:08 UTC+02:00", "6 May 2024, 07:08 UTC+02:00"),
        ("P1Y6M", XSD.duration, "1 jaar, 6 maanden", "1 year, 6 months"),
        ("PT0S", XSD.duration, "0 dagen", "0 days"),
        ("31-12-2031", XSD.date, "31-12-2031", "31-12-2031"),
        ("2024-03-01", XSD.string, "2024-03-01", "2024-03-01"),
    ],
)
def test_dates_and_durations_are_put_in_words_and_the_rest_is_left_as_written(text, datatype, nl, en):
    assert [filters.literal_text(literal(text, datatype), language) for language in ("nl", "en")] == [nl, en]


def test_times_sort_by_the_instant_whatever_their_zone_or_precision():
    ordered = [
        *("2020", "2020-12", "2020-12-31", "2021-01-01T00:30:00+01:00", "2020-12-31T23:45:00Z"),
        *("2020-12-31T23:45:00.5", "2020-12-31T24:00:00Z", "2020-12-31T23:45:00-00:30", "2021-02-30"),
    ]
    assert all(filters.instant(a) < filters.instant(b) for a, b in pairwise(ordered))


def test_a_size_is_rounded_and_exact():
    assert filters.size("1234567", "nl") == "1,2 MB (1.234.567 bytes)"
    assert [filters.size(text, "en") for text in ("1", "1 kB")] == ["1 byte", "1 kB"]


@given(st.dictionaries(st.integers(-9999, 9999), st.integers(1, 1000), min_size=1))
def test_the_chart_of_years_is_unbroken_fits_and_counts_every_object(years):
    shown = periods(years)
    assert len(shown) <= 41
    assert all(before.last + 1 == after.first for before, after in pairwise(shown))
    assert all(one.count == sum(n for year, n in years.items() if one.first <= year <= one.last) for one in shown)
    assert sum(one.count for one in shown) == Counter(years).total()


def test_the_diagram_has_every_class_and_no_box_covers_another():
    boxes = diagram().boxes
    assert sorted(box.model_class.term for box in boxes) == sorted(schema().classes)
    assert {one.term for top, groups in outline() for one in (top, *groups)} == set(schema().classes)
    for a, b in combinations(boxes, 2):
        assert a.x + a.width < b.x or a.y + a.height < b.y
