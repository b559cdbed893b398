import re

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from mdto_graph.errors import UsageError
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.model.terms import MDTO, RDF, is_literal, value_of
from tests.support.command import run
from tests.support.files import EXAMPLES, shared
from tests.support.tmlo import (
    ACHTERHOEK,
    IRIS,
    TMLO,
    Converted,
    as_read,
    check,
    record,
    topx,
    write_files,
    write_table,
)

DOSSIER, AANVRAAG, BESLUIT = "Z-2019-0412", "D-2019-1180", "D-2019-1342"
TYPE = "beperkingGebruik/beperkingGebruikType"
FREE, OTHER = "beperkinggebruiktypelijst/geen-beperking", "beperkinggebruiktypelijst/overig"
UNKNOWN = "beperkinggebruiktypelijst/nader-te-bepalen"
KEEP, DESTROY, UNDECIDED = (
    f"waarderingen/{w}" for w in ("blijvend-te-bewaren", "tijdelijk-te-bewaren", "nader-te-bepalen")
)


@pytest.fixture(scope="module")
def example():
    return Converted(ACHTERHOEK)


@pytest.fixture
def convert(tmp_path):
    return lambda *rows, **options: Converted(write_table(tmp_path, *rows), **options)


def texts(read):
    for values in read.values():
        for value in values:
            yield from texts(value) if isinstance(value, dict) else [value]


def test_the_dossier_with_every_element_becomes_conforming_mdto(example):
    assert [finding.rule for finding in example.report.findings] == ["personal-data"]
    assert example.report.objects == 5


@pytest.mark.parametrize(
    ("kenmerk", "path", "values"),
    [
        (DOSSIER, "identificatie/identificatieKenmerk", ["EV-19-2231", DOSSIER]),
        (DOSSIER, "identificatie/identificatieBron", ["DMS", "Evenementenkalender veiligheidsregio"]),
        (DOSSIER, "classificatie", ["Evenementenvergunning"]),
        (DOSSIER, "classificatie/begripCode", ["B0214"]),
        (DOSSIER, "classificatie/begripBegrippenlijst", ["Zaaktypecatalogus Beekerveld 2017"]),
        (DOSSIER, "classificatie/tmlo:classificatieBegindatum", ["2017-01-01"]),
        (DOSSIER, "raadpleeglocatie/raadpleeglocatieOnline", ["https://zaken.beekerveld.example/Z-2019-0412"]),
        (DOSSIER, "dekkingInTijd/dekkingInTijdBeginDatum", ["2019-09-06"]),
        (DOSSIER, "event/eventType", ["Integriteit", "eventtypelijst/bevriezing", "eventtypelijst/ontvangst"]),
        (DOSSIER, "event/tmlo:eventType", ["Afgesloten", "Ontvangen"]),
        (DOSSIER, "event/eventResultaat", ["Integer"]),
        (DOSSIER, "bewaartermijn/termijnTriggerStartLooptijd", ["Afhandeling van de zaak"]),
        (DOSSIER, "gerelateerdInformatieobject/gerelateerdInformatieobjectVerwijzing", ["Z-2018-0377"]),
        (DOSSIER, "betrokkene/betrokkeneTypeRelatie", ["tmlo-rollen/klant"]),
        (DOSSIER, "betrokkene/betrokkeneActor/verwijzingIdentificatie/identificatieKenmerk", ["90000001"]),
        (DOSSIER, "betrokkene/betrokkeneActor/tmlo:vestigingsnummer", ["000090000001"]),
        (DOSSIER, "beperkingGebruik/beperkingGebruikNadereBeschrijving", ["Hergebruik onder voorwaarden"]),
        (DOSSIER, "beperkingGebruik/beperkingGebruikTermijn/termijnEinddatum", ["2024-09-30"] * 3),
        (BESLUIT, "aggregatieniveau", ["aggregatieniveaus/archiefstuk"]),
        (BESLUIT, "isOnderdeelVan", [DOSSIER]),
        (BESLUIT, "classificatie", ["Besluit", "Evenementenvergunning"]),
        (BESLUIT, "archiefvormer", ["Gemeente Beekerveld"]),
        (BESLUIT, "activiteit", ["Vergunningverlening"]),
        (BESLUIT, "taal", ["nl"]),
        (BESLUIT, "dekkingInRuimte", ["De Brink, Beekerveld"]),
        (BESLUIT, "waardering", [DESTROY]),
        (BESLUIT, "bewaartermijn/termijnEinddatum", ["2024-09-30"]),
        (BESLUIT, "event/eventTijd", ["2019-06-03", "2019-07-12", "2019-07-15", "2019-09-30"]),
        (BESLUIT, "omschrijving", []),
        (BESLUIT, "dekkingInTijd", []),
        (BESLUIT, "betrokkene", []),
        (
            AANVRAAG,
            TYPE,
            [
                "tmlo-gebruiksrechten/hergebruik-onder-voorwaarden",
                "tmlo-openbaarheid/beperkt-openbaar",
                "tmlo-vertrouwelijkheid/vertrouwelijk",
            ],
        ),
        ("B-2019-1342", "naam", ["vergunning.pdf"]),
        ("B-2019-1342", "isRepresentatieVan", [BESLUIT]),
        ("B-2019-1342", "omvang", ["314573"]),
        ("B-2019-1342", "tmlo:omvang", ["0,3 MB"]),
        ("B-2019-1342", "bestandsformaat/begripBegrippenlijst", ["PRONOM-register"]),
        ("B-2019-1342", "checksum/checksumAlgoritme/begripLabel", ["SHA-256"]),
        ("B-2019-1342", "checksum/checksumDatum", ["2019-07-15T00:00:00"]),
        ("B-2019-1180", "tmlo:creatieapplicatie/tmlo:applicatieVersie", ["4.2"]),
    ],
)
def test_each_element_lands_where_the_crosswalk_says(example, kenmerk, path, values):
    assert example.get(kenmerk, path) == values


