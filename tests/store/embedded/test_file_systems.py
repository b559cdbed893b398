"""File systems that refuse hard links, or reserve names."""

import errno
import os
import shutil
from pathlib import Path

from tests.support.files import EXAMPLES
from tests.support.in_process import call

MAASRAND = EXAMPLES / "maasrand.ttl"


def test_without_hard_links_writing_and_backup_copy(tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise PermissionError(errno.EPERM, os.strerror(errno.EPERM))

    monkeypatch.setattr(Path, "hardlink_to", refuse)
    for archive in ("een", "twee"):
        call("import", MAASRAND, "--archive", archive, "--data", tmp_path / "data")
    call("backup", tmp_path / "backup", "--data", tmp_path / "data")
    assert "18 objects" in call("check", "--data", tmp_path / "backup").output
    assert {path.stat().st_nlink for path in tmp_path.rglob("*") if path.is_file()} == {1}


def test_an_archive_may_have_a_name_that_windows_reserves(tmp_path):
    call("import", MAASRAND, "--archive", "con", "--data", tmp_path / "data")
    call("backup", tmp_path / "backup", "--data", tmp_path / "data")
    assert [path for path in tmp_path.rglob("*") if path.name.partition(".")[0] == "con"] == []
    assert "9 objects" in call("check", "--data", tmp_path / "backup").output


def test_an_index_that_format_1_stored_under_a_reserved_name_is_read_and_then_renamed(tmp_path, monkeypatch):
    shutil.unpack_archive(Path(__file__).parents[1] / "format-1" / "data-folder.zip", tmp_path)
    monkeypatch.setattr("mdto_graph.store.manifest._DEVICES", {"maasrand"})
    call("check", "--data", tmp_path)
    call("archives", "describe", "maasrand", "--title", "Maasrand", "--data", tmp_path)
    assert [path.name for path in tmp_path.rglob("*.sqlite")] == ["_maasrand.sqlite"]
    call("check", "--data", tmp_path)
