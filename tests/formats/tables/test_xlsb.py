"""No library writes xlsb, so these tests put its records together themselves."""

import io
import zipfile
from struct import pack

import pytest

from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.tables.workbooks import read_workbook


def record(kind, *parts):
    body = b"".join(parts)
    return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body


def string(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def row(number):
    return record(0, pack("<I", number - 1), bytes(13))


def cell(kind, column, value, style=0):
    return record(kind, pack("<II", column, style), value)


def workbook(sheet):
    kinds = {"sheet.bin": "worksheet", "strings.bin": "sharedStrings", "styles.bin": "styles"}
    relations = "".join(f'<Relationship Id="{part}" Type="x/{kind}" Target="{part}"/>' for part, kind in kinds.items())
    styles = [record(47, pack("<HH", 0, number)) for number in (14, 0, 14)]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        package.writestr("xl/workbook.bin", record(156, bytes(8), string("sheet.bin"), string("Blad1")))
        package.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{relations}</Relationships>")
        package.writestr("xl/strings.bin", record(19, b"\0", string("Café")))
        package.writestr("xl/styles.bin", styles[0] + record(617) + styles[1] + styles[2])
        package.writestr("xl/sheet.bin", sheet)
    return out.getvalue()


SHEET = b"".join(
    [
        *(row(1), cell(7, 0, pack("<I", 0)), cell(6, 1, string("Datum")), cell(8, 2, string("Prijs"))),
        *(
            row(2),
            cell(2, 0, pack("<i", -7 << 2 | 2)),
            cell(5, 1, pack("<d", 45351), 1),
            cell(2, 2, pack("<i", 1250 << 2 | 3)),
        ),
    ]
)


def test_strings_numbers_and_dates_are_read_as_they_are_shown():
    [grid] = read_workbook(workbook(SHEET), "a.xlsb")
    assert (grid.name, grid.rows) == (
        "Blad1",
        {1: {0: "Café", 1: "Datum", 2: "Prijs"}, 2: {0: "-7", 1: "2024-02-29", 2: "12.5"}},
    )


def test_a_sheet_that_breaks_off_is_refused():
    with pytest.raises(BrokenFileError, match="damaged"):
        read_workbook(workbook(SHEET[:-1]), "a.xlsb")
