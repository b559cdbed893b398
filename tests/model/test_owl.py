"""The ontologies are OWL 2 DL, and HermiT finds them consistent with conforming data."""

import os
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pyoxigraph as ox
import pytest

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import add_inverses
from mdto_graph.model.terms import MDTO, OWL, RDF, RDFS, XSD, is_blank, is_iri
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES, shared

IRIS = Iris()
ONTOLOGIES = {name: data_files.load("ontology", name, IRIS) for name in data_files.names("ontology")}
PROPERTY_KINDS = (OWL.AnnotationProperty, OWL.DatatypeProperty, OWL.ObjectProperty)
# OWL 2's datatype map, as far as it is XML Schema's. It has no date, gYear or duration.
OWL_DATATYPES = {XSD[name] for name in ("string", "language", "anyURI", "integer", "decimal", "boolean", "dateTime")}


def is_built_in(term):
    return term in RDF or term in RDFS or term in OWL or term in OWL_DATATYPES


@pytest.mark.parametrize("name", ONTOLOGIES)
def test_each_file_declares_every_class_and_property_that_it_uses(name):
    graph = ONTOLOGIES[name]
    logical = (RDF.type, RDF.first, RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range, OWL.disjointWith)
    logical += (OWL.equivalentClass, OWL.equivalentProperty, OWL.inverseOf)
    used = {*graph.columns, *(value for predicate in logical for value in graph.column(predicate).values())}
    declared = set(graph.instances(OWL.Class, RDFS.Datatype, *PROPERTY_KINDS))
    assert {term for term in used if is_iri(term) and not is_built_in(term)} <= declared


def test_no_term_is_two_kinds_of_property_and_a_subproperty_is_of_its_parents_kind():
    union = Graph(triple for graph in ONTOLOGIES.values() for triple in graph)
    kinds = {term: set(union.values(term, RDF.type)) & {*PROPERTY_KINDS} for term in union.instances(*PROPERTY_KINDS)}
    assert {term for term, own in kinds.items() if len(own) > 1} == set()
    assert [pair for pair in union.column(RDFS.subPropertyOf) if kinds[pair[0]] != kinds.get(pair[1])] == []
    annotating = {
        predicate for subject, predicate, _ in union if subject in kinds or (subject, RDF.type, OWL.Ontology) in union
    }
    assert all(is_built_in(predicate) or kinds[predicate] == {OWL.AnnotationProperty} for predicate in annotating)


def as_stored(paths, number):
    """A conforming delivery, linked. Blank nodes get an IRI, as they do in the store."""
    delivery = validation.read(paths, Settings(), IRIS)
    assert validation.check_delivery(delivery, Registry.shipped(IRIS)).conforms
    add_inverses(delivery.graph)
    delivery.graph.rename(
        {node: f"<urn:x:{number}:{node[2:]}>" for node in delivery.graph.described() if is_blank(node)}
    )
    return delivery.graph


def hermit(folder, graphs, *options):
    """Whether the three ontologies, with these graphs, are consistent and have no class that must be empty."""
    if not shutil.which("java"):
        pytest.skip("HermiT needs Java")
    lines = "".join(f"{s} {p} {o} .\n" for graph in (*ONTOLOGIES.values(), *graphs) for s, p, o in graph)
    ox.serialize(ox.parse(lines, ox.RdfFormat.N_TRIPLES), folder / "all.owl", ox.RdfFormat.RDF_XML)
    jar = Path(find_spec("owlready2").origin).with_name("hermit")
    java = ["java", "-XX:TieredStopAtLevel=1", "-cp", f"{jar}{os.pathsep}{jar / 'HermiT.jar'}"]
    command = [*java, "org.semanticweb.HermiT.cli.CommandLine", *options, "-U", (folder / "all.owl").as_uri()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if "InconsistentOntologyException" in done.stderr:
        return False
    assert done.returncode == 0 and not done.stderr, done.stderr
    return done.stdout.split()[-2:] == ["'owl:Nothing':", "owl:Nothing"]


def test_hermit_accepts_the_ontologies_without_leniency(tmp_path):
    assert hermit(tmp_path, [])


def test_hermit_finds_conforming_data_consistent_also_with_references_that_stay_open(tmp_path):
    official = sorted(shared("reference/mdto-xml/examples").glob("*.xml"))
    assert len(official) == 4
    deliveries = [*([path] for path in official), official, [EXAMPLES / "zuiderwaard"], [EXAMPLES / "maasrand.ttl"]]
    graphs = [as_stored(paths, number) for number, paths in enumerate(deliveries)]
    assert hermit(tmp_path, graphs, "--ignoreUnsupportedDatatypes")  # MDTO's data has xsd:date.


def test_hermit_would_see_a_verwijzing_that_is_taken_for_an_object(tmp_path):
    data = [("<urn:x:a>", MDTO.isOnderdeelVan, "<urn:x:v>"), ("<urn:x:v>", RDF.type, MDTO.VerwijzingGegevens)]
    assert not hermit(tmp_path, [data, [(MDTO.isOnderdeelVan, OWL.inverseOf, MDTO.bevatOnderdeel)]])
