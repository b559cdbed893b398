"""What holds for every request."""

import re
import socket

import pytest
import rdflib
from rdflib.namespace import DCAT, DCTERMS, RDF, VOID

from mdto_graph.web.middleware import MOST_DOWNLOADS
from tests.support.server import eventually, serving

BEGRIP = "/begrip/waarderingen/blijvend-te-bewaren"
BROWSER = "text/html,application/xhtml+xml,*/*;q=0.8"


@pytest.fixture(scope="module")
def server():
    with serving(None, "--demo", "--base-url", "https://archief.example/mdto") as server:
        yield server


@pytest.mark.parametrize(
    "path", ["/", f"/doc{BEGRIP}", "/sparql?query=ASK{}", "/api/v1/archives", "/nothing", "/health"]
)
@pytest.mark.parametrize("accept", ["*/*", BROWSER])
def test_every_reply_has_the_security_headers_and_allows_other_origins(server, path, accept):
    headers = server.get(path, accept=accept).headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Access-Control-Allow-Origin"] == "*"
    assert "Access-Control-Allow-Credentials" not in headers


def test_a_preflight_allows_a_direct_post(server):
    asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "content-type"}
    response = server.request("OPTIONS", "/sparql", headers={"Origin": "https://yasgui.example", **asking})
    assert response.status_code == 204
    assert "POST" in response.headers["Access-Control-Allow-Methods"]
    assert "Content-Type" in response.headers["Access-Control-Allow-Headers"]


@pytest.mark.parametrize(
    "path", [f"/doc{BEGRIP}", "/doc/archief/maasrand", "/sparql?query=ASK{}", "/sparql", "/.well-known/void"]
)
def test_what_has_not_changed_is_304_and_head_says_what_get_says(server, path):
    full, head = server.get(path), server.request("HEAD", path)
    etag = full.headers["ETag"]
    assert (head.headers["ETag"], head.headers["Content-Length"], head.content) == (etag, str(len(full.content)), b"")
    for tag in (etag, f'"other", W/{etag}'):
        again = server.get(path, headers={"If-None-Match": tag})
        assert (again.status_code, again.content, again.headers["ETag"]) == (304, b"", etag)
        assert again.headers["Vary"] == full.headers["Vary"]
    other = "application/sparql-results+xml, application/rdf+xml"
    assert server.get(path, accept=other, headers={"If-None-Match": etag}).status_code == 200


def test_a_remembered_reply_is_only_given_for_the_same_question(server):
    for _ in range(2):
        assert server.get(f"/doc{BEGRIP}").headers["Content-Type"].startswith("text/turtle")
        assert '<html lang="nl"' in server.get(f"/doc{BEGRIP}", accept=BROWSER).text
        for english in ({"Accept-Language": "de, en-GB;q=0.8, nl;q=0.7"}, {"Cookie": "lang=en"}):
            assert '<html lang="en"' in server.get(f"/doc{BEGRIP}", accept=BROWSER, headers=english).text
        assert server.get("/api/v1/resolve?label=SHA512").json()["label"] == "SHA-512"
        assert server.get("/api/v1/resolve?label=SHA256").json()["label"] == "SHA-256"


@pytest.mark.parametrize(
    ("sent", "forwarded", "prefix"),
    [
        ("", None, "/mdto"),
        ("/mdto", None, "/mdto"),
        ("", "/intern/lod/", "/intern/lod"),
        ("", "/", ""),
        ("", "//elsewhere.example", "/mdto"),
        ("", '/"><b>', "/mdto"),
    ],
)
def test_links_keep_the_path_prefix_whether_the_proxy_strips_it_or_not(server, sent, forwarded, prefix):
    headers = {"X-Forwarded-Prefix": forwarded}
    response = server.get(f"{sent}/id{BEGRIP}", headers=headers, allow_redirects=False)
    assert (response.status_code, response.headers["Location"]) == (303, f"{prefix}/doc{BEGRIP}")
    links = re.findall(r'(?:href|src|action)="(/[^"]*)"', server.get(sent or "/", accept=BROWSER, headers=headers).text)
    assert links
    assert all(link.startswith(f"{prefix}/") and not link.startswith("//") for link in links)


def test_errors_are_problem_details_but_a_page_for_a_browser(server):
    problem = server.get("/nothing")
    assert problem.headers["Content-Type"] == "application/problem+json"
    assert problem.json() == {
        "type": "about:blank",
        "title": "Not Found",
        "status": 404,
        "detail": "There is nothing at this address.",
    }
    assert server.get("/nothing?lang=nl").json()["detail"] == "Op dit adres staat niets."
    page = server.get("/nothing", accept=BROWSER)
    assert (page.status_code, "Op dit adres staat niets." in page.text) == (404, True)
    assert server.get("/api/v1/nothing", accept=BROWSER).json()["status"] == 404
    assert server.get("/api/v1/validate").headers["Allow"] == "OPTIONS, POST"


def test_the_log_has_a_line_for_each_request_that_no_request_can_forge(server):
    server.get("/one%0Atwo%E9?q=private")
    assert eventually(lambda: re.search(r"(?m)^\S+Z 127\.0\.0\.1 GET /one%0Atwo%E9 404 [\d.]+ms$", server.log))
    assert "private" not in server.log


def test_void_and_dcat_describe_each_archive_and_list(server):
    graph = rdflib.Graph().parse(f"{server.url}/.well-known/void")
    base = rdflib.Namespace("https://archief.example/mdto/")
    datasets = set(graph.objects(graph.value(predicate=RDF.type, object=DCAT.Catalog), DCAT.dataset))
    archive, begrippenlijst = base["id/archief/zuiderwaard"], base["id/begrippenlijst/waarderingen"]
    assert {archive, base["id/archief/maasrand"], begrippenlijst} <= datasets
    for dataset in datasets:
        assert set(graph.objects(dataset, RDF.type)) == {DCAT.Dataset, VOID.Dataset}
        assert graph.value(dataset, DCTERMS.title) and graph.value(dataset, DCAT.distribution)
    [counted] = server.select(f"SELECT (COUNT(*) AS ?n) FROM <{archive}> {{ ?s ?p ?o }}")
    assert str(graph.value(archive, VOID.triples)) == counted["n"]
    assert [graph.value(each, VOID.entities).value for each in (archive, begrippenlijst)] == [20, 3]
    for distribution in graph.objects(begrippenlijst, DCAT.distribution):
        if download := graph.value(distribution, DCAT.downloadURL):
            media_type = server.get("/" + download.removeprefix(base)).headers["Content-Type"].partition(";")[0]
            assert graph.value(distribution, DCAT.mediaType).endswith(media_type)


def test_clients_that_do_not_read_cannot_heap_up_large_results(server):
    doubling = "".join(f"BIND(CONCAT(?s{n},?s{n})AS?s{n + 1})" for n in range(19))
    large = f"/sparql?format=csv&query=SELECT?s19{{BIND(STRUUID()AS?s0){doubling}}}".replace("{", "%7B").replace(
        "}", "%7D"
    )
    stalled = []
    try:
        for _ in range(MOST_DOWNLOADS):
            stalled.append(socket.create_connection(("127.0.0.1", server.port)))
            stalled[-1].sendall(f"GET {large} HTTP/1.1\r\nHost: x\r\n\r\n".encode())
            assert stalled[-1].recv(12) == b"HTTP/1.1 200"
        assert server.get(large).status_code == 503
        assert server.get("/sparql?query=ASK{}").status_code == 200
    finally:
        for connection in stalled:
            connection.close()
    assert len(eventually(lambda: server.get(large)).content) == len("s19\r\n\r\n") + 36 * 2**19