@pytest.mark.parametrize("level", ["Record", "Bestand", "Actor", "Mandaat"])
def test_no_value_of_any_element_vanishes(convert, level):
    """Each element gets a value of its own, twice. That is wrong for most, and a wrong value must stay too."""
    plain = [e for e in elements(IRIS).all if e.kind in ("text", "date") and e.number not in ("1", "3")]
    row = {e.number + "'" * n: f"w{index}x{n}w" for n in (0, 1) for index, e in enumerate(plain)}
    done = convert({"1": level, "3": "Bestand" if level == "Bestand" else "Stuk"} | row)
    everything = " ".join(value for _, _, value in done.graph if is_literal(value))
    assert [header for header, value in row.items() if value not in everything] == []


def test_an_element_stays_a_tmlo_property_exactly_if_the_crosswalk_gives_it_no_place_or_a_note(example):
    used = {e for e in elements(IRIS).all if e.kind != "group" and example.graph.column(e.term)}
    assert {e.number for e in used if e.maps_to} == {
        *("12.2", "21.4", "21.7.3", "21.10"),  # only nearly the same in MDTO
        *("15C-3.2.3", "15C-3.2.4", *(f"15C-3.4.2.{n}" for n in range(1, 5))),  # one name and number is enough
    }


def test_the_report_accounts_for_every_value_that_was_read(example):
    counted = dict(
        re.findall(r"^(Mapped|Inherited|Derived|Kept aside): (\d+)", "\n".join(map(str, example.report.notices)), re.M)
    )
    read = [text for entity in as_read(ACHTERHOEK) for text in texts(entity)]
    assert int(counted["Mapped"]) + int(counted["Kept aside"]) == len(read)
    assert counted["Inherited"] == "25"  # eight attributes and two events for two stukken, and five restrictions
    assert "waardering from a plan ×1, omvang from a larger unit ×2" in example.report.notices[3].en
    assert "waardering uit een plan ×1, omvang uit een grotere eenheid ×2" in example.report.notices[3].nl


