import datetime
import io
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.tables.number_formats import formatter
from mdto_graph.formats.tables.reader import checked, read_table, visible_sheets

TABLE = {(0, 0): "code", (0, 1): "label", (1, 0): "1", (1, 1): "Duin"}
ROWS = [(1, ("code", "label")), (2, ("1", "Duin"))]


def xlsx(cells, change=lambda sheet: None):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as workbook:
        sheet = workbook.add_worksheet("lijst")
        for (row, column), value in cells.items():
            sheet.write(row, column, value)
        change(sheet)
    return out.getvalue()


def xls(cells, change=lambda sheet: None):
    out, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("lijst")
    for (row, column), value in cells.items():
        sheet.write(row, column, value)
    change(sheet)
    workbook.save(out)
    return out.getvalue()


def ods_of(rows, styles="", manifest=""):
    names = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text", "style")
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        package.writestr("META-INF/manifest.xml", f"<manifest>{manifest}</manifest>")
        table = f'<table:table table:name="lijst" table:style-name="ta1">{rows}</table:table>'
        package.writestr("content.xml", f"<office:document-content {names}>{styles}{table}</office:document-content>")
    return out.getvalue()


def ods_cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods(cells, **options):
    rows, top = [], 0
    for number in sorted({row for row, _ in cells}):
        rows += [f'<table:table-row table:number-rows-repeated="{number - top}"/>'] * (number > top)
        rows.append("<table:table-row>")
        left, top = 0, number + 1
        for column in sorted(column for row, column in cells if row == number):
            rows += [f'<table:table-cell table:number-columns-repeated="{column - left}"/>'] * (column > left)
            rows.append(ods_cell(cells[number, column]))
            left = column + 1
        rows.append("</table:table-row>")
    return ods_of("".join(rows), **options)


@pytest.mark.parametrize(
    ("write", "position", "address"),
    [
        *((write, (1_048_575, 16_383), "XFD1048576") for write in (xlsx, ods)),
        *((write, (1_048_575, 0), "A1048576") for write in (xlsx, ods)),
        *((write, (0, 16_383), "XFD1") for write in (xlsx, ods)),
        (xls, (65_535, 255), "IV65536"),
    ],
)
def test_a_stray_cell_is_left_out_and_named(write, position, address):
    [sheet] = read_table(write(TABLE | {position: "x"}), "t")
    [warning] = checked(sheet, "t", columns=[0, 1])
    assert (sheet.rows, f"was not read: {address} of the sheet" in warning.en) == (ROWS, True)


