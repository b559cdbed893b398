"""No query and no upload takes the server down. Every SERVICE names a listener that the test has started."""

import select
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPResponse

import psutil
import pytest

from mdto_graph.web.middleware import MOST_BODIES
from tests.support.files import EXAMPLES
from tests.support.server import ended, eventually, listening, serving

BEGRIP = "/doc/begrip/waarderingen/blijvend-te-bewaren.ttl"
_STALLED = b"POST %s HTTP/1.1\r\nHost: x\r\nContent-Type: %s\r\nContent-Length: 99\r\n\r\n--b"
STALLED_QUERY = _STALLED % (b"/sparql", b"application/sparql-query")
STALLED_FORM = _STALLED % (b"/api/v1/validate", b"multipart/form-data; boundary=b")


def product(factors):
    return " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(factors))


@pytest.fixture(scope="module")
def listener():
    with listening() as listener:
        yield listener


@pytest.fixture(scope="module")
def server(listener):
    listed = [part for path in ("/listed", "/silent", "/moved") for part in ("--federate", listener.url + path)]
    with serving(None, "--query-processes", 1, "--query-memory-mb", 200, "--max-result-mb", 1, *listed) as server:
        yield server


@pytest.fixture(scope="module")
def hasty():
    limits = ("--query-timeout", 0.5, "--validate-timeout", 0.001, "--max-upload-mb", 1, "--body-timeout", 2)
    with serving(None, *limits) as server:
        yield server


def problem(server, query, status, **options):
    response = server.post("/sparql", data={"query": query}, **options)
    assert response.status_code == status, response.text[:500]
    return response.json()["detail"]


def test_a_query_past_the_time_limit_is_stopped_and_leaves_no_process(hasty):
    before = set(psutil.Process(hasty.process.pid).children(recursive=True))
    detail = problem(hasty, "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }", 422)
    assert "time limit of 0.5 s (--query-timeout)" in detail
    assert set(psutil.Process(hasty.process.pid).children(recursive=True)) <= before


def test_an_upload_has_limits_too(hasty):
    slow = hasty.post("/api/v1/validate", data=(EXAMPLES / "maasrand.ttl").read_bytes())
    assert (slow.status_code, "--validate-timeout" in slow.json()["detail"]) == (422, True)
    large = b"#" * 1_000_001
    for body in ({"data": large}, {"data": iter([large])}, {"files": {"file": large}}):
        response = hasty.post("/api/v1/validate", **body)
        assert (response.status_code, "--max-upload-mb" in response.json()["detail"]) == (413, True)


def test_a_query_past_the_memory_limit_is_stopped(server):
    doubling = " ".join(f"BIND(CONCAT(?s{n}, ?s{n}) AS ?s{n + 1})" for n in range(14))
    query = f"SELECT ?v0 {{ {product(4)} BIND(STRUUID() AS ?s0) {doubling} }} ORDER BY ?s14"
    assert "memory limit of 200 MB (--query-memory-mb)" in problem(server, query, 422)


@pytest.mark.parametrize(
    ("form", "accept"),
    [
        ("SELECT *", "application/sparql-results+json"),
        ("SELECT *", "text/csv"),
        ("CONSTRUCT { [] <urn:p> ?v0 }", "text/turtle"),
        ("CONSTRUCT { [] <urn:p> ?v0 }", "application/rdf+xml"),
    ],
)
def test_a_result_past_the_size_limit_is_an_error_and_not_a_part(server, form, accept):
    assert "limit of 1 MB (--max-result-mb)" in problem(server, f"{form} {{ {product(5)} }}", 422, accept=accept)


def test_a_query_that_crashes_its_process_costs_only_that_query(server):
    assert "crashed" in problem(server, "ASK " + "{" * 100_000 + "}" * 100_000, 500)
    assert "ERROR: The query crashed" in server.log
    assert server.select("SELECT (1 AS ?n) {}") == [{"n": "1"}]


def test_a_full_pool_gives_503_while_begrippen_still_resolve(server, listener):
    with ThreadPoolExecutor(40) as threads:
        stuck = threads.submit(problem, server, f"ASK {{ SERVICE <{listener.url}/silent> {{}} }}", 500)
        eventually(lambda: "/silent" in listener.hits)
        callers = [threads.submit(server.get, "/sparql?query=ASK{}") for _ in range(35)]
        callers.append(threads.submit(server.post, "/api/v1/validate", data=b"<a/>"))
        assert server.get(BEGRIP).status_code == server.get("/api/v1/resolve?label=SHA256").status_code == 200
        assert {(caller.result().status_code, caller.result().headers["Retry-After"]) for caller in callers} == {
            (503, "5")
        }
        [runner] = [p for p in psutil.Process(server.process.pid).children(recursive=True) if "-P" in p.cmdline()]
        runner.kill()
        assert "crashed" in stuck.result()
        assert ended(runner)
    assert server.select("SELECT (1 AS ?n) {}") == [{"n": "1"}]


@contextmanager
def stalled_requests(server, count, start=STALLED_QUERY):
    with ExitStack() as stack:
        address = ("127.0.0.1", server.port)
        connections = [stack.enter_context(socket.create_connection(address, timeout=60)) for _ in range(count)]
        for connection in connections:
            connection.sendall(start)
        yield connections


def answered(connections):
    return select.select(connections, [], [], 0)[0]


def ask(server):
    return server.post("/sparql", data={"query": "ASK {}"}).status_code


def test_bodies_that_never_arrive_do_not_block_reading(server):
    with stalled_requests(server, 3 * MOST_BODIES) as connections:
        eventually(lambda: len(answered(connections)) == 2 * MOST_BODIES)  # refused, so the others hold every place
        assert ask(server) == 503
        assert server.get(BEGRIP).status_code == server.get("/sparql?query=ASK{}").status_code == 200
    eventually(lambda: ask(server) == 200)


@pytest.mark.parametrize("start", [STALLED_QUERY, STALLED_FORM], ids=["body", "form"])
def test_a_stalled_body_gets_408_and_gives_up_its_place(hasty, start):
    with stalled_requests(hasty, MOST_BODIES, start) as connections:
        for connection in connections:
            with closing(HTTPResponse(connection)) as response:
                response.begin()
                assert (response.status, response.headers["Connection"]) == (408, "close")
                assert b"--body-timeout" in response.read()
        assert hasty.post("/api/v1/validate", data=b"").status_code == 400  # with all of those still open


def test_service_reaches_the_listed_endpoints_only(server, hasty, listener):
    listener.hits.clear()
    query = "SELECT * { SERVICE <%s> { ?x ?y ?z } }"
    assert "SERVICE is off" in problem(hasty, query % f"{listener.url}/listed", 403)
    assert f"{listener.url}/listed" in problem(server, query % f"{listener.url}/other", 403)
    assert "line 1" in problem(server, query % f"{listener.url}/listed" + " }", 400)
    assert listener.hits == []
    assert server.select(query % f"{listener.url}/listed") == [{"x": "remote"}]
    assert f"SERVICE call failed ({listener.url}/moved)" in problem(server, query % f"{listener.url}/moved", 502)
    assert listener.hits == ["/listed", "/moved"]
