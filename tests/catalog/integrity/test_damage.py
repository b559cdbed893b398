"""Each kind of stored file is damaged in turn: `check` finds it, and nothing goes on with less than there was."""

import json
import random
import shutil
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from mdto_graph.catalog.archives.withdrawal import withdraw
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.integrity.health import is_sound
from mdto_graph.errors import StoreError
from mdto_graph.settings import Settings
from tests.support.deliveries import Archives, bestand, informatieobject, reference
from tests.support.in_process import call

FORMAT_1 = Path(__file__).parents[2] / "store" / "format-1"
OBJECTS = (
    informatieobject("dossier"),
    informatieobject("stuk", isOnderdeelVan=reference("dossier")),
    bestand("f", "stuk"),
)

# kind: a document's name or a pattern of files, and whether `check --repair` must mend it
KINDS = {
    "pointer": ("../../current.json", True),
    "manifest": ("manifest.json", True),
    "spare manifest": ("manifest-spare.json", True),
    "record": ("archives/een/record.json", False),
    "report": ("archives/een/report-1.json", False),
    "withdrawn objects": ("archives/een/withdrawn.json", False),
    "list": ("lists/soorten/1.jsonl", False),
    "list index": ("lists/soorten/index.jsonl", True),
    "index": ("indexes/een.sqlite", True),
    "columns": ("columns/*", True),
    "table": ("graphs/*.sst", False),
    "list of tables": ("graphs/[CM]*", False),
}


def flip(path, seeded):
    content = bytearray(path.read_bytes())
    content[seeded.choice([n for n, byte in enumerate(content) if byte > 32])] ^= 1 << seeded.randrange(8)
    path.write_bytes(content)


def truncate(path, seeded):
    path.write_bytes(path.read_bytes()[: seeded.randrange(path.stat().st_size - 1)])


def delete(path, seeded):
    path.unlink()


def stored_file(data, name, seeded=None):
    (generation,) = (data / "generations").iterdir()
    digest = json.loads((generation / "manifest.json").read_text())["documents"].get(name)
    if digest or "*" not in name:
        return generation / "documents" / digest if digest else (generation / name).resolve()
    return seeded.choice(sorted(generation.glob(name), key=lambda path: path.stat().st_size))


def triples(data, archive):
    with closing(Catalog(Settings(data=data))) as catalog:
        view = catalog.view()
        return set(view.snapshot.match(None, None, None, view.iris.archive(archive)))


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    archives = Archives(tmp_path_factory.mktemp("sound"))
    (archives.folder / "soorten.csv").write_text("code;label\nB;Brief\n")
    call("lists", "add", archives.folder / "soorten.csv", "--name", "soorten", "--data", archives.folder / "data")
    archives.xml(*OBJECTS, informatieobject("vergissing"), archive="een")
    archives.xml(informatieobject("ander"), archive="twee")
    withdraw(archives.catalog, "een", "vergissing")
    archives.catalog.close()
    return archives.folder / "data"


@pytest.fixture
def data(sound, tmp_path):
    return Path(shutil.copytree(sound, tmp_path / "data"))


@pytest.fixture
def released(tmp_path):
    shutil.unpack_archive(FORMAT_1 / "data-folder.zip", tmp_path / "released")
    return tmp_path / "released"


def test_a_sound_folder_passes(sound):
    assert call("check", "--data", sound).output == "Sound: 2 archives with 4 objects, and the lists.\n"


@pytest.mark.parametrize("damage", [flip, truncate, delete])
@pytest.mark.parametrize("kind", KINDS)
def test_damage_is_found_and_does_not_spread(sound, data, tmp_path, kind, damage):
    (name, repairable), seeded = KINDS[kind], random.Random(f"{kind} {damage.__name__}")
    damage(stored_file(data, name, seeded), seeded)

    found = json.loads(call("check", "--format", "json", "--data", data, status=1).stdout)["damage"]
    assert all(one["advice"] for one in found)
    for command in (["archives", "list"], ["archives", "report", "een"], ["resolve", "Brief"]):
        call(*command, "--data", data, status=None)
    exported = call("export", "--archive", "een", "--to", "turtle", "-o", "-", "--data", data, status=None)
    assert exported.exit_code or exported.stdout.count("mdto:naam") == 3
    for target in (tmp_path / "backup", tmp_path / "backup.zip"):
        call("backup", target, "--data", data, status=2)
        assert not target.exists()
    pointer = (sound / "current.json").read_text()
    call("restore", data, "--replace", "--data", sound, status=2)
    assert (sound / "current.json").read_text() == pointer

    if repairable:
        assert "Repaired" in call("check", "--repair", "--data", data).output
        assert triples(data, "een") == triples(sound, "een")
    elif call("archives", "remove", "twee", "--data", data, status=None).exit_code == 0:
        assert triples(data, "een") == triples(sound, "een")


