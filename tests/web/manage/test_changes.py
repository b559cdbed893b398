"""What is shown is what is stored, once."""

import threading
from io import BytesIO

import openpyxl
import pytest

from mdto_graph.catalog.jobs import tasks
from mdto_graph.catalog.jobs.changes import CHANGES, Outcome
from mdto_graph.i18n import Text
from mdto_graph.web.manage import tasks as task_routes
from tests.support.files import EXAMPLES
from tests.support.server import eventually
from tests.support.site import MARKUP, texts
from tests.support.stores import oxigraph

MAASRAND = (EXAMPLES / "maasrand.ttl").read_bytes()
WRONG = MAASRAND.replace(b'mdto:naam "Watervergunningen" ;', b"")
STORE, PUBLISH, AGAIN = "Sla de levering op", "Publiceer de lijst", "Bekijk opnieuw"
UNRESOLVED = "/manage/archives/maasrand/begrippen"
ABOUT = {"list": "eigen", "title": "Eigen lijst", "publisher": "Maasrand", "scope": "Proef"}


def deliver(keeper, content=MAASRAND, **fields):
    fields = {"file": (BytesIO(content), "levering.ttl"), "archive": "maasrand", **fields}
    return keeper.open("/manage/delivery").press("Controleer de levering", **fields)


def offer_list(keeper, content, name="lijst.csv", **fields):
    return keeper.open("/manage/list").press("Toon het voorbeeld", file=(BytesIO(content), name), **ABOUT | fields)


def imports(keeper):
    return len(keeper.json("/api/v1/archives/maasrand").get("imports", ()))


def uploads(tmp_path):
    return list((tmp_path / "shared").rglob("*.ttl"))


def test_a_delivery_is_stored_when_confirmed_and_only_once(keeper, tmp_path):
    assert "Er komt een nieuw archief, maasrand" in deliver(keeper).text
    assert (imports(keeper), len(uploads(tmp_path))) == (0, 1)
    action, fields = keeper.form(STORE)
    assert "De levering is opgeslagen" in keeper.press(STORE).text
    keeper.client.post(action, data=fields)
    assert (imports(keeper), uploads(tmp_path)) == (1, [])


def test_a_delivery_goes_to_an_external_store_too(keepers, tmp_path):
    with oxigraph(tmp_path) as store:
        keeper = keepers(store_url=store.url).sign_in()
        assert imports(deliver(keeper)) == 0
        assert imports(keeper.press(STORE)) == 1


def test_cancelling_removes_the_upload_and_so_does_a_day(keeper, tmp_path, monkeypatch):
    deliver(keeper).press("Annuleer")
    assert (imports(keeper), uploads(tmp_path)) == (0, [])
    address = deliver(keeper).address
    monkeypatch.setattr(tasks, "KEPT_SECONDS", -1)
    keeper.open("/manage")
    assert uploads(tmp_path) == []
    assert "Deze taak is er niet meer" in keeper.open(address, 404).text


def test_a_refused_delivery_shows_its_report_and_cannot_be_confirmed(keeper):
    assert "‘Fouten toestaan’" in deliver(keeper, WRONG).text
    assert "--allow-invalid" not in keeper.text
    assert texts(keeper.page, "//summary[h3]")[0].startswith("Structuur structure")
    assert keeper.json(f"{keeper.address}/report.json")["conforms"] is False
    assert "Niet uitgevoerd" in keeper.press(AGAIN, action="confirm").text
    assert "De levering is niet conform" in keeper.press(AGAIN, action="confirm", allow_invalid="on").text
    assert imports(keeper) == 0
    keeper.press(STORE)
    assert imports(keeper) == 1


def test_what_differs_from_the_preview_is_previewed_again(keeper):
    deliver(keeper).press(STORE)
    assert "wordt vervangen" in deliver(keeper).press(STORE, mode="replace").text
    assert "u hebt de instellingen gewijzigd" in keeper.text
    waiting = keeper.address
    deliver(keeper, MAASRAND.replace(b"WV-2023-041", b"WV-2024-001").replace(b":duiker", b":brug")).press(STORE)
    assert "iemand heeft dit intussen gewijzigd" in keeper.open(waiting).press(STORE).text
    assert "Verwijderd: 1 object Duiker onder het Polderpad" in keeper.text
    assert imports(keeper) == 2


