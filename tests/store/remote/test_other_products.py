"""The habits of particular stores: on Virtuoso itself, and on stand-ins that answer as the others' sources do."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from mdto_graph.catalog.harvest.crawler import Crawler
from mdto_graph.catalog.harvest.endpoint import HarvestEndpoint
from mdto_graph.errors import StoreError
from mdto_graph.formats.delivery import no_progress
from mdto_graph.model.terms import MDTO, RDF, value_of
from mdto_graph.settings import Settings
from mdto_graph.store.remote.client import Endpoint


@contextmanager
def failing_once(status, body):
    """A store that gives this answer first, and succeeds after that. Yields its client and the requests it got."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            requests.append(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(status if len(requests) == 1 else 200)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        url = f"http://127.0.0.1:{server.server_port}/sparql"
        try:
            yield Endpoint(Settings(store_url=url, store_update_url=url)), requests
        finally:
            server.shutdown()


def test_a_write_conflict_in_neptune_is_tried_again():
    with failing_once(500, '{"code": "ConcurrentModificationException", "detailedMessage": "…"}') as (store, requests):
        store.update("CLEAR SILENT GRAPH <urn:a>")
    assert len(requests) == 2


@pytest.mark.parametrize(
    ("status", "body"),
    [
        (503, "Query timed out"),
        (503, "Query interrupted: Query evaluation took too long"),
        (429, '{"exception": "Operation timed out."}'),
        (500, '{"code": "TimeLimitExceededException"}'),
    ],
)
def test_a_query_that_ran_out_of_time_is_not_repeated(status, body):
    with failing_once(status, body) as (store, requests), pytest.raises(StoreError, match=f"answered {status}"):
        store.query("ASK {}")
    assert len(requests) == 1


def test_a_serie_with_more_parts_than_virtuoso_sorts_is_harvested_whole(empty_store, tmp_path):
    store, serie, parts = empty_store("virtuoso"), "<https://a.example/serie>", range(10_500)
    lines = [f"{serie} {RDF.type} {MDTO.Informatieobject} ."]
    lines += [f'{serie} {MDTO.bevatOnderdeel} [ {MDTO.verwijzingNaam} "Deel {number}" ] .' for number in parts]
    Endpoint(store.settings(tmp_path)).add("<urn:bron>", "\n".join(lines).encode())
    pages = Crawler(HarvestEndpoint(store.url, ["urn:bron"]), 501, no_progress).pages()
    triples = [triple for page in pages for triple in page]
    names = {subject: value_of(value) for subject, predicate, value in triples if predicate == MDTO.verwijzingNaam}
    found = [names[value] for _, predicate, value in triples if predicate == MDTO.bevatOnderdeel]
    assert sorted(found) == sorted(f"Deel {number}" for number in parts)