@pytest.mark.parametrize("mend", ["remove", "replace"])
def test_a_damaged_archive_leaves_the_others_alone_and_can_be_replaced_or_removed(data, tmp_path, mend):
    truncate(stored_file(data, "archives/een/record.json"), random.Random(1))
    delete(stored_file(data, "indexes/een.sqlite"), None)
    archives = Archives(tmp_path)
    assert (list(archives.catalog.prepare().archives), is_sound(archives.view)) == (["twee"], False)
    assert "twee" in call("archives", "list", "--data", data, status=1).stdout
    archives.xml(informatieobject("nog een"), archive="twee")
    with pytest.raises(StoreError, match=r"The archive een is damaged: .*record\.json.*import --replace"):
        archives.xml(*OBJECTS, archive="een")

    if mend == "remove":
        call("archives", "remove", "een", "--data", data)
    else:
        assert archives.xml(*OBJECTS, informatieobject("vergissing"), archive="een", replace=True).archive.objects == 3
    assert is_sound(archives.view)
    archives.catalog.close()
    call("check", "--data", data)


def test_a_damaged_index_is_not_served(data, tmp_path):
    index = stored_file(data, "indexes/een.sqlite")
    index.write_bytes(index.read_bytes().replace(b"dossier", b"fossier"))
    with closing(Archives(tmp_path).catalog) as catalog:
        assert [root.naam for root in catalog.view().index("een").roots()] == ["dossier"]


def test_health_notices_damage_that_comes_while_it_serves(data):
    with closing(Catalog(Settings(data=data))) as catalog:
        assert is_sound(catalog.view())
        truncate(stored_file(data, "graphs/*.sst", random.Random(1)), random.Random(1))
        with pytest.raises(StoreError, match=r"\.sst"):
            is_sound(catalog.view())


@pytest.mark.parametrize("name", ["../../current.json", "manifest.json", "graphs/CURRENT"])
def test_a_backup_can_be_restored_over_a_folder_that_does_not_open(sound, data, name):
    stored_file(data, name).write_text("?")
    call("restore", sound, "--data", data, status=2)
    call("restore", sound, "--replace", "--data", data)
    call("check", "--data", data)
    assert len(list((data / "generations").iterdir())) == 1


def test_a_folder_that_the_first_release_wrote_is_sound_and_gains_checksums_at_its_first_write(released, tmp_path):
    before = triples(released, "maasrand")
    assert "9 objects" in call("check", "--data", released).output
    call("backup", tmp_path / "backup", "--data", released)
    assert json.loads((released / "current.json").read_text())["format"] == 1

    for data in (released, tmp_path / "backup"):
        call("compact", "--data", data)
        assert triples(data, "maasrand") >= before
        call("check", "--data", data)
        with closing(Catalog(Settings(data=data))) as catalog:
            assert catalog.view().snapshot.has_checksums
            assert catalog.view().snapshot.derived_names("columns/")


def test_a_changed_graph_name_in_a_manifest_without_checksum_empties_nothing(released, tmp_path):
    manifest = stored_file(released, "manifest.json")
    manifest.write_text(manifest.read_text().replace('/maasrand"', '/maasrant"'))
    assert "maasrand" in call("check", "--data", released, status=1).output
    for command in (
        ["backup", tmp_path / "b.zip"],
        ["export", "--archive", "maasrand", "--to", "turtle", "-o", "-"],
        ["rebase", "https://a.example"],
    ):
        assert "damaged" in call(*command, "--data", released, status=2).output


@pytest.mark.parametrize("number", range(3))
def test_a_flipped_byte_in_a_table_without_checksum_is_found(released, tmp_path, number):
    table = sorted(released.glob("generations/*/graphs/*.sst"), key=lambda path: -path.stat().st_size)[number * 3]
    content = bytearray(table.read_bytes())
    content[100] ^= 4
    table.write_bytes(content)
    call("check", "--data", released, status=1)
    call("backup", tmp_path / "backup", "--data", released, status=2)


def test_a_backup_file_with_less_than_its_records_say_is_not_restored(tmp_path):
    with zipfile.ZipFile(FORMAT_1 / "backup.zip") as whole, zipfile.ZipFile(tmp_path / "less.zip", "w") as less:
        for name in whole.namelist():
            less.writestr(name, whole.read(name).partition(b"\n")[2] if name == "graphs/2.nt" else whole.read(name))
    refusal = call("restore", tmp_path / "less.zip", "--data", tmp_path / "data", status=2)
    assert "where its record has" in refusal.output
    assert not (tmp_path / "data").exists()
