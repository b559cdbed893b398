import json
import shutil

import pytest
from click.testing import CliRunner

from mdto_graph.cli.commands import lists as lists_command
from mdto_graph.cli.commands.resolve import resolve
from mdto_graph.model.terms import SKOS
from tests.support.command import run
from tests.support.files import EXAMPLES

BASE = "http://localhost:8000"


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    data = ("--data", tmp_path_factory.mktemp("lists") / "data")
    run("import", EXAMPLES / "zuiderwaard", "--archive", "zuiderwaard", *data)
    first = (EXAMPLES / "lists/zuiderwaard.csv").read_bytes()
    done = run("lists", "add", "-", "--name", "zaken", "--title", "Begrippen gemeente Zuiderwaard", *data, stdin=first)
    assert done.stdout == f"{BASE}/id/begrippenlijst/zaken\n"
    assert "Linked 6 begrippen in zuiderwaard." in done.stderr
    second = ("lists", "add", EXAMPLES / "lists/zuiderwaard-2.csv", "--name", "zaken", *data)
    assert "'Vaststelling van de subsidie' (code 1.2) is dropped" in run(*second, status=1).stderr
    run(*second, "--deprecate-missing")
    return data


def test_show_gives_all_lists_or_one_with_its_versions(data):
    names = [one["name"] for one in json.loads(run("lists", "show", "--format", "json", *data).stdout)]
    assert {"waarderingen", "zaken"} <= set(names)
    shown = run("lists", "show", "zaken", *data).stdout
    assert "Vergaderdatum (deprecated)" in shown
    assert shown.count("\nversion ") == 2


def test_export_takes_its_format_from_the_file_name_and_gives_any_version(data, tmp_path):
    run("lists", "export", "zaken", "--version", "1", "--output", tmp_path / "een.csv", *data)
    assert len((tmp_path / "een.csv").read_text("utf-8-sig").splitlines()) == 9
    assert "no version '7'" in run("lists", "export", "zaken", "--version", "7", *data, status=1).stderr


def test_usage_marks_what_is_unresolved_and_offers_it_as_csv(data):
    lines = run("lists", "usage", "--archive", "zuiderwaard", *data).stdout.splitlines()
    [plain_text] = [line for line in lines if "x-fmt/111" in line]
    assert plain_text.startswith("3 ")
    assert plain_text.endswith("https://www.nationalarchives.gov.uk/PRONOM/x-fmt/111")
    assert {line.endswith("(unresolved)") for line in lines if "Selectielijst" in line} == {True}
    table = run("lists", "unresolved", "--archive", "zuiderwaard", *data).stdout
    assert ("Selectielijst gemeenten" in table, "PRONOM" in table) == (True, False)


def test_a_deprecated_begrip_resolves_and_names_its_successor(data):
    done = run("resolve", "Vergaderdatum", *data)
    assert done.stdout == f"{BASE}/id/begrip/zaken/vergaderdatum\n"
    assert f"replaced by {BASE}/id/begrip/zaken/vergaderperiode" in done.stderr


def test_resolve_needs_no_data_folder_and_makes_none(tmp_path):
    assert run("resolve", "SHA256", cwd=tmp_path).stdout == f"{BASE}/id/begrip/checksumalgoritme/sha-256\n"
    assert run("resolve", "--code", "V", "--format", "xml", cwd=tmp_path).stdout.startswith("<waardering>\n")
    assert list(tmp_path.iterdir()) == []


def test_a_miss_prints_no_iri_but_suggestions(tmp_path):
    done = run("resolve", "Dosier", status=1, cwd=tmp_path)
    assert (done.stdout, "Dossier (aggregatieniveaus)" in done.stderr) == ("", True)


def test_a_file_of_labels_or_a_table_is_resolved_row_by_row(tmp_path):
    table = "Label;Attribuut\nNader te bepalen;waardering\nNader te bepalen;\nDosier;\n".encode("utf-16")
    lines = run("resolve", "--file", "-", stdin=table, status=1, cwd=tmp_path).stdout.splitlines()
    assert [line.split(",")[4] for line in lines] == ["status", "resolved", "ambiguous", "unknown"]
    answers = run("resolve", "--file", "-", "--format", "json", stdin=b"Serie\n\nSHA256\n", cwd=tmp_path).stdout
    assert [answer["label"] for answer in json.loads(answers)] == ["Serie", "SHA-256"]


def test_lists_and_their_versions_move_along_to_another_base_url(data, tmp_path):
    moved = ("--data", shutil.copytree(data[1], tmp_path / "data"))
    run("rebase", "https://elders.example/mdto", *moved)
    assert run("resolve", "afdoening", *moved).stdout == (
        "https://elders.example/mdto/id/begrip/zaken/afhandeling-van-de-zaak\n"
    )
    assert BASE not in run("lists", "export", "zaken", "--version", "1", *moved).stdout


def test_on_a_terminal_deprecating_and_removing_say_how_much_and_ask(tmp_path, monkeypatch):
    monkeypatch.setattr(lists_command, "is_interactive", lambda: True)

    def lists(*arguments, table="", answer=""):
        (tmp_path / "lijst.csv").write_text(table, encoding="utf-8")
        return CliRunner().invoke(lists_command.lists, [*arguments, "--data", str(tmp_path / "data")], input=answer)

    add = ("add", str(tmp_path / "lijst.csv"), "--name", "zaken", "--deprecate-missing")
    assert "?" not in lists(*add, table="label\nA\nB\nC\n").stderr
    declined = lists(*add, table="label\nA\n", answer="n\n")
    assert "This deprecates 2 of the 3 begrippen in zaken. Continue?" in declined.stderr
    assert "Would add version 2" in lists(*add, "--dry-run", table="label\nA\n").stderr
    assert "Added version 2" in lists(*add, table="label\nA\nB\n", answer="j\n").stderr
    assert "Added version 3" in lists(*add, "--yes", table="label\nA\n").stderr
    assert "Remove zaken, with 3 versions, 3 begrippen" in lists("remove", "zaken", answer="\n").stderr
    assert lists("remove", "zaken", "--yes", "--lang", "nl").stderr == "zaken is verwijderd.\n"


def test_an_encoding_can_be_given_and_no_control_character_is_printed(tmp_path):
    def invoke(command, *arguments):
        return CliRunner().invoke(command, [*map(str, arguments), "--data", str(tmp_path / "data")]).output

    (tmp_path / "lijst.csv").write_bytes("label\nØresund\n".encode("cp850"))
    (tmp_path / "lijst.ttl").write_text(f'<urn:x:a> a {SKOS.Concept} ; {SKOS.prefLabel} "Rood\\u001B[31m\\u009B" .')
    invoke(lists_command.lists, "add", tmp_path / "lijst.csv", "--name", "zee", "--encoding", "cp850")
    assert "Øresund,,,,resolved" in invoke(resolve, "--file", tmp_path / "lijst.csv", "--encoding", "cp850")
    printed = [
        invoke(lists_command.lists, "add", tmp_path / "lijst.ttl", "--name", "kleur"),
        invoke(lists_command.lists, "show", "kleur"),
        invoke(resolve, "Rood"),
        *(invoke(resolve, "Rood\x1b[31m\x9b", "--format", output) for output in ("json", "xml", "turtle")),
    ]
    assert all("Rood" in text and not {"\x1b", "\x9b"} & set(text) for text in printed)
