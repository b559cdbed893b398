import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdto_graph.formats.tmlo.values import is_date, language_tag, read_date, read_period, read_size
from mdto_graph.model.terms import XSD, literal, value_of


@pytest.mark.parametrize(
    ("text", "value", "datatype"),
    [
        ("03.06.2019", "2019-06-03", XSD.date),
        ("3-6-2019", "2019-06-03", XSD.date),
        ("20190603", "2019-06-03", XSD.date),
        ("2019/06/03", "2019-06-03", XSD.date),
        ("23/06/2019", "2019-06-23", XSD.date),
        ("3 maart 2019", "2019-03-03", XSD.date),
        ("03-mrt-2019", "2019-03-03", XSD.date),
        ("2019-06-03+02:00", "2019-06-03+02:00", XSD.date),
        ("juni 2019", "2019-06", XSD.gYearMonth),
        ("2019", "2019", XSD.gYear),
        ("2019-06", "2019-06", XSD.gYearMonth),
        ("03-06-2019 9:05", "2019-06-03T09:05:00", XSD.dateTime),
        ("2019-06-03 09:05:07", "2019-06-03T09:05:07", XSD.dateTime),
        ("2018-02-01T15:26:56.0144278+01:00", "2018-02-01T15:26:56.0144278+01:00", XSD.dateTime),
    ],
)
def test_a_date_is_read_as_it_is_written_in_practice(text, value, datatype):
    assert read_date(text) == literal(value, datatype)


@pytest.mark.parametrize(
    "text", ["31.02.2019", "01/02/2019", "03.06.19", "43619", "20191303", "onbekend", "3 xyz 2019"]
)
def test_what_is_no_date_or_could_be_two_stays_text(text):
    assert read_date(text) == literal(text)


@given(st.dates())
def test_the_dutch_spellings_of_any_day_are_that_day(day):
    for separator in ".-":
        assert value_of(read_date(f"{day.day:02}{separator}{day.month:02}{separator}{day.year:04}")) == day.isoformat()


@pytest.mark.parametrize("text", ["2012-2017", "2012/2017", "01.01.2012 - 31.12.2017", "1-1-2012 t/m 31-12-2017"])
def test_a_period_in_one_cell_has_two_ends(text):
    assert not is_date(read_date(text))
    assert [value_of(end)[:4] for end in read_period(text)] == ["2012", "2017"]


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("171190 bytes", 171190),
        ("171190", 171190),
        ("171.190 bytes", 171190),
        ("1.171.190", 1171190),
        ("007", 7),
        ("0,3", 314573),
        ("0,3 Mb", 314573),
        ("0.125 MB", 131072),
        ("2 MB", 2097152),
        ("2 PB", 2 * 1024**5),
        ("307kB", 314368),
        ("1,5 gigabyte", 1610612736),
    ],
)
def test_a_size_is_counted_in_bytes(text, size):
    assert read_size(text)[0] == size


@pytest.mark.parametrize("text", ["1.024 MB", "171.190", "0,3 bytes", "-1", "12 pagina's", "groot"])
def test_what_is_no_size_or_could_be_two_is_not_guessed(text):
    assert read_size(text) is None


def test_a_language_gets_its_shortest_code():
    written = ["dut", "Dut", "NLD", "DEU", "ger", "fry", "gos", "NL", "en-GB", "Nederlands"]
    assert list(map(language_tag, written)) == ["nl", "nl", "nl", "de", "de", "fy", "gos", "nl", "en-GB", "nl"]
