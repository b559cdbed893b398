"""What only an external store has: a network, credentials, and writers on other machines."""

import http.client
import shutil
import socket
import subprocess
import sys
import threading
import time
from base64 import b64encode
from contextlib import closing, contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest

from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.errors import LimitError, StoreError, UsageError
from mdto_graph.model.terms import MDTO, literal
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend
from tests.support import stores
from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import free_port, serving

A, S = "<urn:graph:a>", "<urn:dossier>"
AT_REST = {"urn:graph:a", *(f"urn:mdto-graph:{name}" for name in ("union", "state", "documents"))}
both = pytest.mark.parametrize("kind", ["oxigraph", "virtuoso"])

DYING_WRITER = """
import os, sys
from pathlib import Path
from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend

data, url, user, password = sys.argv[1:]
settings = Settings(data=Path(data), store_url=url, store_user=user, store_password=password)
with open_backend(settings).transaction() as transaction:
    transaction.replace("<urn:graph:a>", [("<urn:dossier>", "<urn:naam>", '"half"')])
    os._exit(9)
"""


def write(settings, text):
    with open_backend(settings).transaction() as transaction:
        transaction.replace(A, [(S, MDTO.naam, literal(text))])
        transaction.put_document("naam", text.encode())


def said(settings):
    snapshot = open_backend(settings).snapshot()
    values = [value[1:-1] for graph in (None, A) for _, _, value in snapshot.match(S, None, None, graph)]
    return [*values, snapshot.document("naam").decode()]


