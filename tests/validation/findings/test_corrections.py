import pytest

from mdto_graph.model.terms import XSD
from mdto_graph.validation.findings.corrections import corrected

DAYS = (XSD.date, XSD.gYearMonth, XSD.gYear)


@pytest.mark.parametrize(
    ("text", "datatypes", "right"),
    [
        *((text, DAYS, "2031-03-04") for text in ["4-3-2031", "04.03.2031", "2031/3/4", "20310304", "4 maart 2031"]),
        ("2031-03-04T23:30:00+02:00", DAYS, "2031-03-04"),
        ("03-2031", DAYS, "2031-03"),
        ("4-3-2031 9:05", (XSD.dateTime, *DAYS), "2031-03-04T09:05:00"),
        ("2031-03-04 09:05:07,5+0100", (XSD.dateTime,), "2031-03-04T09:05:07.5+01:00"),
        ("2031-03-04", (XSD.dateTime,), "2031-03-04T00:00:00"),
        *((text, (XSD.duration,), "P7Y") for text in ["7 jaar", "p7y", "P7J", "7 years", "7Y"]),
        ("1 jaar en 6 maanden", (XSD.duration,), "P1Y6M"),
        ("P2W", (XSD.duration,), "P14D"),
        ("1.048.576", (XSD.integer,), "1048576"),
        ("171190 bytes", (XSD.integer,), "171190"),
        ("nl_NL", (XSD.language,), "nl-NL"),
    ],
)
def test_an_evident_value_is_suggested(text, datatypes, right):
    assert corrected(text, datatypes)[0] == right


@pytest.mark.parametrize(
    ("text", "datatypes"),
    [("30-02-2031", DAYS), ("4-3-31", DAYS), ("ooit 2031", DAYS), ("7", (XSD.duration,)), ("1,5 MB", (XSD.integer,))],
)
def test_nothing_is_guessed(text, datatypes):
    assert corrected(text, datatypes) is None