def test_what_is_unknown_is_nader_te_bepalen(convert):
    done = convert(record("D"))
    assert done.get("D", "waardering") == [UNDECIDED]
    assert done.get("D", TYPE) == ["beperkinggebruiktypelijst/nader-te-bepalen"]
    assert done.report.findings == []


def test_what_is_neither_there_nor_supplied_is_a_violation_and_the_report_names_the_option(convert):
    done = convert(record("D"), record("R", "Record", "D"), supplied=TmloDefaults())
    assert sorted(done.violations) == [(k, a) for k in "DR" for a in ("archiefvormer", "identificatieBron")]
    assert done.get("R", "isOnderdeelVan") == ["D"]
    assert [notice.en.split()[-1] for notice in done.report.notices[-2:]] == ["--bron.", "--archiefvormer."]


def test_a_missing_attribute_is_explained_as_the_element_that_gives_it(convert):
    done = convert(record("R", "Record", e21_1="B"))
    origin = done.delivery.origins[done.nodes("B")[0]]
    hints = [origin.hint_for_missing([(MDTO[name], None)]).en for name in ("naam", "omvang", "checksum")]
    assert [hint.split()[3] for hint in hints] == ["21.2", "21.4", "21.7"]


def test_the_supplied_archiefvormer_does_not_replace_a_stated_or_inherited_one(convert):
    done = convert(record("D1", e15C_1_4_2="Waterschap"), record("R", "Record", "D1"), record("D2"))
    assert [done.get(k, "archiefvormer") for k in ("D1", "R", "D2")] == [["Waterschap"]] * 2 + [["Gemeente Proef"]]


def test_an_empty_option_is_refused():
    with pytest.raises(UsageError, match="bron"):
        TmloDefaults(bron=" ")


@pytest.mark.parametrize(
    ("plans", "waardering", "end"),
    [
        ([("Vernietigen", "01.01.2030")], DESTROY, ["2030-01-01"]),
        ([("vernietiging", "2025 - 2030")], DESTROY, ["2030"]),
        ([("Vernietigen", "2031"), ("Vernietigen", "2030")], DESTROY, ["2031"]),
        ([("Vernietigen", "")], DESTROY, []),
        ([("Overbrenging", "2040"), ("Publicatie", "2041")], KEEP, []),
        ([("Overbrenging (naar andere beheeromgeving of externe organisatie)", "2040")], KEEP, []),
        ([("Overbrengen", "2040"), ("Vernietigen", "2030")], UNDECIDED, []),
        ([("Overdracht", "2040")], UNDECIDED, []),
    ],
)
def test_a_plan_gives_the_waardering_of_the_dossier_and_its_stukken(convert, plans, waardering, end):
    columns = {
        number + "'" * n: text
        for n, plan in enumerate(plans)
        for number, text in zip(("13.2", "13.1"), plan, strict=True)
    }
    done = convert(record("D") | columns, record("R", "Record", "D", e13_2="Conversie", e13_1="2026"))
    for kenmerk in "DR":
        assert done.get(kenmerk, "waardering") == [waardering]
        assert done.get(kenmerk, "bewaartermijn/termijnEinddatum") == end
    assert len(done.get("D", "tmlo:eventPlan")) == len(plans) - len(end)
    assert done.get("R", "tmlo:eventPlan/tmlo:planType") == ["Conversie"]
    assert done.report.findings == []


@pytest.mark.parametrize(
    ("plan", "waardering"),
    [
        *((plan, KEEP) for plan in ("Overbrenging naar e-depot", "Overbrenging (naar depot)", "Blijvend bewaren")),
        *((plan, UNDECIDED) for plan in ("Niet vernietigen", "Bewaren", "Overbrengng", "Vernietigen?")),
        ("Controle van de drager", DESTROY),
    ],
)
def test_a_stuk_with_a_plan_in_its_own_words_is_not_destroyed_with_its_dossier(convert, plan, waardering):
    done = convert(record("D", e13_2="Vernietigen", e13_1="2030"), record("R", "Record", "D", e13_2=plan))
    assert (done.get("R", "waardering"), bool(done.get("R", "bewaartermijn"))) == ([waardering], waardering == DESTROY)
    assert done.get("R", "tmlo:eventPlan/tmlo:planType") == [plan]
    assert [(f.object, f.value) for f in done.report.findings] == [("R", plan)] * (waardering == UNDECIDED)


