from lxml import etree

from tests.support.site import PAGES, facts, link, texts


def test_a_begrip_tells_its_meaning_code_status_version_and_attribute(site):
    page = site.page(PAGES["begrip"])
    assert texts(page, "//p[contains(@class, 'lead')]") == ["Het informatieobject wordt nooit vernietigd."]
    told = facts(page)
    assert [told[label] for label in ("Code", "Status", "In MDTO gebruikt bij")] == [["B"], ["Geldig"], ["waardering"]]
    assert told["Begrippenlijst"][0].startswith("Waarderingen versie 1.0")


def test_the_use_of_a_begrip_leads_to_those_objects(site):
    page = site.page(PAGES["begrip"])
    assert "maasrand 4" in texts(page, "//*[@id='usage']//tr")
    found = texts(site.page(link(page, "maasrand")), "//ol[contains(@class, 'found')]/li")
    assert len(found) == 4
    assert all("Blijvend te bewaren" in entry and "maasrand" in entry for entry in found)


def test_the_iri_and_the_fragment_are_there_to_copy(site):
    page = site.page(PAGES["begrip"])
    assert texts(page, "//*[@data-name='IRI']/code") == [f"{site.url}/id/begrip/waarderingen/blijvend-te-bewaren"]
    assert etree.fromstring(texts(page, "//*[@data-name='MDTO-XML']//code")[0]).findtext("begripCode") == "B"


def test_a_mapping_is_shown(site):
    page = site.page("/doc/begrippenlijst/relatietypen-informatieobject")
    first = page.xpath("//ul[contains(@class, 'tree')]//a/@href")[0]
    assert facts(site.page(first))["Staat voor"][0].startswith("dcterms:")
    assert facts(site.page("/doc/begrip/aggregatieniveaus/dossier"))["In andere lijsten"]


def test_a_list_shows_its_hierarchy_and_a_begrip_its_place_in_it(site):
    page = site.page(PAGES["own-list"])
    assert texts(page, "//li[div//a = 'Economie']/ul//a") == ["Horeca", "Markten", "Kroegen"]
    crumbs = texts(site.page(link(page, "Markten")), "//nav[@class='crumbs']//a")
    assert crumbs == ["Begrippenlijsten", "Onderwerpen", "Economie"]


def test_a_deprecated_begrip_points_to_its_successor(site):
    page = site.page(PAGES["deprecated-begrip"])
    assert facts(page)["Status"] == ["Vervallen"]
    assert page.xpath("//*[contains(@class, 'notice')]//a/@href") == ["/doc/begrip/onderwerpen/horeca"]


def test_an_earlier_version_says_so_and_downloads_as_it_was(site):
    page = site.page(link(site.page(PAGES["own-list"]), "versie 1"))
    assert "eerdere versie" in page.text_content()
    assert texts(page, "//ul[contains(@class, 'tree')]//a") == ["Economie", "Horeca", "Markten"]
    assert link(page, "CSV") == "/doc/begrippenlijst/onderwerpen.csv?version=1"


def test_an_unknown_begrip_or_list_suggests_near_ones(site):
    assert link(site.page(PAGES["unknown-begrip"], 404), "Blijvend te bewaren") == PAGES["begrip"]
    assert link(site.page("/doc/begrip/geen-lijst/sha256", 404), "SHA-256")
    assert link(site.page("/doc/begrippenlijst/waardering", 404), "Waarderingen")
