"""A damaged archive gives one message, leaves the other pages alone, and can be mended at /manage."""

import shutil
from contextlib import closing
from io import BytesIO

import pytest

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.settings import Settings
from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.site import MAASRAND, PAGES, about

OTHERS = ["/", "/archives", "/search?q=besluit", PAGES["archive"], PAGES["begrip"], PAGES["list"], "/overzichten"]


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    data = tmp_path_factory.mktemp("sound") / "data"
    for name, source in (("maasrand", "maasrand.ttl"), ("zuiderwaard", "zuiderwaard")):
        run("import", EXAMPLES / source, "--archive", name, "--data", data)
    return data


@pytest.fixture
def damaged(sound, tmp_path, keepers):
    def truncate(name):
        with closing(Catalog(Settings(data=sound))) as catalog:
            stored_as = catalog.view().snapshot.manifest.documents.get(f"archives/{name}", name)
        [file] = shutil.copytree(sound, tmp_path / "data").rglob(stored_as)
        file.write_bytes(file.read_bytes()[:100])
        return keepers().sign_in()

    return truncate


def test_an_archive_without_its_record_says_so_and_can_be_delivered_again(damaged, tmp_path):
    keeper = damaged("maasrand/record.json")
    for path in ("/doc/archief/maasrand", "/archives/maasrand/begrippen", "/archives/maasrand/vernietigingslijst"):
        assert "Het archief maasrand is beschadigd" in keeper.open(path, 503).text
        assert str(tmp_path) not in keeper.text
    assert "archive maasrand is damaged" in keeper.json("/api/v1/archives/maasrand")["detail"]
    for path in OTHERS:
        keeper.open(path)
    assert "maasrandBeschadigd" in keeper.open("/archives").text
    keeper.open("/manage").follow("maasrand").follow("Voeg een levering toe")
    keeper.press("Controleer de levering", file=(BytesIO((EXAMPLES / "maasrand.ttl").read_bytes()), "opnieuw.ttl"))
    keeper.press("Sla de levering op").open(about(MAASRAND + "duiker"))
    keeper.open("/doc/archief/maasrand")


def test_it_can_be_removed_too(damaged):
    keeper = damaged("maasrand/record.json").open("/manage/archives/maasrand")
    keeper.press("Verwijder het archief", confirmation="maasrand").open("/doc/archief/maasrand", 410)


def test_a_damaged_index_takes_no_page_down(damaged):
    keeper = damaged("maasrand.sqlite")
    for path in (*OTHERS, about(MAASRAND + "duiker")):
        keeper.open(path)


def test_a_damaged_report_costs_only_its_own_download(damaged):
    keeper = damaged("maasrand/report-1.json")
    assert "beschadigd" in keeper.open("/archives/maasrand/reports/1.csv", 503).text
    keeper.open("/doc/archief/maasrand")
