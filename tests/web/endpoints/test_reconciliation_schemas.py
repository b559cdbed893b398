"""Every kind of answer of the Reconciliation API, judged by the specification's own JSON Schemas.

They are not part of this repository: set RECONCILIATION_SPECS to a checkout of github.com/reconciliation-api/specs to
run this. test_list_clients.py checks what the answers say without it.
"""

import json
import os
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.support.server import serving

CHECKOUT = os.environ.get("RECONCILIATION_SPECS")
__test__ = bool(CHECKOUT)


@pytest.fixture(scope="module")
def server():
    with serving() as server:
        yield server


@pytest.fixture(scope="module")
def faults():
    schemas = {path.stem: json.loads(path.read_text("utf-8")) for path in Path(CHECKOUT, "0.2/schemas").iterdir()}
    known = Registry().with_resources((s["$id"], DRAFT7.create_resource(s)) for s in schemas.values() if "$id" in s)
    return lambda name, answer: [e.message for e in Draft7Validator(schemas[name], registry=known).iter_errors(answer)]


def service(server, *keys, **parameters):
    """The answer of a service that the manifest announces."""
    place = server.get("/reconcile").json()[keys[0]][keys[1]]
    return server.get(place["service_url"].removeprefix(server.url) + place["service_path"], params=parameters).json()


def test_the_manifest(server, faults):
    assert faults("manifest", server.get("/reconcile").json()) == []
    assert faults("manifest", {}) != []


def test_a_batch_with_a_match_a_near_miss_a_choice_and_nothing(server, faults):
    queries = {label: {"query": label} for label in ("sha256", "Dosier", "Nader te bepalen", "xqzw")}
    queries["code"] = {"properties": [{"pid": "code", "v": "V"}, {"pid": "list", "v": ["waarderingen"]}]}
    assert faults("reconciliation-query-batch", queries) == []
    answers = server.post("/reconcile", data={"queries": json.dumps(queries)}).json()
    assert [bool(answer["result"]) for answer in answers.values()] == [True, True, True, False, True]
    assert faults("reconciliation-result-batch", answers) == []


@pytest.mark.parametrize(
    ("kind", "schema", "prefix"),
    [("entity", "entities", "dos"), ("type", "types", "waa"), ("property", "properties", "b")],
)
def test_suggestions(server, faults, kind, schema, prefix):
    answer = service(server, "suggest", kind, prefix=prefix)
    assert answer["result"]
    assert faults(f"suggest-{schema}-response", answer) == []


def test_data_extension(server, faults):
    proposal = service(server, "extend", "propose_properties")
    assert faults("data-extension-property-proposal", proposal) == []
    begrip = f"{server}/id/begrip/waarderingen/blijvend-te-bewaren"
    query = {"ids": [begrip, "urn:onbekend"], "properties": [{"id": one["id"]} for one in proposal["properties"]]}
    answer = server.post("/reconcile", data={"extend": json.dumps(query)}).json()
    assert answer["rows"][begrip]["code"] == [{"str": "B"}]
    assert faults("data-extension-response", answer) == []