def test_long_work_shows_its_progress_in_any_server_process_and_outlives_the_page(keepers, monkeypatch):
    go_on = threading.Event()

    def slow(catalog, run):
        run.progress(Text("Lezen", "Reading"), 3, 8)
        assert go_on.wait(60)
        return Outcome([Text("Gelukt.", "Done.")])

    monkeypatch.setitem(CHANGES, "describe", CHANGES["describe"]._replace(run=slow))
    monkeypatch.setattr(task_routes, "_SHORT_SECONDS", 0)
    first, second = keepers().sign_in(), keepers().sign_in()
    first.client.post("/manage/changes/describe", data=first.form("Uitloggen")[1] | {"archive": "raad"})
    second.open("/manage").follow("Archief raad beschrijven")
    eventually(lambda: "Lezen 3 van 8" in second.open(second.address).text)
    with monkeypatch.context() as patch:
        patch.setattr(tasks.psutil, "pid_exists", lambda _: False)
        assert "Het werk is onderbroken" in second.open(second.address).text
    go_on.set()
    eventually(lambda: "Gelukt." in second.open(second.address).text)


def test_a_refused_change_leads_back_to_its_form_with_what_was_entered(keeper):
    deliver(keeper).press(STORE)
    keeper.open("/manage/archives/maasrand").press("Verwijder het archief", confirmation=MARKUP)
    assert "Er is niets verwijderd" in keeper.text
    assert keeper.follow("Terug naar het formulier").form("Verwijder het archief")[1]["confirmation"] == MARKUP
    assert imports(keeper) == 1


def test_a_title_and_a_description_stay_text_wherever_the_archive_is_named(keeper):
    deliver(keeper).press(STORE)
    keeper.open("/manage/archives/maasrand").press("Sla op", title=MARKUP, description=f"Over {MARKUP}")
    for path in ("/manage", "/", "/archives", "/doc?uri=https://data.maasrand.example/id/duiker"):
        assert MARKUP in keeper.open(path).text
        assert keeper.page.xpath("//img | //body//script") == []
    assert f"Over {MARKUP}" in keeper.open("/doc/archief/maasrand").text


def test_columns_that_are_not_recognised_get_their_role_in_the_preview(keeper):
    offer_list(keeper, "Wat;Hoezo;Eh\nCafé;Om te drinken.;7\nMarkt;Om te kopen.;8\n".encode("cp1252"))
    assert texts(keeper.page, "//table//td")[:3] == ["Café", "Om te drinken.", "7"]
    keeper.press(AGAIN, role0="label", role1="definition", role2="code").press(PUBLISH)
    assert keeper.json("/api/v1/resolve?code=7&list=eigen")["label"] == "Café"


def test_an_unknown_begrip_is_offered_only_the_lists_in_which_it_would_link(keeper):
    deliver(keeper, MAASRAND.replace(b'"Conversie"', b'"Omzetting"')).press(STORE)
    offer_list(keeper, b"label\nAnders\n").press(PUBLISH)
    assert "die ‘EventTypeLijst’ aanvult" in keeper.open(UNRESOLVED).follow("Omzetting").text
    offer_list(keeper, b"label\nOmslag\n", list="events", title="Events", extends="eventtypelijst").press(PUBLISH)
    assert texts(keeper.open(UNRESOLVED).follow("Omzetting").page, "//option") == ["Events"]
    keeper.press("Voeg het begrip toe").follow("Verder met de onbekende begrippen")
    assert ("Looptijd" in keeper.text, "Omzetting" in keeper.text) == (True, False)


def test_another_sheet_starts_with_its_own_roles(keeper):
    book, content = openpyxl.Workbook(), BytesIO()
    for sheet, rows in (
        (book.active, [["label", "code"], ["Eerste", "1"]]),
        (book.create_sheet("Tweede"), [["code", "label"], ["2", "Tweede"]]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(content)
    offer_list(keeper, content.getvalue(), "lijst.xlsx").press(PUBLISH, sheet="Tweede")
    assert keeper.json("/api/v1/lists/eigen")["status"] == 404
    keeper.press(PUBLISH)
    assert keeper.json("/api/v1/resolve?code=2&list=eigen")["label"] == "Tweede"


@pytest.mark.parametrize("content", [b"\x00\x01\x02", b"label\n"])
def test_a_file_that_is_no_list_is_refused_in_dutch(keeper, content):
    assert "Niet uitgevoerd" in offer_list(keeper, content).text
    assert keeper.page.xpath("//button[@value='confirm']") == []
