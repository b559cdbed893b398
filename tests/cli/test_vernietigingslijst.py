import openpyxl

from tests.support.command import run
from tests.support.deliveries import Archives, begrip, informatieobject, reference


def test_the_command_shows_the_list_and_writes_it_as_a_workbook(tmp_path):
    due = {"waardering": begrip("Tijdelijk te bewaren", "Waarderingen"), "bewaartermijn": {"termijnEinddatum": "2020"}}
    archives = Archives(tmp_path)
    archives.xml(
        *(informatieobject(kenmerk, **due) for kenmerk in ("weg", "gemengd")),
        informatieobject("blijft", isOnderdeelVan=reference("gemengd")),
    )
    archives.catalog.close()
    command = ("archives", "vernietigingslijst", "proef", "--date", "2021-01-01")

    going, apart = run(*command, "--lang", "nl", "--data", tmp_path / "data").stdout.split("Apart gezet: 1 rij")
    run(*command, "--data", tmp_path / "data", "--output", tmp_path / "lijst.xlsx")

    assert ("\nweg " in going, "gemengd" in going) == (True, False)
    assert "blijvend bewaard moet worden: ‘blijft’" in apart
    assert openpyxl.load_workbook(tmp_path / "lijst.xlsx")["Te vernietigen"]["A8"].value == "weg"