@contextmanager
def proxy(store, intervene):
    """A gateway before a real store. `intervene(headers, form)` may change the form, and may give a status to send."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            form = {} if "turtle" in self.headers["Content-Type"] else parse_qs(body.decode())
            status, content = intervene(self.headers, form), b""
            if status is None or "forward" in form:
                with closing(http.client.HTTPConnection(urlsplit(store.url).netloc)) as connection:
                    headers = {name: self.headers[name] for name in ("Accept", "Content-Type")}
                    connection.request("POST", self.path, urlencode(form, doseq=True) if form else body, headers)
                    response = connection.getresponse()
                    status, content = status or response.status, response.read()
            self.send_response(status)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        url = f"http://127.0.0.1:{server.server_port}"
        try:
            yield {"store_url": f"{url}/query", "store_update_url": f"{url}/update", "store_graph_url": f"{url}/store"}
        finally:
            server.shutdown()


def is_swap(form):
    return " TO <urn:mdto-graph:union>" in form.get("update", [""])[0]


@both
def test_a_server_with_an_empty_disk_serves_what_another_machine_imported(empty_store, tmp_path, kind):
    store, port = empty_store(kind), free_port()
    importer = ["--data", tmp_path / "importer", *store.arguments()]
    run("import", EXAMPLES / "zuiderwaard", "--archive", "zw", "--base-url", f"http://127.0.0.1:{port}", *importer)
    with serving(tmp_path / "server", *store.arguments(), port=port) as server:
        begrip = server.get("/api/v1/resolve", params={"label": "Blijvend te bewaren"}).json()["uri"]
        rows = server.select(f"SELECT ?o ?naam {{ ?o mdto:naam ?naam ; mdto:waardering/rdfs:isDefinedBy <{begrip}> }}")
        iri, naam = rows[0]["o"], rows[0]["naam"]
        for accept in ("text/turtle", "text/html", "application/xml"):
            assert naam in server.get(iri.removeprefix(server.url), accept=accept).text
        assert iri in server.get("/api/v1/search", params={"q": naam}).text
        assert "Blijvend te bewaren" in server.get(begrip.removeprefix(server.url), accept="text/turtle").text
        assert server.get("/sparql", params={"query": "SELECT {"}).status_code == 400

        run("archives", "remove", "zw", *importer)
        time.sleep(0.3)
        assert server.get(iri.removeprefix(server.url), accept="text/turtle").status_code == 410
        assert server.select("SELECT * { ?o a mdto:Informatieobject }") == []
    assert list(tmp_path.rglob("*.sqlite")) == []


@both
def test_an_archive_lives_on_without_its_cache_and_goes_without_a_trace(empty_store, tmp_path, kind):
    store = empty_store(kind)
    with closing(Catalog(store.settings(tmp_path / "first"))) as catalog:
        import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "maasrand")
    shutil.rmtree(tmp_path / "first")
    changed = tmp_path / "changed.ttl"
    changed.write_text((EXAMPLES / "maasrand.ttl").read_text().replace('naam "Versterking van', 'naam "Herzien: ', 1))
    named = 'SELECT ?o { GRAPH ?g { ?s mdto:naam ?o } FILTER(STRSTARTS(?o, "Herzien")) }'
    with closing(Catalog(store.settings(tmp_path / "second"))) as catalog:
        record = import_paths(catalog, [changed], "maasrand").record
        assert (record.added, record.updated, record.unchanged) == (0, 1, 8)
        assert len(list(catalog.view().snapshot.query(named))) == 1
        remove_archive(catalog, "maasrand")
        kept = len(set(catalog.view().snapshot.manifest.documents.values())) + 1
    assert store.select('SELECT * { GRAPH ?g { ?s ?p ?o } FILTER(CONTAINS(STR(?s), "maasrand")) }') == []
    assert len(store.select("SELECT DISTINCT ?s { GRAPH <urn:mdto-graph:documents> { ?s ?p ?o } }")) == kept


def test_an_unreachable_store_gives_503_until_it_is_back(tmp_path):
    port, paths = free_port(), ["/doc/begrip/waarderingen/blijvend-te-bewaren.ttl", "/sparql?query=ASK{}", "/health"]
    with stores.oxigraph(tmp_path, port) as store, serving(tmp_path / "server", *store.arguments()) as server:
        assert [server.get(path).status_code for path in paths] == [200] * 3
        store.process.kill()
        time.sleep(0.3)
        assert [server.get(path).status_code for path in paths] == [503] * 3
        assert "cannot be reached" in run("archives", "list", *store.arguments(), status=2).stderr
        with stores.oxigraph(tmp_path, port):
            assert [server.get(path).status_code for path in paths] == [200] * 3


@both
def test_the_next_writer_clears_away_what_a_killed_one_left(empty_store, tmp_path, kind):
    store = empty_store(kind)
    settings = store.settings(tmp_path)
    write(settings, "oud")
    subprocess.run([sys.executable, "-c", DYING_WRITER, tmp_path, store.url, store.user or "", store.password or ""])
    assert len(store.graphs() - AT_REST) == 1
    assert said(settings) == ["oud"] * 3
    write(replace(settings, store_timeout=2), "nieuw")
    assert (said(settings), store.graphs()) == (["nieuw"] * 3, AT_REST)


@both
def test_a_slow_writer_keeps_its_turn(empty_store, tmp_path, kind):
    settings = empty_store(kind).settings(tmp_path, store_timeout=2)
    with open_backend(settings).transaction() as transaction:
        transaction.put_document("naam", b"traag")
        waiting = threading.Thread(target=write, args=(settings, "daarna"))
        waiting.start()
        waiting.join(3)
        assert waiting.is_alive()
    waiting.join()
    assert said(settings) == ["daarna"] * 3


def test_a_writer_that_has_lost_its_turn_changes_nothing(empty_store, tmp_path):
    store = empty_store("oxigraph")
    settings = store.settings(tmp_path)
    write(settings, "oud")
    with pytest.raises(StoreError, match="another has taken over"), open_backend(settings).transaction() as transaction:
        transaction.replace(A, [])
        store.update("DELETE WHERE { GRAPH <urn:mdto-graph:state> { ?s <urn:mdto-graph:writer> ?o } }")
    assert said(settings) == ["oud"] * 3


@pytest.mark.parametrize("operations", [1, 3, 4])
def test_the_next_writer_completes_a_swap_that_stopped_halfway(empty_store, tmp_path, operations):
    def stop_halfway(_, form):
        if is_swap(form):
            form.update(update=[" ;\n".join(form["update"][0].split(" ;\n")[:operations])], forward=[])
            return 504
        return None

    store = empty_store("oxigraph")
    settings = store.settings(tmp_path)
    write(settings, "oud")
    with proxy(store, stop_halfway) as urls, pytest.raises(StoreError, match="The next write completes this one"):
        write(replace(settings, **urls, store_retries=0), "nieuw")
    with open_backend(settings).transaction():
        pass
    assert (said(settings), store.graphs()) == (["nieuw"] * 3, AT_REST)


def test_a_swap_that_the_store_rejects_changes_nothing(empty_store, tmp_path):
    store = empty_store("oxigraph")
    settings = store.settings(tmp_path)
    write(settings, "oud")
    with (
        proxy(store, lambda _, form: 500 if is_swap(form) else None) as urls,
        pytest.raises(StoreError, match=r"answered 500.*Nothing was changed"),
    ):
        write(replace(settings, **urls), "nieuw")
    assert (said(settings), store.graphs()) == (["oud"] * 3, AT_REST)


def test_requests_are_repeated_also_when_the_store_did_carry_them_out(empty_store, tmp_path):
    seen = set()

    def lose_first_answers(_, form):
        if (key := (is_swap(form), "query" in form, bool(form))) in seen:
            return None
        seen.add(key)
        if form:
            form["forward"] = []
        return 503

    store = empty_store("oxigraph")
    with proxy(store, lose_first_answers) as urls:
        with pytest.raises(StoreError, match="answered 503"):
            write(Settings(data=tmp_path, **urls, store_retries=0), "nieuw")
        seen.clear()
        write(Settings(data=tmp_path, **urls, store_retries=1), "nieuw")
    assert (len(seen), said(store.settings(tmp_path)), store.graphs()) == (4, ["nieuw"] * 3, AT_REST)


def test_basic_credentials_are_sent_when_asked_for_and_an_unknown_store_needs_its_endpoints(empty_store, tmp_path):
    expected = f"Basic {b64encode('beheer:géheim€'.encode()).decode()}"
    with proxy(
        empty_store("oxigraph"), lambda headers, _: None if headers["Authorization"] == expected else 401
    ) as urls:
        settings = Settings(data=tmp_path, **urls, store_user="beheer", store_password="géheim€")
        write(settings, "binnen")
        assert said(settings) == ["binnen"] * 3
        with pytest.raises(StoreError, match="check --store-user and --store-password"):
            said(replace(settings, store_password="fout"))
        with pytest.raises(UsageError, match="give --store-update-url and --store-graph-url"):
            write(replace(settings, store_update_url=None), "x")


@pytest.mark.parametrize("credentials", [{"store_user": None}, {"store_password": "fout"}])
def test_virtuoso_without_the_right_credentials_can_be_read_but_not_written(empty_store, tmp_path, credentials):
    settings = empty_store("virtuoso").settings(tmp_path)
    write(settings, "oud")
    with pytest.raises(StoreError, match="check --store-user and --store-password"):
        write(replace(settings, **credentials), "nieuw")
    assert said(replace(settings, **credentials)) == ["oud"] * 3


def test_a_store_that_stays_silent_runs_into_the_timeout():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings = Settings(store_url=f"http://127.0.0.1:{silent.getsockname()[1]}/query", store_timeout=0.2)
        with pytest.raises(StoreError, match=r"within 0\.2 s \(--store-timeout\)"):
            open_backend(settings).exists()


def test_an_address_that_is_no_query_endpoint_is_named(oxigraph_server):
    with proxy(oxigraph_server, lambda *_: 200) as urls, pytest.raises(StoreError, match="Is that its query endpoint"):
        open_backend(Settings(**urls)).exists()
    for url in ("127.0.0.1:7878", "ftp://127.0.0.1/query", "http://127.0.0.1:poort/", "http://ik:geheim@127.0.0.1/"):
        with pytest.raises(UsageError, match="--store-url") as refusal:
            open_backend(Settings(store_url=url))
        assert "geheim" not in str(refusal.value)


def test_virtuoso_gives_no_cut_off_answer_and_runs_no_sql(empty_store, tmp_path):
    backend = open_backend(empty_store("virtuoso").settings(tmp_path))
    with backend.transaction() as transaction:
        transaction.replace(A, [(f"<urn:stuk:{number}>", MDTO.naam, '"x"') for number in range(3_000)])
    snapshot = backend.snapshot()
    for query in ("SELECT * { ?s ?p ?o }", "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o }"):
        with pytest.raises(LimitError, match="own limit on rows"):
            snapshot.query(query)
        assert len(list(snapshot.query(f"{query} LIMIT 2000"))) == 2_000
    with pytest.raises(UsageError, match="SQL procedures"):
        snapshot.query("SELECT * { ?s ?p ?o FILTER(false && <bif:length>(?o)) }")
    with pytest.raises(UsageError, match="cannot run this query"):
        snapshot.query("SELECT * { ?s mdto:isOnderdeelVan+ ?o }")


def test_from_cannot_be_hidden_from_the_check(empty_store, tmp_path):
    settings = empty_store("oxigraph").settings(tmp_path)
    write(settings, "oud")
    with pytest.raises(UsageError, match="white space"):
        open_backend(settings).snapshot().query("PREFIX m: <urn:mdto-graph:> SELECT * FROMm:state { ?s ?p ?o }")
