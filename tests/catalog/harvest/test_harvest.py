"""Harvesting from a second instance, and from an endpoint that is as awkward as real ones are."""

import json
import threading
from collections import Counter
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs

import pyoxigraph as ox
import pytest

from benchmarks.generate import write_turtle
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.harvest import HarvestEndpoint, harvest_endpoint
from mdto_graph.catalog.imports import InvalidDeliveryError, PersonalDataError, import_paths
from mdto_graph.errors import NotFoundError, UnreadableError, UsageError
from mdto_graph.model.terms import RDFS
from mdto_graph.settings import Settings
from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import free_port, serving

MAASRAND = (EXAMPLES / "maasrand.ttl").read_text(encoding="utf-8")
ONE_NAMED_BEGRIP = MAASRAND.replace("_:blijvend", ":blijvend")
TOKEN = "a-token-of-the-other-institution"


@contextmanager
def endpoint(turtle, *, most_rows=None, respell=("", ""), mischief=lambda number, query: None):
    """A real query engine behind a server that labels blank nodes anew in each answer, and may cut it short.

    `mischief` can give (status, headers, body) to send instead.
    """
    store = ox.Store()
    store.load(turtle, ox.RdfFormat.TURTLE)

    def results(query):
        answer = json.loads(store.query(query).serialize(format=ox.QueryResultsFormat.JSON))
        rows = answer["results"]["bindings"] = answer["results"]["bindings"][:most_rows]
        labels = {}
        for term in (term for row in rows for term in row.values() if term["type"] == "bnode"):
            term["value"] = labels.setdefault(term["value"], f"b{len(labels)}")
        return 200, {"Content-Type": "application/sparql-results+json"}, json.dumps(answer).replace(*respell)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            [query] = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["query"]
            server.asked.append(self.path)
            status, headers, body = mischief(len(server.asked), query) or results(query)
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.asked, server.store = f"http://127.0.0.1:{server.server_port}/sparql", [], store
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def catalog(tmp_path):
    with closing(Catalog(Settings(data=tmp_path / "data"))) as opened:
        yield opened


def stored(catalog, archive):
    view = catalog.view()
    return set(view.snapshot.match(None, None, None, view.iris.archive(archive)))


def imported(folder, turtle):
    """What the archive holds when the same data is delivered as a file."""
    (folder / "source.ttl").write_text(turtle, encoding="utf-8")
    with closing(Catalog(Settings(data=folder / "by-import"))) as catalog:
        import_paths(catalog, [folder / "source.ttl"], "kopie")
        return stored(catalog, "kopie")


@pytest.fixture(scope="module")
def other_instance(tmp_path_factory):
    """A closed-off instance with both examples, under a base URL of its own."""
    data, port = tmp_path_factory.mktemp("other") / "data", free_port()
    with closing(Catalog(Settings(data=data, base_url=f"http://127.0.0.1:{port}"))) as catalog:
        import_paths(catalog, [EXAMPLES / "zuiderwaard"], "zuiderwaard")
        (data.parent / "maasrand.ttl").write_text(ONE_NAMED_BEGRIP, encoding="utf-8")
        import_paths(catalog, [data.parent / "maasrand.ttl"], "maasrand")
    with serving(data, "--token", TOKEN, "--require-token", port=port) as server:
        yield server


def test_an_archive_of_a_second_instance_arrives_as_if_its_file_had_been_imported(other_instance, catalog, tmp_path):
    source = HarvestEndpoint(f"{other_instance}/sparql", [f"{other_instance}/id/archief/maasrand"], TOKEN)
    result = harvest_endpoint(catalog, source, "kopie", page_size=20)
    assert (result.record.added, result.report.findings) == (9, [])
    assert stored(catalog, "kopie") == imported(tmp_path, ONE_NAMED_BEGRIP)


def test_the_command_copies_every_archive_and_changes_nothing_the_second_time(other_instance, tmp_path):
    command = ["harvest", f"{other_instance}/sparql", "--archive", "kopie", "--data", tmp_path / "data"]
    assert "give its token with --source-token" in run(*command, status=2).stderr
    assert not (tmp_path / "data").exists()
    assert "29 added, 0 updated" in run(*command, "--source-token", TOKEN).stdout
    with closing(Catalog(Settings(data=tmp_path / "data"))) as catalog:
        again = harvest_endpoint(catalog, HarvestEndpoint(f"{other_instance}/sparql", token=TOKEN), "kopie")
        triples = stored(catalog, "kopie")
    assert (again.record.unchanged, again.report.findings) == (29, [])
    assert again.record.source == f"{other_instance}/sparql"
    # Objects keep their IRIs. Nothing else of the other instance remains: its concepts and terms are ours now.
    theirs = {term for triple in triples for term in triple if term.startswith(f"<{other_instance}/")}
    assert Counter(term.split("/")[4] for term in theirs) == {"informatieobject": 14, "bestand": 6}
    assert any(predicate.endswith("#statedIsOnderdeelVan>") for _, predicate, _ in triples)


