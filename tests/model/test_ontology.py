"""`ontology/mdto.ttl`, held against the shapes and against the standard's own files."""

import re

import pytest
from lxml import etree

from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, OWL, RDF, RDFS, SKOS, language_of
from tests.support.files import shared

ONTOLOGY = data_files.load("ontology", "mdto", Iris())
RANGE_INCLUDES = "<http://purl.org/dc/dcam/rangeIncludes>"
TERMS = sorted(term for term in ONTOLOGY.described() if term in MDTO)


def union(term, predicate):
    if predicate == RDFS.range and (datatypes := ONTOLOGY.values(term, RANGE_INCLUDES)):
        return set(datatypes)
    [node] = ONTOLOGY.values(term, predicate)
    head = ONTOLOGY.value(node, OWL.unionOf)
    return set(ONTOLOGY.members(head)) if head else {node}


def test_every_term_has_one_label_and_one_definition_in_each_language():
    for term in TERMS:
        for predicate in (RDFS.label, SKOS.definition):
            assert sorted(map(language_of, ONTOLOGY.values(term, predicate))) == ["en", "nl"], (term, predicate)
        for predicate in (MDTO.doel, MDTO.regels):
            assert sorted(map(language_of, ONTOLOGY.values(term, predicate))) in ([], ["en", "nl"]), (term, predicate)


def test_the_ontology_has_the_terms_of_the_shapes_and_adds_none_to_the_namespace():
    others = {MDTO.Object, MDTO.Gegevensgroep, MDTO.doel, MDTO.regels}
    assert set(TERMS) == {*schema().classes, *schema().attributes, *others}
    assert {term for triple in ONTOLOGY for term in triple if term in MDTO} == set(TERMS)


def test_domains_and_ranges_say_what_the_shapes_check():
    for owner in schema().classes.values():
        assert (owner.term, RDFS.subClassOf, MDTO.Object if owner.is_object else MDTO.Gegevensgroep) in ONTOLOGY
        for attribute in owner.attributes:
            domain = MDTO.Object if attribute.name in ("identificatie", "naam") else owner.term
            assert union(attribute.term, RDFS.domain) == {domain}
            assert union(attribute.term, RDFS.range) == (set(attribute.datatypes) or {attribute.group, attribute.range})
            kind = OWL.DatatypeProperty if attribute.kind == "literal" else OWL.ObjectProperty
            assert ONTOLOGY.values(attribute.term, RDF.type) == (kind,)


def test_inverses_are_stated_both_ways():
    pairs = set(ONTOLOGY.column(Iris().mg.inverse))
    one_way = {(MDTO.isOnderdeelVan, MDTO.bevatOnderdeel), (MDTO.heeftRepresentatie, MDTO.isRepresentatieVan)}
    assert pairs == one_way | {(b, a) for a, b in one_way}


@pytest.mark.parametrize("namespace", ["purl.org/dc/terms", "standards/RiC", "loc.gov/premis", "w3.org/ns/prov"])
def test_classes_and_attributes_link_to_the_vocabularies_that_archives_use(namespace):
    links = (pair for p in (RDFS.subClassOf, RDFS.subPropertyOf, SKOS.closeMatch) for pair in ONTOLOGY.column(p))
    linked = {term for term, other in links if namespace in other}
    assert linked & schema().classes.keys() and linked & schema().attributes.keys()


def test_the_attributes_are_the_elements_of_the_official_xsd():
    elements = etree.parse(shared("reference/mdto-xml/MDTO-XML1.0.1.xsd")).iter("{*}element")
    names = {element.get("name") for element in elements} - {"MDTO", "informatieobject", "bestand"}
    assert {attribute.xml_name for attribute in schema().attributes.values()} == names


def test_labels_are_the_standards_and_each_doel_and_regel_of_the_standard_is_there():
    sections = shared("spec/mdto-attributen.md").read_text(encoding="utf-8").split("\n## ")[1:]
    assert len(sections) == 28
    for section in sections:
        term, fields = MDTO[section.split()[0]], dict(re.findall(r"^\| (\w+) \| (.*) \|$", section, re.MULTILINE))
        assert ONTOLOGY.text(term, RDFS.label).nl.lower() == fields["Label"].lower()
        assert ONTOLOGY.value(term, MDTO.doel)
        assert fields["Regels"] in ("Geen", "Nee") or ONTOLOGY.value(term, MDTO.regels)
