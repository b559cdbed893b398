import pytest
from lxml import etree

from mdto_graph.begrippen.label_index import LabelIndex
from mdto_graph.errors import UsageError
from mdto_graph.model.terms import MDTO
from tests.support.lists import IRIS, SHIPPED, short, turtle, with_list

ALL_SEVEN = "MDTO begrippenlijsten versie 0.9"
EVENTS = "code;label;synoniemen\nE1;Anonimisering;Weglakken\nE2;Één-op-één kopie\n"


@pytest.mark.parametrize(
    ("question", "expected", "match"),
    [
        (("Blijvend te bewaren",), "waarderingen/blijvend-te-bewaren", "label"),
        ((" blijvend  TE-bewaren\u00a0",), "waarderingen/blijvend-te-bewaren", "normalised"),
        (("SHA256",), "checksumalgoritme/sha-256", "normalised"),
        (("sha\u2011256",), "checksumalgoritme/sha-256", "normalised"),
        ((None, "V"), "waarderingen/tijdelijk-te-bewaren", "code"),
        (("Vernietigen", "V", "waarderingen"), "waarderingen/tijdelijk-te-bewaren", "code"),
        (("Nader te bepalen", "N"), "waarderingen/nader-te-bepalen", "code"),
        (("Nader te bepalen", None, ALL_SEVEN, "waardering"), "waarderingen/nader-te-bepalen", "label"),
        (
            ("Nader te bepalen", None, None, "beperkingGebruikType"),
            "beperkinggebruiktypelijst/nader-te-bepalen",
            "label",
        ),
        (("Creatie", None, "Eigen onbekende lijst", "eventType"), "eventtypelijst/creatie", "label"),
        (("Bevriezing", None, ALL_SEVEN, "termijnTriggerStartLooptijd"), "eventtypelijst/bevriezing", "label"),
        (("x", f"{IRIS.base}/id/begrip/aggregatieniveaus/serie"), "aggregatieniveaus/serie", "iri"),
        (("Dossier",), "aggregatieniveaus/dossier", "label"),  # which TMLO's lists have too
    ],
)
def test_a_begrip_resolves_by_iri_code_or_label(question, expected, match):
    resolution = SHIPPED.resolve(*question)
    assert (short(resolution.begrip), resolution.match) == (expected, match)


@pytest.mark.parametrize(
    "question",
    [
        ("Dosier",),
        ("Blijvend",),
        ("Blijvend te bewaren", "V"),
        ("Iets anders", "V"),  # a code alone is too little where no list is named
        ("Dossier", None, "Eigen onbekende lijst"),
        ("Dossier", None, ALL_SEVEN, "eventType"),
        ("", ""),
    ],
)
def test_anything_looser_is_never_a_link(question):
    assert SHIPPED.resolve(*question).begrip is None


def test_a_label_in_two_lists_is_ambiguous_without_a_list_or_an_attribute():
    candidates = SHIPPED.resolve("Nader te bepalen").candidates
    assert {begrip.list_name for begrip in candidates} == {"waarderingen", "beperkinggebruiktypelijst"}


@pytest.mark.parametrize(
    ("reference", "name"),
    [
        ("Begrippenlijst Waarderingen MDTO", "waarderingen"),
        ("Begrippenlijst EventTypeLijst", "eventtypelijst"),
        ("begrippenlijst eventtypen mdto versie 1.1", "eventtypelijst"),
        ("Aggregatieniveaus", "aggregatieniveaus"),
        ("Begrippenlijst Beperkingen MDTO", "beperkinggebruiktypelijst"),
        ("Begrippenlijst BeperkingGebruikType MDTO", "beperkinggebruiktypelijst"),
        (f"{IRIS.base}/id/begrippenlijst/checksumalgoritme", "checksumalgoritme"),
        (f"{IRIS.base}/doc/begrippenlijst/checksumalgoritme.ttl", "checksumalgoritme"),
    ],
)
def test_a_list_is_known_by_the_names_that_files_give_it(reference, name):
    assert [one.name for one in SHIPPED.lists_named(reference)] == [name]


def test_another_edition_of_an_own_list_is_not_taken_for_it():
    registry = with_list(EVENTS, title="Selectielijst versie 2020")
    assert registry.lists_named("selectielijst Versie 2020")
    assert not registry.lists_named("Selectielijst versie 2017")


