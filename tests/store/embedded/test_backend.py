"""Nothing is lost: real processes are killed, run out of room, and write at once."""

import itertools
import json
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from benchmarks.generate import write_turtle
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import StoreError
from mdto_graph.model.terms import MDTO, literal
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend
from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import serving

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and resource limits")
A, B, S = "<urn:graph:a>", "<urn:graph:b>", "<urn:dossier>"

# Writes one state, and kills itself just before its n-th change to the names in the data folder.
DYING_WRITER = """
import os, signal, sys
from pathlib import Path
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend

left, last, existed = int(sys.argv[2]), None, os.path.exists(sys.argv[1])
def watch(event, arguments):
    global left, last
    writes = event == "open" and "w" in str(arguments[1])
    changes = event in ("os.rename", "os.mkdir") or (existed and (writes or event == "os.remove"))
    if changes and (event != last or event == "os.rename"):
        left, last = left - 1, event
        if not left:
            os.kill(os.getpid(), signal.SIGKILL)

backend = open_backend(Settings(data=Path(sys.argv[1])))
sys.addaudithook(watch)
with backend.transaction() as transaction:
    transaction.replace("<urn:graph:a>", [("<urn:dossier>", "<http://www.nationaalarchief.nl/mdto#naam>", '"nieuw"')])
    transaction.put_document("naam", b"nieuw")
    transaction.index_path("a", fresh=True).write_text("nieuw")
"""

# Runs a command, and kills it when it has started to load triples.
DYING_COMMAND = """
import os, signal
from mdto_graph.cli import main
from mdto_graph.store.embedded.writer import GraphWriter

GraphWriter.finish = lambda *arguments, **options: os.kill(os.getpid(), signal.SIGKILL)
main()
"""


def killed_while_loading(*arguments):
    assert subprocess.run([sys.executable, "-c", DYING_COMMAND, *arguments]).returncode == -signal.SIGKILL


def write(backend, text, *, purge=False):
    with backend.transaction() as transaction:
        if purge:
            transaction.purge()
        transaction.replace(A, [(S, MDTO.naam, literal(text))])
        transaction.put_document("naam", text.encode())
        transaction.index_path("a", fresh=True).write_text(text)


def said(snapshot):
    """What graph, default graph, document and index say. In a complete state that is one word."""
    values = [value[1:-1] for graph in (A, None) for _, _, value in snapshot.match(S, None, None, graph)]
    assert len(values) == 2
    return {*values, snapshot.document("naam").decode(), snapshot.index_path("a").read_text()}


def generations(data):
    return sorted(path.name for path in (data / "generations").iterdir())


def archives(data):
    with closing(Catalog(Settings(data=data))) as catalog:
        return {name: archive.objects for name, archive in catalog.view().archives.items()}


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def backend(data):
    with closing(open_backend(Settings(data=data))) as backend:
        yield backend


@pytest.fixture(scope="module")
def maasrand(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maasrand") / "data"
    run("import", EXAMPLES / "maasrand.ttl", "--archive", "maasrand", "--data", folder)
    return folder


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    """Large enough for the bulk loader."""
    return write_turtle(tmp_path_factory.mktemp("delivery") / "proef.ttl", 400)


@posix
@pytest.mark.parametrize("first", [True, False], ids=["the first write", "a later write"])
def test_a_writer_killed_at_any_step_leaves_a_complete_state(tmp_path, first):
    outcomes = []
    write(open_backend(Settings(data=tmp_path / "old")), "oud")
    for step in itertools.count(1):
        data = tmp_path / str(step)
        if not first:
            shutil.copytree(tmp_path / "old", data)
        status = subprocess.run([sys.executable, "-B", "-c", DYING_WRITER, data, str(step)]).returncode
        assert status in (0, -signal.SIGKILL)
        with closing(open_backend(Settings(data=data))) as backend:
            outcomes.append(said(backend.snapshot()) if backend.exists() else None)
            write(backend, "daarna")
            assert said(backend.snapshot()) == {"daarna"}
        assert len(generations(data)) == 1
        if status == 0:
            break
    assert len(outcomes) > 4
    assert [outcome for outcome, _ in itertools.groupby(outcomes)] == [None if first else {"oud"}, {"nieuw"}]


def test_an_import_killed_while_it_loads_changes_nothing_and_can_be_repeated(maasrand, delivery, data):
    shutil.copytree(maasrand, data)
    arguments = ["import", delivery, "--archive", "proef", "--data", data]
    killed_while_loading(*arguments)
    assert archives(data) == {"maasrand": 9}
    run(*arguments)
    assert archives(data) == {"maasrand": 9, "proef": 400}
    assert len(generations(data)) == 1


@posix
@pytest.mark.parametrize("kilobytes", [40, 450])
def test_an_import_that_runs_out_of_room_says_so_and_changes_nothing(maasrand, delivery, data, kilobytes):
    import resource

    shutil.copytree(maasrand, data)
    before = generations(data)
    done = run(
        *("import", delivery, "--archive", "proef", "--data", data),
        status=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (kilobytes << 10,) * 2),
    )
    assert str(data) in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert (generations(data), archives(data)) == (before, {"maasrand": 9})
    write(open_backend(Settings(data=data)), "daarna")