def test_a_stuk_never_gets_the_date_of_another_kind_of_plan(convert):
    dossier = record("D", e13_2="Overbrengen", e13_1="2040")
    other = record("E", e13_2="Vernietigen", e13_1="2030")
    stukken = (record(f"R{whole}", "Record", whole, e13_2="Vernietiging") for whole in "DE")
    done = convert(dossier, other, *stukken)
    assert (done.get("RD", "waardering"), done.get("RD", "bewaartermijn")) == ([DESTROY], [])
    assert done.get("RE", "bewaartermijn/termijnEinddatum") == ["2030"]


@pytest.mark.parametrize(
    ("columns", "types", "descriptions"),
    [
        ({"18.1": "Openbaar", "17.1": "Niet vertrouwelijk"}, [FREE, FREE], []),
        ({"18.1": "Openbaar?"}, [OTHER], ["Openbaar?"]),
        ({"16.1": "Auteursrecht bij de architect"}, [OTHER], ["Auteursrecht bij de architect"]),
        ({"18.1": "Niet openbaar", "18.2": "2020"}, ["tmlo-openbaarheid/niet-openbaar"], []),
        ({"18.1": "Openbaar", "17.1": "Geheim"}, ["tmlo-openbaarheid/openbaar", "tmlo-vertrouwelijkheid/geheim"], []),
        ({"18.1": "Geen beperking", "16.1": "Portretrecht"}, [OTHER, "tmlo-openbaarheid/openbaar"], ["Portretrecht"]),
        ({"17.2a": "2020", "17.2b": "2030"}, [UNKNOWN], []),
        ({"16.1": "Vrij te gebruiken"}, [UNKNOWN], ["Vrij te gebruiken"]),
        ({"17.1": "Niet vertrouwelijk"}, [UNKNOWN], ["Niet vertrouwelijk"]),
        ({"17.1": "Openbaar"}, [FREE], []),
        ({"16.1": "Vrij te gebruiken", "18.1": "Openbaar", "18.2": "2020-9999"}, [FREE, FREE], []),
        ({"18.1": "Openbaar", "18.2a": "01.02.2020", "18.2b": "01.02.2020"}, [FREE], []),
        ({"18.1": "Openbaar", "18.2": "2000-2010"}, [UNKNOWN], ["Openbaar (2000 - 2010)"]),
        ({"18.1": "Openbaar", "18.2": "na 75 jaar"}, [UNKNOWN], ["Openbaar (na 75 jaar)"]),
        ({"18.1": "Openbaar (na 75 jaar)"}, [OTHER], ["Openbaar (na 75 jaar)"]),
    ],
)
def test_geen_beperking_is_only_said_where_nothing_restricts(convert, columns, types, descriptions):
    done = convert(record("D") | columns)
    assert done.get("D", TYPE) == types
    assert done.get("D", "beperkingGebruik/beperkingGebruikNadereBeschrijving") == descriptions
    assert done.report.findings == []


@pytest.mark.parametrize(
    ("columns", "end"),
    [
        ({"18.1": "Openbaar", "18.2a": "01.01.2975"}, "2975-01-01"),
        ({"18.1": "Openbaar", "18.2": "2975"}, "2975"),
        ({"18.1": "Openbaar", "18.2b": "01.01.2975"}, "2975-01-01"),
        ({"18.1": "Openbaar", "16.1": "Vrij te gebruiken", "16.2": "2975-2999"}, "2975"),
    ],
)
def test_freedom_in_the_future_is_a_restriction_that_ends_then(convert, columns, end):
    done = convert(record("D") | columns, record("R", "Record", "D"))
    for kenmerk in "DR":
        assert OTHER in done.get(kenmerk, TYPE)
        assert FREE not in done.get(kenmerk, TYPE)
        assert done.get(kenmerk, "beperkingGebruik/beperkingGebruikTermijn/termijnEinddatum") == [end]
    assert done.report.findings == []


