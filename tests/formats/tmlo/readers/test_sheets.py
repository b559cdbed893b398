import datetime

import openpyxl
import pytest

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.readers.headers import read_header
from tests.support.tmlo import (
    ACHTERHOEK,
    IRIS,
    Converted,
    as_read,
    check,
    example_rows,
    record,
    topx,
    write_files,
    write_rows,
    write_table,
)


def numbers(*cells):
    return [column.element and column.element.number for column in read_header(cells, IRIS)]


@pytest.mark.parametrize(
    ("header", "number"),
    [
        ("5.1", "5.1"),
        ("5,1", "5.1"),
        ("2.", "2"),
        ("TMLO 12.2", "12.2"),
        ("Classificatie_Code", "5.1"),
        ("classificatie.code", "5.1"),
        ("Code (5.1)", "5.1"),
        ("Identificatiekenmerk*", "2"),
        ("15C.1.4.2", "15C-1.4.2"),
        ("15C 1.4.2 Naam", "15C-1.4.2"),
        ("15C-1-4.2", "15C-1.4.2"),
        ("15.C-3.8", "15C-3.8"),
        ("Context_Actor_GeautoriseerdeNaam", "15C-1.4.2"),
        ("Event geschiedenis_Begindatum", "12.1a"),
        ("12.1 Einddatum", "12.1b"),
        ("21.9a", "21.9.1a"),
        ("Formaat_FysiekeIntegriteit_Waarde", "21.7.2"),
        ("Omvang (bytes)", "21.4"),
        ("Openbaarheid", "18.1"),
        ("BSN", "15C-3.2.1"),
        ("Type", None),
        ("Postcode", None),
        ("Externe actor_Postcode", "15C-3.7.4"),
        ("Bestand", "21.2"),
        ("5 jaar", None),
        ("2020", None),
        ("Behandelaar", None),
    ],
)
def test_a_header_is_an_element_by_its_number_or_name(header, number):
    assert numbers(header) == [number]


def test_every_element_can_be_a_column_by_its_number_and_by_its_heading():
    plain = [element for element in elements(IRIS).all if element.kind in ("text", "date")]
    for cells in ([e.number for e in plain], [e.heading.nl for e in plain]):
        assert numbers(*cells) == [element.number for element in plain]


def test_a_short_name_belongs_to_the_element_before_it():
    assert numbers("13.1a", "Einddatum", "Type", "21.1", "Type") == ["13.1a", "13.1b", "13.2", "21.1", "21.3"]
    assert numbers("Naam", "Datum", "Geslachtsnaam", "Postcode") == ["4", None, "15C-3.4.2.1", "15C-3.7.4"]


def test_a_header_that_a_spreadsheet_took_for_a_number_is_still_21_10():
    assert numbers("21.1", "21.9.4", "21.1") == ["21.1", "21.9.4", "21.10"]


@pytest.mark.parametrize(
    "headers",
    [
        ("12.2", "12.4", "12.2", "12.4"),
        ("12.2 (1)", "12.4 (1)", "12.2 (2)", "12.4 (2)"),
        ("Eventgeschiedenis_Type", "12.4", "Eventgeschiedenis_Type_2", "12.4_2"),
    ],
)
def test_columns_that_come_again_are_the_next_event(tmp_path, headers):
    [read] = as_read(write_rows(tmp_path / "t.csv", [("2", "3", *headers), ("D", "Dossier", "A", "a", "B", "b")]))
    assert [(e["eventType"], e["verantwoordelijkeFunctionaris"]) for e in read["eventGeschiedenis"]] == [
        (["A"], ["a"]),
        (["B"], ["b"]),
    ]


def test_a_repeat_inside_a_formaat_is_no_second_file(tmp_path):
    [read] = as_read(write_table(tmp_path, record("R", "Record", e21_1="B") | {"21.9.2": "A", "21.9.2'": "B"}))
    [formaat] = read["formaat"]
    assert [plan["formaatPlanType"] for plan in formaat["formaatEventPlan"]] == [["A"], ["B"]]


def test_titles_a_second_header_and_empty_rows_change_nothing(tmp_path):
    header, *rows = example_rows()
    above = [["Overdracht 2019"], [], [cell.split()[0] for cell in header]]
    assert as_read(write_rows(tmp_path / "t.csv", [*above, header, rows[0], [], header, *rows[1:]])) == as_read(
        ACHTERHOEK
    )


def test_a_row_that_looks_a_little_like_the_header_is_a_record(tmp_path):
    rows = [("2", "3", "4"), ("Identificatiekenmerk", "Aggregatieniveau", "Naam"), ("2", "Dossier", "Straatnaam")]
    assert [read["naam"] for read in as_read(write_rows(tmp_path / "t.csv", rows))] == [["Straatnaam"]]


