"""The three jobs, as an archivist does them: with scripts, without, and by keyboard alone."""

import json
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.files import EXAMPLES
from tests.support.site import MARKUP, ODD, PAGES, WIDE_OBJECTS, about

with_and_without_scripts = pytest.mark.parametrize("scripts", [True, False], ids=["scripts", "no-scripts"])


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name, exact=True).first.click()


def heading(page):
    return expect(page.get_by_role("heading", level=1))


def tab_to(page, target):
    target.wait_for()
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            assert target.evaluate("element => getComputedStyle(element).outlineStyle") != "none"
            return
    pytest.fail(f"The keyboard does not reach {target}")


@with_and_without_scripts
def test_find_a_begrip(visitor, scripts):
    page = visitor(java_script_enabled=scripts)
    page.goto("/")
    follow(page, "Vind een begrip")
    page.get_by_label("Zoek een begrip").fill("sha256")
    page.keyboard.press("Enter")
    follow(page, "SHA-256")
    heading(page).to_have_text("SHA-256")
    expect(page.locator("pre").first).to_contain_text("<begripLabel>SHA-256</begripLabel>")
    follow(page, "zuiderwaard")
    expect(page.get_by_role("heading", name="6 resultaten")).to_be_visible()


@with_and_without_scripts
def test_search_the_archives(visitor, scripts):
    page = visitor(java_script_enabled=scripts, viewport={"width": 360, "height": 740})
    page.goto("/")
    follow(page, "Doorzoek de archieven")
    page.get_by_label("Zoek in de archieven en lijsten").fill("HAVENKADE")
    page.get_by_role("button", name="Zoek", exact=True).click()
    for value in ("zuiderwaard", "Dossier"):
        page.locator("#filters").get_by_role("link", name=value, exact=True).click()
    expect(page.get_by_role("heading", name="1 resultaat")).to_be_visible()
    follow(page, "Verbouwing van café De Veerpont, Havenkade 12")
    follow(page, "Vergunningen")
    follow(page, "Alles wat hieronder valt, als tabel")
    expect(page.get_by_role("cell", name="voorgevel.svg")).to_be_visible()


@with_and_without_scripts
def test_check_an_export(visitor, scripts, tmp_path):
    page = visitor(java_script_enabled=scripts)
    page.goto("/")
    follow(page, "Controleer een export")
    page.get_by_label("Kies bestanden").set_input_files(
        shutil.make_archive(tmp_path / "e", "zip", EXAMPLES / "mistakes")
    )
    page.get_by_role("button", name="Controleer", exact=True).click()
    expect(page.get_by_role("heading", name="Niet conform: 8 fouten")).to_be_in_viewport()
    expect(page.get_by_text("<eventTijd>08-01-2024</eventTijd>")).to_be_visible()
    with page.expect_download() as download:
        follow(page, "Excel")
    download.value.save_as(tmp_path / "rapport.xlsx")
    cells = {
        cell for sheet in openpyxl.load_workbook(tmp_path / "rapport.xlsx") for row in sheet.values for cell in row
    }
    assert "08-01-2024" in cells


def test_a_dropped_file_is_checked_and_stays_chosen_for_a_download(visitor):
    page = visitor()
    page.goto("/validate")
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'maasrand.ttl')); return data; }",
        (EXAMPLES / "maasrand.ttl").read_text(encoding="utf-8"),
    )
    page.dispatch_event(".dropzone", "drop", {"dataTransfer": dropped})
    expect(page.locator("#outcome")).to_contain_text("9 objecten")
    expect(page.locator("#outcome")).to_be_focused()
    page.get_by_label("Rapport", exact=True).select_option("json")
    with page.expect_download() as download:
        page.get_by_role("button", name="Controleer", exact=True).click()
    assert json.loads(download.value.path().read_bytes())["conforms"] is True


