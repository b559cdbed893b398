import datetime
import io

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.model.terms import literal
from tests.support.files import shared
from tests.support.lists import SHIPPED, by_label, exported, plan, short, turtle, with_list

ROWS = "007;Vergunning;Mag het?;;Permissie | Toestemming\n1.10;Kapvergunning;Voor een boom.;007;\n"


def facts(source):
    return [
        (short(b), b.code, b.label, b.definition and b.definition.nl, b.broader, b.alternative_labels, b.successors)
        for b in source.begrippen.values()
    ]


@pytest.mark.parametrize(
    "header",
    [
        "begripCode;begripLabel;definitie;bovenliggend begrip;alternatieve labels",
        "Code;Term;Definition;Broader;Alternative labels",
        "skos:notation;skos:prefLabel@nl;skos:definition;skos:broader;skos:altLabel",
        "Begrippen\nvastgesteld in 2024, door het college\n\n;;\nCODE ;Label (NL);Omschrijving;parent_code;Synoniemen",
    ],
)
def test_the_usual_headers_give_the_same_list(header):
    source = plan(f"{header}\n\n{ROWS}\n;;;\n")[0]
    parent = by_label(source)["Vergunning"].term
    assert facts(source) == [
        ("eigen/vergunning", "007", "Vergunning", "Mag het?", (), ("Permissie", "Toestemming"), ()),
        ("eigen/kapvergunning", "1.10", "Kapvergunning", "Voor een boom.", (parent,), (), ()),
    ]
    assert [begrip.label for begrip in source.begrippen.top()] == ["Vergunning"]
    assert by_label(source)["Vergunning"].narrower == (by_label(source)["Kapvergunning"].term,)


def test_beside_a_code_the_omschrijving_is_the_label():
    assert list(by_label(plan("Code;Omschrijving\nA;Aanvraag\n")[0])) == ["Aanvraag"]


def test_a_parent_is_found_when_its_code_was_saved_as_a_fraction():
    assert by_label(plan("code,label,parent\n1,A,\n2,B,1.0\n")[0])["A"].narrower


def test_alternative_labels_may_stand_in_several_columns():
    source = plan("label,synoniem,synoniem,Afkorting\nA,B;C,D,E\n")[0]
    assert by_label(source)["A"].alternative_labels == ("B", "C", "D")


def test_a_label_is_built_from_several_columns_without_loose_separators():
    table = "Nr;Proces;Soort;Uitkomst;Groep\n1;Heffen;;Opgelegd;Geld\n2;Heffen;OZB;;Geld\n"
    source = plan(table, columns=["label={Proces} - {soort} ({Uitkomst})", "broader-label=Groep"])[0]
    assert list(by_label(source)) == ["Geld", "Heffen (Opgelegd)", "Heffen - OZB"]
    assert len(by_label(source)["Geld"].narrower) == 2


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        ("code;label\n1;A\n\n1;B\n", "row 4: the code '1' is also that of row 2"),
        ("code;label\n1;A\n2; A \n", "row 3: the label 'A' is also that of row 2"),
        ("code;label;broader\n1;A;9\n", "row 2: broader names '9', which is not"),
        ("code;label;broader\n1.1;A;\n2;B;1-1\n", "row 3: broader names '1-1', which is not"),
        ("code;label;broader\n1;A;3\n2;B;1\n3;C;B\n", r"row \d: broader leads round in a cycle: .*'C' \(row 4\)"),
        ("code;label;broader\n1;A;1\n", "row 2: broader leads round in a cycle"),
        ("code;label;vervangen door\n1;A;Z\n", "row 2: replaced-by names 'Z'"),
        ("code;label;vervangen door\n1;A;2\n2;B;1\n", r"row \d: replaced-by leads round in a cycle: .*'B' \(row 3\)"),
        ("code;label\n1;A\n2;\n", "row 3: it has no label"),
        ("code;label\n1;A\n2;B\n3;C; en meer\n", "row 4: it has more cells than the header"),
        ("label;vervallen\nA;misschien\n", "row 2: 'misschien' does not say whether it is deprecated"),
        ("label;uri\nA;geen iri\n", "row 2: 'geen iri' is not an IRI"),
        ("label;uri\nA;urn:a\nB;urn:a\n", "row 3: the IRI urn:a is also that of row 2"),
        ("code;label\n", "it has no begrippen"),
    ],
)
def test_a_broken_table_is_refused_with_its_row(table, problem):
    with pytest.raises(ListRefusedError, match=problem):
        plan(table)


def test_all_problems_are_named_at_once():
    with pytest.raises(ListRefusedError) as refusal:
        plan("code;label;broader\n1;A;\n1;A;7\n")
    assert len(refusal.value.problems) == 3


