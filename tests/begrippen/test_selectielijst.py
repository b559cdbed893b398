import pytest

from mdto_graph.begrippen.lists.versions import ListMetadata, next_version
from mdto_graph.begrippen.selectielijst import read_period, retention
from mdto_graph.catalog.lists.list_file import ListFile, ListFileOptions
from mdto_graph.model.terms import MDTO, RDFS, XSD, literal
from mdto_graph.settings import Settings
from tests.support.deliveries import begrip, informatieobject
from tests.support.files import shared
from tests.support.lists import IRIS, SHIPPED, exported, linked, plan, turtle, with_list

TABLE = """Procestypenummer;Procestypenaam;procesobject;Nr.;Resultaat;Omschrijving;Waardering;Procestermijn;Bewaartermijn;Toelichting
1;Bruggen bedienen;De doorvaart;1.1;Geopend;;Vernietigen;Nihil;10 jaar;
1;Bruggen bedienen;De doorvaart;1.1.1;Geopend;Voor een intocht;Bewaren;;;Eens per jaar
1;Bruggen bedienen;De doorvaart;1.1.2;Geopend;Bij storm;Bewaren met uitzondering van zie toelichting;;;
1;Bruggen bedienen;De doorvaart;1.2;Geweigerd;;Vernietigen;;5 of 10 jaar;
2;Sluizen bedienen;De schutting;2.1;Geschut;;Vernietigen;;1 jaar;
"""  # noqa: E501
WAARDERINGEN = {"B": "Blijvend te bewaren", "V": "Tijdelijk te bewaren", "N": "Nader te bepalen"}


@pytest.fixture(scope="module")
def registry():
    return with_list(TABLE, title="Selectielijst")


def rules(registry, code, waardering, label="Bruggen bedienen", **termijn):
    one = informatieobject(
        "a",
        informatiecategorie=begrip(label, "Selectielijst", code),
        waardering=begrip(WAARDERINGEN[waardering], "Waarderingen"),
        bewaartermijn=termijn or None,
    )
    return [finding.rule for finding in linked(registry, one)[1]]


@pytest.mark.parametrize(
    ("code", "waardering", "disagrees"),
    [
        ("1.1.1", "V", True),
        ("1.1", "B", True),
        ("1.1.1", "B", False),
        ("1.1", "V", False),
        ("1.1.1", "N", False),
        ("1.1.2", "V", False),
        ("1.1.2", "B", False),
        ("1", "V", False),
    ],
)
def test_the_waardering_agrees_with_the_category(registry, code, waardering, disagrees):
    assert rules(registry, code, waardering) == ["selectielijst-waardering"] * disagrees


@pytest.mark.parametrize(
    ("code", "termijn", "is_short"),
    [
        ("1.1", {"termijnLooptijd": "P9Y11M"}, True),
        ("1.1", {"termijnLooptijd": "P120M"}, False),
        ("1.1", {"termijnLooptijd": "P100Y"}, False),
        ("1.1", {"termijnLooptijd": "P3653D"}, False),
        ("1.1", {"termijnLooptijd": "tien jaar"}, False),
        ("1.2", {"termijnLooptijd": "P1Y"}, False),
        ("1.1", {"termijnStartdatumLooptijd": "2020-03-04", "termijnEinddatum": "2030-03-03"}, True),
        ("1.1", {"termijnStartdatumLooptijd": "2020-03-04", "termijnEinddatum": "2030"}, False),
        ("1.1", {"termijnEinddatum": "2021"}, False),
    ],
)
def test_the_bewaartermijn_is_not_shorter_than_the_category_s(registry, code, termijn, is_short):
    assert rules(registry, code, "V", **termijn) == ["selectielijst-termijn"] * is_short


@pytest.mark.parametrize(
    ("label", "found"),
    [
        ("Voor een intocht", []),
        ("Bruggen bedienen", []),
        ("Geopend - Voor een intocht", []),
        ("Intocht", ["begrip-spelling"]),
        ("Sluizen bedienen", ["begrip-unknown"]),
    ],
)
def test_a_result_may_be_cited_by_its_code_with_its_procestype_or_omschrijving(registry, label, found):
    assert rules(registry, "1.1.1", "B", label) == found


