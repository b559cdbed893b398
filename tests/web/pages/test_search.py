import csv
import io

import openpyxl
import pytest

from tests.support.site import MAASRAND, PAGES, WIDE_OBJECTS, link, texts


def search(site, **parameters):
    response = site.get("/api/v1/search", params=parameters)
    assert response.status_code == 200, response.text
    return response.json()


def labels(site, **parameters):
    return [result["label"] for result in search(site, **parameters)["results"]]


@pytest.mark.parametrize("text", ["Café Veerpont", "CAFE VEERPONT", "cafe\u0301 veerp", '"café" (veerpont*'])
def test_search_is_blind_to_case_accents_and_punctuation(site, text):
    assert labels(site, q=text) == ["Verbouwing van café De Veerpont, Havenkade 12"]


@pytest.mark.parametrize(
    "text", ['"', "'; DROP TABLE objects; --", "a OR b NEAR(", "other:zeppelin*", "\x00", "\\", "x" * 5000]
)
def test_what_means_something_to_a_database_is_only_text(site, text):
    assert search(site, q=text)["results"] == []


def test_one_search_covers_archives_and_lists_with_the_exact_begrip_first(site):
    results = search(site, q="horeca")["results"]
    assert [(result["type"], result["label"]) for result in results[:1]] == [("begrip", "Horeca")]
    assert "Café ’t Zwaantje" in [result["label"] for result in results]
    assert {"odd", "zuiderwaard"} <= {result.get("archive") for result in search(site, q="cafe", limit=200)["results"]}
    assert search(site, q="waarderingen")["results"][0]["type"] == "begrippenlijst"


def test_a_kenmerk_finds_its_object(site):
    assert search(site, q="WK-2016-004")["results"][0] == {
        "type": "informatieobject",
        "uri": MAASRAND + "dijkversterking",
        "label": "Versterking van de Veerdijk",
        "archive": "maasrand",
        "aggregatieniveau": {"label": "Dossier", "uri": f"{site.url}/id/begrip/aggregatieniveaus/dossier"},
        "waardering": {"label": "Blijvend te bewaren", "uri": f"{site.url}/id/begrip/waarderingen/blijvend-te-bewaren"},
        "bestandsformaat": None,
        "from": 2016,
        "to": 2020,
    }


def test_each_filter_narrows(site):
    dossier, kept = "Versterking van de Veerdijk", f"{site.url}/id/begrip/waarderingen/blijvend-te-bewaren"
    assert labels(site, q="veerdijk", archive="zuiderwaard") == []
    assert labels(site, q="veerdijk", aggregatieniveau="dossier", waardering=kept) == [dossier]
    assert labels(site, q="veerdijk", aggregatieniveau="dossier", waardering="Tijdelijk te bewaren") == []
    assert labels(site, q="veerdijk", **{"from": 2019, "to": 2019}) == [dossier]
    assert sorted(labels(site, q="veerdijk", type="bestand")) == [
        "projectplan-veerdijk.docx",
        "projectplan-veerdijk.pdf",
    ]
    assert labels(site, q="horeca", type="begrip") == labels(site, q="1.1", list="onderwerpen") == ["Horeca"]


def test_paging_gives_every_result_once_and_the_total_is_exact(site):
    pages = [search(site, archive="wide", offset=offset, limit=200) for offset in range(0, WIDE_OBJECTS, 200)]
    assert len({result["uri"] for page in pages for result in page["results"]}) == WIDE_OBJECTS
    assert (pages[-1]["total"], pages[-1]["more"]) == (WIDE_OBJECTS, False)
    assert search(site, archive="wide")["total"] == WIDE_OBJECTS


def test_pages_of_a_search_across_archives_fit_together(site):
    whole = search(site, q="ver", limit=60)["results"]
    assert len({result.get("archive") for result in whole}) > 2
    assert [result for at in (0, 20, 40) for result in search(site, q="ver", offset=at)["results"]] == whole


