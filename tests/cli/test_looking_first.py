"""`--dry-run`, and the question that comes before stored objects are removed."""

import json
import shutil

import pytest

from tests.support.files import EXAMPLES
from tests.support.in_process import call

WHOLE = EXAMPLES / "zuiderwaard"
ONE = WHOLE / "zuiderwaard.MDTO.xml"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    data = tmp_path_factory.mktemp("original") / "data"
    call("import", WHOLE, "--archive", "z", "--data", data)
    return data


@pytest.fixture
def data(original, tmp_path):
    return shutil.copytree(original, tmp_path / "data")


def state(data):
    return (data / "current.json").read_text()


def test_a_dry_run_creates_no_folder(tmp_path):
    said = call("import", WHOLE, "--archive", "z", "--dry-run", "--data", tmp_path / "data").stdout
    assert "nothing was stored" in said
    assert "20 added" in said
    assert list(tmp_path.iterdir()) == []


def test_a_dry_run_gives_the_counts_of_the_import_and_names_the_objects(data):
    before, arguments = state(data), ("import", ONE, "--archive", "z", "--replace", "--format", "json", "--data", data)
    planned = json.loads(call(*arguments, "--dry-run").stdout)
    assert (state(data), len(planned["changes"]["removed"])) == (before, 19)
    done = json.loads(call(*arguments).stdout)
    for count in ("added", "updated", "unchanged", "removed"):
        assert planned["archive"]["imports"][-1][count] == done["archive"]["imports"][-1][count]


@pytest.mark.parametrize(
    ("module", "command", "question"),
    [
        ("import_", ["import", ONE, "--archive", "z", "--replace"], "removes 19 stored objects"),
        ("archives", ["archives", "remove", "z"], "with 20 objects"),
        ("archives", ["archives", "withdraw", "z", None], "6 bestanden"),
        ("maintenance", ["restore", None, "--replace"], "1 archive with 20 objects"),
    ],
)
def test_on_a_terminal_a_removal_says_how_many_and_asks(original, data, monkeypatch, module, command, question):
    monkeypatch.setattr(f"mdto_graph.cli.commands.{module}.is_interactive", lambda: True)
    root = ONE.read_text().partition("<identificatieKenmerk>")[2].partition("<")[0]
    command = [part or (original if module == "maintenance" else root) for part in command]
    before = state(data)
    assert question in call(*command, "--data", data, answer="\n", status=1).stderr
    assert state(data) == before
    call(
        *command,
        "--data",
        data,
        *(["--yes"] if module == "archives" else []),
        answer="" if module == "archives" else "j\n",
    )
    assert state(data) != before


def test_replace_does_not_go_ahead_when_a_file_was_not_read(data, tmp_path):
    delivery = shutil.copytree(WHOLE, tmp_path / "levering")
    broken = sorted(delivery.rglob("*.MDTO.xml"))[0]
    broken.write_bytes(broken.read_bytes()[:400])
    before = state(data)
    refusal = call("import", delivery, "--archive", "z", "--replace", "--allow-invalid", "--data", data, status=1)
    assert f"{broken.name} could not be read" in refusal.stderr
    assert state(data) == before


def test_an_archive_keeps_its_title_and_description_through_imports(data):
    call("archives", "describe", "z", "--title", " Gemeente\nZuiderwaard ", "--description", "Raad", "--data", data)
    call("archives", "describe", "z", "--title", "a\x1b[2J", "--data", data, status=2)
    call("import", ONE, "--archive", "z", "--data", data)
    call("archives", "describe", "z", "--description", "", "--data", data)
    record = json.loads(call("archives", "show", "z", "--format", "json", "--data", data).stdout)
    assert (record["title"], record["description"]) == ("Gemeente Zuiderwaard", "")
