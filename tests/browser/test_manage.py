"""An archivist keeps archives and lists in the browser: on two server processes, and under a path prefix."""

import re
import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.settings import Settings
from tests.browser.test_accessibility import AXE, PHONE, faults
from tests.support.files import EXAMPLES
from tests.support.server import eventually, free_port, listening, serving
from tests.support.site import TOKEN

TABLE = "Nr;Wat;Hoezo\n1;Periode;De tijd waarover een dossier gaat.\n2;Einde van de vergunning;Zij geldt niet meer.\n"


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return tmp_path_factory.mktemp("manage") / "data"


@pytest.fixture(scope="module")
def server(chromium, data):
    port = free_port()
    options = ("--workers", 2, "--base-url", f"http://127.0.0.1:{port}/mdto")
    with serving(data, *options, port=port, env={"MDTO_GRAPH_TOKEN": TOKEN}) as running:
        yield running


class Keeper:
    """Every page on which it presses a button or reads a result is audited, if scripts are on."""

    def __init__(self, page, server, audit):
        self.page, self.home, self.audit = page, f"{server.url}/mdto/", audit
        page.goto(self.home)
        page.get_by_role("link", name="Beheer").click()
        self.fill({"Token": TOKEN}).press("Log in")

    def go(self, *links):
        self.page.goto(self.home + "manage")
        for name in links:
            self.page.get_by_role("link", name=name, exact=True).first.click()
        return self

    def fill(self, values, form="main"):
        for label, value in values.items():
            self.page.locator(form).get_by_label(label, exact=True).fill(value)
        return self

    def press(self, button):
        self.check()
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=button, exact=True).click()
        if not self.audit:
            eventually(lambda: not self.page.locator("progress").count() or not self.page.reload())
        expect(self.page.locator("progress")).to_have_count(0, timeout=120_000)
        return self

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text)
        return self.check()

    def check(self):
        self.page.wait_for_load_state()
        if self.audit and self.page.evaluate("!window.audited && (window.audited = true)"):
            assert faults(self.page) == [], self.page.url
        return self

    def deliver(self, path, archive):
        self.go("Voeg een levering toe").page.get_by_label("Kies bestanden").set_input_files(path)
        return self.fill({"Archief": archive}).press("Controleer de levering")


@pytest.fixture
def keeper(visitor, server):
    if not AXE.is_file():
        pytest.skip("axe-core is absent: run .ci/browser to fetch it")
    page = visitor(viewport=PHONE)
    page.add_init_script(path=AXE)
    return Keeper(page, server, audit=True)


def test_an_archive_from_delivery_to_removal(keeper, data, tmp_path):
    page = keeper.page
    keeper.deliver(shutil.make_archive(tmp_path / "levering", "zip", EXAMPLES / "zuiderwaard"), "raad")
    keeper.sees("Er komt een nieuw archief, raad")
    with closing(Catalog(Settings(data=data))) as catalog, catalog.writing():  # keeps the task waiting
        page.get_by_role("button", name="Sla de levering op").click()
        expect(page.get_by_role("progressbar")).to_be_visible()
        keeper.check().page.goto("about:blank")
        keeper.go().sees("Bezig").go("Levering voor raad")
    keeper.sees("De levering is opgeslagen")

    keeper.go("raad").fill({"Titel": "Gemeente Zuiderwaard", "Beschrijving": "Zaken en besluiten."}).press("Sla op")
    page.get_by_role("link", name="Bekijk het resultaat").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Gemeente Zuiderwaard")
    page.locator(".tree a").last.click()
    address, iri = page.url, page.locator(".copyable code").first.text_content()

    keeper.go("Gemeente Zuiderwaard").fill({"Kenmerk of IRI": iri}).press("Toon wat er verdwijnt")
    keeper.sees("gaat uit het archief").press("Trek het object in").sees("Ingetrokken")
    assert page.goto(address).status == 410
    keeper.go("Gemeente Zuiderwaard").fill({"Kenmerk of IRI van het ingetrokken object": iri}).press("Laat weer toe")
    keeper.sees("weer bevatten")

    keeper.go("Gemeente Zuiderwaard").fill({"Typ raad om te bevestigen": "raad"}).press("Verwijder het archief")
    assert page.goto(keeper.home + "doc/archief/raad").status == 410
    keeper.go().press("Uitloggen").sees("Inloggen voor beheer")


def test_a_list_from_a_spreadsheet_to_its_sixth_version(keeper, visitor, server):
    without_scripts = Keeper(visitor(java_script_enabled=False), server, audit=False)
    without_scripts.deliver(EXAMPLES / "maasrand.ttl", "maasrand").press("Sla de levering op").sees("is opgeslagen")

    page, title = keeper.page, "Begrippen Waterschap Maasrand"
    file = {"name": "begrippen.csv", "mimeType": "text/csv", "buffer": TABLE.encode()}
    keeper.go("Publiceer een lijst").page.get_by_label("Kies een bestand").set_input_files(file)
    keeper.fill({"Naam": "eigen", "Titel": title, "Beheerder": "Maasrand", "Toepassingsgebied": "Termijnen"})
    keeper.press("Toon het voorbeeld")
    for column, role in (("Nr", "code"), ("Wat", "label"), ("Hoezo", "definition")):
        page.get_by_label(f"Rol van de kolom {column}").select_option(role)
    keeper.press("Pas de rollen toe").press("Publiceer de lijst").sees("Klaar")

    keeper.go("maasrand", "Koppel onbekende begrippen").check()
    page.get_by_role("link", name="Looptijd").click()
    keeper.fill({"Definitie": "Van opening tot sluiting."}).press("Voeg het begrip toe").sees("Klaar")
    keeper.go("maasrand", "Koppel onbekende begrippen", "Vervallen van de vergunning")
    keeper.fill({"Zoek het begrip dat bedoeld is": "einde"}).press("Zoek")
    page.get_by_label("Einde van de vergunning").check()
    keeper.press("Voeg het label toe").go("maasrand", "Koppel onbekende begrippen")
    expect(page.get_by_role("link", name=re.compile("Looptijd|Vervallen van"))).to_have_count(0)

    keeper.go(title).fill({"Label": "Tijdvak", "Code": "3"}).press("Voeg het begrip toe")
    keeper.go(title, "Periode").fill({"Definitie": "De jaren van een dossier."}).press("Sla op als nieuwe versie")
    keeper.go(title, "Periode").fill({"Opvolger": "Tijdvak"}).press("Laat het begrip vervallen")
    page.get_by_role("link", name="Bekijk het resultaat").click()
    keeper.sees("De jaren van een dossier.").sees("Tijdvak").sees(re.compile("vervallen", re.IGNORECASE))
    assert len(server.get("/api/v1/lists/eigen").json()["versions"]) == 6


def test_a_form_on_another_origin_changes_nothing_even_with_the_csrf_token(keeper):
    page = keeper.go().page
    token = page.locator("[name=csrf]").get_attribute("value")
    form = f'<form method="post" action="{keeper.home}manage/sign-out"><button name="csrf" value="{token}">Go</button>'
    with listening() as elsewhere:  # Another port is the same site, so the browser sends the cookie.
        page.goto(elsewhere.url)
        page.set_content(form)
        page.get_by_role("button").click()
        keeper.sees("dit verzoek komt van een andere site")
    expect(keeper.go().page.get_by_role("button", name="Uitloggen")).to_be_visible()