def test_by_keyboard_a_suggestion_leads_to_a_begrip_whose_iri_is_copied(visitor, site):
    page = visitor(permissions=["clipboard-read", "clipboard-write"])
    page.goto("/")
    tab_to(page, page.get_by_role("link", name="Naar de inhoud"))
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("blijvend te b")
    expect(page.get_by_role("option").first).to_contain_text("Blijvend te bewaren")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    heading(page).to_have_text("Blijvend te bewaren")
    tab_to(page, page.get_by_role("button", name="Kopieer: IRI"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("Gekopieerd")
    assert page.evaluate("navigator.clipboard.readText()") == f"{site.url}/id/begrip/waarderingen/blijvend-te-bewaren"


def test_by_keyboard_a_tree_opens_grows_and_closes(visitor):
    page = visitor()
    page.goto("/doc/archief/wide")
    twist, parts = page.locator("button.twist").first, page.locator(".tree ul .node")
    tab_to(page, twist)
    page.keyboard.press("Enter")
    expect(parts).to_have_count(25)
    tab_to(page, page.get_by_role("link", name=f"Toon meer (nog {WIDE_OBJECTS - 26})"))
    page.keyboard.press("Enter")
    expect(parts).to_have_count(50)
    expect(parts.nth(25).get_by_role("link")).to_be_focused()
    twist.press("Space")
    expect(parts.first).to_be_hidden()
    expect(twist).to_have_attribute("aria-expanded", "false")


def test_by_keyboard_pasted_text_is_checked(visitor):
    page = visitor()
    page.goto("/validate")
    tab_to(page, page.get_by_text("Of plak de tekst"))
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.insert_text(next((EXAMPLES / "mistakes").rglob("Z-2024-0198.MDTO.xml")).read_text(encoding="utf-8"))
    tab_to(page, page.get_by_role("button", name="Controleer", exact=True))
    page.keyboard.press("Enter")
    expect(page.locator("#outcome")).to_contain_text("Vernietigen")


def test_by_keyboard_a_query_is_mended_and_run_and_its_address_shared(visitor):
    page = visitor()
    page.goto("/sparql")
    editor = page.get_by_label("SPARQL-query")
    editor.fill("SELECT ?naam {\n  ?s mdto:naam ?naam ; oeps 'hoogwater' }")
    editor.press("Control+Enter")
    expect(page.locator("#problem")).to_be_visible()
    expect(editor).to_be_focused()
    page.keyboard.type("mdto:trefwoord")  # over the word that is selected
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("cell")).to_have_text("Versterking van de Veerdijk")
    colleague = visitor()
    colleague.goto(page.locator(".address code").text_content())
    expect(colleague.get_by_role("cell")).to_have_text("Versterking van de Veerdijk")


def test_the_choice_of_language_holds_from_page_to_page(visitor):
    page = visitor()
    page.goto(PAGES["begrip"])
    page.get_by_role("link", name="English").click()
    heading(page).to_have_text("Retain permanently")
    follow(page, "Appraisals")
    heading(page).to_have_text("Appraisals")


def test_markup_in_a_naam_stays_text_where_the_script_shows_it_even_without_the_policy(visitor):
    page = visitor(bypass_csp=True)
    page.goto(about(ODD + "markup"))
    heading(page).to_have_text(MARKUP)
    page.goto("/doc/archief/odd")
    page.get_by_label("Zoek in dit archief").press_sequentially("onerror")
    expect(page.get_by_role("option").first).to_contain_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)
    assert page.title() == "odd · mdto-graph"


def test_the_model_is_filtered_while_typing_and_its_diagram_fits_a_phone(visitor):
    page = visitor(viewport={"width": 360, "height": 740})
    page.goto("/def/mdto")
    expect(page.locator("figure").get_by_role("link", name="GerelateerdInformatieobjectGegevens")).to_be_visible()
    assert page.locator("figure").evaluate("figure => figure.scrollWidth <= figure.clientWidth")
    page.get_by_label("Filter het model").fill("omvang")
    expect(page.locator("#waardering")).to_have_count(0)
    expect(page.locator("#omvang")).to_be_visible()
    assert page.url.endswith("/def/mdto?q=omvang")