@pytest.mark.parametrize(("year", "size"), [(2017, 334), (2020, 375)])
def test_the_workbook_for_gemeenten_is_read_whole_and_known_by_its_title(year, size):
    file = ListFile(shared(f"reference/lists/selectielijst-gemeenten-{year}.xls"), ListFileOptions(), Settings())
    draft = file.draft("vng", SHIPPED, None, relabel=False, register=False)
    source, _ = next_version(draft, "vng", ListMetadata(), SHIPPED, deprecate_missing=False)
    title = f"Selectielijst Gemeenten en intergemeentelijke organen {year}"
    found = SHIPPED.including(source).resolve("Toestemming verlenen", "11.1", title).begrip
    assert (source.size, retention(found, IRIS)[:2]) == (size, ("V", "P1Y"))


def test_the_label_of_any_begrip_above_the_code_s_is_no_contradiction():
    registry = with_list("code;label;broader\n7;Markten;\n7.1;Weekmarkt;7\n7.1.1;Kraam;7.1\n", title="Selectielijst")
    graph, findings = linked(registry, informatieobject("a", classificatie=begrip("Markten", "Selectielijst", "7.1.1")))
    assert (graph.column(RDFS.isDefinedBy).get(*graph.column(MDTO.classificatie).values()), findings) == (
        (IRIS.begrip("eigen", "kraam"),),
        [],
    )
    assert registry.resolve("Kraam", "7", "eigen").conflict


@pytest.mark.parametrize(
    ("words", "duration"),
    [
        ("7  Jaar", "P7Y"),
        ("1,5 jaar", "P1Y6M"),
        ("6 weken", "P42D"),
        ("1 jaar en 6 maanden", "P1Y6M"),
        ("5 jaar na afhandeling", "P5Y"),
        ("P18M", "P18M"),
        ("Direct", "P0D"),
        *(
            (words, None)
            for words in ("5 of 10 jaar", "10", "5-10 jaar", "max. 5 jaar", "5 jaar na besluit of vertrek")
        ),
    ],
)
def test_a_period_is_read_only_where_the_words_leave_no_doubt(words, duration):
    assert read_period(words) == duration


def test_any_table_with_such_columns_keeps_them_as_data_through_an_export():
    table = "code;naam;B/V;termijn\n1;Een;B;\n2;Twee;V;5 jaar\n3;Drie;V 7;\n4;Vier;B of V;1 jaar\n"
    registry = with_list(table)
    source = registry.lists["eigen"]
    read = [retention(one, IRIS)[:2] for one in source.begrippen.values()]
    assert read == [("B", None), ("V", "P5Y"), ("V", "P7Y"), (None, None)]
    assert (IRIS.begrip("eigen", "twee"), IRIS.mg.bewaartermijn, literal("P5Y", XSD.duration)) in set(source.triples())
    assert any("cannot be read with certainty: 4." in warning for warning in plan(table)[2])
    assert plan(exported(source, "csv"), registry)[0] is source
    emptied = with_list(table.replace("V;5 jaar", ";"), registry)
    assert retention(emptied.resolve("Twee").begrip, IRIS) is None


def test_a_selectielijst_that_has_its_waardering_only_in_the_definition_is_checked_too():
    graph = turtle("""
        :l a skos:ConceptScheme ; dcterms:title "Selectielijst" .
        :p a skos:Concept ; skos:prefLabel "Bruggen bedienen" .
        :r a skos:Concept ; skos:prefLabel "Geopend" ; skos:notation "1.1" ; skos:broader :p ;
            skos:definition "De doorvaart: Geopend. Vernietigen, bewaartermijn 10 jaar" .""")
    assert rules(with_list(graph), "1.1", "V", termijnLooptijd="P1Y") == ["selectielijst-termijn"]
