import lxml.html
import pytest

from benchmarks.generate import write_turtle
from mdto_graph.catalog.imports import import_paths
from mdto_graph.web.app import close_app, create_app
from mdto_graph.web.pages import vernietigingslijst
from tests.support.deliveries import Archives
from tests.support.site import link, texts

ADDRESS = "/archives/proef/vernietigingslijst?date=2099-12-31"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    archives = Archives(tmp_path_factory.mktemp("vernietigingslijst"))
    import_paths(archives.catalog, [write_turtle(archives.folder / "proef.ttl", 1000)], "proef")
    archives.catalog.close()
    app = create_app(archives.catalog.settings)
    yield app.test_client()
    close_app(app)


@pytest.fixture
def page(client, monkeypatch):
    monkeypatch.setattr(vernietigingslijst, "_PAGE_SIZE", 3)
    return lambda path: lxml.html.fromstring(client.get(path, buffered=True).text)


def listed(page, section):
    return texts(page, f"//section[@id='{section}']//tbody/tr/th/span")


def test_the_pages_the_print_version_and_the_api_list_the_same_rows(client, page):
    answer, first = client.get(f"/api/v1{ADDRESS}", buffered=True).json, page(ADDRESS)
    whole = page(link(first, "Hele lijst, om af te drukken"))
    for section in ("due", "set_apart"):
        assert listed(whole, section) == [row["kenmerk"] for row in answer[section]] != []
    assert listed(first, "due") + listed(page(link(first, "Volgende")), "due") == listed(whole, "due")[:6]
    assert texts(whole, "//dd/code") == [answer["fingerprint"]]


def test_only_a_page_with_every_row_has_room_to_sign(page):
    assert [len(page(ADDRESS + more).find_class("signatures")) for more in ("", "&show=all")] == [0, 1]


def test_what_cannot_be_judged_is_counted_and_can_be_listed(site):
    page = site.page("/archives/odd/vernietigingslijst")
    [count] = page.xpath("//a[contains(@href, 'show=undecided')]")
    rows = site.page(count.get("href").partition("#")[0]).xpath("//tr[@class='reasons']")
    assert count.text == f"{len(rows)} rijen" != "0 rijen"


def test_a_wrong_request_is_named(site):
    for path, status, named in [
        ("wide/vernietigingslijst?date=31-12-2030", 400, "2030-12-31"),
        ("wide/vernietigingslijst?format=pdf", 400, "xlsx"),
        ("wijd/vernietigingslijst", 404, "wijd"),
    ]:
        response = site.get(f"/api/v1/archives/{path}")
        assert (response.status_code, named in response.json()["detail"]) == (status, True)
