"""The Parquet files hold what the graphs hold, after any series of changes."""

import shutil
from contextlib import closing
from random import Random

import duckdb
import pytest

from mdto_graph.catalog import maintenance
from mdto_graph.catalog.imports import import_paths
from mdto_graph.settings import Settings
from mdto_graph.sparql.columnar.layout import FOLDER, parquet_sql
from mdto_graph.store.columns import parquet, writer
from mdto_graph.store.columns.reader import columns_of
from tests.support import random_sparql
from tests.support.command import run
from tests.support.engines import Engines
from tests.support.files import EXAMPLES, ROOT

GRAPH, A, P = "<urn:graph>", "<urn:a>", "<urn:p>"


@pytest.fixture
def engines(tmp_path):
    with closing(Engines(Settings(data=tmp_path / "data"))) as both:
        yield both


def assert_equal(engines):
    for text in ("SELECT * { ?s ?p ?o }", "SELECT * { GRAPH ?g { ?s ?p ?o } }"):
        assert engines.agreed(text).engine == "duckdb"


def parquet_files(engines):
    snapshot = engines.catalog.view().snapshot
    return [snapshot.derived_file(name) for name in snapshot.derived_names(FOLDER) if name.endswith(".parquet")]


def test_the_files_follow_additions_removals_and_replacements(engines, monkeypatch):
    monkeypatch.setattr(writer, "_MOST_SMALL_FILES", 2)
    monkeypatch.setattr(writer, "_MOST_TOMBSTONE_FILES", 1)
    random, data = Random(1), random_sparql.graphs(1)
    triples = sorted({triple for each in data.values() for triple in each})
    for _ in range(6):
        with engines.catalog.backend.transaction() as transaction:
            for graph in random.sample(list(data), 2):
                if random.random() < 0.25:
                    transaction.replace(graph, random.sample(triples, random.choice((0, 80))))
                else:
                    transaction.change(graph, random.sample(triples, 8), random.sample(triples, 60))
        assert_equal(engines)
    assert len(parquet_files(engines)) <= 3


def test_odd_terms_come_back_as_the_store_has_them(engines):
    long = '"' + "é\\n" * 600_000 + '"'
    odd = ['"\\u0000\\u001F\\t\\b\\"\\\\ \u2028"@nl', '"\\"^^<urn:x>"', '"a"^^<urn:t>', '"a"@ar--rtl', '" "', long]
    with engines.catalog.backend.transaction() as transaction:
        transaction.replace(GRAPH, [(A, P, value) for value in [*odd, f'<<( {A} {P} "a b" )>>']])
    assert_equal(engines)


def test_compact_takes_removed_values_off_the_disk(engines):
    with engines.catalog.backend.transaction() as transaction:
        transaction.replace(GRAPH, [(A, P, f'"{number}"') for number in range(20)] + [(A, P, '"geheim"')])
    with engines.catalog.backend.transaction() as transaction:
        transaction.change(GRAPH, [(A, P, '"geheim"')], [])
    assert_equal(engines)
    maintenance.compact(engines.catalog.settings)
    assert_equal(engines)
    stored = duckdb.connect().execute(f"SELECT object FROM {parquet_sql(parquet_files(engines))}").fetchall()
    assert ("7",) in stored and ("geheim",) not in stored


def test_two_terms_with_one_id_switch_duckdb_off(engines, monkeypatch):
    with engines.catalog.backend.transaction() as transaction:
        transaction.replace(GRAPH, [(A, P, '"one"')])
    assert not columns_of(engines.catalog.view().snapshot).contents.has_collision
    colliding = parquet._ROWS.replace("md5_number(o)", """xor(md5_number('"one"'), 1::UHUGEINT)""")
    monkeypatch.setattr(parquet, "_ROWS", colliding)
    with engines.catalog.backend.transaction() as transaction:
        transaction.change(GRAPH, [], [(A, P, '"two"')])
    table = engines.fast("SELECT DISTINCT ?o { ?s ?p ?o }")
    assert (table.engine, len(table.rows)) == ("oxigraph", 2)


def test_a_damaged_file_leaves_the_answer_to_oxigraph(engines):
    with engines.catalog.backend.transaction() as transaction:
        transaction.replace(GRAPH, [(A, P, '"value"')])
    [file] = engines.catalog.settings.data.rglob("*.parquet")
    file.write_bytes(file.read_bytes().replace(b"value", b"wrong"))
    table = engines.fast("SELECT ?o { ?s ?p ?o }")
    assert (table.engine, table.rows) == ("oxigraph", [('"value"',)])


def test_a_folder_of_the_first_release_answers_at_once_and_gains_the_files_by_compact(tmp_path):
    shutil.unpack_archive(ROOT / "tests/store/format-1/data-folder.zip", tmp_path)
    settings = Settings(data=next(tmp_path.rglob("current.json")).parent)
    with closing(Engines(settings)) as engines:
        before = engines.fast("SELECT * { ?s mdto:naam ?naam }")
        assert before.engine == "oxigraph" and before.rows
        maintenance.compact(settings)
        assert_equal(engines)


def test_the_files_follow_a_withdrawal_a_rebase_and_a_restore(engines, tmp_path):
    data = ("--data", engines.catalog.settings.data)
    import_paths(engines.catalog, [EXAMPLES / "maasrand.ttl"], "maasrand")
    naam = "SELECT object FROM {} WHERE contains(object, 'projectplan-veerdijk.docx')"
    [[bestand]] = engines.agreed("SELECT ?b { ?b a mdto:Bestand ; mdto:naam 'projectplan-veerdijk.docx' }").rows
    run("archives", "withdraw", "maasrand", bestand[1:-1], "--yes", *data)
    assert_equal(engines)
    maintenance.compact(engines.catalog.settings)
    assert duckdb.connect().execute(naam.format(parquet_sql(parquet_files(engines)))).fetchall() == []
    maintenance.backup(engines.catalog.settings, tmp_path / "backup.zip")
    maintenance.rebase(engines.catalog.settings, "https://elders.example")
    assert_equal(engines)
    maintenance.restore(engines.catalog.settings, tmp_path / "backup.zip", overwrite=True)
    assert_equal(engines)
