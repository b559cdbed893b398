import pytest

from mdto_graph.sparql.hints import hints


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("SELECT * { ?o mdto:Naam ?n }", "MDTO has no term mdto:Naam. Did you mean mdto:naam?"),
        ("SELECT * { ?o a <http://www.nationaalarchief.nl/mdto#InformatieObject> }", "mean mdto:Informatieobject?"),
        ("PREFIX m: <http://www.nationaalarchief.nl/mdto#> ASK { ?o m:kenmerk ?n }", "mdto:identificatieKenmerk?"),
        ("ASK { ?o mdto:xyzzy ?n }", "MDTO has no term mdto:xyzzy."),
        ("PREFIX mdto: <https://www.nationaalarchief.nl/mdto#> ASK { ?o mdto:naam ?n ; a mdto:Bestand }", "namespace"),
    ],
)
def test_a_term_that_mdto_lacks_gets_one_hint(text, said):
    [hint] = hints(text)
    assert said in hint.en and hint.nl != hint.en


def test_right_terms_text_and_comments_get_none():
    assert hints('SELECT * { _:o mdto:naam "mdto:Naam" ; a mdto:Bestand ; other:Naam <Naam> } # mdto:Naam') == []