def test_imports_at_once_into_a_new_folder_all_arrive_also_beside_one_that_is_refused(data):
    sources = {"fout": "mistakes", "maasrand": "maasrand.ttl", "zuiderwaard": "zuiderwaard"}

    def import_(name):
        return run("import", EXAMPLES / sources[name], "--archive", name, "--data", data, status=None).returncode

    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(import_, sources)) == [1, 0, 0]
    assert archives(data) == {"maasrand": 9, "zuiderwaard": 20}


def test_a_server_shows_an_import_at_once_and_fails_no_request_meanwhile(maasrand, data, tmp_path):
    shutil.copytree(maasrand, data)
    count = "SELECT (COUNT(*) AS ?n) { ?s a mdto:Informatieobject }"
    done = threading.Event()

    def ask(server):
        seen = []
        while not done.wait(0.02):
            assert server.get("/doc/archief/maasrand.ttl").status_code == 200
            seen.append(server.select(count)[0]["n"])
        return seen

    with serving(data) as server, ThreadPoolExecutor(1) as threads:
        assert server.select(count) == [{"n": "7"}]
        asking = threads.submit(ask, server)
        try:
            run("import", EXAMPLES / "zuiderwaard", "--archive", "zuiderwaard", "--data", data)
            assert server.select(count) == [{"n": "21"}]
            run("backup", tmp_path / "backup", "--data", data)
            run("archives", "remove", "zuiderwaard", "--data", data)
            assert server.select(count) == [{"n": "7"}]
        finally:
            done.set()
        assert set(asking.result()) <= {"7", "21"}
        deadline = time.monotonic() + 30
        while len(generations(data)) > 1:  # The idle server lets go of what was removed.
            assert time.monotonic() < deadline
            time.sleep(0.1)
    assert archives(tmp_path / "backup") == {"maasrand": 9, "zuiderwaard": 20}


def test_a_reader_keeps_its_generation_and_removes_it_when_done(backend, data):
    write(backend, "oud")
    old = open_backend(Settings(data=data)).snapshot()
    for text in ("tussen", "nieuw"):
        write(backend, text, purge=True)
    assert (said(old), said(backend.snapshot()), len(generations(data))) == ({"oud"}, {"nieuw"}, 2)
    del old
    assert generations(data) == [backend.snapshot().version]


