"""`backup`, `restore`, `rebase` and `compact`. They are here for the fixtures with external stores."""

import gzip
import json
import shutil
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from mdto_graph.catalog import maintenance
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.errors import MdtoGraphError, UsageError
from mdto_graph.settings import Settings
from mdto_graph.store import ntriples
from tests.support.command import run
from tests.support.files import EXAMPLES

OLD, NEW = "http://localhost:8000", "https://archief.example/mdto"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """Two archives, a faulty one with its report, a removed one, and an own list."""
    folder = tmp_path_factory.mktemp("original")
    settings = Settings(data=folder / "data")
    (folder / "soorten.csv").write_text("code;label;definitie\nB;Brief;Een brief\nN;Nota;Een nota\n")
    run("lists", "add", folder / "soorten.csv", "--name", "soorten", "--data", settings.data)
    with closing(Catalog(settings)) as catalog:
        for name, source in {"weg": "maasrand.ttl", "maasrand": "maasrand.ttl", "zuiderwaard": "zuiderwaard"}.items():
            import_paths(catalog, [EXAMPLES / source], name)
        import_paths(catalog, [EXAMPLES / "mistakes"], "fout", allow_invalid=True)
        remove_archive(catalog, "weg")
    return settings


@pytest.fixture
def copy(original, tmp_path):
    return Settings(data=Path(shutil.copytree(original.data, tmp_path / "copy")))


@pytest.fixture(scope="module")
def backup_file(original, tmp_path_factory):
    path = tmp_path_factory.mktemp("backup") / "backup.zip"
    maintenance.backup(original, path)
    return path


def unpacked(content):
    return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


def everything(settings):
    with closing(Catalog(settings)) as catalog:
        view = catalog.view()
        snapshot = view.snapshot
        return {
            "identity": (snapshot.iris, snapshot.closed, snapshot.graphs),
            "graphs": {g: ntriples.as_stored(snapshot.match(None, None, None, g)) for g in (None, *snapshot.graphs)},
            "documents": {name: unpacked(snapshot.document(name)) for name in snapshot.documents("")},
            "indexes": {name: sorted(view.index(name).objects()) for name in view.archives},
        }


@pytest.mark.parametrize("name", ["backup", "backup.ZIP"])
def test_a_backup_restores_to_the_same_after_the_original_is_gone(original, copy, tmp_path, name):
    assert "3 archives" in run("backup", tmp_path / "new" / name, "--data", copy.data).stdout
    shutil.rmtree(copy.data)
    run("restore", tmp_path / "new" / name, "--data", copy.data)
    assert everything(copy) == everything(original)


@pytest.mark.parametrize("kind", ["oxigraph", "virtuoso"])
def test_data_moves_to_an_external_store_and_back(original, backup_file, empty_store, tmp_path, kind):
    external = empty_store(kind).settings(tmp_path / "cache")
    maintenance.restore(external, backup_file)
    maintenance.rebase(external, NEW)
    maintenance.backup(external, tmp_path / "back")
    maintenance.rebase(Settings(data=tmp_path / "back"), OLD)
    assert everything(Settings(data=tmp_path / "back")) == everything(original)


def test_rebase_moves_everything_and_back_again(original, copy):
    assert f"from {OLD} to {NEW}." in run("rebase", f"{NEW}/", "--data", copy.data).stdout
    moved = everything(copy)
    assert "localhost" not in repr(moved)
    assert "<https://data.maasrand.example/id/dijkversterking>" in moved["indexes"]["maasrand"]
    with closing(Catalog(copy)) as catalog:
        view = catalog.view()
        assert view.registry.resolve("Nota", list_="soorten").begrip.iri.startswith(f"{NEW}/id/begrip/soorten/")
        assert records.is_gone(view.snapshot, view.iris.archive("weg"))
        again = import_paths(catalog, [EXAMPLES / "zuiderwaard"], "zuiderwaard").record
        assert (again.added, again.updated, again.unchanged) == (0, 0, 20)
    maintenance.rebase(copy, OLD)
    assert everything(copy)["graphs"][None] == everything(original)["graphs"][None]


