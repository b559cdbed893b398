"""An archivist searches, draws up a vernietigingslijst and reads an overview: in Dutch, and without JavaScript."""

import openpyxl
import pytest
from playwright.sync_api import expect


@pytest.fixture
def page(visitor):
    return visitor(java_script_enabled=False)


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def downloaded_sheet(page):
    with page.expect_download() as download:
        follow(page, "Excel")
    with download.value.path().open("rb") as file:
        return list(openpyxl.load_workbook(file).active.values)


def test_mend_a_typo_narrow_by_a_facet_and_download_the_results(page):
    page.goto("/search")
    page.get_by_label("Zoek in de archieven en lijsten").fill("vergunnnigen")
    page.keyboard.press("Enter")
    follow(page, "vergunningen")
    follow(page, "zuiderwaard")
    count = int(page.locator(".facet li", has_text="Dossier").locator(".number").inner_text())
    follow(page, "Dossier")
    expect(page.get_by_role("heading", name=f"{count} resultaten")).to_be_visible()
    expect(page.locator("mark", has_text="Evenementenvergunning")).to_be_visible()
    assert len(downloaded_sheet(page)) == count + 1


def test_draw_up_a_vernietigingslijst_and_print_it(page):
    page.goto("/doc/archief/zuiderwaard")
    follow(page, "Vernietigingslijst")
    page.get_by_label("Peildatum").fill("2099-12-31")
    page.get_by_role("button", name="Stel de lijst op").click()
    expect(page.get_by_role("heading", name="Vernietigingslijst per 31 december 2099")).to_be_visible()
    assert ("Controlegetal", page.locator("dd code").inner_text()) in [row[:2] for row in downloaded_sheet(page)]
    page.emulate_media(media="print")
    expect(page.get_by_role("columnheader", name="Handtekening")).to_be_visible()
    expect(page.get_by_label("Peildatum")).to_be_hidden()


def test_page_through_an_overview_of_one_archive(page):
    page.goto("/")
    follow(page, "Overzichten")
    follow(page, "Wat moet blijvend bewaard worden?")
    expect(page.get_by_role("heading", name="Let op")).to_be_visible()
    page.get_by_label("Archief", exact=True).select_option("wide")
    page.get_by_role("button", name="Toon").click()
    follow(page, "Volgende")
    expect(page.get_by_role("heading", name="Resultaten 51–")).to_be_visible()
    expect(page.get_by_label("Archief", exact=True)).to_have_value("wide")