def test_a_workbook_with_real_dates_and_numbers_gives_the_same_mdto(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Toelichting", "bij de levering"])
    sheet = workbook.create_sheet("Gegevens")
    sheet.append([2, 3, 4, 12.1, 12.2, 21.1, "21.2", 21.4])
    sheet.append([1001, "Record", "Brief", datetime.date(2019, 6, 3), "Creatie", 7, "brief.pdf", 0.3])
    workbook.save(tmp_path / "t.xlsx")
    done = Converted(tmp_path / "t.xlsx")
    assert done.get("1001", "event/eventTijd") == ["2019-06-03"]
    assert done.get("7", "omvang") == ["314573"]


@pytest.mark.parametrize(
    ("header", "cells", "sizes", "told"),
    [
        ("21.4", ("2", "0,3"), ["2097152", "314573"], None),
        ("21.4", ("2", "3"), ["2097152", "3145728"], "read as MB"),
        ("21.4", ("2", "171190"), ["2", "171190"], "read as bytes"),
        ("Omvang (kB)", ("2", "3 bytes"), ["2048", "3"], None),
    ],
)
def test_a_size_without_a_unit_follows_its_column_and_a_guess_is_told(tmp_path, header, cells, sizes, told):
    rows = [record(f"R{n}", "Record", e21_1=f"B{n}") | {header: cell} for n, cell in enumerate(cells)]
    done = Converted(write_table(tmp_path, *rows))
    assert done.get("B0", "omvang") + done.get("B1", "omvang") == sizes
    guesses = [notice.en for notice in done.report.notices if "without a unit" in notice.en]
    assert [told in notice for notice in guesses] == ([True] if told else [])


def test_an_unknown_column_is_kept_and_named(tmp_path):
    done = Converted(write_table(tmp_path, record("D") | {"Omschijving": "Tekst"}))
    assert done.get("D", "tmlo:generiekeMetadata/tmlo:waarde") == ["Tekst"]
    assert "column D, 'Omschijving', is no TMLO element" in done.report.notices[0].en
    assert done.report.notices[0].en.endswith("Is it 6 Omschrijving?")


def test_a_misspelt_header_of_a_restriction_is_a_warning(tmp_path):
    [finding] = check(write_table(tmp_path, record("D") | {"Openbaarhied": "Niet openbaar"})).findings
    assert (finding.severity, "Is it 18 Openbaarheid?" in finding.message.en) == ("warning", True)


def test_a_row_of_totals_is_passed_over_but_a_record_of_that_name_is_not(tmp_path):
    header = ["2 Identificatiekenmerk", "3 Aggregatieniveau", "4 Naam", "21.4 Omvang (bytes)"]
    rows = [
        header,
        ["D1", "Dossier", "Totaal", ""],
        ["Totaal", "Dossier", "Begroting", ""],
        ["Totaal:", "", "", "1.200"],
    ]
    (tmp_path / "tabel.csv").write_text("\n".join(map(";".join, rows)))

    report = check(tmp_path / "tabel.csv", "richtlijn")

    assert report.objects == 2
    assert [notice.nl for notice in report.notices] == ["tabel.csv: rij 4 bevat totalen, en is overgeslagen."]


def test_a_finding_names_the_row_and_the_cell(tmp_path):
    table = write_table(tmp_path, record("D1"), record("D2", e9_1a="31.02.2019"))
    for profile in ("mdto", "achterhoek"):
        [finding] = (found for found in check(table, profile).findings if found.severity == "violation")
        assert (finding.file, finding.line, finding.excerpt) == ("tabel.csv", 3, "D3: 31.02.2019")


def test_an_unknown_entity_type_is_a_violation(tmp_path):
    [finding] = check(write_table(tmp_path, record("D", e1="Dossier"))).findings
    assert (finding.severity, finding.value, finding.line) == ("violation", "Dossier", 2)


@pytest.mark.parametrize("text", ["ID;Naam;Plaats\n1;Molen;Beek\n", "1;2;3;4\n5;6;7;8\n", "code;label\nA;Eerste\n"])
def test_another_table_is_content(tmp_path, text):
    report = check(write_files(tmp_path, {"a.metadata": topx("A"), "gegevens.csv": text}))
    assert (report.objects, report.skipped["content"]) == (1, 1)
    with pytest.raises(UnreadableError, match="TMLO table"):
        check(tmp_path / "gegevens.csv")


HEAD = "2 Identificatiekenmerk;3 Aggregatieniveau;4 Naam\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'{HEAD}D1;Dossier;Een\nD2;Dossier;"Twee\n', "row 3, a quotation mark"),
        (f'{HEAD}D1;Dossier;"Een\nD2;Dossier;"Twee" en drie\n', "row 2, a quotation mark"),
        (
            "DossierId;Naam;Openbaarheid_OmschrijvingBeperkingen\nD;Brief;Openbaar\n",
            "no column 2 Identificatiekenmerk or 3",
        ),
        ("4 Naam;6 Omschrijving\nBrief;Tekst\n", "no column 2 Identificatiekenmerk or 3"),
        ("D1;Dossier;Een\nD2;Dossier;Twee\n", "header row is missing"),
        (f"{HEAD}D1;Dossier;Een\nD2;Doss", "ends in the middle of row 3"),
        (HEAD, "no rows"),
        (f"D1;Dossier;Een\n{HEAD}D2;Dossier;Twee\n", "Row 1 is no part of the table"),
        (f"{HEAD}D;Dossier;Een\n\nNaam;Identificatiekenmerk\nBrief;R\n", "Row 4 is no part of the table"),
        (f"Identificatiekenmerk;Naam\nD;Een\n\n{HEAD}R;Stuk;Brief\n", "Row 1 is no part of the table"),
    ],
)
def test_a_tmlo_table_that_cannot_be_read_whole_is_named_among_other_files(tmp_path, text, cause):
    done = Converted(write_files(tmp_path, {"a.metadata": topx("A"), "tabel.csv": text}))
    assert [f.file for f in done.report.findings if cause in f.message.en] == ["tabel.csv"]
    assert done.delivery.unread == ["tabel.csv"]


