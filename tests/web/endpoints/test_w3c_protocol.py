"""The query cases of the W3C's SPARQL 1.1 Protocol tests, read from their own manifest.

They are not part of this repository: set W3C_RDF_TESTS to a checkout of github.com/w3c/rdf-tests to run them.
test_sparql.py covers the same ground without it. The cases that need an update to succeed are left out.
"""

import io
import os
from pathlib import Path

import pytest
import rdflib
from rdflib.query import Result

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.settings import Settings
from tests.support.server import serving

CHECKOUT = os.environ.get("W3C_RDF_TESTS")
__test__ = bool(CHECKOUT)

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")

FOLDER = Path(CHECKOUT or "", "sparql/sparql11/protocol")
manifest = rdflib.Graph().parse(FOLDER / "manifest.ttl") if CHECKOUT else rdflib.Graph()
CASES = [case for entries in manifest.objects(None, MF.entries) for case in manifest.items(entries)]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    settings = Settings(data=tmp_path_factory.mktemp("w3c") / "data")
    graphs = {
        manifest.value(data, rdflib.RDFS.label): manifest.value(data, UT.graph).rpartition("/")[2]
        for data in manifest.objects(None, UT.graphData)
    }
    with Catalog(settings).writing() as (transaction, _):
        for name, file in graphs.items():
            triples = [tuple(term.n3() for term in triple) for triple in rdflib.Graph().parse(FOLDER / file)]
            transaction.replace(f"<{name}>", triples, union=False)
    with serving(settings.data) as server:
        yield server


@pytest.mark.parametrize("case", [case for case in CASES if "#update_" not in case], ids=lambda case: case.fragment)
def test_the_endpoint_passes(server, case):
    value = manifest.value
    for request in manifest.items(value(value(case, MF.action), HT.requests)):
        fields = manifest.items(value(request, HT.headers)) if value(request, HT.headers) else ()
        body, expected = value(request, HT.body), value(request, HT.resp)
        response = server.request(
            str(value(request, HT.methodName)),
            str(value(request, HT.absolutePath)),
            headers={str(value(field, HT.fieldName)): str(value(field, HT.fieldValue)) for field in fields},
            data=body and value(body, CNT.chars).encode(value(body, CNT.characterEncoding)),
        )
        statuses = {status.fragment for status in manifest.objects(expected, MF.expectedStatus)}
        assert f"StatusCode{response.status_code // 100}xx" in statuses
        media_type, kind = response.headers["Content-Type"].partition(";")[0], value(expected, MF.expectedFormat)
        if str(kind) == "RDF":
            rdflib.Graph().parse(data=response.content, format=media_type)
        elif kind:
            result = Result.parse(io.BytesIO(response.content), content_type=media_type)
            assert result.type == {"boolean": "ASK", "tabular": "SELECT"}[str(kind)]
            if (answer := value(expected, MF.expectedBoolean)) is not None:
                assert result.askAnswer == answer.value
