import csv
import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest

from mdto_graph.catalog.lists.publication import ListMetadata, add_list
from mdto_graph.catalog.vernietigingslijst.output import as_json, write
from mdto_graph.catalog.vernietigingslijst.selection import draw_up, parse_day
from mdto_graph.errors import UsageError
from tests.support.deliveries import Archives, begrip, bestand, informatieobject, named, reference

DAY = date(2030, 6, 15)
TEMPORARY = begrip("Tijdelijk te bewaren", "Waarderingen", "V")
UNDECIDED = begrip("Nader te bepalen", "Waarderingen", "N")
DESTROYED = {"eventType": begrip("Vernietigen", "EventTypeLijst")}
CREATED = {"eventType": begrip("Creatie", "EventTypeLijst"), "eventTijd": "2019-03-01"}
SELECTIELIJST = """code;label;waardering;bewaartermijn
1.1;Vergunning verleend;Vernietigen;5 jaar
2.1;Beleid vastgesteld;Bewaren;
2.2;Wapen verleend;;Blijvend
"""
FORMULA = '=HYPERLINK("https://elders.example")'


def part_of(parents):
    return [reference(parent) for parent in parents.split()]


def temporary(kenmerk, parents="", end="2020-01-01", **attributes):
    defaults = {"waardering": TEMPORARY, "bewaartermijn": {"termijnEinddatum": end}, "isOnderdeelVan": part_of(parents)}
    return informatieobject(kenmerk, **defaults | attributes)


def kept(kenmerk, parents="", **attributes):
    return informatieobject(kenmerk, **{"isOnderdeelVan": part_of(parents)} | attributes)


def running(start, looptijd, end=None):
    return {"termijnStartdatumLooptijd": start, "termijnLooptijd": looptijd, "termijnEinddatum": end}


def category(code, label):
    return begrip(label, "Selectielijst Proefdam", code)


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    archives = Archives(tmp_path_factory.mktemp("vernietigingslijst"))
    (table := archives.folder / "selectielijst.csv").write_text(SELECTIELIJST, encoding="utf-8")
    about = ListMetadata(title="Selectielijst Proefdam", version="1", publisher="Proefdam", scope="Waardering.")
    add_list(archives.catalog, table, "selectielijst", about)
    period = {"dekkingInTijdBeginDatum": "2014-03-01", "dekkingInTijdEindDatum": "2015"}
    archives.xml(
        kept("serie"),
        temporary(
            "clean",
            "serie",
            naam=FORMULA,
            aggregatieniveau=begrip("Dossier", "Aggregatieniveaus"),
            dekkingInTijd={"dekkingInTijdType": begrip("Looptijd", "Eigen"), **period},
            informatiecategorie=category("1.1", "Vergunning verleend"),
            bewaartermijn=running("2015-12-31", "P5Y"),
        ),
        *(
            temporary("clean-1", "clean"),
            temporary("clean-2", "clean", bewaartermijn=None),
            temporary("gone", "clean", event=DESTROYED),
        ),
        *(bestand("f1", "clean-1", omvang="1000"), bestand("f2", "clean-2", omvang="24"), bestand("f3", "gone")),
        *(temporary("holds-kept"), temporary("sub", "holds-kept"), kept("deep", "sub", event=DESTROYED)),
        *(temporary("holds-undecided"), kept("open", "holds-undecided", waardering=UNDECIDED)),
        *(temporary("holds-later"), temporary("later", "holds-later", "2030-06-16")),
        *(temporary("holds-endless"), temporary("endless", "holds-endless", bewaartermijn=running(None, "P5Y"))),
        temporary("holds-other"),
        temporary("other", "holds-other", bewaartermijn=None, informatiecategorie=begrip("Elders", "Eigen", "9")),
        temporary("under-kept", "serie", bewaartermijn=None),
        temporary("under-later", "later", bewaartermijn=None),
        temporary("holds-absent", bevatOnderdeel=reference("not delivered")),
        *(
            temporary("twin-1", naam="Twin"),
            temporary("twin-2", naam="Twin"),
            kept("of-twin", isOnderdeelVan=named("Twin")),
        ),
        *(temporary("misspelt"), kept("of-misspelt", isOnderdeelVan=reference("misspelt", bron="Zaaksyteem"))),
        temporary("claimed"),
        *(
            temporary("shares"),
            temporary("shared", "shares serie"),
            temporary("next"),
            temporary("both", "shares next"),
        ),
        *(
            temporary("left", event={"eventType": begrip("Migratie", "EventTypeLijst"), "eventTijd": "2025-01-01"}),
            temporary("right"),
            temporary("middle", "left right"),
            bestand("f4", "middle"),
        ),
        *(temporary("hen", "egg"), temporary("egg", "hen")),
        temporary("to-keep", informatiecategorie=category("2.1", "Beleid vastgesteld")),
        temporary(
            "too-short",
            informatiecategorie=category("1.1", "Vergunning verleend"),
            bewaartermijn=running("2015-01-01", "P1Y"),
        ),
        temporary("kept-in-words", informatiecategorie=category("2.2", "Wapen verleend")),
        temporary("slip-in-code", informatiecategorie=category("2.1.", "Beleid")),
        temporary("code-or-label", informatiecategorie=category("2.1", "Vergunning verleend")),
        temporary("says-keep", waardering=begrip("Bewaren", "Waarderingen", "V")),
        temporary("default-date", end="1900-01-01"),
        temporary("before-creation", end="2018", event=CREATED),
        temporary("before-start", bewaartermijn=running("2025-01-01", None, "2020-01-01")),
        temporary("no-room", event=CREATED, bewaartermijn=running(None, "P10Y", "2021-01-01")),
        temporary("only-end", event=CREATED, informatiecategorie=category("1.1", "Vergunning verleend")),
        temporary("on-the-day", end="2030-06-15"),
        *(temporary("this-month", end="2030-06"), temporary("this-year", end="2030")),
        temporary("contradicts", bewaartermijn=running("2025-01-01", "P10Y", "2026-01-01")),
        temporary("unreadable", end="2020-02-30"),
        temporary("two-minds", waardering=[TEMPORARY, UNDECIDED]),
        allow_invalid=True,
    )
    archives.xml(kept("elsewhere", "claimed"), archive="ander")
    yield archives
    archives.catalog.close()


