import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from mdto_graph.errors import StoreError
from mdto_graph.model.schema import Schema, schema
from mdto_graph.model.terms import MDTO, XSD, literal
from mdto_graph.store.index import rows
from mdto_graph.store.index.reader import ArchiveIndex, Filters
from mdto_graph.store.index.tables import is_current, read_only_uri
from mdto_graph.store.index.upgrade import upgrade_index
from mdto_graph.store.index.writer import build_index, compact_index, writing_index
from tests.support.deliveries import Archives, begrip, bestand, index_contents, informatieobject, named, reference

STAYING = (informatieobject("S", naam="Serie bezwaren"), informatieobject("K", isOnderdeelVan=reference("S")))
GOING = (
    informatieobject(
        "D",
        naam="Bezwaren van Zwijgstra",
        archiefvormer=named("Stichting Stilhof"),
        classificatie=begrip("Geheimzaak", "Eigen"),
        event={
            "eventType": begrip("Accordering", "EventTypeLijst"),
            "eventVerantwoordelijkeActor": reference("K-7", "Kluisbeheer"),
            "eventResultaat": "Ongegrond verklaard",
        },
        isOnderdeelVan=reference("S"),
    ),
    bestand("F", "D", naam="zwijgstra.txt"),
)


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    archives = Archives(tmp_path_factory.mktemp("writer"))
    archives.xml(*STAYING)
    archives.before = archives.graph()
    archives.xml(*GOING)
    yield archives
    archives.catalog.close()


def built(path, graph, archives):
    build_index(path, graph, archives.view.iris)
    return path


def test_removed_objects_leave_an_index_as_if_they_never_came_and_compacting_leaves_no_trace(archives, tmp_path):
    path = built(tmp_path / "index", archives.graph(), archives)
    dossier = archives.iri("Bezwaren van Zwijgstra")
    with writing_index(path) as writer:
        writer.remove([dossier, *archives.index().descendants(dossier)])

    index, expected = ArchiveIndex(path), ArchiveIndex(built(tmp_path / "expected", archives.before, archives))
    assert index_contents(index) == index_contents(expected)
    assert index.usage(actors=True) == expected.usage(actors=True)
    assert index.rows("SELECT * FROM vocabulary") == expected.rows("SELECT * FROM vocabulary")
    assert [index.search(word).total for word in ("zwijgstra", "bezwaar")] == [0, 1]
    index.close()
    compact_index(path)
    assert [word for word in (b"wijgstra", b"tilhof", b"eheimzaak") if word in path.read_bytes()] == []
    assert ArchiveIndex(path).search("bezwaar").total == 1


def as_released(path, archives, monkeypatch):
    """An index as release 0.1 wrote it: no actors, no vocabulary, fewer attributes, and a line for each value."""
    actors, begrip_paths, searched_paths = rows.actor_attributes(), rows.begrip_paths(), rows.searched_paths()
    with monkeypatch.context() as patch:
        patch.setattr(rows, "begrip_paths", lambda: [path for path in begrip_paths if path[-1] not in actors])
        patch.setattr(rows, "searched_paths", lambda: [path for path in searched_paths if MDTO.event not in path])
        patch.setattr("mdto_graph.store.index.writer.BETWEEN_VALUES", "\n")
        built(path, archives.graph(), archives)
    with closing(sqlite3.connect(path)) as older:
        older.executescript("DROP TABLE vocabulary; PRAGMA user_version = 0")
    return path


def test_an_older_index_answers_as_a_new_one_and_is_never_changed(archives, tmp_path, monkeypatch):
    path = as_released(tmp_path / "index", archives, monkeypatch)
    content, new = path.read_bytes(), archives.index()
    index = ArchiveIndex(path, lambda connection: upgrade_index(connection, archives.view.snapshot, "proef"))

    def answers(one):
        asked = [(text, None) for text in ("bezwaar", "ongegronde", "kluisbeheer", '"d geheimzaak"')]
        asked.append(("", Filters(archiefvormer="stichting stilhof")))
        return [[hit.summary.naam for hit in one.search(*question).hits] for question in asked]

    assert answers(index) == answers(new)
    assert list(map(len, answers(new))) == [2, 1, 1, 0, 1]
    assert (index.usage(actors=True), is_current(path)) == (new.usage(actors=True), False)
    with pytest.raises(StoreError, match="check --repair"), writing_index(path):
        pass
    assert path.read_bytes() == content


def test_an_attribute_that_is_added_to_the_model_is_searched(archives, tmp_path, monkeypatch):
    added = replace(
        schema().attributes[MDTO.trefwoord], term=MDTO.ondertitel, name="ondertitel", datatypes=(XSD.string,)
    )
    owner = schema().classes[MDTO.Informatieobject]
    extended = Schema(schema().classes | {owner.term: replace(owner, attributes=(*owner.attributes, added))})
    monkeypatch.setattr(rows, "schema", lambda: extended)
    monkeypatch.setattr(rows, "searched_paths", rows.searched_paths.__wrapped__)
    graph = archives.graph()
    graph.add(archives.iri("K"), MDTO.ondertitel, literal("Zeppelins boven de polder"))

    [hit] = ArchiveIndex(built(tmp_path / "index", graph, archives)).search("zeppelin").hits
    assert hit.summary.naam == "K"


def test_sqlite_accepts_the_address_of_a_windows_share(tmp_path):
    """On POSIX //tmp/x is /tmp/x, so the first folder can stand in for the server."""
    sqlite3.connect(tmp_path / "index").execute("CREATE TABLE t (a)").connection.close()
    as_share = Path(tmp_path / "index").as_uri().replace("file:///", "file://")
    assert read_only_uri("file://server/share/a.sqlite").startswith("file:////server/share/a.sqlite?")
    with closing(sqlite3.connect(read_only_uri(as_share), uri=True)) as connection:
        assert connection.execute("SELECT count(*) FROM t").fetchall() == [(0,)]