@pytest.mark.parametrize(
    ("table", "columns", "error", "words"),
    [
        ("Nr;Soort\n1;A\n", [], UnreadableError, r"--column label=HEADER. Row 1 has: 'Nr', 'Soort'"),
        ("Nr;Soort\n1;A\n", ["label=Sort"], UsageError, "no column 'Sort'. Did you mean 'Soort'"),
        ("Nr;Soort\n1;A\n", ["Soort=label"], UsageError, "ROLE=HEADER.*The roles are: code, label"),
        ("Nr;Soort\n1;A\n", ["label=Nr", "label=Soort"], UsageError, "To join columns"),
        ("\n\n", [], UnreadableError, "is empty"),
    ],
)
def test_a_table_that_is_not_understood_says_how_to_go_on(table, columns, error, words):
    with pytest.raises(error, match=words):
        plan(table, columns=columns)


def test_a_missing_definition_and_an_unused_column_are_warnings():
    warnings = plan("label;definitie;kleur\nA;Eerste;rood\nB;;blauw\n", publisher="Wij", scope="Hier")[2]
    assert warnings == [
        "Columns left out: kleur. --column gives one a role.",
        "No definition for 1 of 2 begrippen: 'B' (row 3).",
    ]


def test_every_label_gets_an_iri_of_its_own():
    names = [short(b) for b in plan(f"label\nC\nC++\nC 2\n档案\n{'lang ' * 40}\n")[0].begrippen.values()]
    assert names[:3] == ["eigen/c", "eigen/c-2", "eigen/c-2-2"]
    assert len(set(names)) == 5
    assert all(6 < len(name) <= 102 and not name.endswith("-") for name in names)


def test_the_selectielijst_has_its_results_under_their_procestypen():
    source = plan(shared("reference/lists/selectielijst-gemeenten-2020.xls").read_bytes())[0]
    procestypen = source.begrippen.top()
    assert (len(procestypen), sum(len(one.narrower) for one in procestypen), source.size) == (29, 346, 375)
    [result] = source.begrippen.with_code("1.1.2")
    assert result.label == "Instellen en inrichten organisatie - Ingericht - Gemeentewapen"
    assert source.begrippen[result.broader[0]].code == "1"


def test_the_selectielijst_is_refused_with_resultaat_alone_as_its_label():
    with pytest.raises(ListRefusedError, match="row 3: the label 'Ingericht' is also that of row 2"):
        plan(shared("reference/lists/selectielijst-gemeenten-2020.xls").read_bytes(), columns=["label=Resultaat"])


_TEXT = st.text('ab1 ;,|"=-é', min_size=1, max_size=6).map(lambda text: " ".join(text.split())).filter(bool)


@settings(max_examples=60)
@given(st.lists(_TEXT, min_size=4, max_size=4, unique=True), st.lists(_TEXT, min_size=2, max_size=2, unique=True))
def test_any_list_comes_back_from_its_csv_export(labels, codes):
    a, b, c, d = map(literal, labels)
    one, two = map(literal, codes)
    graph = turtle(f"""
        :a a skos:Concept ; skos:prefLabel {a}@nl ; skos:notation {one} ; skos:altLabel "x"@nl, "y;|z"@nl .
        :b a skos:Concept ; skos:prefLabel {b}@nl ; skos:notation {two} ; skos:altLabel "p; q"@nl ; skos:broader :a .
        :c a skos:Concept ; skos:prefLabel {c}@nl ; skos:definition {d}@nl ; dcterms:isReplacedBy :b .
        :d a skos:Concept ; skos:prefLabel {d}@nl ; skos:broader :b, :c .""")
    source = plan(graph)[0]
    assert facts(plan(exported(source, "csv"))[0]) == facts(source)


def test_an_export_added_under_another_name_is_a_copy_with_its_own_iris():
    registry = with_list(exported(SHIPPED.lists["waarderingen"], "xlsx"), name="kopie")
    assert short(registry.resolve("Retain permanently", list_="kopie").begrip) == "kopie/blijvend-te-bewaren"


def test_a_block_of_facts_above_the_table_is_not_its_header():
    source = plan("Lijst\n\nNaam:;Documenttypen\nBeheerder:;DIV\n\nTerm;Waarom\nBrief;d\nNota;e\n")[0]
    assert list(by_label(source)) == ["Brief", "Nota"]


def test_a_merged_cell_counts_in_each_row_and_a_date_as_code_is_pointed_out():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as workbook:
        sheet = workbook.add_worksheet()
        for row, cells in enumerate([("code", "label", "broader"), ("1", "Zaak"), ("2", "Klacht"), ("", "Melding")]):
            sheet.write_row(row, 0, cells)
        sheet.merge_range("C3:C5", "1")
        sheet.write_datetime("A4", datetime.date(2024, 1, 1), workbook.add_format({"num_format": "d-mmm"}))
    source, _, warnings = plan(out.getvalue())
    found = by_label(source)
    assert found["Klacht"].broader == found["Melding"].broader == (found["Zaak"].term,)
    assert "The code is a date, which a spreadsheet makes of 1-1, in row 4." in warnings
