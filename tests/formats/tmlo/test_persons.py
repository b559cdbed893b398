import pytest

from mdto_graph.formats.tmlo.persons import natural_persons
from tests.support.command import run
from tests.support.tmlo import ACHTERHOEK, IRIS, Converted, record, topx, write_files, write_table


def count(path):
    return len(natural_persons(Converted(path).graph, IRIS))


@pytest.mark.parametrize("level", ["Dossier", "Bestand"])
@pytest.mark.parametrize(
    ("columns", "persons"),
    [
        ({"15C-3.4.2.1": "Voorbeeld"}, 1),
        ({"15C-3.4.2.5": "T. van Voorbeeld"}, 1),
        ({"15C-3.4.2": "Klant 7", "BSN": "999990019"}, 1),
        ({"15C-3.4.2": "T. van Voorbeeld"}, 1),
        ({"15C-3.4.2": "Mevr. Voorbeeld"}, 1),
        ({"15C-3.7.6": "test@voorbeeld.example"}, 1),
        ({"15C-3.4.2": "Bouwbedrijf Proef", "15C-3.2.2": "90000001", "15C-3.4.2.1": "Voorbeeld"}, 1),
        ({"BSN aanvrager": "999990019"}, 1),
        ({"E-mail": "test@voorbeeld.example"}, 1),
        ({"Adres": "Molenpad 2"}, 0),
        ({"Achternaam melder": "Voorbeeld"}, 1),
        ({"15C-3.4.2": "Dorpsraad Beekerveld", "15C-3.7": "Molenpad 2"}, 0),
        ({"15C-3.4.2": "T. Voorbeeld B.V."}, 0),
        ({"15C-3.4.2": "T. Voorbeeld", "15C-3.2.2": "90000001"}, 0),
        ({"BSN gecontroleerd": "ja"}, 0),
    ],
)
def test_a_person_is_told_from_an_organisation(tmp_path, level, columns, persons):
    assert count(write_table(tmp_path, record("D", level) | columns)) == persons


@pytest.mark.parametrize(
    "body",
    [
        "<context><externeActor><geslachtsnaam>Voorbeeld</geslachtsnaam></externeActor></context>",
        "<generiekeMetadata><klant><externeActor><bsn>999990019</bsn></externeActor></klant></generiekeMetadata>",
        "<generiekeMetadata><veld><naam>BSN</naam><waarde>999990019</waarde></veld></generiekeMetadata>",
    ],
)
def test_a_person_is_found_where_topx_deliveries_put_one(tmp_path, body):
    assert count(write_files(tmp_path, {"a.metadata": topx("A", body=body)})) == 1


def test_a_name_is_put_together_from_its_parts(tmp_path):
    parts = {"Voorletters": "T.", "Tussenvoegsel": "van", "Geslachtsnaam": "Voorbeeld"}
    done = Converted(write_table(tmp_path, record("D") | parts))
    assert done.get("D", "betrokkene/betrokkeneActor") == ["T. van Voorbeeld"]
    assert done.report.findings == []


def test_the_guard_refuses_a_person_and_withholds_name_address_email_and_bsn(tmp_path):
    other = write_table(tmp_path, record("D", e15C_3_4_2_1="Zondernummer") | {"BSN melder": "999990020"})
    options = "--archive", "a", "--bron", "DMS", "--archiefvormer", "Gemeente"
    only_a_name = write_table(tmp_path, record("D", e15C_3_4_2_1="Zondernummer"), name="naam.csv")
    assert "--withhold-personal-data" in run("import", only_a_name, *options, status=1, cwd=tmp_path).stderr
    done = run("import", ACHTERHOEK, other, *options, "--withhold-personal-data", cwd=tmp_path)
    stored = run("export", "--archive", "a", "--to", "ntriples", "--output", "-", cwd=tmp_path).stdout
    for secret in ("Voorbeeld", "Proefstraat", "0000 AB", "test@", "999990019", "Zondernummer", "999990020"):
        assert secret not in stored + done.stdout + done.stderr
    assert "Stichting Oogstfeest Beekerveld" in stored
