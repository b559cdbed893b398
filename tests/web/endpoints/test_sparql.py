import csv
import io
from urllib.parse import urlencode

import openpyxl
import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from rdflib.query import Result
from SPARQLWrapper import CSV, JSON, POST, POSTDIRECTLY, RDFXML, XML, SPARQLWrapper

from tests.support.server import serving

MDTO = rdflib.Namespace("http://www.nationaalarchief.nl/mdto#")
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
DOSSIER = "https://data.maasrand.example/id/dijkversterking"
COUNT = "SELECT (COUNT(*) AS ?n) %s { ?o a ?kind FILTER(?kind IN (mdto:Informatieobject, mdto:Bestand)) }"
FORM, DIRECT = "application/x-www-form-urlencoded", "application/sparql-query"


@pytest.fixture(scope="module")
def server():
    with serving(None, "--demo") as server:
        yield server


def send(server, way, query, **parameters):
    parameters = {name.replace("_", "-") + "-uri": value for name, value in parameters.items()}
    if way == "get":
        return server.get("/sparql", params={"query": query, **parameters})
    if way == "form":
        return server.post("/sparql", data={"query": query, **parameters})
    if way == "form and address":
        return server.post("/sparql", data={"query": query}, params=parameters)
    return server.post("/sparql", data=query.encode(), params=parameters, headers={"Content-Type": DIRECT})


def count(response):
    assert response.status_code == 200, response.text
    return int(response.json()["results"]["bindings"][0]["n"]["value"])


@pytest.mark.parametrize("way", ["get", "form", "form and address", "direct"])
def test_the_protocol_chooses_the_dataset_over_from(server, way):
    maasrand, zuiderwaard = (f"{server.url}/id/archief/{name}" for name in ("maasrand", "zuiderwaard"))
    assert count(send(server, way, COUNT % "")) == 29
    assert count(send(server, way, COUNT % f"FROM <{maasrand}>")) == 9
    assert count(send(server, way, COUNT % f"FROM <{maasrand}>", default_graph=zuiderwaard)) == 20
    assert count(send(server, way, COUNT % "", default_graph=[maasrand, zuiderwaard])) == 29
    assert count(send(server, way, COUNT % "", default_graph="urn:absent")) == 0
    assert count(send(server, way, COUNT % f"FROM <{maasrand}>", named_graph=maasrand)) == 0
    graphs = "SELECT (COUNT(DISTINCT ?g) AS ?n) { GRAPH ?g { ?o a mdto:Bestand } }"
    assert count(send(server, way, graphs)) == 2
    assert count(send(server, way, graphs, default_graph=maasrand, named_graph=zuiderwaard)) == 1
    assert count(send(server, way, "SELECT (STRLEN('één + 😀&') AS ?n) {}")) == 8


@pytest.mark.parametrize(
    "media_type",
    ["application/sparql-results+json", "application/sparql-results+xml", "text/csv", "text/tab-separated-values"],
)
def test_solutions_come_in_each_standard_format(server, media_type):
    response = server.get("/sparql", params={"query": 'SELECT ("é, <b> \\"x\\"" AS ?v) {}'}, accept=media_type)
    assert response.headers["Content-Type"].startswith(media_type)
    assert "Accept" in response.headers["Vary"]
    [(value,)] = Result.parse(io.BytesIO(response.content), content_type=media_type)
    assert str(value) == 'é, <b> "x"'


@pytest.mark.parametrize(
    "media_type", ["text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"]
)
def test_describe_includes_data_groups_but_not_other_objects(server, media_type):
    response = server.get("/sparql", params={"query": f"DESCRIBE <{DOSSIER}>"}, accept=media_type)
    assert response.headers["Content-Type"].startswith(media_type)
    graph, dossier = rdflib.Graph().parse(data=response.content, format=media_type), rdflib.URIRef(DOSSIER)
    assert list(graph.objects(dossier, MDTO.waardering / MDTO.begripBegrippenlijst / MDTO.verwijzingNaam))
    assert set(graph.subjects(MDTO.naam)) == {dossier}
    constructed = server.get(
        "/sparql", params={"query": f"CONSTRUCT WHERE {{ <{DOSSIER}> mdto:naam ?n }}"}, accept=media_type
    )
    assert len(rdflib.Graph().parse(data=constructed.content, format=media_type)) == 1


def test_format_overrides_accept_and_what_cannot_be_given_is_406(server):
    asked = {"query": "SELECT ('=1' AS ?n) {}", "format": "csv"}
    download = server.get("/sparql", params=asked, accept="text/html")
    assert list(csv.reader(io.StringIO(download.content.decode("utf-8-sig")))) == [["n"], ["'=1"]]
    assert server.get("/sparql", params=asked, accept="text/csv").text == "n\r\n=1\r\n"
    workbook = openpyxl.load_workbook(io.BytesIO(server.get("/sparql", params=asked | {"format": "xlsx"}).content))
    assert (workbook.active["A2"].value, workbook.active["A2"].data_type) == ("=1", "s")
    assert download.headers["Content-Disposition"] == 'attachment; filename="results.csv"'
    refused = server.get("/sparql", params={"query": "ASK {}"}, accept="image/png")
    assert refused.status_code == 406
    assert "application/sparql-results+json" in refused.json()["detail"]


