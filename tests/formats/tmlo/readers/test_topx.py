import zipfile

import pytest
from lxml import etree

from benchmarks.tmlo import write_rip
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from tests.support.files import EXAMPLES, shared
from tests.support.tmlo import Converted, as_read, check, relatie, topx, write_files

BESTAND = "4CB50D41-39C0-4DBC-8194-AB317588D2D9"


def rip(*records, bron="<bron>Zaaksysteem</bron>"):
    header = f"<packageHeader><identificatie>L1</identificatie><datum>2024-01-01</datum>{bron}</packageHeader>"
    wrapped = (
        f"<record><recordHeader>{head}</recordHeader><metadata schemaURI='x'>{body}</metadata></record>\n"
        for head, body in records
    )
    return f'<recordInformationPackage xmlns="http://www.nationaalarchief.nl/RIP/v0.3">{header}\n{"".join(wrapped)}</recordInformationPackage>'


def test_sidecars_as_they_are_delivered_become_conforming_mdto():
    done = Converted(shared("reference/topx"), TmloDefaults(bron="DMS"))
    [finding] = done.report.findings  # The record between these two is not among the samples.
    assert (finding.severity, "has no record of its own" in finding.message.en) == ("warning", True)
    assert done.get("2018", "taal") == ["nl"]
    assert done.get("2018", "archiefvormer") == ["Provincie Noord-Holland"]
    assert done.get("2018", "dekkingInTijd/dekkingInTijdEindDatum") == ["2017"]
    assert done.get("2018", "dekkingInRuimte") == []
    assert done.get(BESTAND, "naam") == ["201738/402/97E7C8A9C140467CA15C6035558784D2.docx"]
    assert done.get(BESTAND, "omvang") == ["171190"]
    assert done.get(BESTAND, "checksum/checksumAlgoritme") == ["checksumalgoritme/sha-512"]
    assert done.get(BESTAND, "checksum/checksumDatum") == ["2018-02-01T15:26:56.0144278+01:00"]


def test_the_example_and_the_benchmark_are_valid_topx(tmp_path):
    xsd = etree.XMLSchema(file=str(shared("reference/topx/ToPX-2.3_2.xsd")))
    write_rip(tmp_path / "rip.xml", 12)
    package = etree.parse(tmp_path / "rip.xml")
    etree.XMLSchema(file=str(shared("reference/topx/RIP_v0.3.xsd"))).assertValid(package)
    documents = [*map(etree.parse, (EXAMPLES / "topx").rglob("*.metadata")), *package.iter("{*}ToPX")]
    assert len(documents) == 7 + 12
    for document in documents:
        xsd.assertValid(document)


def test_the_example_passes_its_profile_and_its_files_are_as_described():
    assert check(EXAMPLES / "topx", "achterhoek").findings == []
    report = check(EXAMPLES / "topx", verify_files=True)
    assert (report.objects, report.findings) == (7, [])


@pytest.mark.parametrize("packing", ["utf-16", "zip"])
def test_a_rip_file_reads_the_same_in_utf_16_and_zipped(tmp_path, packing):
    write_rip(tmp_path / "plain.xml", 40)
    write_rip(other := tmp_path / "other.xml", 40, encoding="UTF-16")
    if packing == "zip":
        with zipfile.ZipFile(other := tmp_path / "rip.zip", "w") as archive:
            archive.write(tmp_path / "other.xml", "levering/rip.xml")
    assert as_read(other) == as_read(tmp_path / "plain.xml")
    assert len(as_read(other)) == 40


def test_a_rip_file_of_thousands_of_records_needs_nothing_supplied(tmp_path):
    write_rip(tmp_path / "rip.xml", 2000)
    done = Converted(tmp_path / "rip.xml", TmloDefaults())
    assert (done.report.objects, done.report.findings) == (2000, [])
    assert done.get("B-200-1", "isRepresentatieVan/isOnderdeelVan/isOnderdeelVan") == ["S-1"]
    assert done.get("B-200-1", "identificatie/identificatieBron") == ["Zaaksysteem"]


