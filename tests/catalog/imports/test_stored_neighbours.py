import pytest

from mdto_graph.catalog.imports import InvalidDeliveryError
from mdto_graph.model.terms import MDTO, RDFS
from tests.support.deliveries import bestand, counts, identificatie, informatieobject, named, reference, rules


def test_a_later_delivery_finds_its_parent_by_any_identificatie(archives):
    archives.xml(informatieobject("dossier", identificatie=[identificatie("dossier"), identificatie("7", "E-depot")]))
    result = archives.xml(informatieobject("stuk", isOnderdeelVan=reference("7", "Oude naam", "E-depot")))

    assert (result.report.findings, result.report.objects) == ([], 1)
    assert archives.links("isOnderdeelVan") == [("stuk", "dossier")]
    assert archives.links("bevatOnderdeel") == [("dossier", "stuk")]
    said = archives.graph().string(
        archives.iri("stuk"), archives.view.iris.mg.statedIsOnderdeelVan, MDTO.verwijzingNaam
    )
    assert said == "Oude naam"


@pytest.mark.parametrize("said", [reference("dossier"), named("dossier"), "ex:dossier"])
def test_a_stored_reference_becomes_a_link_when_its_target_arrives(archives, said):
    stuk = informatieobject("stuk", isOnderdeelVan=said)
    archives.turtle(stuk)
    archives.turtle(informatieobject("dossier", "ex:dossier"))

    assert archives.links("isOnderdeelVan") == [("stuk", "dossier")]
    assert archives.links("bevatOnderdeel") == [("dossier", "stuk")]
    assert [(root.naam, root.parts) for root in archives.index().roots()] == [("dossier", 1)]
    assert counts(archives.turtle(stuk)) == (0, 0, 1, 0)


def test_a_name_means_the_delivery_s_own_object_and_otherwise_must_be_unique(archives):
    archives.xml(informatieobject("1", naam="Subsidie"))
    archives.xml(informatieobject("2", naam="Subsidie"), informatieobject("a", isOnderdeelVan=named("Subsidie")))
    result = archives.xml(informatieobject("b", isOnderdeelVan=named("Subsidie")))
    archives.xml(informatieobject("3", naam="Subsidie"))

    graph = archives.graph()
    assert graph.string(archives.iri("a"), MDTO.isOnderdeelVan, MDTO.identificatie, MDTO.identificatieKenmerk) == "2"
    assert rules(result.report) == ["reference-unresolved"]
    assert ("b", "?Subsidie") in archives.links("isOnderdeelVan")


@pytest.mark.parametrize(
    "closing",
    [
        informatieobject("a", isOnderdeelVan=reference("d"), bevatOnderdeel=reference("b")),
        informatieobject("d", isOnderdeelVan=reference("c"), bevatOnderdeel=reference("a")),
        informatieobject("later", isOnderdeelVan=reference("d")),
    ],
)
def test_a_cycle_through_stored_objects_is_refused(archives, closing):
    archives.xml(
        informatieobject("a", bevatOnderdeel=reference("b")),
        informatieobject("b", isOnderdeelVan=[reference("a"), reference("later")]),
        informatieobject("c", isOnderdeelVan=reference("b")),
        informatieobject("d", isOnderdeelVan=reference("c")),
    )
    with pytest.raises(InvalidDeliveryError) as refusal:
        archives.xml(closing)

    [cycle] = [finding for finding in refusal.value.report.findings if finding.severity == "violation"]
    assert (cycle.rule, cycle.name) == ("cycle", closing[2]["naam"])


def test_turning_a_link_round_in_one_delivery_is_no_cycle(archives):
    archives.xml(informatieobject("a"), informatieobject("b", isOnderdeelVan=reference("a")))
    archives.xml(informatieobject("b"), informatieobject("a", isOnderdeelVan=reference("b")))

    assert archives.links("bevatOnderdeel") == [("b", "a")]


def test_a_target_of_the_wrong_class_is_refused_whichever_came_first(archives):
    archives.xml(informatieobject("a", isOnderdeelVan=reference("later")), bestand("f", "a"))
    for wrong in (informatieobject("b", isOnderdeelVan=reference("f")), bestand("later", "a")):
        with pytest.raises(InvalidDeliveryError) as refusal:
            archives.xml(wrong)
        assert rules(refusal.value.report) == ["reference-class"]


def test_links_that_the_other_end_does_not_list_get_one_warning(archives):
    part = informatieobject("a", isOnderdeelVan=reference("dossier"))
    dossier = informatieobject("dossier", bevatOnderdeel=reference("a"))
    archives.xml(dossier, part)

    assert rules(archives.xml(part).report) == []
    assert rules(archives.xml(informatieobject("b", isOnderdeelVan=reference("dossier"))).report) == [
        "inverse-mismatch"
    ]
    assert rules(archives.xml(dossier).report) == ["inverse-mismatch"]


def test_the_faults_of_stored_objects_do_not_count_against_a_delivery(archives):
    broken = [informatieobject(x, isOnderdeelVan=reference(y), waardering=None) for x, y in ("ab", "ba")]
    archives.xml(*broken, allow_invalid=True)

    assert archives.xml(informatieobject("c", isOnderdeelVan=reference("a"))).report.findings == []


def test_rdf_can_use_a_group_that_an_earlier_delivery_described(archives):
    group = """ex:B a mdto:BegripGegevens ; mdto:begripLabel "Blijvend te bewaren" ;
        mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Waarderingen" ] ."""
    archives.turtle(informatieobject("a", waardering="ex:B"), group)
    result = archives.turtle(informatieobject("b", waardering="ex:B"))

    assert (result.report.findings, counts(result)) == ([], (1, 0, 0, 0))
    assert [(facet.label, facet.objects) for facet in archives.index().facet("waardering")] == [
        ("Blijvend te bewaren", 2)
    ]


def test_a_remark_about_a_stored_object_adds_to_it(archives):
    archives.turtle(informatieobject("a", "ex:a"), bestand("f", "a", "ex:f"))
    before = archives.triples()
    archives.turtle(informatieobject("b"), 'ex:a rdfs:comment "gezien" . ex:f rdfs:comment "ook" .')

    assert before < archives.triples()
    assert archives.graph().string("<https://archief.example/a>", RDFS.comment) == "gezien"
    with pytest.raises(InvalidDeliveryError):
        archives.turtle(informatieobject("b"), 'ex:a mdto:naam "een tweede naam" .')


def test_an_object_with_parts_cannot_come_back_as_a_bestand(archives):
    archives.turtle(informatieobject("a", "ex:a"), informatieobject("b", isOnderdeelVan="ex:a"))
    with pytest.raises(InvalidDeliveryError) as refusal:
        archives.turtle(bestand("a", "b", "ex:a"))

    assert rules(refusal.value.report) == ["reference-class"]