@pytest.mark.parametrize(
    ("method", "address", "content_type", "body", "status"),
    [
        ("PUT", "?query=ASK{}", FORM, b"", 405),
        ("GET", "?query=ASK{}&query=ASK{}", None, b"", 400),
        ("GET", "?query=", None, b"", 400),
        ("GET", "?query=ASK{?s ?p '%E9'}", None, b"", 400),
        ("GET", "?query=ASK{}&default-graph-uri=no iri", None, b"", 400),
        ("GET", "?query=ASK{FILTER(<urn:unknown>(1))}", None, b"", 400),
        ("POST", "?query=ASK{}", DIRECT, b"ASK {}", 400),
        ("POST", "", FORM, b"other=1", 400),
        ("POST", "", "text/plain", b"ASK {}", 415),
        ("POST", "", None, b"ASK {}", 415),
        ("POST", "", None, b"query=ASK{}", 415),
        ("POST", "", f"{DIRECT}; charset=UTF-16", "ASK {}".encode("utf-16"), 415),
        ("POST", "", DIRECT, "ASK { ?s ?p 'é' }".encode("latin-1"), 400),
        pytest.param("POST", "", DIRECT, b"ASK {}" + b" " * 1_000_000, 413, id="too long"),
    ],
)
def test_a_request_outside_the_protocol_gets_problem_details(server, method, address, content_type, body, status):
    response = server.request(method, "/sparql" + address, data=body, headers={"Content-Type": content_type})
    assert (response.status_code, response.json()["status"]) == (status, status)
    assert response.headers["Content-Type"] == "application/problem+json"


@pytest.mark.parametrize("query", ['SELECT ("a\\u000Bb" AS ?v) {}', "CONSTRUCT { <urn:a> <urn:1> 1 } {}"])
def test_what_xml_cannot_hold_is_an_error_and_not_broken_xml(server, query):
    response = server.get("/sparql", params={"query": query}, accept="application/xml")
    assert (response.status_code, "another format" in response.json()["detail"]) == (406, True)
    assert server.get("/sparql", params={"query": query}).status_code == 200


def test_a_relative_iri_lies_under_the_base_url(server):
    assert count(send(server, "get", COUNT % "FROM <id/archief/maasrand>")) == 9
    assert server.select("BASE <https://elders.example/> SELECT (<a> AS ?a) {}") == [{"a": "https://elders.example/a"}]


def test_no_form_of_update_changes_anything(server):
    update = "DELETE WHERE { ?s ?p ?o }"
    for response in (
        server.post("/sparql", data={"update": update}),
        server.get("/sparql?" + urlencode({"update": update})),
        server.post("/sparql", data=update, headers={"Content-Type": "application/sparql-update"}),
        server.post("/sparql", data={"query": update}),
    ):
        assert response.status_code in (400, 403)
        assert "read-only" in response.json()["detail"]
    assert count(send(server, "get", COUNT % "")) == 29


def test_a_syntax_error_is_400_with_its_position(server):
    problem = send(server, "direct", "\ufeffSELECT * {\n  ?s mdto:naam }").json()
    assert (problem["status"], problem["line"], problem["column"]) == (400, 2, 16)
    assert "line 2, column 16" in problem["detail"]


def test_an_rdf_client_gets_the_service_description_and_a_browser_the_editor(server):
    graph = rdflib.Graph().parse(f"{server.url}/sparql")
    service = graph.value(predicate=SD.endpoint, object=rdflib.URIRef(f"{server.url}/sparql"))
    assert set(graph.objects(service, SD.supportedLanguage)) == {SD.SPARQL11Query}
    assert (service, SD.feature, None) not in graph
    assert rdflib.URIRef(f"{server.url}/id/archief/maasrand") in graph.objects(None, SD.name)
    assert "<textarea" in server.get("/sparql", accept="text/html,*/*;q=0.8").text
    page = server.post("/sparql", data={"query": "SELECT (6 * 707 AS ?n) {}"}, accept="text/html,*/*;q=0.8")
    assert "<textarea" in page.text and "4242" in page.text.replace(".", "")


@pytest.mark.parametrize("posted", [None, "urlencoded", POSTDIRECTLY])
def test_sparqlwrapper_reads_every_form_of_query(server, posted):
    def ask(query, returning):
        client = SPARQLWrapper(f"{server.url}/sparql", returnFormat=returning)
        if posted:
            client.setMethod(POST)
            client.setRequestMethod(posted)
        client.setQuery(query)
        return client.queryAndConvert()

    assert ask(COUNT % "", JSON)["results"]["bindings"][0]["n"]["value"] == "29"
    assert ask(COUNT % "", CSV) == b"n\r\n29\r\n"
    assert ask("ASK { ?s mdto:naam ?n }", XML).getElementsByTagName("boolean")[0].firstChild.data == "true"
    assert (rdflib.URIRef(DOSSIER), MDTO.naam, None) in ask(f"DESCRIBE <{DOSSIER}>", XML)
    assert len(ask(f"CONSTRUCT WHERE {{ <{DOSSIER}> mdto:naam ?n }}", RDFXML)) == 1


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflib_uses_an_archive_as_a_graph(server, method):
    store = SPARQLStore(f"{server.url}/sparql", method=method)
    graph = rdflib.Graph(store, identifier=rdflib.URIRef(f"{server.url}/id/archief/maasrand"))
    kinds = (MDTO.Informatieobject, MDTO.Bestand)
    assert sum(len(list(graph.subjects(rdflib.RDF.type, kind))) for kind in kinds) == 9
    assert graph.value(graph.value(rdflib.URIRef(DOSSIER), MDTO.waardering), MDTO.begripLabel)


def test_a_header_says_which_engine_answered(server):
    engines = [send(server, "form", text).headers["Query-Engine"] for text in (COUNT % "", f"DESCRIBE <{DOSSIER}>")]
    assert engines == ["duckdb", "oxigraph"]
