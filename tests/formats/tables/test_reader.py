import codecs
import datetime
import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.formats.tables.reader import checked, read_table
from mdto_graph.formats.tables.writer import write_csv, write_xlsx
from tests.support.files import shared

CELLS = [("code", "label", "definitie"), ("007", "Café ‘t Hoekje’", "Eén, twee; drie"), ("1.10", "Reçu", "€ 5")]


def cells(data):
    return [row.cells for row in read_table(data, "t")[0].rows]


def saved(separator=";", newline="\r\n"):
    return "".join(separator.join(f'"{c}"' if separator in c else c for c in row) + newline for row in CELLS)


@pytest.mark.parametrize("separator", [";", ",", "\t", "|"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_separator_and_line_end_gives_the_same_cells(separator, newline):
    assert cells(saved(separator, newline).encode()) == CELLS


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_any_encoding_gives_the_same_cells(encoding):
    assert cells(saved().encode(encoding)) == CELLS


def test_a_file_saved_for_ms_dos_keeps_its_accents():
    assert cells("label\nFinanciën\nCafé\n".encode("cp850"))[1:] == [("Financiën",), ("Café",)]


def test_rows_pasted_in_from_another_encoding_do_not_spoil_the_rest():
    data = codecs.BOM_UTF8 + "label\nFinanciën en ".encode() + "café\n".encode("cp1252")
    assert cells(data) == [("label",), ("Financiën en café",)]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    [sheet] = read_table(b'Lijst, versie 2, concept\n\n;;\ncode;label\n1;"twee\nregels"\n\n2;b;\n', "t")
    assert [(row.number, row.cells) for row in sheet.rows[1:]] == [
        (4, ("code", "label")),
        (5, ("1", "twee\nregels")),
        (7, ("2", "b")),
    ]


def test_excel_may_declare_the_separator_and_guard_a_code():
    assert cells(b'sep=:\ncode:label\n="007":a,b\n') == [("code", "label"), ("007", "a,b")]


def test_one_column_is_not_split_at_a_comma():
    assert cells(b"label\nSport, cultuur\nOnderwijs\nZorg\n")[1] == ("Sport, cultuur",)


def test_padding_and_invisible_characters_are_no_part_of_a_cell():
    assert cells("code ; label\n 1\u00a0; Cafe\u0301\u200b \n".encode())[1] == ("1", "Café")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'code;label\n1;a\n2;"b\n3;c\n', "row 3, a quotation mark is opened and never closed"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
    ],
)
def test_an_unreadable_file_is_named_with_the_cause(data, cause):
    with pytest.raises(UnreadableError, match=f"^t.*{cause}"):
        read_table(data, "t")


def test_a_workbook_gives_numbers_as_they_are_shown():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as workbook:
        workbook.add_worksheet("verborgen").write(0, 0, "x")
        sheet = workbook.add_worksheet("lijst")
        sheet.activate()
        workbook.worksheets()[0].hide()
        shown = [(7, "000"), (1.1, "0.00"), (1.1, "General"), (12, "General"), (1.256, "0.0"), (1500, "#,##0")]
        for column, (value, number_format) in enumerate(shown):
            sheet.write_number(2, column + 1, value, workbook.add_format({"num_format": number_format}))
        sheet.write_datetime(3, 0, datetime.date(2024, 2, 29), workbook.add_format({"num_format": "dd-mm-yyyy"}))
    first, second = read_table(out.getvalue(), "t")
    assert first.rows == [(3, ("", "007", "1.10", "1.1", "12", "1.256", "1500")), (4, ("2024-02-29",))]
    assert (first.name, second.name) == ("lijst", "verborgen")


