import pytest

from tests.support.tmlo import check, topx, write_files

CELLS = "<td>Identificatiekenmerk</td><td>Aggregatieniveau</td><td>Naam</td>"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("export.xls", "<html><body><table><tr>{}</tr></table></body></html>"),
        ("export.xls", "<table><tr>{}</tr></table>"),
        ("export.xml", '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">{}</Workbook>'),
        ("export.fods", '<?xml version="1.0"?><document>{}</document>'),
    ],
)
@pytest.mark.parametrize("cells", [CELLS, "<td>Begroting</td>"])
def test_a_tmlo_table_that_is_saved_as_markup_is_not_taken_for_content(tmp_path, name, text, cells):
    report = check(write_files(tmp_path, {"D.metadata": topx("D"), name: text.format(cells)}))
    assert [(f.rule, f.file) for f in report.findings] == [("file-unread", name)] * (cells == CELLS)