@pytest.mark.parametrize(("page_size", "most_rows"), [(500, None), (2, None), (500, 90)])
def test_blank_nodes_come_whole_whatever_the_page_size_or_row_limit(catalog, tmp_path, page_size, most_rows):
    turtle = write_turtle(tmp_path / "archive.ttl", 12).read_text(encoding="utf-8") + MAASRAND
    with endpoint(turtle, most_rows=most_rows) as server:
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", page_size=page_size)
    assert stored(catalog, "kopie") == imported(tmp_path, turtle)


def test_data_groups_with_iris_are_followed_and_other_data_is_left(catalog, tmp_path):
    turtle = MAASRAND.replace("_:", ":groep-")
    unrelated = ':elders <https://schema.org/name> "Geen MDTO" . :groep-mdto <https://schema.org/about> :elders .'
    with endpoint(turtle + unrelated, most_rows=45) as server:
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", page_size=1)
    assert stored(catalog, "kopie") == imported(tmp_path, turtle + unrelated.partition(" . ")[2])


def test_an_actor_without_an_iri_that_several_pages_share_stays_one_actor(catalog):
    with endpoint(MAASRAND.replace(":waterschap", "_:waterschap")) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", page_size=1).report.findings == []
    assert sum(value == '"Waterschap Maasrand"' for _, _, value in stored(catalog, "kopie")) == 1


def test_instances_of_a_subclass_are_harvested_as_objects(catalog):
    turtle = (
        MAASRAND.replace("a mdto:Bestand", "a :Scan")
        + f"""
        :Scan {RDFS.subClassOf} :Afbeelding . :Afbeelding {RDFS.subClassOf} mdto:Bestand ."""
    )
    with endpoint(turtle) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie").archive.bestanden == 2


def test_records_without_iris_come_in_one_answer_or_not_at_all(catalog, tmp_path):
    turtle = MAASRAND.replace(":dijkversterking", "_:dijkversterking")
    with endpoint(turtle, most_rows=100) as server, pytest.raises(UnreadableError, match="cannot be copied in pages"):
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")
    with endpoint(turtle) as server:
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", page_size=1)
    assert stored(catalog, "kopie") == imported(tmp_path, turtle)


def test_one_object_with_more_statements_than_the_row_limit_comes_in_parts(catalog, tmp_path):
    words = ", ".join(f'"woord {number}"' for number in range(100))
    parts = ", ".join(f'[ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Deel {number}" ]' for number in range(40))
    turtle = f"{MAASRAND} :waterkeringen mdto:trefwoord {words} ; mdto:bevatOnderdeel {parts} ."
    with endpoint(turtle, most_rows=60) as server:
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")
    assert stored(catalog, "kopie") == imported(tmp_path, turtle)


def test_a_long_list_of_objects_is_read_past_the_row_limit(catalog, tmp_path):
    turtle = write_turtle(tmp_path / "archive.ttl", 100, wide=True).read_text(encoding="utf-8")
    with endpoint(turtle, most_rows=70) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", page_size=4).record.added == 100


def test_an_endpoint_that_cuts_too_short_for_one_object_is_noticed_and_nothing_is_stored(catalog):
    with endpoint(MAASRAND, most_rows=20) as server, pytest.raises(UnreadableError, match="cuts its results short"):
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")
    assert not catalog.settings.data.exists()


def test_passing_failures_are_tried_again(catalog):
    failures = {
        1: (503, {"Retry-After": "0"}, ""),
        4: (200, {"Content-Type": "application/json"}, '{"head": {"vars": ["o"]}, "results": {"bindings": [{"o'),
        9: (429, {}, ""),
    }
    with endpoint(MAASRAND, mischief=lambda number, query: failures.get(number)) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url, retries=1), "kopie").record.added == 9


@pytest.mark.parametrize(
    "refusal",
    [
        (422, {}, ""),
        (504, {}, ""),
        (200, {"X-SQL-State": "S1TAT", "Content-Type": "application/json"}, "{}"),
        pytest.param((503, {"Content-Type": "text/plain"}, "Query timed out"), id="fuseki"),
        pytest.param(
            (503, {"Content-Type": "text/html"}, "<p><b>Message</b> Query evaluation took too long"), id="rdf4j"
        ),
        pytest.param((429, {"Content-Type": "application/json"}, '{"exception": "Operation timed out."}'), id="qlever"),
        pytest.param(
            (500, {"Content-Type": "application/json"}, '{"code": "TimeLimitExceededException"}'), id="neptune"
        ),
    ],
)
def test_a_page_that_is_too_much_for_the_endpoint_is_asked_for_in_halves(catalog, refusal):
    refused = []

    def mischief(number, query):
        if len({word for word in query.split() if "maasrand.example" in word}) > 3:
            refused.append(query)
            return refusal
        return None

    with endpoint(MAASRAND, mischief=mischief) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie").record.added == 9
    assert len(refused) == len(set(refused)) > 0


