"""`import` and `archives`, as a user runs them."""

import json

from tests.support.command import run
from tests.support.deliveries import BSN, Archives, informatieobject, reference
from tests.support.files import EXAMPLES


def test_an_archive_from_its_first_delivery_to_its_removal(tmp_path):
    here = {"cwd": tmp_path}
    refused = run("import", EXAMPLES / "mistakes", "--archive", "proef", "--lang", "en", status=1, **here)
    assert "waardering" in refused.stdout
    assert "--allow-invalid" in refused.stderr
    assert not list(tmp_path.iterdir())

    stored = run("import", EXAMPLES / "mistakes", "--archive", "proef", "--allow-invalid", **here)
    assert "6 added, 0 updated, 0 unchanged." in stored.stdout
    assert json.loads(run("archives", "report", "proef", "--format", "json", **here).stdout)["conforms"] is False

    turtle = (EXAMPLES / "maasrand.ttl").read_bytes()
    replaced = json.loads(
        run("import", "-", "--archive", "proef", "--replace", "--format", "json", stdin=turtle, **here).stdout
    )
    assert (replaced["report"]["conforms"], replaced["archive"]["imports"][-1]["removed"]) == (True, 6)
    assert run("archives", "list", **here).stdout.splitlines()[1].split()[:4] == ["proef", "7", "2", "2"]
    assert run("archives", "show", "proef", **here).stdout.endswith("standard input\n")

    assert "9 objects" in run("archives", "remove", "proef", **here).stdout
    assert "has been removed" in run("archives", "remove", "proef", status=1, **here).stderr


def test_a_burgerservicenummer_is_refused_until_it_is_withheld_and_is_never_printed(tmp_path):
    folder = Archives(tmp_path).write_xml(informatieobject("a", archiefvormer=reference(BSN, "Q. Proefpersoon", "BSN")))
    (folder / "000.MDTO.xml").rename(folder / f"{BSN}.MDTO.xml")
    command = "import", folder, "--archive", "proef", "--data", tmp_path / "data"

    refused, withheld = run(*command, "--allow-invalid", status=1), run(*command, "--withhold-personal-data")

    assert "--withhold-personal-data" in refused.stderr
    assert "Withheld as personal data: 1." in withheld.stderr
    assert BSN not in refused.stdout + refused.stderr + withheld.stdout + withheld.stderr


def test_a_wrong_call_creates_no_data_folder(tmp_path):
    assert "absent.xml" in run("import", "absent.xml", "--archive", "proef", status=2, cwd=tmp_path).stderr
    assert "holds no data" in run("archives", "remove", "proef", status=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())
