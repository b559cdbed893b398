"""What holds for every page, seen as a browser without scripts sees it."""

from collections import Counter
from urllib.parse import unquote, urlencode, urljoin

import pytest

from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, local_name
from tests.support.site import BROWSER, MARKUP, ODD, PAGES, SCRIPT_URL, STATUSES, about, link, query, texts

WITH_ODD_TEXT = [
    about(ODD + "markup"),
    about(ODD + "link"),
    about(SCRIPT_URL + "/part"),
    "/doc/archief/odd",
    "/archives/odd/begrippen",
    "/archives/odd/reports/1",
    "/doc/begrippenlijst/onderwerpen",
    "/search?archive=odd",
    f"/search?{urlencode(dict.fromkeys(['q', 'waardering', 'bestandsformaat'], MARKUP))}",
    f"/tree?{urlencode({'uri': ODD + 'markup', 'archive': 'odd'})}",
    f"/validate?{urlencode({'text': '</textarea>' + MARKUP, 'bron': MARKUP})}",
    query(f"SELECT * {{ <{ODD}markup> ?p ?o }} # </textarea>{MARKUP}"),
    query(f"SELECT * {{ <{ODD}link> ?p ?o }}"),
]


@pytest.fixture(scope="module")
def pages(site):
    return {path: site.page(path, STATUSES.get(name, 200)) for name, path in PAGES.items()}


def test_every_page_has_one_heading_and_no_id_twice(pages):
    for path, page in pages.items():
        assert len(page.xpath("//h1")) == 1, path
        assert [name for name, count in Counter(page.xpath("//@id")).items() if count > 1] == [], path


def test_nothing_comes_from_another_host_and_nothing_is_inline(site, pages):
    for path, page in pages.items():
        assert all(source.startswith("/") for source in page.xpath("//@src | //link/@href | //use/@href")), path
        assert page.xpath("//style | //@style | //script[not(@src)] | //@*[starts-with(name(), 'on')]") == [], path
    assert "default-src 'self'" in site.get("/", accept=BROWSER).headers["Content-Security-Policy"]


def test_every_link_and_anchor_within_the_site_leads_somewhere(site, pages):
    anchors = {}
    for path, page in pages.items():
        for address in page.xpath("//a[not(@class='switch')]/@href | //link/@href | //@src | //@data-branch"):
            if address[0] in "/#":
                target, _, anchor = (path + address if address[0] == "#" else address).partition("#")
                anchors.setdefault(target, set()).add(unquote(anchor))
    for target, wanted in anchors.items():
        if wanted - {""} or target in pages:
            page = pages[target] if target in pages else site.page(target)
            assert wanted - {"", *page.xpath("//@id")} == set(), target
        else:
            assert site.get(target, accept=BROWSER).status_code == 200, target


@pytest.mark.parametrize("path", WITH_ODD_TEXT)
def test_metadata_stays_text(site, path):
    page = site.page(path)
    assert "document.title='ran'" in page.text_content()
    assert page.xpath("//img | //body//script | //@onerror") == []
    assert all(urljoin("https://here/", address.strip()).startswith("http") for address in page.xpath("//@href"))


def test_an_unknown_javascript_iri_is_not_offered_as_a_link(site):
    assert site.page(about(SCRIPT_URL + "/none"), 404).xpath("//a[starts-with(@href, 'javascript')]") == []
    assert link(site.page(about("https://elders.example/x"), 404), "https://elders.example/x")


@pytest.mark.parametrize(
    ("header", "language", "heading"),
    [(None, "nl", "Zoeken"), ("en-GB,nl;q=0.5", "en", "Search"), ("de, fr", "nl", "Zoeken")],
)
def test_the_language_follows_the_browser_and_is_dutch_by_default(site, header, language, heading):
    page = site.page("/search", headers={"Accept-Language": header})
    assert (page.get("lang"), texts(page, "//h1")) == (language, [heading])


def test_the_switch_stays_on_the_page_and_is_remembered(site):
    [switch] = site.page("/search?q=dijk").xpath("//a[@class='switch']/@href")
    assert switch == "/search?q=dijk&lang=en"
    assert site.page("/archives", cookies=site.get(switch, accept=BROWSER).cookies).get("lang") == "en"


def test_every_page_is_there_in_english(site, pages):
    for name, path in PAGES.items():
        page = site.page(path, STATUSES.get(name, 200), headers={"Accept-Language": "en"})
        assert texts(page, "//main") != texts(pages[path], "//main"), path


def test_behind_a_proxy_every_address_keeps_the_prefix(site):
    for name, path in PAGES.items():
        page = site.page(path, STATUSES.get(name, 200), headers={"X-Forwarded-Prefix": "/mdto"})
        addresses = page.xpath("//@href | //@src | //@action | //@data-branch | //@data-suggest")
        assert [a for a in addresses if not a.startswith(("/mdto/", "#", "http"))] == [], path


@pytest.mark.parametrize("name", ["mdto", "tmlo", "graph"])
def test_every_term_of_an_ontology_has_an_anchor(pages, name):
    prefix = f"<{MDTO}" if name == "mdto" else f"<{Iris().base}/def/{name}#"
    terms = {local_name(t) for t in data_files.load("ontology", name, Iris()).described() if t.startswith(prefix)}
    assert terms
    assert terms <= set(pages[f"/def/{name}"].xpath("//@id"))


def test_the_model_gives_cardinality_list_and_rules(pages):
    [said] = texts(pages["/def/mdto"], "//*[@id='waardering']")
    for part in ("1 verplicht", "Begrippenlijst: Waarderingen (gesloten)", "Waardering buiten de lijst"):
        assert part in said
    assert "TermijnGegevens" in texts(pages["/def/mdto"], "//svg//text")


@pytest.mark.parametrize(
    ("words", "present", "absent"),
    [
        ("BEGIN-datum", "dekkingInTijdBeginDatum", "dekkingInTijdType"),
        ("checksumgegevens", "checksumWaarde", "naam"),
        ("zzz", "terms", "Object"),
    ],
)
def test_the_model_can_be_filtered_by_attribute_or_class(site, words, present, absent):
    ids = site.page(f"/def/mdto?q={words}").xpath("//@id")
    assert (present in ids, absent in ids) == (True, False)


def test_browsers_may_keep_a_stylesheet_until_it_changes(site, pages):
    address = pages["/"].xpath("//link[@rel='stylesheet']/@href")[0]
    assert "immutable" in site.get(address).headers["Cache-Control"]
    assert "immutable" not in site.get(address + "0").headers["Cache-Control"]
