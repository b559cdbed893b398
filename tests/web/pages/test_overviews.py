import csv
import io

from mdto_graph.catalog.questions import questions
from tests.support.site import link, texts


def objects(page):
    return page.xpath("//table//tr/td[2]//a/@href")


def test_every_ready_question_is_an_overview_with_its_caveats(site):
    menu = site.page("/overzichten")
    for question in questions().values():
        page = site.page(f"{link(menu, question.title.nl)}?archive=maasrand")
        assert texts(page, "//h1") == [question.title.nl]
        assert {caveat.nl for caveat in question.caveats} <= set(texts(page, "//*[@id='caveats']//p"))
        assert question.caveats


def test_the_pages_of_one_archive_have_each_row_of_its_download_once(site):
    pages = [site.page("/overzichten/kept-for-ever?archive=wide")]
    while following := pages[-1].xpath("//a[@rel='next']/@href"):
        pages.append(site.page(following[0].partition("#")[0]))
    rows = list(csv.DictReader(io.StringIO(site.get(link(pages[1], "CSV")).content.decode("utf-8-sig"))))
    shown = [address for page in pages for address in objects(page)]
    assert len(set(shown)) == len(shown) == len(rows)
    assert {row["archief"] for row in rows} == {f"{site.url}/id/archief/wide"}


def test_a_wrong_value_is_explained_beside_its_field_and_an_unknown_name_is_not_found(site):
    page = site.page("/overzichten/restrictions-ending?year=straks", 400)
    assert "straks" in texts(page, "//*[@id='outcome']//p")[0]
    site.page("/overzichten/kept-forever", 404)
    site.page("/overzichten/kept-for-ever?archive=geen", 404)
