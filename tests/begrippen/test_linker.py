import pytest

from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDFS
from tests.support.lists import IRIS, SHIPPED, turtle, with_list

X = "<https://eigen.example/x>"
OWN = "code;label;vervangen door\n1;Oud;2\n2;Nieuw\n"


def begrip(label, list_name="MDTO begrippenlijsten", code=None):
    written = f'mdto:begripCode "{code}" ;' if code else ""
    return f'[ mdto:begripLabel "{label}" ; {written} mdto:begripBegrippenlijst [ mdto:verwijzingNaam "{list_name}" ] ]'


def links(graph, attribute):
    found = (c for node in graph.values(X, MDTO[attribute]) for c in graph.values(node, RDFS.isDefinedBy))
    return [concept[1:-1].removeprefix(f"{IRIS.base}/id/begrip/") for concept in found]


def test_a_begrip_stays_as_written_and_gains_a_link():
    graph = turtle(f":x mdto:eventType {begrip('Creatie')}, {begrip('Migratie')} .")
    written = set(graph)
    assert link_begrippen(graph, SHIPPED) == []
    assert links(graph, "eventType") == ["eventtypelijst/creatie", "eventtypelijst/migratie"]
    assert {predicate for _, predicate, _ in set(graph) ^ written} == {RDFS.isDefinedBy}


def test_the_fragment_of_every_shipped_begrip_links_back_to_it():
    for one in SHIPPED.lists.values():
        for concept in one.begrippen.values():
            graph = turtle(f":x {SHIPPED.turtle_fragment(concept, 'classificatie')} .")
            assert link_begrippen(graph, SHIPPED) == []
            assert graph.value(X, MDTO.classificatie, RDFS.isDefinedBy) == concept.term


def test_one_node_under_two_attributes_gets_the_concept_of_each():
    graph = turtle(f":x mdto:waardering :n ; mdto:beperkingGebruikType :n . :n {begrip('Nader te bepalen')[1:-1]} .")
    link_begrippen(graph, SHIPPED)
    assert links(graph, "waardering") == ["waarderingen/nader-te-bepalen"]
    assert links(graph, "beperkingGebruikType") == ["beperkinggebruiktypelijst/nader-te-bepalen"]
    assert graph.string(X, MDTO.beperkingGebruikType, MDTO.begripLabel) == "Nader te bepalen"


def test_a_concept_as_the_value_becomes_a_begrip_node():
    graph = turtle(
        ":x mdto:waardering <id/begrip/waarderingen/blijvend-te-bewaren> ; mdto:eventType :onbekend, 'tekst' ."
    )
    assert link_begrippen(graph, SHIPPED) == []
    assert links(graph, "waardering") == ["waarderingen/blijvend-te-bewaren"]
    assert graph.string(X, MDTO.waardering, MDTO.begripCode) == "B"
    assert graph.values(X, MDTO.eventType) == ("<https://eigen.example/onbekend>", '"tekst"')


@pytest.mark.parametrize("value", [":b", begrip("Blijvend te bewaren", "Onze waarderingen")])
def test_a_waardering_links_to_mdto_whatever_list_it_names(value):
    own = turtle(':b a skos:Concept ; skos:prefLabel "Blijvend te bewaren"@nl .')
    graph = turtle(f":x mdto:waardering {value} .")
    link_begrippen(graph, with_list(own, title="Onze waarderingen"))
    assert links(graph, "waardering") == ["waarderingen/blijvend-te-bewaren"]


@pytest.mark.parametrize(
    "reference",
    [
        "<id/begrippenlijst/eigen>",
        '[ a mdto:Informatieobject ; mdto:naam "Onze lijst" ]',
        f'[ mdto:verwijzingNaam "Waarderingen" ; mdto:verwijzingIdentificatie '
        f'[ mdto:identificatieKenmerk "{IRIS.base}/id/begrippenlijst/eigen" ] ]',
    ],
)
def test_the_list_may_be_named_by_iri_or_as_an_informatieobject(reference):
    graph = turtle(f':x mdto:classificatie [ mdto:begripLabel "Nieuw" ; mdto:begripBegrippenlijst {reference} ] .')
    link_begrippen(graph, with_list(OWN, title="Onze lijst"))
    assert links(graph, "classificatie") == ["eigen/nieuw"]


def test_a_link_in_the_input_is_not_trusted_but_a_foreign_one_is_kept():
    claims = "rdfs:isDefinedBy <id/begrip/waarderingen/blijvend-te-bewaren>, :elders ;"
    graph = turtle(f":x mdto:waardering [ {claims} {begrip('Tijdelijk te bewaren')[1:]} .")
    link_begrippen(graph, SHIPPED)
    once = set(graph)
    assert links(graph, "waardering") == ["waarderingen/tijdelijk-te-bewaren", "https://eigen.example/elders"]
    link_begrippen(graph, SHIPPED)
    assert set(graph) == once


@pytest.mark.parametrize(
    ("attribute", "value", "rule", "words"),
    [
        ("checksumAlgoritme", begrip("SHA256"), "begrip-spelling", "Write ‘SHA-256’"),
        ("classificatie", begrip("Nieuw", "eigen", "9"), "begrip-spelling", "has the code 2"),
        ("aggregatieniveau", begrip("Dosier"), "begrip-unknown", "Did you mean ‘Dossier’?"),
        ("eventType", begrip("Dossier"), "begrip-unknown", "It is in Aggregation levels"),
        ("classificatie", begrip("Nieuw", "eigen", "1"), "begrip-unknown", "the code 1 belongs to ‘Oud’"),
        ("classificatie", begrip("Nader te bepalen"), "begrip-unknown", "more than one begrip"),
        ("classificatie", begrip("Oud", "eigen"), "begrip-deprecated", "replaced by ‘Nieuw’"),
    ],
)
def test_a_doubtful_begrip_gets_one_warning_that_says_what_to_do(attribute, value, rule, words):
    graph = turtle(f":x mdto:{attribute} {value} .")
    [finding] = link_begrippen(graph, with_list(OWN))
    assert (finding.rule, finding.severity, finding.attribute) == (rule, "warning", attribute)
    assert finding.node == graph.value(X, MDTO[attribute])
    assert words in f"{finding.message} {finding.hint}"


def test_a_begrip_from_a_list_that_is_not_known_here_is_no_mistake():
    attributes = [attribute.name for attribute in schema().begrip_attributes]
    graph = turtle(" ".join(f":x mdto:{name} {begrip('Iets', 'Zaaksysteem')} ." for name in attributes))
    assert link_begrippen(graph, SHIPPED) == []
    assert not graph.column(RDFS.isDefinedBy)
