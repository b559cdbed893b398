import pytest

from mdto_graph.web.negotiation import best_match

OFFERED = ("text/turtle", "application/ld+json", "application/rdf+xml", "text/html")


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("", "text/turtle"),
        ("*/*", "text/turtle"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle;q=0.5, application/ld+json", "application/ld+json"),
        ("text/turtle;q=0, */*", "application/ld+json"),
        ("*/*, application/rdf+xml", "application/rdf+xml"),
        ("text/*;q=0.9, text/turtle;q=0.1", "text/html"),
        ("TEXT/HTML; Q=0.8, text/turtle; q=0.7", "text/html"),
        ('application/ld+json;profile="a,b";q=0.9, text/turtle;q=0.8', "application/ld+json"),
        ("text/turtle; charset=utf-8", "text/turtle"),
        ("application/json", "application/ld+json"),
        ("image/gif, *; q=.2", "text/turtle"),
        ("text/turtle;q=high, text/html;q=nan, application/rdf+xml;q=0.1", "application/rdf+xml"),
        ("image/png", None),
        ("*/*;q=0", None),
    ],
)
def test_the_most_specific_range_gives_a_type_its_quality(accept, chosen):
    assert best_match(accept, OFFERED) == chosen


def test_a_type_asked_for_by_its_own_name_wins_from_one_that_also_goes_by_it():
    assert best_match("application/xml", ("application/rdf+xml", "application/xml")) == "application/xml"
