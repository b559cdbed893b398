import csv
import io

import openpyxl
import pytest

from mdto_graph.formats.tables import writer
from mdto_graph.formats.tables.writer import write_csv, write_xlsx

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1", " =1+1", "＝1+1"]
TEXTS = ["007", "2024-04-01", "1e5", "https://example.org/", "café ‘Ĳ’", 'a "b", c\nd', "<r><t>x</t></r>", "{=1+1}"]


def as_csv(rows):
    write_csv(rows, out := io.BytesIO())
    return out.getvalue()


def cells(data, **dialect):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), **dialect))


def as_workbook(sheets):
    write_xlsx(sheets, out := io.BytesIO())
    return openpyxl.load_workbook(out)


def test_csv_is_utf_8_that_excel_recognises_and_keeps_ordinary_text_and_numbers():
    data = as_csv([[*TEXTS, "-5", "a; b", -5, None]])
    assert data.startswith(b"\xef\xbb\xbf") and data.endswith(b"\r\n")
    assert cells(data) == [[*TEXTS, "-5", "a; b", "-5", ""]]


def test_csv_marks_a_formula_as_text():
    assert cells(as_csv([FORMULAS])) == [[f"'{formula}" for formula in FORMULAS]]


def test_csv_has_no_formula_either_for_a_spreadsheet_that_splits_at_semicolons():
    found = [cell for row in cells(as_csv([["a", "b;=1+1;c", "d\n=2+2"]]), delimiter=";") for cell in row]
    assert len(found) == 4 and not any(cell.startswith("=") for cell in found)


def test_a_workbook_does_not_depend_on_the_clock():
    assert as_workbook({"Blad": [["kop"]]}).properties.created.year == 1980


def test_xlsx_keeps_text_exactly_and_as_text_and_numbers_as_numbers():
    sheet = as_workbook({"Blad": [["kop", "aantal"], *([text, 41] for text in FORMULAS + TEXTS)]})["Blad"]
    rows = list(sheet.iter_rows(min_row=2))
    assert [(text.value, text.data_type, text.hyperlink) for text, _ in rows] == [
        (t, "s", None) for t in FORMULAS + TEXTS
    ]
    assert {(number.value, number.data_type) for _, number in rows} == {(41, "n")}
    assert sheet.freeze_panes == "A2" and sheet["A1"].font.bold


def test_what_a_cell_cannot_hold_does_not_stop_the_table():
    row = ["x" * 40_000, "caf\udce9.xml", "a\x00b"]
    long, name, _ = (cell.value for cell in as_workbook({"Blad": [["a", "b", "c"], row]})["Blad"][2])
    assert (len(long), long[-1], name) == (32_767, "…", "caf\\udce9.xml")
    assert cells(as_csv([row[1:2]])) == [["caf\\udce9.xml"]]


def test_sheet_names_are_made_to_fit():
    workbook = as_workbook({"a/b: c?": [["x"]], "n" * 40: [["x"]], "N" * 41: [["x"]], "": []})
    assert workbook.sheetnames == ["a b  c", "n" * 31, "N" * 27 + " (2)", "Sheet"]


@pytest.mark.parametrize(("count", "sheets"), [(249, 1), (250, 2), (600, 3)])
def test_rows_past_the_end_of_a_sheet_go_on_under_the_same_header(monkeypatch, count, sheets):
    monkeypatch.setattr(writer, "_MOST_ROWS", 250)  # The real million would take a minute.
    workbook = as_workbook({"Blad": [["kop"], *([number] for number in range(count))]})
    assert [sheet["A1"].value for sheet in workbook] == ["kop"] * sheets
    assert [row[0] for sheet in workbook for row in sheet.iter_rows(min_row=2, values_only=True)] == list(range(count))
