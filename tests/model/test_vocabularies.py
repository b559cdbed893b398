"""MDTO's seven lists in `vocabularies/`."""

import re

import pyshacl
import pytest
import rdflib

from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris, slug
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import DCTERMS, FOAF, OWL, QB, SKOS, compact, language_of
from tests.support.files import ROOT, shared

IRIS = Iris("https://archief.example/mdto")
# name: the number of begrippen, and the section of the standard
LISTS = {
    "aggregatieniveaus": (4, 1),
    "eventtypelijst": (19, 2),
    "waarderingen": (3, 3),
    "relatietypen-betrokkene": (3, 4),
    "relatietypen-informatieobject": (8, 5),
    "beperkinggebruiktypelijst": (3, 6),
    "checksumalgoritme": (4, 7),
}


def load(name):
    graph = data_files.load("vocabularies", name, IRIS)
    return graph, IRIS.begrippenlijst(name), graph.instances(SKOS.Concept)


@pytest.mark.parametrize("name", LISTS)
def test_a_list_says_what_mdto_asks_of_one(name):
    graph, scheme, _ = load(name)
    assert graph.instances(SKOS.ConceptScheme) == [scheme]
    assert graph.string(scheme, IRIS.mg.closed) == ("true" if name == "waarderingen" else "false")
    assert (graph.string(scheme, OWL.versionInfo), graph.string(scheme, DCTERMS.issued)) == ("1.0", "2021-04-07")
    assert graph.string(scheme, DCTERMS.publisher, FOAF.name) == "Nationaal Archief"
    [attribute] = [attribute for attribute in schema().attributes.values() if attribute.list_name == name]
    assert graph.subjects(QB.codeList, scheme) == [attribute.term]
    assert attribute.name in graph.text(scheme, DCTERMS.description).en


@pytest.mark.parametrize("name", LISTS)
def test_a_begrip_is_named_after_its_label_and_described_in_both_languages(name):
    graph, scheme, concepts = load(name)
    assert len(concepts) == LISTS[name][0]
    assert list(graph.values(scheme, SKOS.hasTopConcept)) == concepts
    for concept in concepts:
        assert concept == IRIS.begrip(name, slug(graph.text(concept, SKOS.prefLabel).nl))
        assert graph.value(concept, SKOS.inScheme) == graph.value(concept, SKOS.topConceptOf) == scheme
        assert graph.string(concept, DCTERMS.source, DCTERMS.title).startswith("MDTO Metagegevensschema")
        for predicate in (SKOS.prefLabel, SKOS.definition):
            assert sorted(map(language_of, graph.values(concept, predicate))) == ["en", "nl"]


@pytest.mark.parametrize("name", LISTS)
def test_labels_codes_and_dublin_core_terms_are_the_standards_to_the_letter(name):
    text = shared("spec/mdto-draft-2025-begrippenlijsten.md").read_text(encoding="utf-8")
    section = text.split(f"§ 2.2.{LISTS[name][1]} ")[1].split("§")[0]
    rows = [line.split("\t") for line in section.splitlines() if re.match(r"(?!Label|Code)\w.*\t", line)]
    graph, _, concepts = load(name)
    for concept, row in zip(concepts, rows, strict=True):
        code, label = row[:2] if name == "waarderingen" else (None, row[0])
        assert (graph.string(concept, SKOS.notation), graph.text(concept, SKOS.prefLabel).nl) == (code, label)
        assert [compact(term) for term in graph.values(concept, FOAF.focus)] == re.findall(r"dcterms:\w+", row[-1])


def test_the_lists_meet_the_dutch_standard_for_describing_begrippen():
    data = rdflib.Graph()
    for name in LISTS:
        data.parse(ROOT / "vocabularies" / f"{name}.ttl", publicID=f"{IRIS.base}/")
    assert len(set(data.subjects(rdflib.RDF.type, rdflib.SKOS.Concept))) == 44
    shapes = rdflib.Graph().parse(shared("reference/lists/nl-sbb-shapes.ttl"))
    conforms, _, text = pyshacl.validate(data, shacl_graph=shapes)
    assert conforms, text