def test_a_removed_record_is_reported_and_not_read_and_the_rest_of_a_header_is_kept(tmp_path):
    kept = "<identificatie>A</identificatie><omschrijving>Nagekomen</omschrijving>", topx("A")
    removed = "<identificatie>B</identificatie><status>verwijderd</status>", topx("B")
    empty = "<identificatie>C</identificatie>", "<ead/>"
    done = Converted(write_files(tmp_path, {"rip.xml": rip(kept, removed, empty)}))
    assert [(f.severity, f.line) for f in done.report.findings] == [("violation", 18), ("warning", 10)]
    assert "B has the status verwijderd" in done.report.findings[1].message.en
    assert done.report.objects == 1
    assert done.get("A", "tmlo:generiekeMetadata/tmlo:waarde") == ["Nagekomen"]
    assert done.get("A", "identificatie/identificatieBron") == ["DMS"]


def test_foreign_xml_and_attributes_are_kept_under_their_path(tmp_path):
    body = (
        '<omschrijving bronElement="MEMO">Tekst</omschrijving><generiekeMetadata><x:veld xmlns:x="urn:x" naam="kleur">'
        "rood</x:veld><lijst><item>1</item><item>2</item></lijst></generiekeMetadata>"
    )
    [read] = as_read(write_files(tmp_path, {"a.metadata": topx("A", body=body)}))
    assert {other["veld"][0]: other["waarde"][0] for other in read["generiekeMetadata"]} == {
        "omschrijving/@bronElement": "MEMO",
        "generiekeMetadata/veld": "rood",
        "generiekeMetadata/veld/@naam": "kleur",
        "generiekeMetadata/lijst/item[1]": "1",
        "generiekeMetadata/lijst/item[2]": "2",
    }


def test_a_misspelt_element_is_kept_and_pointed_out(tmp_path):
    done = Converted(write_files(tmp_path, {"a.metadata": topx("A", body="<omschijving>Tekst</omschijving>")}))
    [finding] = done.report.findings
    assert (finding.severity, finding.object, finding.line) == ("warning", "A", 6)
    assert finding.hint.en == "Did you mean omschrijving?"
    assert done.get("A", "tmlo:generiekeMetadata/tmlo:waarde") == ["Tekst"]


def test_a_sidecar_that_describes_nothing_is_a_violation(tmp_path):
    report = check(write_files(tmp_path, {"a.metadata": topx("A"), "b.metadata": "<ToPX><dossier/></ToPX>"}))
    assert [(f.severity, f.file) for f in report.findings] == [("violation", "b.metadata")]


def test_a_finding_about_mdto_has_the_line_of_the_element_it_came_from(tmp_path):
    def event(day):
        return f"<eventGeschiedenis>\n<type>Creatie</type>\n<datumOfPeriode><datum>{day}</datum></datumOfPeriode>\n</eventGeschiedenis>\n"  # noqa: E501

    second = topx("B", body=event("2020-02-28") + event("2020-02-30") + relatie("A"))
    [finding] = check(write_files(tmp_path, {"rip.xml": rip(("", topx("A")), ("", second))})).findings
    assert (finding.object, finding.attribute, finding.line) == ("B", "eventTijd", 21)
    assert finding.excerpt == "<datum>2020-02-30</datum>"


@pytest.mark.parametrize("beside", ["<aggregatie>", "</ToPX>"])
def test_an_entity_under_a_wrong_name_is_not_lost_beside_a_sound_one(tmp_path, beside):
    text = topx("D").replace(beside, f"<agregatie><naam>Duin</naam></agregatie>{beside}")
    [finding] = check(write_files(tmp_path, {"D.metadata": text})).findings
    assert (finding.severity, finding.message.en) == ("violation", "agregatie describes no aggregatie or bestand.")
