import openpyxl
import pytest

from mdto_graph.formats.tmlo.readers.headers import read_header
from mdto_graph.formats.tmlo.template import write_template
from tests.support.command import run
from tests.support.tmlo import ACHTERHOEK, IRIS, Converted, as_read, check, example_rows


def template(folder, profile):
    with (folder / "tmlo.xlsx").open("wb") as out:
        write_template(profile, out)
    return openpyxl.load_workbook(folder / "tmlo.xlsx")


def test_the_example_dossier_fills_every_column_and_reads_the_same_from_the_template(tmp_path):
    workbook = template(tmp_path, "achterhoek")
    sheet = workbook["Records"]
    header, *rows = example_rows()
    columns = [cell.value for cell in sheet[1]]
    assert set(columns) == set(header)
    assert all(any(row[index] for row in rows) for index in range(len(header)))
    repeats = [index for index, name in enumerate(header) if header.index(name) != index]
    for number, row in enumerate([header, *rows], 1):
        for column, index in enumerate([*map(header.index, columns), *repeats], 1):
            sheet.cell(number, column, row[index])
    workbook.save(tmp_path / "ingevuld.xlsx")
    assert as_read(tmp_path / "ingevuld.xlsx") == as_read(ACHTERHOEK)


def test_the_richtlijn_has_a_sheet_for_each_entity(tmp_path):
    workbook = template(tmp_path, "richtlijn")
    for sheet in workbook.worksheets[:4]:
        assert all(column.element for column in read_header([cell.value for cell in sheet[1]], IRIS))
        sheet["A2"], sheet["C2"] = sheet.title, "Naam"
    workbook.save(tmp_path / "ingevuld.xlsx")
    converted = "Converted from TMLO: 1 Informatieobject, 1 Actor, 1 Bedrijfsactiviteit, 1 Mandaat."
    assert Converted(tmp_path / "ingevuld.xlsx").report.notices[0].en == converted


@pytest.mark.parametrize("profile", ["achterhoek", "richtlijn"])
def test_an_empty_template_has_text_cells_and_an_explanation_and_does_not_pass(tmp_path, profile):
    workbook = template(tmp_path, profile)
    assert workbook["Records"].column_dimensions["A"].number_format == "@"
    explained = {row[0]: row[1:] for row in workbook["Toelichting"].iter_rows(values_only=True)}
    assert explained["12.2 Event geschiedenis: Type"][0] == "Verplicht als 12 is ingevuld"
    assert [finding.rule for finding in check(tmp_path / "tmlo.xlsx", profile).findings] == ["nothing-checked"]


def test_the_command_never_overwrites_a_workbook(tmp_path):
    run("template", cwd=tmp_path)
    assert openpyxl.load_workbook(tmp_path / "tmlo.xlsx").sheetnames == ["Records", "Toelichting"]
    (tmp_path / "tmlo.xlsx").write_bytes(b"filled in")
    assert "exists already" in run("template", status=2, cwd=tmp_path).stderr
    assert (tmp_path / "tmlo.xlsx").read_bytes() == b"filled in"