def test_a_stuk_in_two_dossiers_has_the_restrictions_of_both(convert):
    stuk = record("R", "Record", "D1") | {"15.1'": "D2", "15.2'": "Is onderdeel van"}
    done = convert(record("D1", e18_1="Openbaar"), record("D2", e18_1="Niet openbaar"), stuk)
    assert done.get("R", TYPE) == ["tmlo-openbaarheid/niet-openbaar", "tmlo-openbaarheid/openbaar"]


def test_one_open_bestand_does_not_open_the_others(convert):
    files = record("B1", "Bestand", "R", e18_1="Openbaar"), record("B2", "Bestand", "R")
    assert convert(record("R", "Record"), *files).get("R", TYPE) == [UNKNOWN]


def test_a_stuk_has_the_events_and_actors_of_its_wholes_beside_its_own(convert):
    done = convert(
        record("S", "Serie", e12_2="Migratie", e15C_1_4_2="Gemeente"),
        record("D", "Dossier", "S", e12_2="Afgehandeld", e15C_1_4_2="Afdeling"),
        record("R", "Record", "D", e12_2="Creatie", e15C_1_4_2="Vergunningverlener"),
    )
    assert done.get("R", "event/eventType/begripLabel") == ["Afgehandeld", "Creatie", "Migratie"]
    assert done.get("R", "archiefvormer") == ["Afdeling", "Gemeente", "Vergunningverlener"]
    assert done.get("S", "archiefvormer") == ["Gemeente"]


def test_a_group_that_names_nothing_is_kept_aside_and_lets_the_supplied_value_apply(convert):
    done = convert(record("D", e15C_1_3="Afdeling", e15C_2_3="Werkproces", e5_4="2020", e15C_3_8="Klant"))
    assert (done.get("D", "archiefvormer"), done.report.findings) == (["Gemeente Proef"], [])
    assert done.get("D", "tmlo:actor/tmlo:actorAggregatieniveau") == ["Afdeling"]


@pytest.mark.parametrize(
    "plaats", ["G:\\archief\\brief.pdf", "\\\\server\\archief", "/srv/archief", "www.proef.example"]
)
def test_a_path_is_no_physical_place(convert, plaats):
    done = convert(record("D", e7=plaats))
    assert (done.get("D", "raadpleeglocatie"), done.get("D", "tmlo:plaats")) == ([], [plaats])


def test_a_restriction_on_a_bestand_holds_for_its_record_and_no_other(convert):
    stukken = record("R1", "Record", "D"), record("R2", "Record", "D")
    done = convert(record("D", e18_1="Openbaar"), *stukken, record("B", "Bestand", "R1", e17_1="Geheim"))
    assert done.get("R1", TYPE) == ["tmlo-openbaarheid/openbaar", "tmlo-vertrouwelijkheid/geheim"]
    assert done.get("R2", TYPE) == done.get("D", TYPE) == [FREE]


def test_a_stuk_with_its_own_code_does_not_get_the_words_of_another(convert):
    dossier = record("D", e5_1="1", e5_2="Wegen", e5_3="BAC")
    done = convert(dossier, record("R1", "Record", "D", e5_1="1"), record("R2", "Record", "D", e5_1="2"))
    assert (done.get("R1", "classificatie"), done.get("R2", "classificatie")) == (["Wegen"], ["2"])
    assert done.violations == [("R2", "begripBegrippenlijst")]


def test_an_external_identifier_that_identifies_nothing_is_kept_aside(convert):
    shared_number = {"10.1": "Zaaksysteem", "10.2": "Z1"}
    done = convert(record("A") | shared_number, record("B") | shared_number, record("C", e10_2="77"))
    assert done.report.findings == []
    assert [done.get(k, "tmlo:externIdentificatiekenmerk/tmlo:nummerBinnenSysteem") for k in "ABC"] == [
        ["Z1"],
        ["Z1"],
        ["77"],
    ]


