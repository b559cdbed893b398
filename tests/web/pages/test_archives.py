from tests.support.site import MAASRAND, ODD, PAGES, WIDE_OBJECTS, about, facts, link, texts


def bars(page, heading):
    return texts(page, f"//div[h3 = '{heading}']//tr")


def test_the_charts_count_the_archive_and_lead_to_what_they_count(site):
    page = site.page(PAGES["archive"])
    assert bars(page, "Waardering") == ["Blijvend te bewaren 8", "Tijdelijk te bewaren 5", "Nader te bepalen 1"]
    assert "Dossier 4" in bars(page, "Aggregatieniveau")
    assert "2022: 4" in texts(page, "//svg//title")
    for label, count in (("Tijdelijk te bewaren", 5), ("Plain Text File", 3)):
        assert texts(site.page(link(page, label)), "//*[@id='results']//h2") == [f"{count} resultaten"]


def test_an_archive_says_what_share_of_its_begrippen_is_linked(site):
    uses = [use for use in site.get("/api/v1/archives/maasrand/begrippen").json() if use["kind"] == "begrip"]
    linked, total = (sum(use["objects"] for use in some) for some in ([use for use in uses if use["uri"]], uses))
    assert 0 < linked < total
    share = texts(site.page("/doc/archief/maasrand"), "//*[@id='linked']//li")[0]
    assert share == f"Begrippen {100 * linked // total}% ({linked} van {total})"


def test_without_scripts_links_lead_from_an_archive_down_to_a_bestand_and_back(site):
    page = site.page("/doc/archief/maasrand")
    trail = ["Aanleg en onderhoud van waterkeringen", "Versterking van de Veerdijk", "Projectplan Veerdijk"]
    for name in [*trail, "projectplan-veerdijk.pdf"]:
        page = site.page(link(page, name))
    assert texts(page, "//nav[@class='crumbs']//a") == ["Archieven", "maasrand", *trail]
    assert "bytes" in facts(page)["Omvang"][0]


def test_paging_through_a_large_serie_shows_every_part_once(site):
    address, seen = site.page("/doc/archief/wide").xpath("//ul[@class='tree']//a/@href"), []
    while address:
        page = site.page(address[0].partition("#")[0])
        seen += page.xpath("//*[@id='parts']/ul//a/@href")
        address = page.xpath("//a[@rel='next']/@href")
    assert len(seen) == len(set(seen)) == WIDE_OBJECTS - 1
    assert {"Identificatie", "Waardering", "Archiefvormer", "Beperking gebruik"} <= facts(page).keys()
    assert "Bevat onderdeel" not in facts(page)


def test_an_object_follows_the_order_and_the_labels_of_mdto(site):
    told = facts(site.page(PAGES["object"]))
    assert list(told)[:5] == ["Identificatie", "Naam", "Aggregatieniveau", "Trefwoord", "Omschrijving"]
    assert told["Identificatie"] == ["WK-2016-004 DMS Maasrand"]
    assert told["Archiefvormer"] == ["Waterschap Maasrand"]
    assert told["Dekking in tijd"][0].endswith("Begindatum mei 2016 Einddatum 2020")


def test_every_begrip_of_an_object_is_a_link(site):
    page = site.page(PAGES["object"])
    assert link(page, "Blijvend te bewaren") == PAGES["begrip"]
    assert link(page, "Bevriezing") == "/doc/begrip/eventtypelijst/bevriezing"
    assert link(page, "Looptijd") == "/search?q=Looptijd"


def test_events_are_in_order_of_time_with_undated_ones_last(site):
    when = "//*[@id='events']//*[@class='when']"
    assert texts(site.page(about(MAASRAND + "projectplan")), when) == ["23 januari 2017, 10:40", "november 2020"]
    assert texts(site.page(PAGES["odd-object"]), when) == ["1931", "Zonder datum", "Zonder datum"]
    assert texts(site.page(about(ODD + "zoned")), when) == [
        "1 januari 2021, 00:30 UTC+01:00",
        "31 december 2020, 23:45 UTC",
    ]


def test_an_object_with_a_beperking_has_a_badge_on_its_page_and_in_the_tree(site):
    assert texts(site.page(PAGES["restricted-object"]), "//header//*[contains(@class, 'badge')]") == [
        "Beperking: Overig"
    ]
    dossier = site.page(PAGES["object"])
    assert dossier.xpath("//header//*[contains(@class, 'badge')]") == []
    assert texts(dossier, "//*[@id='parts']//div[span = 'Beperking']/a") == [
        "Kostenraming voor de aanbesteding van de Veerdijk"
    ]


def test_faulty_metadata_is_shown_as_it_is(site):
    page = site.page(PAGES["odd-object"])
    assert facts(page)["Waardering"] == ["geen groep"]
    assert facts(page)["Bevat onderdeel"] == ["Elders bewaard stuk niet in dit archief"]
    assert page.text_content().count("Geopend.") == 1  # an event that refers to itself
    assert texts(site.page(about(ODD + "nameless")), "//h1") == ["(zonder naam)"]
    assert texts(site.page(about(ODD + "hen")), "//nav[@class='crumbs']//a") == ["Archieven", "odd", "Ei"]


def test_what_tmlo_has_no_place_for_in_mdto_is_shown_under_its_element_number(site):
    page = site.page(about(ODD + "nameless"))
    assert facts(page) == {"Vorm (TMLO 19)": ["Redactie/genre (TMLO 19.1) Besluit"]}
    assert page.xpath("//dt/a/@href")[0] == "/def/tmlo#vorm"


def test_an_actor_lists_the_objects_that_mention_it_also_through_an_event(site):
    mentions = texts(site.page(about(MAASRAND + "dijkbeheer")), "//ul[contains(@class, 'entries')]/li")
    assert "Projectplan Veerdijk Verantwoordelijke actor" in mentions


def test_an_import_leads_to_its_report_and_that_to_its_downloads(site):
    imports = site.page(PAGES["archive-imports"])
    assert "odd.ttl Niet conform" in " ".join(" ".join(imports.xpath("//li[@id='1']")[0].itertext()).split())
    report = site.page(link(imports, "Rapport van import 1"))
    assert "Kringverwijzing" in texts(report, "//summary/h3")
    assert site.get(link(report, "JSON")).json()["conforms"] is False
    for missing in ("2", "1.exe", "9" * 30):
        site.page(f"/archives/odd/reports/{missing}", 404)


def test_the_begrippen_that_are_in_no_list_stand_apart(site):
    page = site.page("/archives/maasrand/begrippen")
    assert "Looptijd" in texts(page, "//*[@id='unlinked']//th")
    assert "Dossier" in texts(page, "//*[@id='linked']//th")
    assert "Looptijd" in site.get(link(page, "Download als lijst (CSV)")).text
