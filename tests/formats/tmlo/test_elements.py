import re

import pytest
from lxml import etree

from mdto_graph.formats.tmlo.elements import elements, fold
from mdto_graph.formats.tmlo.readers.topx import names_within
from mdto_graph.formats.tmlo.value_lists import value_list
from mdto_graph.model import data_files
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, SKOS
from tests.support.files import shared
from tests.support.tmlo import IRIS, registry

ELEMENTS = elements(IRIS)
LISTS = [name for name in data_files.names("vocabularies") if name.startswith("tmlo-")]
XS = "{http://www.w3.org/2001/XMLSchema}"


def test_the_four_entities_have_their_iso_names():
    found = {entity.label.nl: entity.iso for entity in ELEMENTS.entities if entity.standard == "Richtlijn"}
    assert found == {"Record": "Record", "Actor": "Agent", "Activiteit": "Business", "Mandaat": "Mandate"}


def test_every_element_of_the_richtlijn_is_there_with_its_iso_number():
    overview = shared("spec/richtlijn-metagegevens-2.5.md").read_text(encoding="utf-8").split("II. ENTITEITEN\n")[0]
    rows = [line.split("\t") for line in overview.splitlines() if re.match(r"[\d.]+\t", line)]
    theirs = {row[0]: None if row[-2] == "nvt" else row[-2] for row in rows}
    ours = {e.number: e.iso and e.iso.split()[0] for e in ELEMENTS.all if e.standard == "Richtlijn"}
    assert len(theirs) > 80
    assert ours == theirs


def test_every_element_of_the_topx_schema_is_known_under_its_number():
    xsd = etree.parse(shared("reference/topx/ToPX-2.3_2.xsd")).getroot()
    types = {kind.get("name"): kind for kind in xsd if kind.tag in (f"{XS}complexType", f"{XS}group")}
    numbers = []

    def walk(kind, parent):
        for node in types[kind].iter(f"{XS}element") if kind in types else ():
            if node.get("name") != "generiekeMetadata":
                element = names_within(parent, IRIS)[fold(node.get("name"))]
                said = re.search(r"nr\. (\d[\dC.-]*)", "".join(node.itertext()))
                numbers.extend([(said[1].replace("-", "."), element.number.replace("-", "."))] if said else [])
                walk(node.get("type"), element)

    for kind in ("basisEigenschappenGroup", "bestandType"):
        walk(kind, None)
    assert len(numbers) > 70
    assert [pair for pair in numbers if pair[0] != pair[1]] == []


def test_elements_map_only_to_terms_that_mdto_has():
    targets = {term for one in (*ELEMENTS.all, *ELEMENTS.entities) for term in one.maps_to if term in MDTO}
    assert len(targets) > 30
    assert targets <= schema().attributes.keys() | schema().classes.keys()


def test_the_system_is_the_bron_and_the_number_the_kenmerk():
    assert ELEMENTS.by_number["10.1"].maps_to == (MDTO.identificatieBron,)
    assert ELEMENTS.by_number["10.2"].maps_to == (MDTO.identificatieKenmerk,)


def test_each_list_that_an_element_names_is_shipped():
    assert {element.value_list for element in ELEMENTS.all} - {None} <= set(LISTS)


@pytest.mark.parametrize("name", LISTS)
def test_a_list_matches_only_begrippen_that_exist_and_no_label_means_two_things(name):
    graph = data_files.load("vocabularies", name, IRIS)
    matches = (SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch, SKOS.relatedMatch)
    assert all(registry().concept(term) for match in matches for term in graph.column(match).values())
    values = value_list(name, IRIS)
    assert {value.term for value in values.values()} == set(graph.instances(SKOS.Concept))
    assert all(
        values[fold(label)] is value for value in values.values() for label in (value.label, *value.other_labels)
    )