@pytest.mark.parametrize(
    ("parameters", "status", "named"),
    [
        ("limit=0", 400, "limit"),
        ("from=vorig+jaar", 400, "from"),
        ("offset=99999", 400, "offset"),
        ("type=map", 400, "informatieobject"),
        ("begrip=dossier", 400, "IRI"),
        ("archive=maasrnd", 404, "maasrand"),
        ("list=geen", 404, "waarderingen"),
    ],
)
def test_a_wrong_parameter_is_named(site, parameters, status, named):
    response = site.get(f"/api/v1/search?q=a&{parameters}")
    assert response.status_code == status
    assert named in response.json()["detail"]


def test_the_page_marks_the_words_and_keeps_the_filters(site):
    page = site.page("/search?q=CAFE+veerp&archive=zuiderwaard&from=2020&to=&waardering=")
    assert texts(page, "//mark") == ["café", "Veerpont"]
    assert {"archive": "zuiderwaard", "from": "2020"}.items() <= dict(page.forms[0].form_values()).items()


def test_a_search_that_finds_nothing_suggests_a_near_begrip(site):
    assert link(site.page(PAGES["fruitless-search"]), "Blijvend te bewaren") == PAGES["begrip"]


def test_a_typo_gets_a_search_that_does_find_something(site):
    page = site.page("/search?q=Versterkng+veerdjik&archive=maasrand")
    assert "Bedoelde u versterking veerdijk?" in texts(page, "//main//p")
    assert texts(site.page(link(page, "versterking veerdijk")), "//a[@class='name']")[0].startswith("Versterking van")
    assert [search(site, q=text)["suggestion"] for text in ("vergunnig", "vergunningen")] == ["vergunning", None]
    assert search(site, q="verstrkng")["suggestion"] == "versterking"
    assert search(site, q="veerdjik", archive="zuiderwaard")["suggestion"] is None


def test_definitions_and_the_terms_of_the_model_are_found_and_marked(site):
    assert labels(site, q="warenmarkt") == ["Markten"]
    assert texts(site.page("/search?q=kermis"), "//li//p/mark") == ["kermissen"]
    assert search(site, q="bewaartermijn", type="term")["results"][0] == {
        "type": "term",
        "uri": "http://www.nationaalarchief.nl/mdto#bewaartermijn",
        "label": "bewaartermijn",
    }


@pytest.mark.parametrize("asked", [{"q": "aanvragen"}, {"q": "ver"}, {"archive": "odd"}])
def test_each_count_of_a_facet_is_the_total_of_the_search_narrowed_to_it(site, asked):
    answer = search(site, **asked)
    assert sum(value["count"] for value in answer["facets"]["type"]) == answer["total"] > 0
    for name, values in answer["facets"].items():
        for value in values:
            assert search(site, **asked | {name: value["value"]})["total"] == value["count"], (name, value)


def test_a_download_has_every_result_in_the_order_of_the_pages(site):
    answer = search(site, q="wide", limit=200)
    download = site.get(link(site.page("/search?q=wide&page=2"), "CSV"))
    rows = list(csv.DictReader(io.StringIO(download.content.decode("utf-8-sig"))))
    assert len(rows) == answer["total"] > 200
    assert [row["IRI"] for row in rows[:200]] == [result["uri"] for result in answer["results"]]
    workbook = site.get("/api/v1/search?q=WK-2016-004&format=xlsx").content
    first = list(openpyxl.load_workbook(io.BytesIO(workbook)).active.values)[1]
    assert first[:4] == ("Informatieobject", "Versterking van de Veerdijk", "WK-2016-004", "maasrand")


def test_a_result_with_a_beperking_has_a_badge(site):
    page = site.page("/search?archive=zuiderwaard&type=informatieobject")
    assert (
        0 < len(page.xpath("//ol/li[.//span[starts-with(., 'Beperking: ')]]")) < len(page.xpath("//a[@class='name']"))
    )