@pytest.mark.parametrize(
    "text", ['Naam;Omschrijving;Plaats;Taal\nMolen;"Oud;Beek;nl\n', "Nr;Soort;Titel\n1;Dossier;Molen\n"]
)
def test_a_table_without_tmlo_columns_is_content_even_if_it_is_broken(tmp_path, text):
    report = check(write_files(tmp_path, {"a.metadata": topx("A"), "gegevens.csv": text}))
    assert (report.findings, report.skipped["content"]) == ([], 1)


@pytest.mark.parametrize(
    ("headers", "actors", "warned"),
    [
        ("12.1 12.2 12.1 12.2 12.4", [None, "x"], True),
        ("12.1 12.2 12.4 12.1 12.2", ["x", None], False),
        ("12.1 12.2 12.1 12.4 12.2", [None, "x"], False),
        ("12.1 12.1 12.2 12.2 12.4", ["x", None], True),
    ],
)
def test_a_column_that_not_every_repetition_has_goes_by_its_position(tmp_path, headers, actors, warned):
    values = {"12.1": ["2020", "2021"], "12.2": ["A", "B"], "12.4": ["x"]}
    row = [values[header].pop(0) for header in headers.split()]
    table = write_rows(tmp_path / "t.csv", [("2", "3", "4", *headers.split()), ("D", "Dossier", "Naam", *row)])
    [read] = as_read(table)
    assert [event.get("verantwoordelijkeFunctionaris", [None])[0] for event in read["eventGeschiedenis"]] == actors
    assert ["Not every repetition" in f.message.en for f in check(table).findings] == [True] * warned


def test_a_whole_number_that_an_export_gave_a_decimal_zero_is_read_as_it_was(tmp_path):
    stuk = record("124", "Record", "123.0", e9_1="2019.0", e21_1="B", e21_4="171190.0")
    done = Converted(write_table(tmp_path, record("123"), stuk))
    assert (done.get("124", "isOnderdeelVan"), done.get("B", "omvang")) == (["123"], ["171190"])
    assert done.get("124", "dekkingInTijd/dekkingInTijdBeginDatum") == ["2019"]
    assert any("123.0 was read as 123" in finding.message.en for finding in done.report.findings)


def workbook_with(tmp_path, *rows, hidden=()):
    workbook = openpyxl.Workbook()
    for sheet, own in ((workbook.active, rows), (workbook.create_sheet("oud"), hidden)):
        for row in (HEAD.strip().split(";"), *own):
            sheet.append(row)
    workbook["oud"].sheet_state = "hidden"
    workbook.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


def test_a_hidden_sheet_is_left_out_and_named(tmp_path):
    report = check(workbook_with(tmp_path, ("D", "Dossier", "Zichtbaar"), hidden=[("V", "Dossier", "Verborgen")]))
    assert report.objects == 1
    assert [(f.severity, "'oud'" in f.message.nl) for f in report.findings] == [("warning", True)]


def test_a_formula_without_a_result_is_a_violation_unless_it_is_a_total(tmp_path):
    rows = ("D", "Dossier", "Een"), ("=A2+1", '="Dossier"', "=C2"), ("Totaal", None, "=COUNTA(C2:C3)")
    [finding] = check(workbook_with(tmp_path, *rows)).findings
    assert (finding.severity, finding.line) == ("violation", 3)
    assert "no saved result: A3, B3 and C3 of the sheet" in finding.message.en