def test_an_ods_workbook_gives_numbers_as_they_are_shown():
    def number(value, text):
        return f'<table:table-cell office:value-type="float" office:value="{value}"><text:p>{text}</text:p></table:table-cell>'  # noqa: E501

    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = f"""<office:document-content {names}><office:body><office:spreadsheet><table:table table:name="lijst">
        <table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row><table:table-row
        ><table:table-cell table:number-columns-repeated="2"/>{number(7, "007")}{number(1.1, "1,10")}{
        number(3, "3")
    }</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr("content.xml", content)
    assert read_table(out.getvalue(), "t")[0].rows == [(3, ("", "", "007", "1.10", "3"))]


def test_an_xls_workbook_gives_whole_numbers_without_a_fraction():
    sheet = read_table(shared("reference/lists/selectielijst-gemeenten-2020.xls").read_bytes(), "t")[0]
    assert (len(sheet.rows), sheet.rows[1].cell(0), sheet.rows[1].cell(5)) == (347, "1", "1.1")


@given(st.lists(st.tuples(*[st.text('a1 ;,"=+-@|é\n', min_size=1).map(str.strip).filter(bool)] * 2), max_size=4))
def test_what_is_written_for_a_spreadsheet_reads_back_the_same(rows):
    rows = [("code", "label"), *rows]
    as_csv, as_xlsx = io.BytesIO(), io.BytesIO()
    write_csv(rows, as_csv)
    write_xlsx({"lijst": rows}, as_xlsx)
    assert cells(as_csv.getvalue()) == rows
    assert cells(as_xlsx.getvalue()) == rows


@pytest.mark.parametrize(
    "text",
    [
        "Café\u00a0De\u00a0Brug\u00a0aan zee",
        "ƒ 100,– of ƒ\u00a0200",
        "“Oud” – ‘nieuw’…",
        "foto‘s, zo‘n 5‰",
        "• Miloš, m², ©",
        "„Zo”",
        "de“nieuwe brug”",
        "“oud”heden",
        "prijs£5",
    ],
)
def test_windows_1252_is_the_default_and_needs_no_notice(text):
    [sheet] = read_table(f"label;code\n{text};\n".encode("cp1252"), "t")
    assert (sheet.rows[1].cells, checked(sheet, "t")) == ((text.replace("\u00a0", " "),), [])


@pytest.mark.parametrize(("encoding", "named"), [("cp850", "code page 850"), ("mac_roman", "Mac Roman")])
@pytest.mark.parametrize("word", ["Café", "Financiën", "coördinatie", "België", "één", "ruïne", "reünie"])
def test_another_code_page_is_named_in_a_notice(encoding, named, word):
    [sheet] = read_table(f"label\n{word}\n".encode(encoding), "t")
    [notice] = checked(sheet, "t")
    assert (sheet.rows[1].cells, named in notice.en) == ((word,), True)


def test_a_given_encoding_decides_unless_the_file_is_evidently_utf_8():
    assert read_table("label\nŁódź\n".encode("cp1250"), "t", "cp1250")[0].rows[1].cells == ("Łódź",)
    [sheet] = read_table("label\nCafé\n".encode(), "t", "cp850")
    assert (sheet.rows[1].cells, "saved as UTF-8" in sheet.notices[0].en) == (("Café",), True)
    with pytest.raises(UnreadableError, match="line 2: This is not UTF-8"):
        read_table("label\nCafé\n".encode("cp1252"), "t", "utf-8")
    with pytest.raises(UsageError, match="base64"):
        read_table(b"label\n", "t", "base64")


@pytest.mark.parametrize(
    ("column", "kinds"),
    [
        ("123.0 124.0", ["decimal"]),
        ("1.0 1.1 2.0", []),
        ("2,01800E+13 7", ["rounded"]),
        ("CafÃ© Duin", ["garbled"]),
        ("\x1b[31mrood Duin", ["control"]),
        ("#N/B #REF!", ["error", "error"]),
    ],
)
def test_a_value_that_a_spreadsheet_or_export_changed_is_a_doubt(column, kinds):
    [sheet] = read_table("".join(f"{cell};x\n" for cell in ("code", *column.split())).encode(), "t")
    assert [doubt.kind for doubt in sheet.doubts] == kinds