@pytest.fixture(scope="module")
def lijst(archives):
    return draw_up(archives.view, "proef", DAY)


def reasons(lijst, section):
    return {row.kenmerk: [reason.code for reason in row.reasons] for row in lijst.sections[section]}


def test_only_the_highest_aggregations_that_are_due_as_a_whole_are_to_be_destroyed(lijst):
    assert set(reasons(lijst, "due")) == {"clean", "left", "right", "on-the-day"}


def test_what_must_not_simply_go_is_set_apart_with_the_reason(lijst):
    assert reasons(lijst, "set_apart") == {
        "holds-kept": ["kept"],
        "holds-undecided": ["undecided"],
        "holds-later": ["not-due"],
        "holds-endless": ["no-einddatum"],
        "holds-other": ["no-einddatum"],
        "holds-absent": ["absent-part"],
        **{kenmerk: ["unlinked-part"] for kenmerk in ("twin-1", "twin-2", "misspelt", "claimed")},
        "shares": ["shared"],
        "next": ["shared"],
        "egg": ["cycle"],
        "to-keep": ["selectielijst"],
        "too-short": ["selectielijst"],
        **{kenmerk: ["selectielijst"] for kenmerk in ("kept-in-words", "slip-in-code", "code-or-label")},
        **{kenmerk: ["too-early"] for kenmerk in ("default-date", "before-creation", "before-start")},
        **{kenmerk: ["too-early"] for kenmerk in ("no-room", "only-end")},
    }
    [reason] = next(row for row in lijst.sections["set_apart"] if row.kenmerk == "holds-kept").reasons
    assert reason.message.nl == "Bevat 1 onderdeel dat blijvend bewaard moet worden: ‘deep’."


def test_what_cannot_be_judged_is_listed(lijst):
    assert reasons(lijst, "undecided") == {
        "open": ["undecided"],
        "two-minds": ["undecided"],
        "says-keep": ["undecided"],
        "endless": ["no-einddatum"],
        "other": ["no-einddatum"],
        "under-kept": ["no-einddatum"],
        "unreadable": ["no-einddatum"],
    }


