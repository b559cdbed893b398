import pytest

from mdto_graph.catalog.questions import questions
from tests.support.site import MAASRAND, PAGES, WIDE_OBJECTS, about, link, query, texts

OUTCOME = "//*[@id='outcome']//h2"


def test_the_query_that_the_editor_opens_with_has_answers(site):
    assert texts(site.page(query(site.page("/sparql").xpath("//textarea")[0].text)), OUTCOME)[0] == "25 resultaten"


def test_results_are_a_table_of_links(site):
    page = site.page(query("SELECT * { ?s mdto:naam 'Projectplan Veerdijk' ; mdto:waardering/rdfs:isDefinedBy ?w }"))
    assert page.xpath("//td/a/@href") == [about(MAASRAND + "projectplan"), PAGES["begrip"]]


@pytest.mark.parametrize("name", questions())
def test_every_ready_question_is_offered_and_runs(site, name):
    [address] = site.page("/sparql").xpath("//nav//a[. = $title]/@href", title=questions()[name].title.nl)
    assert "resulta" in texts(site.page(address.partition("#")[0]), OUTCOME)[0]


def test_a_question_takes_its_parameter_and_has_an_address_to_share(site):
    page = site.page("/sparql?question=history&object=17.00231")
    assert "Omgezet naar PDF/A." in texts(page, "//td")
    assert texts(page, "//*[@class='address']//code") == [f"{site.url}/sparql?question=history&object=17.00231"]
    assert (
        "2030-12-31"
        in texts(site.page("/sparql?question=due-for-destruction&date=morgen", 400), "//*[@id='problem']")[0]
    )


def test_a_ready_question_links_its_objects_by_name(site):
    page = site.page(PAGES["question"])
    assert texts(page, "//thead//th") == ["archief", "object", "einddatum"]
    assert link(page, "Bronbemaling voor de fietsbrug over de Oude Haven") == about(MAASRAND + "bemaling")
    assert link(page, "maasrand") == "/doc/archief/maasrand"


def test_a_long_result_is_cut_on_the_page_and_whole_in_the_download(site):
    page = site.page(query(f"SELECT ?s {{ GRAPH <{site.url}/id/archief/wide> {{ ?s mdto:naam [] }} }}"))
    assert texts(page, OUTCOME)[0] == "De eerste 200 resultaten"
    [form] = page.xpath("//form[button/@value = 'csv']")
    download = site.get(form.action, params=[*form.form_values(), ("format", "csv")])
    assert len(download.text.splitlines()) == WIDE_OBJECTS + 1


def test_a_query_too_long_for_an_address_is_posted(site):
    page = site.page("/sparql", method="POST", data={"query": "ASK {} #" + "lang " * 3000})
    assert texts(page, OUTCOME) == ["Ja"]
    assert page.xpath("//form[textarea]/@method") == ["post"]


def test_a_mistake_keeps_the_query_and_says_where_it_is(site):
    page = site.page(query("SELECT *\n{ ?s ?p }"), 400)
    assert page.xpath("//textarea")[0].text.strip() == "SELECT *\n{ ?s ?p }"
    assert "regel 2" in texts(page, "//*[@id='problem']")[0]


def test_a_term_that_mdto_lacks_comes_with_a_hint(site):
    page = site.page(query("SELECT * { ?o mdto:Naam ?naam }"))
    assert "MDTO heeft geen term mdto:Naam. Bedoelde u mdto:naam?" in texts(page, "//*[@id='outcome']//p")