def test_a_time_out_that_does_not_say_so_is_halved_after_the_retries(catalog):
    refused = []

    def mischief(number, query):
        if query.count("maasrand.example") > 20:
            refused.append(query)
            return 503, {}, ""
        return None

    with endpoint(MAASRAND, mischief=mischief) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url, retries=0), "kopie").record.added == 9
    assert refused


def test_integers_that_come_back_as_xsd_int_are_the_same_integers(catalog, tmp_path):
    """QLever gives every integer that datatype."""
    with endpoint(MAASRAND, respell=("XMLSchema#integer", "XMLSchema#int")) as server:
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie").report.findings == []
    record = import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "kopie").record
    assert (record.updated, record.unchanged) == (0, 9)


@pytest.mark.parametrize(
    ("answer", "said", "requests"),
    [
        ((503, {"Content-Type": "text/plain"}, "In\x1b onderhoud\n"), "answered 503: In onderhoud$", 2),
        ((404, {}, ""), "answered 404: Not Found", 1),
        ((301, {"Location": "/elders"}, ""), "redirects to /elders: use that address", 1),
        ((200, {"Content-Type": "text/html"}, "<p>Welkom"), "answers with text/html", 1),
        ((200, {"Content-Type": "application/json"}, "[]"), "no result of our query", 1),
        (
            (
                200,
                {"Content-Type": "application/json"},
                '{"results": {"bindings": [{"n": {"type": "uri", "value": "https://a.example/b> c"}}]}}',
            ),
            "not valid RDF",
            1,
        ),
    ],
)
def test_a_wrong_answer_gets_one_line_with_its_cause(catalog, answer, said, requests):
    with endpoint("", mischief=lambda *_: answer) as server, pytest.raises(UnreadableError, match=said) as raised:
        harvest_endpoint(catalog, HarvestEndpoint(f"{server.url}?key=geheim", retries=1), "kopie")
    assert server.asked == ["/sparql?key=geheim"] * requests
    assert "geheim" not in str(raised.value)


def test_an_endpoint_without_mdto_does_not_empty_the_archive(catalog):
    with endpoint(MAASRAND) as server:
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")
        server.store.clear()
        with pytest.raises(NotFoundError, match="--graph chooses"):
            harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", replace=True)
    assert catalog.view().archive("kopie").objects == 9


def test_an_object_that_goes_during_the_harvest_is_noticed(catalog):
    def mischief(number, query):
        if "VALUES" in query:
            server.store.update("DELETE WHERE { <https://data.maasrand.example/id/raming> ?p ?o }")

    with endpoint(MAASRAND, mischief=mischief) as server, pytest.raises(UnreadableError, match="changed during"):
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")


def test_replace_removes_what_the_endpoint_no_longer_has(catalog):
    with endpoint(MAASRAND) as server:
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")
        server.store.update("DELETE WHERE { <https://data.maasrand.example/id/raming> ?p ?o }")
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie").archive.objects == 9
        tried = harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", replace=True, dry_run=True).record
        assert (tried.removed, catalog.view().archive("kopie").objects) == (1, 9)
        record = harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", replace=True).record
    assert (record.removed, catalog.view().archive("kopie").objects) == (1, 8)


def test_what_is_harvested_is_validated_and_findings_name_the_endpoint(catalog):
    with endpoint(MAASRAND.replace('"2024-10-31"', '"2025-10-31"')) as server:
        with pytest.raises(InvalidDeliveryError) as raised:
            harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie")
        assert harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", allow_invalid=True).record.added == 9
    [finding] = raised.value.report.findings
    assert (finding.rule, finding.file, finding.line) == ("termijn-sum", server.url, None)


def test_a_burgerservicenummer_is_refused_as_in_an_import(catalog):
    turtle = MAASRAND.replace(
        '"ORG-14" ; mdto:identificatieBron "DMS Maasrand"', '"999993653" ; mdto:identificatieBron "BSN"'
    )
    with endpoint(turtle) as server:
        with pytest.raises(PersonalDataError):
            harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", allow_invalid=True)
        harvest_endpoint(catalog, HarvestEndpoint(server.url), "kopie", withhold_personal_data=True)
    assert not any("999993653" in value for _, _, value in stored(catalog, "kopie"))


def test_an_endpoint_that_is_down_is_named_with_the_cause(catalog):
    with endpoint("") as server:
        pass
    with pytest.raises(UnreadableError, match=r"/sparql cannot be reached: .*refused"):
        harvest_endpoint(catalog, HarvestEndpoint(server.url, retries=0), "kopie")


@pytest.mark.parametrize(
    "arguments",
    [
        {"url": "example.org/sparql"},
        {"url": "file:///sparql"},
        {"url": "https://example.org:x/sparql"},
        {"url": "https://name:secret@example.org/sparql"},
        {"url": "https://example.org/sparql", "graphs": ["zuiderwaard"]},
        {"url": "https://example.org/sparql", "token": "secret\nX-Other: 1"},
    ],
)
def test_a_wrong_address_graph_or_token_is_refused_before_anything_is_sent(arguments):
    with pytest.raises(UsageError) as raised:
        HarvestEndpoint(**arguments)
    assert "secret" not in str(raised.value)