def test_rows_and_columns_that_are_far_apart_are_read_if_they_are_more_than_a_cell():
    [sheet] = read_table(
        xlsx(TABLE | {(5_000, 0): "2", (5_000, 1): "Zee"} | {(row, 99): "x" for row in (0, 1, 5_000)}), "t"
    )
    assert ([(row.number, row.cell(1), row.cell(99)) for row in sheet.rows[1:]], sheet.doubts) == (
        [(2, "Duin", "x"), (5_001, "Zee", "x")],
        [],
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: xlsx({(row, 16_383): "x" for row in range(200)}), "too far apart"),
        (
            lambda: ods_of(
                '<table:table-row table:number-rows-repeated="1048576">'
                + ods_cell("x", 'table:number-columns-repeated="16384"')
                + "</table:table-row>"
            ),
            "millions of cells",
        ),
        (lambda: ods(TABLE, manifest="<encryption-data/>"), "protected by a password"),
        (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "protected by a password"),
        (lambda: xls(TABLE)[:1_000], "damaged"),
    ],
)
def test_a_workbook_that_cannot_be_read_says_why(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_table(data(), "t")


@pytest.mark.parametrize(
    "data",
    [
        lambda: xlsx(TABLE | {(2, 0): "=A2+1"}),
        lambda: ods_of(
            '<table:table-row table:number-rows-repeated="2"/>'
            '<table:table-row><table:table-cell table:formula="of:=1"/></table:table-row>'
        ),
    ],
)
def test_a_formula_without_a_result_stops_a_reader_of_that_column(data):
    [sheet] = read_table(data(), "t")
    assert checked(sheet, "t", columns=[1]) == []
    with pytest.raises(UnreadableError, match="no saved result: A3"):
        checked(sheet, "t")


def test_an_xls_formula_that_may_never_have_been_calculated_is_a_warning():
    [warning] = checked(read_table(xls(TABLE | {(2, 0): xlwt.Formula("A2+1")}), "t")[0], "t")
    assert "never calculated: A3" in warning.en


def test_a_formula_with_a_result_is_that_result():
    [sheet] = read_table(xlsx(TABLE, lambda sheet: sheet.write_formula(2, 0, "=A2+1", None, 2)), "t")
    assert (sheet.rows[2].cells, sheet.doubts) == (("2",), [])


@pytest.mark.parametrize(
    "data",
    [
        lambda: xls(TABLE, lambda sheet: setattr(sheet, "visibility", 1)),
        lambda: ods(
            TABLE, styles='<style:style style:name="ta1"><style:table-properties table:display="false"/></style:style>'
        ),
    ],
)
def test_a_hidden_sheet_is_named(data):
    shown, [notice] = visible_sheets(read_table(data(), "t"))
    assert (shown, notice.en) == ([], "The hidden sheet 'lijst' was not read.")


def test_hidden_rows_and_columns_are_read_with_a_warning():
    def hide(sheet):
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column(1, 9, options={"hidden": True})

    [sheet] = read_table(xlsx(TABLE, hide), "t")
    assert (sheet.rows, [(doubt.kind, doubt.place) for doubt in sheet.doubts]) == (
        ROWS,
        [("hidden-row", "2"), ("hidden-column", "B")],
    )


def test_a_merged_cell_holds_for_each_of_its_rows():
    cells = {(0, 1): "Duin", (1, 1): "Zee"}
    spanned = ods_cell("1", 'table:number-rows-spanned="1048576"')
    for data in (
        xlsx(cells, lambda sheet: sheet.merge_range(0, 0, 5, 0, "1")),
        xls(cells, lambda sheet: sheet.write_merge(0, 5, 0, 0, "1")),
        ods_of(
            f"<table:table-row>{spanned}{ods_cell('Duin')}</table:table-row>"
            f"<table:table-row><table:covered-table-cell/>{ods_cell('Zee')}</table:table-row>"
        ),
    ):
        assert read_table(data, "t")[0].rows == [(1, ("1", "Duin")), (2, ("1", "Zee"))]


def test_an_xls_workbook_gives_numbers_as_they_are_shown():
    def fill(sheet):
        for column, (value, code) in enumerate([(7, "000"), (1.1, "0.00"), (datetime.date(2024, 2, 29), "D-M-YY")]):
            sheet.write(0, column, value, xlwt.easyxf(num_format_str=code))

    assert read_table(xls({}, fill), "t")[0].rows[0].cells == ("007", "1.10", "2024-02-29")


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ('"Z-"0000', 7, "Z-0007"),
        ("0000\\-0000", 20240007, "2024-0007"),
        ('#,##0 "kB"', 1307, "1307 kB"),
        ("0.0", 1.256, "1.256"),
        ("0.00E+00", 20180000123456, "20180000123456"),
        (".00", 0.5, "0.5"),
        ('#,##0,"kB"', 171190, "171190"),
        ('[<1000000]0.0," kB";0.0,," MB"', 2500000, "2500000"),
        ('"Z-"General', 7, "Z-7"),
        ("Standaard", 12, "12"),
        ("[h]:mm", 1.5, "36:00:00"),
        ("0%", 0.07, "7%"),
        ("[$-413]d mmmm yyyy;@", 45351, "2024-02-29"),
        ("mmm-yy", 45323, "2024-02"),
        ("mmm-yy", 45351, "2024-02-29"),
        ("d-m-yyyy h:mm", 45351.5, "2024-02-29T12:00:00"),
        ("h:mm", 0.75, "18:00:00"),
        ("d-m-yyyy", 1, "1900-01-01"),
        ("d-m-yyyy", 1e12, "1000000000000"),
    ],
)
def test_a_format_adds_what_it_shows_and_takes_no_digits_away(code, value, text):
    assert formatter(code)(float(value)) == text


def repacked(data, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as package:
        parts = {name: source.read(name) for name in source.namelist()}
        change(parts)
        for name, content in parts.items():
            package.writestr(name, content)
    return out.getvalue()


def edit(part, old, new):
    def change(parts):
        assert old in parts[part]
        parts[part] = parts[part].replace(old, new)

    return change


@pytest.mark.parametrize(
    "change",
    [
        lambda parts: parts.pop("_rels/.rels"),
        lambda parts: parts.pop("xl/styles.xml"),
        edit("xl/_rels/workbook.xml.rels", b"relationships/sharedStrings", b"relationships/other"),
        edit("xl/workbook.xml", b"</sheets>", b'<sheet name="Module1" sheetId="2" r:id=""/></sheets>'),
    ],
)
def test_an_xlsx_workbook_with_untidy_relations_is_read(change):
    assert [sheet.rows for sheet in read_table(repacked(xlsx(TABLE), change), "t")] == [ROWS]


@pytest.mark.parametrize("stated", [2, 9])
def test_an_xls_workbook_that_miscounts_its_strings_is_read(stated):
    data, counts = xls(TABLE), struct.pack("<ii", 4, 4) + b"\x04\x00\x00code"
    assert counts in data
    assert read_table(data.replace(counts, struct.pack("<ii", 4, stated) + counts[8:]), "t")[0].rows == ROWS