def test_a_list_with_iris_from_here_and_elsewhere_finds_them_all_after_a_rebase(copy, tmp_path):
    elsewhere = [f"<https://b.example/{name}>" for name in "abc"]
    concepts = [f"<{OLD}/id/begrip/gemengd/eigen>", *elsewhere]
    (tmp_path / "gemengd.ttl").write_text(
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
        + "".join(f'{term} a skos:Concept ; skos:prefLabel "Soort {n}"@nl .\n' for n, term in enumerate(concepts))
    )
    run("lists", "add", tmp_path / "gemengd.ttl", "--name", "gemengd", "--data", copy.data)
    maintenance.rebase(copy, "https://z.example")
    registry = Catalog(copy).view().registry
    moved = ["<https://z.example/id/begrip/gemengd/eigen>", *elsewhere]
    assert [registry.concept(term).label for term in moved] == [f"Soort {n}" for n in range(4)]


def test_rebase_needs_data_and_a_real_url(copy, tmp_path):
    assert "holds no data" in run("rebase", NEW, "--data", tmp_path / "none", status=2).stderr
    assert not (tmp_path / "none").exists()
    for url in ("archief.example", "", "https://archief.example/#"):
        with pytest.raises(UsageError, match="base URL"):
            maintenance.rebase(copy, url)


def test_restore_overwrites_only_when_told_to_and_readers_follow(original, copy):
    with closing(Catalog(copy)) as catalog:
        remove_archive(catalog, "fout")
        with pytest.raises(UsageError, match="--replace"):
            maintenance.restore(copy, original.data)
        assert "fout" not in catalog.view().archives
        run("restore", original.data, "--replace", "--data", copy.data)
        assert "fout" in catalog.view().archives


def test_restore_can_move_and_close_but_never_opens_what_was_closed(original, backup_file, tmp_path):
    first, second = Settings(data=tmp_path / "first"), Settings(data=tmp_path / "second")
    maintenance.restore(replace(first, base_url=NEW, closed=True), original.data)
    maintenance.restore(second, first.data)
    maintenance.restore(first, backup_file, overwrite=True)
    snapshots = [Catalog(settings).view().snapshot for settings in (first, second)]
    assert [(snapshot.iris.base, snapshot.closed) for snapshot in snapshots] == [(OLD, True), (NEW, True)]


def test_a_backup_overwrites_nothing(original, backup_file):
    for target in (backup_file, original.data, original.data / "current.json"):
        with pytest.raises(UsageError, match="exists already"):
            maintenance.backup(original, target)


def _cut(content):
    return content[: len(content) // 2]


def _flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes(byte ^ 0xFF for byte in content[middle : middle + 200]) + content[middle + 200 :]


@pytest.mark.parametrize("damage", [_cut, _flipped, lambda _: b""])
def test_a_damaged_backup_is_refused_and_changes_nothing(copy, backup_file, tmp_path, damage):
    (tmp_path / "bad.zip").write_bytes(damage(backup_file.read_bytes()))
    version = Catalog(copy).view().snapshot.version
    with pytest.raises(MdtoGraphError, match=r"bad\.zip is no backup of mdto-graph, or a damaged one"):
        maintenance.restore(copy, tmp_path / "bad.zip", overwrite=True)
    assert Catalog(copy).view().snapshot.version == version


def test_what_is_no_backup_or_a_newer_one_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "newer.zip", "w") as file:
        file.writestr("manifest.json", json.dumps({"format": 3}))
    other = shutil.make_archive(tmp_path / "other", "zip", EXAMPLES / "mistakes")
    for source, cause in ((tmp_path / "newer.zip", "newer mdto-graph"), (other, "no backup"), (EXAMPLES, "no backup")):
        with pytest.raises(MdtoGraphError, match=cause):
            maintenance.restore(Settings(data=tmp_path / "data"), Path(source))
    assert not (tmp_path / "data").exists()


def test_a_backup_file_of_format_1_still_restores(tmp_path):
    settings = Settings(data=tmp_path / "data")
    assert maintenance.restore(settings, Path(__file__).parent / "format-1" / "backup.zip") == (
        1,
        "https://archief.example",
    )
    assert len(everything(settings)["indexes"]["maasrand"]) == 9


def test_compact_leaves_the_same_content_in_fewer_files(copy):
    with closing(Catalog(copy)) as catalog:
        import_paths(catalog, [EXAMPLES / "zuiderwaard"], "tweede")
    before, files = everything(copy), len(list(copy.data.rglob("*.sst")))
    run("compact", "--data", copy.data)
    assert everything(copy) == before
    assert len(list(copy.data.rglob("*.sst"))) < files