def test_where_mdto_has_room_for_one_the_others_are_kept(convert):
    done = convert(record("D", e15C_2_4="Eerste") | {"4'": "Roepnaam", "15C.2.4'": "Tweede"})
    assert (done.get("D", "naam"), done.get("D", "tmlo:naam")) == (["Naam van D"], ["Roepnaam"])
    assert (done.get("D", "activiteit"), done.get("D", "tmlo:activiteit/tmlo:activiteitNaam")) == (
        ["Eerste"],
        ["Tweede"],
    )


def test_a_bestand_with_two_formaten_is_two_bestanden(tmp_path):
    formaten = "".join(
        f"<formaat><identificatiekenmerk>{kenmerk}</identificatiekenmerk><bestandsnaam><naam>{naam}</naam>"
        f"<extensie>.pdf</extensie></bestandsnaam></formaat>"
        for kenmerk, naam in (("B2", "scan.PDF"), ("B", "brief"))
    )
    files = {"R/R.metadata": topx("R", "Record"), "R/b.metadata": topx("B", "Bestand", formaten)}
    done = Converted(write_files(tmp_path, files))
    assert [done.get(k, "naam") + done.get(k, "isRepresentatieVan") for k in ("B", "B2")] == [
        ["brief.pdf", "R"],
        ["scan.PDF", "R"],
    ]


def context_table(folder):
    relations = {"15.1": "A1", "15.2": "Gecreëerd door", "15.1'": "W", "15.2'": "Komt voort uit"}
    relations |= {"15.1''": "M", "15.2''": "Berust op", "15.1'''": "A2", "15.2'''": "Belanghebbende"}
    others = [("Actor", "A1"), ("Actor", "A2"), ("Activiteit", "W"), ("Mandaat", "M"), ("Mandaat", "Los")]
    rows = [record(kenmerk, "Groep", e1=kind) for kind, kenmerk in others]
    return write_table(folder, record("D") | relations, record("R", "Record", "D"), *rows)


def test_the_other_three_entities_become_the_context_of_a_record(tmp_path):
    done = Converted(context_table(tmp_path))
    assert (done.report.objects, done.report.findings) == (2, [])
    assert done.get("R", "archiefvormer") == ["Naam van A1"]
    assert done.get("R", "activiteit") == ["Naam van W"]
    assert done.get("D", "betrokkene/betrokkeneTypeRelatie") == ["relatietypen-betrokkene/belanghebbende"]
    assert done.get("D", "tmlo:mandaat/tmlo:naam") == ["Naam van M"]
    assert done.graph.values(done.nodes("A1")[0], RDF.type) == (MDTO.Actor,)
    assert len(done.graph.instances(TMLO.Mandaat)) == 2


def test_converted_turtle_reads_back_with_all_that_was_kept_aside(tmp_path):
    table, output = context_table(tmp_path), tmp_path / "uit.ttl"
    run("convert", table, ACHTERHOEK, "--bron", "DMS", "--to", "turtle", "--output", output, cwd=tmp_path)
    again = Converted(output)
    assert (again.violations, again.report.notices) == ([], [])
    assert again.get("B-2019-1180", "tmlo:creatieapplicatie/tmlo:applicatieVersie") == ["4.2"]
    assert {"Naam van M", "Naam van Los"} <= set(map(value_of, again.graph.column(TMLO.naam).values()))


def test_tmlo_in_rdf_is_checked_and_converted_too(tmp_path):
    turtle = f"""@prefix : <{TMLO}> .
    <urn:x:d> a :Record ; :identificatiekenmerk "D" ; :aggregatieniveau "Dossier" ; :naam "Dossier" ; :taal "dut" .
    <urn:x:r> a :Record ; :identificatiekenmerk "R" ; :aggregatieniveau "Record" ; :naam "Stuk" ; :dekking [] ;
        :relatie [ :relatieID "D" ; :typeRelatie "Hiërarchisch" ] ."""
    write_files(tmp_path, {"tmlo.ttl": turtle})
    assert [f.label.nl.split()[0] for f in check(tmp_path, "achterhoek").findings] == ["19.1", "12", "12"]
    done = Converted(tmp_path)
    assert (done.nodes("R"), done.get("R", "taal"), done.report.findings) == (["<urn:x:r>"], ["nl"], [])


