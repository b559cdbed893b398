import json

import pyoxigraph as ox
import pytest

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.validation import check
from mdto_graph.formats.rdf.syntaxes import rdf_bytes
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from tests.support.mdto_xml import TURTLE, read, save

EVENT = """mdto:event [ a mdto:EventGegevens ;
    mdto:eventType [ a mdto:BegripGegevens ; mdto:begripLabel "Creatie" ;
        mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "EventTypeLijst" ] ] ;
    mdto:eventTijd "{}"^^<http://www.w3.org/2001/XMLSchema#date> ] ;
    """
EVENTS = "".join(map(EVENT.format, ["2020-01-01", "31-12-2020", "2021-01-01"]))
SECOND = TURTLE.partition("\n\n")[2].replace("z1", "z2").replace("Z-1", "Z-2")
WRONG = TURTLE + SECOND.replace('mdto:naam "Subsidie café ’t Hoekje, € 500" ;', EVENTS + 'mdto:trefwoordd "x" ;')


def flat(syntax):
    return lambda graph: ox.serialize(
        ox.parse(rdf_bytes(graph, "ntriples", Iris()), ox.RdfFormat.N_TRIPLES), None, syntax
    )


WRITERS = {
    "nested.rdf": lambda graph: rdf_bytes(graph, "rdfxml", Iris()),
    "flat.rdf": flat(ox.RdfFormat.RDF_XML),
    "nested.jsonld": lambda graph: rdf_bytes(graph, "jsonld", Iris()),
    "flat.jsonld": lambda graph: json.dumps(json.loads(flat(ox.RdfFormat.JSON_LD)(graph)), indent=1).encode(),
    "z.nt": lambda graph: rdf_bytes(graph, "ntriples", Iris()),
    "z.nq": lambda graph: rdf_bytes(graph, "ntriples", Iris()).replace(b" .\n", b" <urn:g> .\n"),
    "z.ttl": lambda graph: rdf_bytes(graph, "turtle", Iris()),
}


@pytest.mark.parametrize("blank", [False, True], ids=["with IRIs", "blank objects"])
@pytest.mark.parametrize("name", WRITERS)
def test_a_finding_has_its_line_in_every_syntax(tmp_path, name, blank):
    graph = read(save(tmp_path / "source.ttl", WRONG.replace("ex:z", "_:z") if blank else WRONG)).graph
    text = WRITERS[name](graph).decode().replace("trefwoord", "trefwoordd")
    report = check([save(tmp_path / name, text)], Settings(), Registry.shipped(Iris()))
    lines = text.split("\n")
    found = {finding.attribute: finding.line - 1 for finding in report.findings}
    assert found.keys() == {"eventTijd", "naam", "trefwoord"}
    assert "trefwoordd" in lines[found["trefwoord"]]
    assert "eventTijd" in lines[found["eventTijd"] - 2 * (name == "flat.jsonld")]  # there, the value is in a list
    assert "31-12-2020" in "".join(lines[found["eventTijd"] :][:3])
    if not blank:
        assert "z2" in lines[found["naam"]]