def test_an_own_list_is_tried_before_the_list_of_the_attribute():
    registry = with_list(EVENTS + "E3;Migratie\n", title="Onze events")
    found = [
        registry.resolve(label, None, "Onze events", "eventType") for label in ("Migratie", "Creatie", "weglakken")
    ]
    assert [(short(r.begrip), r.match) for r in found] == [
        ("eigen/migratie", "label"),
        ("eventtypelijst/creatie", "label"),
        ("eigen/anonimisering", "alternative"),
    ]


def test_an_extension_counts_as_part_of_its_open_list_but_not_of_an_unknown_one():
    registry = with_list(EVENTS, extends="eventtypelijst")
    assert short(registry.resolve("een op een kopie", attribute="eventType").begrip) == "eigen/een-op-een-kopie"
    assert short(registry.resolve("Anonimisering", list_="EventTypeLijst").begrip) == "eigen/anonimisering"
    assert short(registry.resolve("Creatie", list_="eigen").begrip) == "eventtypelijst/creatie"
    assert registry.resolve("Anonimisering", None, "Lijst van een ander", "eventType").begrip is None


def test_labels_that_differ_only_in_case_resolve_when_exact():
    registry = with_list("label\nBank\nbank\n")
    assert [short(registry.resolve(label).begrip) for label in ("Bank", "bank")] == ["eigen/bank", "eigen/bank-2"]
    assert len(registry.resolve("BANK").candidates) == 2


def test_an_attribute_that_takes_no_begrip_is_a_wrong_call():
    with pytest.raises(UsageError, match=r"'naam' is not an attribute that takes a begrip.*waardering"):
        SHIPPED.resolve("Dossier", attribute="naam")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("Dosier", "Dossier"), ("Tijdelijk bewaren", "Tijdelijk te bewaren"), ("Blijvend", "Blijvend te bewaren")],
)
def test_a_near_miss_suggests_what_was_meant(typed, meant):
    first, *others = (suggestion.begrip.label for suggestion in SHIPPED.suggest(typed))
    assert first == meant
    assert meant not in others


@pytest.fixture(scope="module")
def large():
    rows = "".join(f"{n};Onderwerp {n:04} {'abcdefghij'[n % 10] * 3} nummer {n * 7919 % 10007}\n" for n in range(2_000))
    return with_list("code;label\n" + rows)


@pytest.mark.parametrize("typed", ["Underwerp 1234 eee nummer 5214", "Onderwerp 1234 eee numer 5214"])
def test_in_a_large_list_a_slip_at_either_end_is_found(large, typed):
    assert large.suggest(typed)[0].begrip.code == "1234"


def test_search_finds_by_code_by_prefix_and_by_words(large):
    assert [begrip.code for begrip in large.search("onderwerp 123", limit=3, offset=1)] == ["1231", "1232", "1233"]
    assert [begrip.code for begrip in large.search("eee 123")][:1] == ["1234"]
    assert large.search("77")[0].code == "77"
    assert large.search(" - ") == []


def test_an_index_of_another_format_is_rebuilt(large):
    contents = LabelIndex("eigen", large.lists["eigen"].begrippen.records(), b'0\n["something else"]')
    assert [begrip.label[:14] for begrip in contents.with_code("12")] == ["Onderwerp 0012"]


def test_fragments_keep_any_label_as_text_and_name_the_list_by_its_iri():
    label = 'R&D <intern> "x" \\'
    registry = with_list("code;label\n007;" + label, title="A & B", extends="eventtypelijst")
    begrip = registry.resolve(label).begrip
    element = etree.fromstring(registry.xml_fragment(begrip))
    assert element.tag == "eventType"
    assert [e.text for e in element.iter() if not len(e)] == [label, "007", "A & B", registry.lists["eigen"].iri, "URI"]
    graph = turtle(f":x {registry.turtle_fragment(begrip, 'classificatie')} .")
    node = graph.value("<https://eigen.example/x>", MDTO.classificatie)
    assert graph.string(node, MDTO.begripLabel) == label
    path = (MDTO.begripBegrippenlijst, MDTO.verwijzingIdentificatie, MDTO.identificatieKenmerk)
    assert graph.string(node, *path) == registry.lists["eigen"].iri