def test_the_sidecars_that_convert_writes_pass_the_official_xsd_and_our_rules(tmp_path):
    xsd = etree.XMLSchema(file=str(shared("reference/mdto-xml/MDTO-XML1.0.1.xsd")))
    arguments = "--bron", "Zaaksysteem", "--to", "mdto-xml", "--output", tmp_path / "sip"
    done = run("convert", ACHTERHOEK, EXAMPLES / "topx", *arguments, cwd=tmp_path)
    assert "Kept aside: " in done.stderr
    sidecars = list((tmp_path / "sip").rglob("*.xml"))
    assert len(sidecars) == 12
    for sidecar in sidecars:
        xsd.assertValid(etree.parse(sidecar))
    assert [finding.rule for finding in check(tmp_path / "sip").findings] == ["personal-data"]


def test_one_query_finds_tmlo_and_mdto_alike_and_a_second_import_changes_nothing(tmp_path):
    tmlo = "import", ACHTERHOEK, EXAMPLES / "topx", "--archive", "oud", "--bron", "DMS", "--withhold-personal-data"
    run(*tmlo, cwd=tmp_path)
    run("import", EXAMPLES / "zuiderwaard", "--archive", "nieuw", cwd=tmp_path)
    query = f"""PREFIX mdto: <{MDTO}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        SELECT DISTINCT ?archief ?naam WHERE {{ GRAPH ?archief {{
            ?stuk mdto:naam ?naam ; mdto:heeftRepresentatie [] ; mdto:isOnderdeelVan+ [] ;
                mdto:aggregatieniveau/rdfs:isDefinedBy {IRIS.begrip("aggregatieniveaus", "archiefstuk")} ;
                mdto:waardering/rdfs:isDefinedBy {IRIS.begrip("waarderingen", "tijdelijk-te-bewaren")} }} }}"""
    rows = run("query", query, "--format", "csv", cwd=tmp_path).stdout
    assert (rows.count("/archief/oud,"), "/archief/nieuw," in rows, "Vergunning oogstfeest" in rows) == (3, True, True)
    again = run(*tmlo, cwd=tmp_path)
    assert "0 added, 0 updated, 12 unchanged" in again.stdout + again.stderr


_WORDS = "A B Dossier Record Bestand Actor Mandaat Hiërarchisch Bevat Vernietigen Overbrengen Openbaar 2020 2020-02"
_CELLS = st.sampled_from([*_WORDS.split(), "", "1.2.2020 10:00", "2010-2020", "0,3", 'x"\\<y', "http://a b"])
_ANY_ROW = st.dictionaries(st.sampled_from([element.number for element in elements(IRIS).all]), _CELLS, max_size=25)
_LINKED_ROW = st.fixed_dictionaries(dict.fromkeys(("2", "3", "15.1", "15.2"), _CELLS))


@settings(max_examples=40)
@given(st.lists(st.tuples(_LINKED_ROW, _ANY_ROW), min_size=1, max_size=4))
def test_any_table_converts_to_well_formed_rdf_in_which_every_group_belongs_to_something(tmp_path_factory, rows):
    table = write_table(tmp_path_factory.mktemp("any"), record("Z", e12_1="2020", e12_2="x"), *(a | b for a, b in rows))
    done = Converted(table)
    assert len(list(ox.parse("".join(f"{s} {p} {o} .\n" for s, p, o in done.graph), ox.RdfFormat.N_TRIPLES))) > 10
    roots = {*done.delivery.origins, *done.graph.instances(TMLO.Mandaat)}
    assert {subject for subject, _, _ in done.graph.closure(roots, lambda node: True)} == done.graph.described()
