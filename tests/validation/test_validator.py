"""One mistake gives one finding, which says where it is and how to mend it."""

import base64

import pytest

from mdto_graph.errors import UsageError
from mdto_graph.validation.reports import FORMATS, as_json, write_report
from tests.validation.deliveries import DIGEST, VALID, changed, check

END = '"2031-02-28"^^xsd:date'
IN_BASE64 = base64.b64encode(bytes.fromhex(DIGEST)).decode()
PARENT = "mdto:isOnderdeelVan :serie"
TRIGGER = "mdto:termijnTriggerStartLooptijd :looptijd"
PART = "mdto:bevatOnderdeel :dossier"


def findings(turtle, **options):
    return as_json(check(turtle, **options), "en")["findings"]


def test_a_conforming_delivery_has_no_findings_and_counts_its_objects():
    actor = """:raad a mdto:Actor ; mdto:naam "Raad" ; rdfs:comment "Van elders" ; mdto:identificatie
        [ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "R" ; mdto:identificatieBron "DMS" ] ."""
    report = check(VALID + actor)
    assert (report.conforms, report.objects, report.findings) == (True, 3, [])


@pytest.mark.parametrize(
    ("old", "new", "rule", "attribute", "words"),
    [
        ('mdto:naam "Terras De Linde" ;', "", "structure", "naam", "naam is missing"),
        ('"Terras De Linde"', '"Terras", "Linde"', "structure", "naam", "more than once"),
        ('"Terras De Linde"', '"Terras"@nl', "structure", "naam", 'Write "Terras".'),
        ('"Terras De Linde"', '"  "', "empty-value", "naam", "Fill in naam"),
        ('"Terras De Linde"', f'"{"x" * 81}"', "length", "naam", "80"),
        (END, '"2031-02-28"', "structure", "termijnEinddatum", '"2031-02-28"^^xsd:date'),
        (END, '"2031-02-29"^^xsd:date', "structure", "termijnEinddatum", "not a valid date"),
        (END, '"2031-03-01"^^xsd:date', "termijn-sum", "termijnEinddatum", "plus 7 years is 2031-02-28"),
        (f"mdto:termijnEinddatum {END}", TRIGGER, "termijn-einddatum", "termijnEinddatum", "is 2031-02-28"),
        ('"P7Y"', '"7 jaar"', "structure", "termijnLooptijd", '"P7Y"^^xsd:duration'),
        ("mdto:termijnEinddatum", "mdto:termijnEindDatum", "structure", "termijnEinddatum", "mdto:termijnEinddatum"),
        (f"; mdto:termijnEinddatum {END}", "", "termijn-complete", "bewaartermijn", "termijnEinddatum"),
        ('"2024"^^xsd:gYear', '"2022"^^xsd:gYear', "dekking-order", "dekkingInTijdEindDatum", "2023-10-02"),
        ('"2024"^^xsd:gYear', '"1-1-2024"^^xsd:date', "structure", "dekkingInTijdEindDatum", "2024-01-01"),
        ('"Tijdelijk te bewaren"', '"Vernietigen"', "waardering-list", "waardering", "Tijdelijk te bewaren with the"),
        ('"Tijdelijk te bewaren"', '"Bewaren"', "waardering-list", "waardering", "code V or Blijvend te bewaren"),
        ('"Tijdelijk te bewaren"', '""', "empty-value", "begripLabel", "Fill in"),
        ('"Tijdelijk te bewaren"', '"tijdelijk-te-bewaren"', "begrip-spelling", "waardering", "Tijdelijk te bewaren"),
        ('"V"', '"B"', "waardering-list", "waardering", "code V or Blijvend te bewaren with the code B"),
        ("mdto:waardering :tijdelijk", 'mdto:waardering "V"', "structure", "waardering", "begripLabel and begripB"),
        ("mdto:waardering :tijdelijk", "mdto:waardering :elders", "structure", "waardering", "neither described"),
        ("mdto:waardering :tijdelijk", "mdto:waardering :blijvend", "bewaartermijn-waardering", "bewaartermijn", "(V)"),
        (":termijn a mdto:TermijnGegevens ;", ":termijn", "structure", "bewaartermijn", "a mdto:TermijnGegevens"),
        (":som a mdto:ChecksumGegevens", ":som a mdto:EventGegevens", "structure", "checksum", "a mdto:ChecksumGe"),
        (":scan a mdto:Bestand ;", ":scan", "structure", None, "Write a mdto:Bestand."),
        (":scan a mdto:Bestand", ":scan a mdto:Informatieobject", "structure", None, "Write a mdto:Bestand."),
        (":scan a mdto:Bestand", ":scan a mdto:Scan", "structure", None, "no class Scan"),
        ("mdto:omvang 1024", 'mdto:omvang 1024 ; mdto:trefwoord "x"', "structure", "trefwoord", "Bestand has no"),
        ("mdto:omvang 1024", 'mdto:omvang 1024 ; mdto:kleur "x"', "structure", "kleur", "no attribute kleur"),
        ("mdto:omvang 1024", "mdto:omvang 01024", "integer-form", "omvang", "Write 1024."),
        ("mdto:omvang 1024", 'mdto:omvang "1.024 bytes"^^xsd:integer', "structure", "omvang", '"1024"^^xsd:integer'),
        ("/besluit.pdf", "/het besluit.pdf", "url", "URLBestand", "het%20besluit.pdf"),
        ("/besluit.pdf", "/100%.pdf", "url", "URLBestand", "100%25.pdf"),
        ("https://proef.example/besluit.pdf", "", "empty-value", "URLBestand", "Leave URLBestand out"),
        (DIGEST, IN_BASE64, "checksum-form", "checksumWaarde", DIGEST),
        (DIGEST, DIGEST[:32], "checksum-form", "checksumWaarde", "MD5"),
        (DIGEST, "", "empty-value", "checksumWaarde", "Fill in"),
        ('"B-9"', '"Z-7"', "identificatie-unique", "identificatie", "a kenmerk of its own"),
        (PART, f"{PART} ; mdto:isOnderdeelVan :dossier", "cycle", "isOnderdeelVan", "is part of Terras De Linde [Z-7]"),
        (PARENT, "mdto:isOnderdeelVan :dossier", "cycle", "isOnderdeelVan", "[Z-7] is part of Terras"),
        (PARENT, "mdto:isOnderdeelVan :scan", "reference-class", "isOnderdeelVan", "mdto:Bestand"),
        (PARENT, 'mdto:isOnderdeelVan "Vergunningen"', "structure", "isOnderdeelVan", "verwijzingNaam"),
        (PARENT, f"{PARENT}, :elders", "reference-unresolved", "isOnderdeelVan", "not found"),
        ("isRepresentatieVan :dossier", "isRepresentatieVan :serie", "inverse-mismatch", "isRepresentatieVan", "Z-7"),
    ],
)
def test_one_mistake_gives_one_finding_with_a_hint(old, new, rule, attribute, words):
    [finding] = findings(changed(old, new))
    assert (finding["rule"], finding["attribute"], finding["file"]) == (rule, attribute, "data.ttl")
    assert words in f"{finding['message']} {finding['hint']}"
    assert finding["object"].startswith("https://proef.example/") and finding["identificatie"].endswith("(DMS)")