@pytest.mark.parametrize(
    ("kenmerk", "day"), [("this-month", "2030-06-30"), ("this-year", "2030-12-31"), ("contradicts", "2035-01-01")]
)
def test_a_termijn_ends_on_the_last_day_that_it_can_mean(archives, kenmerk, day):
    last = parse_day(day)
    assert kenmerk in reasons(draw_up(archives.view, "proef", last), "due")
    assert kenmerk not in reasons(draw_up(archives.view, "proef", date.fromordinal(last.toordinal() - 1)), "due")


def test_a_row_describes_its_aggregation_and_totals_count_a_shared_part_once(archives, lijst):
    answer = as_json(lijst, "nl")
    assert answer["due"][0] == {
        "uri": archives.iri(FORMULA)[1:-1],
        **{"kenmerk": "clean", "naam": FORMULA, "aggregatieniveau": "Dossier", "part_of": "serie"},
        **{"from": "2014-03-01", "to": "2015", "archiefvormer": "Gemeente Proefdam"},
        **{
            "informatiecategorie": "1.1 Vergunning verleend",
            "selectielijst": "Selectielijst Proefdam",
            "checked": True,
        },
        **{"termijn": "P5Y", "einddatum": "2020-12-31", "stukken": 2, "bestanden": 2, "bytes": 1024, "reasons": []},
    }
    assert answer["totals"]["due"] == {"rows": 4, "stukken": 4, "bestanden": 3, "bytes": 1036}
    basis = " ".join(answer["basis"])
    for said in (
        "Getoetst aan Selectielijst Proefdam",
        "3 te vernietigen rijen zijn niet",
        "1 informatieobject",
        "niet conform",
        "1 onderdeel is tijdelijk te bewaren zonder eigen bewaartermijn",
    ):
        assert said in basis


def written(lijst, format_):
    write(lijst, format_, "nl", out := io.BytesIO())
    return io.BytesIO(out.getvalue())


def test_the_workbook_has_a_head_real_dates_totals_and_no_formula(lijst):
    workbook = openpyxl.load_workbook(written(lijst, "xlsx"))
    assert workbook.sheetnames == ["Te vernietigen", "Apart gezet", "Nog niet te beoordelen"]
    sheet = list(workbook.active.values)
    assert [list(row[:2]) for row in sheet[1:4]] == [
        ["Archief", "proef"],
        ["Peildatum", datetime(DAY.year, DAY.month, DAY.day)],
        ["Controlegetal", lijst.fingerprint],
    ]
    first, total = (dict(zip(sheet[6], sheet[line], strict=True)) for line in (7, 12))
    assert (first["Naam"], first["Periode van"], first["Termijn"]) == (FORMULA, datetime(2014, 3, 1), "5 jaar")
    assert (first["Einddatum"], total["Kenmerk"], total["Bytes"]) == (datetime(2020, 12, 31), "Totaal", 1036)
    xml = zipfile.ZipFile(written(lijst, "xlsx")).read("xl/worksheets/sheet1.xml").decode()
    assert 'ySplit="7"' in xml
    assert "<f>" not in xml


def test_each_line_of_the_csv_says_whether_it_may_be_destroyed(lijst):
    rows = {row["Kenmerk"]: row for row in csv.DictReader(io.TextIOWrapper(written(lijst, "csv"), "utf-8-sig"))}
    statuses = [rows[kenmerk]["Status"] for kenmerk in ("clean", "holds-kept", "open")]
    assert statuses == ["Te vernietigen", "Apart gezet", "Nog niet te beoordelen"]
    assert (rows["clean"]["Naam"], rows["clean"]["Einddatum"]) == (f"'{FORMULA}", "2020-12-31")


@pytest.mark.parametrize("text", ["31-12-2030", "2030-02-30", "2030", "morgen"])
def test_a_date_that_is_none_is_refused(text):
    with pytest.raises(UsageError, match="2030-12-31, not"):
        parse_day(text)
