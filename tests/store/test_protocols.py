"""The contract of `store/interface.py`, on the embedded store, `oxigraph serve` and Virtuoso."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from mdto_graph.errors import StoreError, UsageError
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, XSD, literal
from mdto_graph.store import ntriples
from mdto_graph.store.backends import open_backend
from mdto_graph.store.protocols import StoreIdentity

A, B, APART = (f"<https://example.org/graph/{name}>" for name in ("a", "b", "apart"))
S = "<https://example.org/dossier>"


def named(text, subject=S):
    return subject, MDTO.naam, literal(text)


ONE, TWO, THREE = named("een"), named("twee"), named("drie")


def content(snapshot, graph=None):
    return sorted(snapshot.match(None, None, None, graph))


def column(snapshot, query, *dataset):
    return sorted(row[0].value for row in snapshot.query(query, *dataset))


@pytest.fixture
def filled(backend):
    with backend.transaction() as transaction:
        transaction.replace(A, [ONE, TWO])
        transaction.replace(B, [TWO])
        transaction.replace(APART, [TWO, THREE], union=False)
        transaction.put_document("notes/geheim.txt", b"geheim")
    return backend


def test_a_new_store_starts_empty_and_exists_after_its_first_transaction(backend):
    assert not backend.exists()
    with pytest.raises(StoreError, match="no data yet"):
        backend.snapshot()
    with backend.transaction() as transaction:
        before = transaction.before
        assert (content(before), before.documents(""), before.document("x"), before.graphs) == ([], [], None, {})
        assert not before.query("ASK { ?s ?p ?o }")
    assert backend.exists()
    assert (backend.snapshot().iris, backend.snapshot().closed) == (Iris(), False)


def test_the_default_graph_is_the_set_union_of_the_graphs_that_take_part(filled):
    snapshot = filled.snapshot()
    assert content(snapshot) == [ONE, TWO]
    assert column(snapshot, "SELECT ?n { ?s mdto:naam ?n }") == ["een", "twee"]
    assert snapshot.graphs == {A: True, B: True, APART: False}


def test_a_triple_leaves_the_default_graph_with_the_last_archive_that_states_it(filled):
    with filled.transaction() as transaction:
        transaction.change(A, [TWO], [])
    assert content(filled.snapshot()) == [ONE, TWO]
    with filled.transaction() as transaction:
        transaction.replace(B, [])
    assert content(filled.snapshot()) == [ONE]
    assert column(filled.snapshot(), "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }") == [A[1:-1], APART[1:-1]]


def test_any_series_of_changes_gives_what_sets_would(backend):
    chance = random.Random(7)
    triples = [ONE, TWO, THREE, ("_:b", MDTO.omvang, literal("7", XSD.integer)), (S, MDTO.checksum, "_:b")]
    expected = {A: set(), B: set(), APART: set()}
    for _ in range(9):
        with backend.transaction() as transaction:
            if chance.random() < 0.3:
                transaction.purge()
            for graph in chance.choices(list(expected), k=4):
                removed, added = (set(chance.sample(triples, chance.choice(k))) for k in ((0, 2, 5), (0, 0, 1, 3)))
                if chance.random() < 0.3:
                    transaction.replace(graph, iter(added), union=graph != APART)
                    expected[graph] = added
                else:
                    transaction.change(graph, iter(removed), iter(added), union=graph != APART)
                    expected[graph] = expected[graph] - removed | added
        snapshot = backend.snapshot()
        assert {graph: set(content(snapshot, graph)) for graph in expected} == expected
        assert content(snapshot) == sorted(expected[A] | expected[B])
        assert snapshot.graphs == {graph: graph != APART for graph in expected if expected[graph]}


def test_nobody_sees_a_transaction_before_it_ends(filled, store_settings):
    with filled.transaction() as transaction:
        transaction.replace(A, [named("nieuw")])
        transaction.put_document("nieuw", b"x")
        for snapshot in (transaction.before, open_backend(store_settings).snapshot()):
            assert content(snapshot) == [ONE, TWO]
            assert column(snapshot, "SELECT DISTINCT ?o { GRAPH ?g { ?s ?p ?o } }") == ["drie", "een", "twee"]
            assert snapshot.documents("") == ["notes/geheim.txt"]
    assert content(filled.snapshot()) == [named("nieuw"), TWO]


def test_a_failed_transaction_changes_nothing(filled, store_settings):
    version = filled.snapshot().version
    with pytest.raises(ZeroDivisionError), filled.transaction() as transaction:
        transaction.replace(A, [THREE])
        transaction.put_document("notes/geheim.txt", None)
        raise ZeroDivisionError
    snapshot = open_backend(store_settings).snapshot()
    assert (snapshot.version, content(snapshot), snapshot.document("notes/geheim.txt")) == (
        version,
        [ONE, TWO],
        b"geheim",
    )


def test_a_snapshot_stays_the_same_object_until_another_writer_changes_something(filled, store_settings):
    first, other = filled.snapshot(), open_backend(store_settings)
    with other.transaction() as transaction:
        transaction.change(A, [], [])
        transaction.put_document("notes/geheim.txt", b"geheim")
    assert other.snapshot().version == first.version
    assert filled.snapshot() is first
    with other.transaction() as transaction:
        transaction.change(A, [], [THREE])
    time.sleep(0.3)
    assert filled.snapshot().version == other.snapshot().version != first.version
    assert first.document("notes/geheim.txt") == b"geheim"


def test_writers_at_once_take_turns(store_settings):
    def count(_):
        with open_backend(store_settings).transaction() as transaction:
            so_far = int(transaction.before.document("count") or 0)
            time.sleep(0.05)
            transaction.put_document("count", str(so_far + 1).encode())

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(count, range(4)))
    assert open_backend(store_settings).snapshot().document("count") == b"4"


VALUES = [
    *map(literal, ["", " é😀 ", 'a "b" \\ \n\r\t', "\\u0022 } DROP ALL #", "x> _:b .", "a\u2028b\x85", "lang " * 5000]),
    literal("dossier", language="nl-nl"),
    *(literal(text, XSD.duration) for text in ("P1Y2M3D", "P5Y", "P30D", "vijf jaar")),
    *(literal(text, XSD.integer) for text in ("7", "-1", "9007199254740993", "12 kB", "1" * 30)),
    *(literal(text, XSD.date) for text in ("2020-03-04", "0800-12-25", "2020-03-04+01:00", "2021-02-30", "4-3-2020")),
    *(
        literal(f"2020-03-04T10:00:{end}", XSD.dateTime)
        for end in ("00", "01Z", "02+01:00", "03.123456789Z", "04.125Z")
    ),
    literal("2020", XSD.gYear),
    literal("2020-03", XSD.gYearMonth),
    literal("true", XSD.boolean),
    literal("false", XSD.boolean),
    literal("1.5", XSD.decimal),
    literal("12345678901", XSD.decimal),
    literal("0.123456789", XSD.double),
    literal("nl", XSD.language),
    literal("https://example.org/a b", XSD.anyURI),
    literal("x", "<https://example.org/datatype>"),
    "<https://example.org/één?a=b&c#d>",
    "_:label",
]


def test_every_value_comes_back_is_found_and_can_be_removed(backend):
    triples = {(S, f"<https://example.org/p{number}>", value) for number, value in enumerate(VALUES)}
    with backend.transaction() as transaction:
        transaction.replace(A, [*triples, ONE])
    snapshot, everything = backend.snapshot(), {*triples, ONE}
    assert set(snapshot.about([S])) == everything
    assert {tuple(map(str, row)) for row in snapshot.query("SELECT ?s ?p ?o { ?s ?p ?o }")} == everything
    assert {tuple(map(str, triple)) for triple in snapshot.query("CONSTRUCT WHERE { ?s ?p ?o }")} == everything
    assert [triple for triple in triples if list(snapshot.match(None, *triple[1:])) != [triple]] == []
    with backend.transaction() as transaction:
        transaction.change(A, triples, [])
    assert content(backend.snapshot()) == content(backend.snapshot(), A) == [ONE]


def test_patterns_find_what_fits_and_nothing_for_what_cannot_occur(filled):
    snapshot = filled.snapshot()
    assert list(snapshot.match(*ONE)) == list(snapshot.match(None, None, ONE[2], A)) == [ONE]
    assert sorted(snapshot.about([S, "<https://example.org/other>"], APART)) == [THREE, TWO]
    assert list(snapshot.match(*THREE)) == content(snapshot, "<https://example.org/unknown>") == []
    for odd in ('"text"', "<no iri>", "<https://example.org/> ?p ?o } } #>"):
        assert [*snapshot.about([odd]), *snapshot.match(odd, None, None), *snapshot.match(None, odd, None)] == []


def test_more_triples_than_a_store_gives_at_once_all_come_back(backend):
    triples = sorted(named(f"stuk {n}", f"<https://example.org/stuk/{n // 10}>") for n in range(3_000))
    with backend.transaction() as transaction:
        transaction.replace(A, iter(triples))
    snapshot, dumped = backend.snapshot(), []
    assert content(snapshot) == triples
    assert sorted(snapshot.about({subject for subject, _, _ in triples}, A)) == triples
    snapshot.dump(A, dumped.append)
    assert sorted(triple for lines in dumped for triple in ntriples.triples(ntriples.quads(lines))) == triples


def test_documents_hold_any_bytes_under_any_name(backend):
    documents = {"a/leeg": b"", "a/../Één": bytes(range(256)), "b/groot": random.Random(1).randbytes(400_000), "c": b""}
    with backend.transaction() as transaction:
        for name, data in documents.items():
            transaction.put_document(name, data)
    with backend.transaction() as transaction:
        transaction.put_document("c", None)
    snapshot = backend.snapshot()
    assert {name: snapshot.document(name) for name in documents} == {**documents, "c": None}
    assert snapshot.documents("a/") == ["a/../Één", "a/leeg"]


def test_an_index_changes_with_its_transaction(backend):
    with backend.transaction() as transaction:
        transaction.index_path("een").write_text("1")
        transaction.index_path("twee").write_text("2")
    first = backend.snapshot()
    old = first.index_path("een")
    with backend.transaction() as transaction:
        assert transaction.index_path("een").read_text() == "1"
        transaction.index_path("een").write_text("nieuw")
        assert transaction.index_path("een").read_text() == "nieuw"
    assert [backend.snapshot().index_path(name).read_text() for name in ("een", "twee")] == ["nieuw", "2"]
    assert old.read_text() == "1"
    with backend.transaction() as transaction:
        assert not transaction.index_path("twee", fresh=True).exists()
    assert list(backend.snapshot().indexed) == ["een"]
    assert not backend.snapshot().index_path("twee").exists()


def test_a_query_chooses_its_graphs_with_from_and_the_request_overrides_that(filled):
    snapshot = filled.snapshot()
    assert column(snapshot, f"SELECT ?o FROM {APART} {{ ?s ?p ?o }}") == ["drie", "twee"]
    assert column(snapshot, "PREFIX g: <https://example.org/graph/> select ?o from # x\n g:b{?s ?p ?o}") == ["twee"]
    assert column(snapshot, "BASE <https://example.org/> SELECT ?g FROM NAMED<graph/b>{GRAPH ?g {?s ?p ?o}}") == [
        B[1:-1]
    ]
    assert column(snapshot, f"SELECT ?o FROM NAMED {B} {{ ?s ?p ?o }}") == []
    assert column(snapshot, f"SELECT ?o FROM {APART} {{ ?s ?p ?o }}", [B[1:-1]]) == ["twee"]
    assert column(snapshot, "SELECT ?o { GRAPH ?g { ?s ?p ?o } }", [A[1:-1]]) == []
    assert column(snapshot, "SELECT ?o { GRAPH ?g { ?s ?p ?o } }", [], [B[1:-1]]) == ["twee"]
    assert column(snapshot, 'SELECT ?from { BIND("FROM <urn:x>" AS ?from) } # FROM') == ["FROM <urn:x>"]


@pytest.mark.parametrize("graph", ["<urn:mdto-graph:documents>", "<urn:mdto-graph:state>"])
def test_queries_never_see_the_bookkeeping(filled, graph):
    snapshot = filled.snapshot()
    assert column(snapshot, f"SELECT ?o FROM {graph} {{ ?s ?p ?o }}") == []
    assert column(snapshot, f"SELECT ?o FROM NAMED {graph} {{ GRAPH ?g {{ ?s ?p ?o }} }}") == []
    assert column(snapshot, f"SELECT ?o {{ GRAPH {graph} {{ ?s ?p ?o }} }}") == []
    assert column(snapshot, "SELECT ?o { ?s ?p ?o }", [graph[1:-1]]) == []


def test_all_four_query_forms_answer_and_an_update_is_a_syntax_error(filled):
    snapshot = filled.snapshot()
    assert snapshot.query('ASK { ?s mdto:naam "een" }')
    assert not snapshot.query('ASK { ?s mdto:naam "drie" }')
    assert {ONE, TWO} <= {tuple(map(str, triple)) for triple in snapshot.query(f"DESCRIBE {S}")}
    assert list(snapshot.query("PREFIX mdto: <urn:other:> CONSTRUCT WHERE { ?s mdto:naam ?o }")) == []
    assert [row["x"] for row in snapshot.query('SELECT ?s ?x { ?s ?p "een" OPTIONAL { ?s mdto:taal ?x } }')] == [None]
    for text in ("SELECT {", f"DROP GRAPH {A}", "SELECT * { ?s unknown:p ?o }"):
        with pytest.raises(SyntaxError, match="1:"):
            snapshot.query(text)


def test_base_url_and_closed_are_kept_from_first_use(store_settings):
    with open_backend(replace(store_settings, base_url="https://example.org/mdto/", closed=True)).transaction():
        pass
    snapshot = open_backend(store_settings).snapshot()
    assert (snapshot.iris.base, snapshot.closed) == ("https://example.org/mdto", True)
    other = open_backend(replace(store_settings, base_url="https://example.com"))
    with pytest.raises(UsageError, match=r"base URL https://example\.org/mdto, not https://example\.com.*rebase"):
        other.snapshot()
    with pytest.raises(UsageError, match="base URL"), other.transaction():
        pass


def test_an_open_store_does_not_pass_for_a_closed_one(filled, store_settings):
    with pytest.raises(UsageError, match="not created as closed"):
        open_backend(replace(store_settings, closed=True)).snapshot()


def test_starting_anew_keeps_nothing(filled):
    identity = StoreIdentity(Iris("https://example.com"), closed=True)
    with filled.transaction(identity) as transaction:
        assert content(transaction.before) == [ONE, TWO]
        transaction.change(B, [], [THREE])
    snapshot = filled.snapshot()
    assert (snapshot.iris, snapshot.closed) == identity
    assert (content(snapshot), content(snapshot, B), snapshot.graphs) == ([THREE], [THREE], {B: True})
    assert snapshot.documents("") == []
