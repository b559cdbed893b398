from dataclasses import replace

from lxml import etree, html

from mdto_graph.catalog.lists.publication import add_list
from mdto_graph.model.terms import SKOS
from mdto_graph.web.app import close_app, create_app
from tests.support.deliveries import Archives, informatieobject, reference
from tests.support.lists import TOOI
from tests.support.site import PAGES, about, facts, link, texts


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


def test_a_shipped_definition_is_marked_as_our_wording_beside_its_source(site):
    [line] = texts(site.page(PAGES["begrip"]), "//*[@id='definition']/p[2]")
    assert ("eigen verwoording" in line, "Bron: MDTO Metagegevensschema" in line) == (True, True)
    assert "eigen verwoording" not in site.page(PAGES["deprecated-begrip"]).text_content()


def test_a_list_can_be_read_from_a_to_z_and_by_what_a_version_changed(site):
    page = site.page(link(site.page(PAGES["own-list"]), "A–Z"))
    assert texts(page, "//*[@id='begrippen']/h3") == ["E", "H", "I", "K", "M"]
    page = site.page(link(page, "Nieuw en vervallen"))
    assert texts(page, "//*[@id='begrippen']/h3")[0] == "Nieuw 2"
    assert "Kroegen code 1.3 opgevolgd door Horeca" in texts(page, "//*[@id='begrippen']/ul/li")


def test_a_format_has_a_page_with_its_objects_in_every_archive(site):
    register = site.page(link(site.page("/lists"), "PRONOM-register"))
    page = site.page(link(register, "Plain Text File"))
    assert texts(page, "//h1") == ["Plain Text File"]
    assert texts(page, "//*[@data-name='IRI']/code") == ["https://www.nationalarchives.gov.uk/PRONOM/x-fmt/111"]
    assert "zuiderwaard 3 objecten" in texts(page, "//*[@id='usage']/h3")
    assert texts(site.page(link(page, "besluit.txt")), "//h1") == ["besluit.txt"]


def test_an_organisation_has_a_page_and_a_list_s_own_iris_dereference(tmp_path):
    archives = Archives(tmp_path, base_url="https://proef.example")
    archives.xml(informatieobject("Nota", archiefvormer=reference("gm9001", "Proefdam", "TOOI")))
    for name, start in {"zaken": "def/zaken#", "soorten": "soort/", "delen": "id/delen#"}.items():
        (tmp_path / "lijst.ttl").write_text(
            f"@prefix skos: <{SKOS}> . <{start}lijst> a skos:ConceptScheme ; skos:prefLabel '{name}' ."
            f"<{start}een> a skos:Concept ; skos:prefLabel 'Een van {name}' ; skos:inScheme <{start}lijst> ."
        )
        add_list(archives.catalog, tmp_path / "lijst.ttl", name)
    archives.catalog.close()
    app = create_app(replace(archives.catalog.settings, access_log=False))

    def get(path, accept="text/html"):
        return app.test_client().get(path, headers={"Accept": accept}, follow_redirects=True)

    organisation = html.fromstring(get(about(f"{TOOI}gemeente/gm9001")).text)
    assert (texts(organisation, "//h1"), texts(organisation, "//*[@id='usage']//a")) == (["Proefdam"], ["Nota"])
    assert "gm9001" in get("/archives/proef/begrippen").text
    for path, name in {"/def/zaken": "zaken", "/soort/een": "soorten", "/id/delen": "delen"}.items():
        assert f"Een van {name}" in get(path, "text/turtle").text
    page = html.fromstring(get(link(html.fromstring(get("/def/zaken").text), "Een van zaken")).text)
    assert texts(page, "//h1") == ["Een van zaken"]
    assert [get(path).status_code for path in ("/def/niets", "/soort/niets", "/registers/niets")] == [404] * 3
    close_app(app)