def test_a_mistake_in_a_shared_node_names_the_objects_that_it_affects():
    [finding] = findings(changed('"Geen beperking"', '"Overig"'))
    assert finding["rule"] == "overig-beschrijving"
    assert finding["affects"] == ["Vergunningen [S-1]", "Terras De Linde [Z-7]"]


def test_a_group_of_empty_values_is_one_finding():
    empty = '[ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "" ; mdto:identificatieBron "" ]'
    [finding] = findings(VALID + f":gemeente mdto:verwijzingIdentificatie {empty} .")
    assert finding["attribute"] == "verwijzingIdentificatie" and "Leave the empty group out" in finding["hint"]


def test_two_mistakes_in_one_group_are_both_found():
    turtle = changed('"Tijdelijk te bewaren" ; mdto:begripCode "V" ;\n    mdto:begripBegrippenlijst :lijsten', '"Weg"')
    assert [finding["rule"] for finding in findings(turtle)] == ["structure", "waardering-list"]


def test_input_without_objects_says_what_it_had():
    [finding] = findings(":a a :Dossier . :b a :Dossier .")
    assert finding["rule"] == "nothing-checked" and "2 × <https://proef.example/Dossier>" in finding["hint"]


@pytest.mark.parametrize("form", [name for name in FORMATS if name != "xlsx"])
@pytest.mark.parametrize(("kenmerk", "bron"), [("000000012", "BSN"), ("0000.00.012", "BRP"), ("bsn:000000012", "DMS")])
def test_a_burgerservicenummer_is_reported_and_in_no_report(form, kenmerk, bron, tmp_path):
    turtle = changed('"B-9" ; mdto:identificatieBron "DMS"', f'"{kenmerk}" ; mdto:identificatieBron "{bron}"')
    report = check(turtle.replace('"besluit.pdf"', f'"{"x" * 80} 000000012"'))
    with (tmp_path / "report").open("wb") as out:
        write_report(report, form, "nl", out)
    assert [finding.rule for finding in report.findings] == ["personal-data", "length"]
    assert "0012" not in (tmp_path / "report").read_text("utf-8").replace(".", "")


def test_own_shapes_are_checked_beside_the_profile_and_need_no_message():
    shapes = ":trefwoord sh:targetClass mdto:Bestand ; sh:property [ sh:path mdto:omvang ; sh:maxInclusive 1000 ] ."
    found = findings(changed('"P7Y"', '"P8Y"'), shapes=shapes)
    assert [(f["rule"], f["name"], f["value"]) for f in found] == [
        ("termijn-sum", "Terras De Linde", "2031-02-28"),
        ("trefwoord", "besluit.pdf", "1024"),
    ]
    assert found[1]["message"] == "The value must be at most 1000."


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_an_own_message_shows_the_value(engine):
    shapes = '[] sh:targetNode :scan ; sh:path mdto:naam ; sh:pattern "odt$" ; sh:message "{?value} is no ODT." .'
    [finding] = findings(VALID, shapes=shapes, profile="none", engine=engine)
    assert (finding["rule"], finding["message"]) == ("own-shapes", "besluit.pdf is no ODT.")


def test_a_file_without_shapes_is_refused():
    with pytest.raises(UsageError, match="holds no SHACL shapes"):
        check(VALID, shapes=":a :b :c .")