def test_a_failed_first_write_leaves_no_folder(tmp_path):
    with pytest.raises(KeyError), open_backend(Settings(data=tmp_path / "a" / "b")).transaction() as transaction:
        transaction.replace(A, [(S, MDTO.naam, '"x"')])
        raise KeyError
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("way", ["replace", "change", "written, then changed"])
def test_purged_text_is_in_no_file(backend, data, way):
    # Without repeats, so that compression leaves it as it is.
    secret, kept = "Qz7Xk2Vw9Jb4Hy6Mf1Ld8", (S, MDTO.omvang, '"blijft"')
    triple = (S, MDTO.naam, literal(secret))
    with backend.transaction() as transaction:
        transaction.replace(A, [triple, kept])
        transaction.replace(B, [kept], union=False)
        transaction.put_document("rapport", secret.encode())

    def holders():
        return {path.parent.name for path in data.rglob("*") if path.is_file() and secret.encode() in path.read_bytes()}

    assert holders() >= {"graphs", "documents"}
    with backend.transaction() as transaction:
        transaction.purge()
        transaction.put_document("rapport", None)
        if way == "written, then changed":
            transaction.change(A, [], [kept])
        if way == "replace":
            transaction.replace(A, [kept])
        else:
            transaction.change(A, [triple], [])
    del transaction
    assert holders() == set()
    assert [list(backend.snapshot().match(None, None, None, graph)) for graph in (None, A, B)] == [[kept]] * 3


def test_blank_nodes_stay_joined_in_a_bulk_load(backend):
    triples = {(f"<urn:stuk:{n}>", MDTO.naam, literal(f"{n} {'x' * 2000}")) for n in range(1_500)}
    triples |= {(S, MDTO.checksum, "_:b"), ("_:b", MDTO.naam, '"x"'), (S, MDTO.naam, '"a> _:b ."')}
    with backend.transaction() as transaction:
        transaction.replace(A, triples)
    assert [set(backend.snapshot().match(None, None, None, graph)) for graph in (None, A)] == [triples, triples]


def test_what_a_write_leaves_alone_is_not_copied(backend):
    write(backend, "oud")
    first = backend.snapshot()
    with backend.transaction() as transaction:
        transaction.put_document("ander", b"x")
    second = backend.snapshot()
    assert first.index_path("a").samefile(second.index_path("a"))
    assert [path.stat().st_nlink for path in second.path.glob("graphs/*.sst")].count(2) >= 9


def test_a_folder_of_a_newer_format_is_refused_and_left_alone(data):
    data.mkdir()
    (data / "current.json").write_text(json.dumps({"format": 3, "layout": "unknown"}))
    for command in (
        ["import", EXAMPLES / "maasrand.ttl", "--archive", "a"],
        ["query", "ASK {}"],
        ["serve", "--port=0"],
    ):
        assert "format 3, from a newer mdto-graph" in run(*command, "--data", data, status=2).stderr
    assert [path.name for path in data.iterdir()] == ["current.json"]


@pytest.mark.parametrize(
    ("pattern", "content"),
    [
        ("current.json", None),
        ("current.json", ""),
        ("current.json", '{"format": 1, "generation": "../elders"}'),
        ("generations/*/manifest.json", None),
        ("generations/*/manifest.json", '{"format": 1}'),
        ("generations/*/graphs/CURRENT", "x"),
    ],
)
def test_damage_is_named_and_a_writer_does_not_make_it_worse(backend, data, pattern, content):
    write(backend, "oud")
    backend.close()
    before, (path,) = generations(data), data.glob(pattern)
    if content is None:
        path.unlink()
    else:
        path.write_text(content)
    with pytest.raises(StoreError, match=r"is damaged: (?s:.*)Restore a backup"):
        write(open_backend(Settings(data=data)), "nieuw")
    assert generations(data) == before


def test_a_data_folder_of_format_1_still_opens_and_takes_an_import(data):
    shutil.unpack_archive(Path(__file__).parents[1] / "format-1" / "data-folder.zip", data)
    if sys.platform != "win32":
        killed_while_loading("compact", "--data", data)
    with closing(Catalog(Settings(data=data))) as catalog:
        view = catalog.prepare()
        assert view.iris.base == "https://archief.example"
        assert view.archive("maasrand").objects == 9
        assert view.snapshot.query(
            "ASK { ?stuk mdto:isOnderdeelVan+/mdto:waardering/rdfs:isDefinedBy/skos:notation ?c }"
        )
    done = run("import", EXAMPLES / "maasrand.ttl", "--archive", "maasrand", "--data", data)
    assert "0 added" in done.stdout + done.stderr
