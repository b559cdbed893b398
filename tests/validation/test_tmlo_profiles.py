import pytest

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.value_lists import value_list
from tests.support.files import EXAMPLES
from tests.support.tmlo import ACHTERHOEK, IRIS, check, example_rows, record, write_rows, write_table

# From the profile's own tables. In the example, the dossier is on row 1 and the stuk with every element on row 2.
DOSSIER = "2 3 4 5.1 5.2 5.3 5.4a 12.1a 12.1b 12.2 12.4 13.1a 13.1b 13.2 15.1 15.2 15C-1.2 15C-1.4.2 15C-2.4"
DOSSIER += " 17.1 17.2a 17.2b"
STUK = (
    "2 3 4 12.1a 12.1b 12.2 12.4 15.1 15.2 19.1 21.2.1 21.4 21.5 21.6.1 21.6.2 21.6.3 21.7.1 21.7.2 21.7.3 21.8 21.10"
)
MANDATORY = [(row, number) for row, numbers in ((1, DOSSIER), (2, STUK)) for number in numbers.split()]


def cited(report, severity="violation"):
    """The element that each finding of this severity cites, in its message and in its label alike."""
    findings = [finding for finding in report.findings if finding.severity == severity]
    numbers = [finding.message.en.split()[1] for finding in findings]
    assert numbers == [finding.label.nl.split()[0] for finding in findings]
    return sorted(numbers)


def changed(folder, row, changes):
    """The example with other values in one row. A number changes its first column; a main element all of its own."""
    rows = example_rows()
    numbers = [cell.split()[0] for cell in rows[0]]
    for number, value in changes.items():
        below = [index for index, other in enumerate(numbers) if other.startswith(f"{number}.")]
        for index in [numbers.index(number)] if number in numbers else below:
            rows[row][index] = value
    return write_rows(folder / "tabel.csv", rows)


def test_the_dossier_that_uses_every_element_passes_the_achterhoek_profile_on_the_fast_engine():
    report = check(ACHTERHOEK, "achterhoek")
    assert (report.objects, report.findings, report.notices) == (3, [], [])


@pytest.mark.parametrize(("row", "number"), MANDATORY)
def test_leaving_out_a_mandatory_element_gives_the_finding_for_it(tmp_path, row, number):
    report = check(changed(tmp_path, row, {number: ""}), "achterhoek")
    assert cited(report) == [number]
    assert (report.findings[0].rule, report.findings[0].line) == ("obligation", row + 1)


@pytest.mark.parametrize(
    ("row", "number", "warned"),
    [
        *((1, number, True) for number in ("10.1", "10.2", "15C-3.4.2", "16.1", "18.1")),
        *((2, number, True) for number in ("21.1", "21.9.2")),
        *((1, "16.2a", False), (1, "18.2a", False), (2, "21.9.1a", False)),
    ],
)
def test_leaving_out_a_conditional_element_is_a_warning_at_most(tmp_path, row, number, warned):
    report = check(changed(tmp_path, row, {number: ""}), "achterhoek")
    assert (cited(report), cited(report, "warning")) == ([], [number] * warned)


def test_leaving_out_any_other_element_is_allowed(tmp_path):
    numbers = {cell.split()[0] for cell in example_rows()[0]}
    dossier = changed(tmp_path, 1, dict.fromkeys(numbers - set(DOSSIER.split()), ""))
    assert cited(check(dossier, "achterhoek")) == []
    assert cited(check(dossier, "achterhoek"), "info") == ["15C-1.3", "15C-2.2", "15C-2.3"]
    assert cited(check(changed(tmp_path, 2, dict.fromkeys(numbers - set(STUK.split()), "")), "achterhoek")) == []


def test_verplicht_indien_van_toepassing_binds_nothing_while_the_element_is_absent(tmp_path):
    report = check(write_table(tmp_path, record("D")), "achterhoek")
    assert (cited(report), cited(report, "warning")) == ([], ["12"])
    assert cited(check(write_table(tmp_path, record("R", "Archiefstuk")), "achterhoek")) == ["15", "19.1"]


@pytest.mark.parametrize(
    "own", [{"17.1": "Geheim"}, {"13.2": "Publicatie"}, {"5.1": "B0214"}, {"15C-1.2": "ROL-7"}, {"18.2b": "30.09.2024"}]
)
def test_a_value_inherited_from_the_dossier_counts(tmp_path, own):
    assert check(changed(tmp_path, 3, own), "achterhoek").findings == []
    assert check(changed(tmp_path, 3, own | {"15.1": "elders"}), "achterhoek").findings != []


@pytest.mark.parametrize(
    ("row", "number", "value", "rule", "severity"),
    [
        (2, "15C-3.2.1", "99999001", "value-form", "violation"),
        (1, "15C-3.2.2", "9000000A", "value-form", "violation"),
        (1, "15C-3.2.3", "90000001", "value-form", "violation"),
        (1, "15C-3.2.4", "9999.90.007", "value-form", "violation"),
        (2, "15C-3.2.1", "999990018", "elfproef", "warning"),
        (1, "15C-3.2.4", "999990008", "elfproef", "warning"),
        (1, "11", "Nederlands", "value-form", "violation"),
        (1, "13.1b", "31.09.2024", "value-form", "violation"),
        (3, "21.4", "klein", "value-form", "violation"),
        (3, "3", "Map", "value-list", "violation"),
        (1, "12.2", "Kwijtgeraakt", "usual-value", "warning"),
        (1, "13.2", "Weggooien", "usual-value", "warning"),
        (1, "11", "xyz", "value-form", "violation"),
        (1, "7", "G:\\archief", "value-form", "violation"),
        (1, "7", "file:///archief", "value-form", "violation"),
        (3, "7", "Kast 3", "value-form", "violation"),
        (3, "21.5", "pdf", "usual-value", "warning"),
        (2, "21.8", "02.06.2019", "value-form", "violation"),
        (1, "12.1b", "2018", "period-order", "warning"),
        (1, "17.2b", "2019-06-02T12:00:00", "period-order", "warning"),
        (1, "12.2", "Verzending", "usual-value", "warning"),
        (3, "12.2", "In behandeling", "usual-value", "warning"),
        (1, "20", "1", "usual-value", "warning"),
    ],
)
def test_a_wrong_value_is_found_in_its_cell(tmp_path, row, number, value, rule, severity):
    report = check(changed(tmp_path, row, {number: value}), "achterhoek")
    [finding] = report.findings
    assert (cited(report, severity), finding.rule, finding.line) == ([number], rule, row + 1)
    assert finding.excerpt.endswith(value)


@pytest.mark.parametrize(
    ("row", "changes"),
    [
        *((1, {"11": code}) for code in ("DEU", "ger", "Dut", "fry", "qaa")),
        (1, {"7": "Depot 2, kast 3"}),
        (1, {"12.1b": "2019"}),
        (1, {"13.2": "Overbrenging (naar andere beheeromgeving of externe organisatie)"}),
        (1, {"20": "Integer (vastgesteld is dat de vorm en de metagegevens juist en volledig zijn)"}),
        (3, {"12.2": "Conversie (naar ander bestandsformaat)"}),
        (3, {"12.2": "Publicatie"}),
        (3, {"21.4": "0,1 PB", "21.5": "x-fmt/111"}),
        (2, {"21.8": "2019-06-03T09:00:00"}),
    ],
)
def test_what_the_profile_prints_or_allows_gives_no_finding(tmp_path, row, changes):
    assert check(changed(tmp_path, row, changes), "achterhoek").findings == []


@pytest.mark.parametrize(
    ("target", "kind", "named"),
    [
        ("D", "Maakt deel uit van", True),
        ("D", "Heeft relatie tot", True),
        ("delivered before", "Hiërarchisch", True),
        ("D", "Is vervolg op", False),
        ("elsewhere", "Heeft relatie tot", False),
        ("S", "Is onderdeel van", False),
    ],
)
def test_a_stuk_names_its_dossier(tmp_path, target, kind, named):
    stuk = record("R", "Stuk", e15_1=target, e15_2=kind, e19_1="Brief")
    assert cited(check(write_table(tmp_path, record("S", "Serie"), record("D"), stuk), "achterhoek")) == ["15.1"] * (
        not named
    )


def test_a_repeat_a_shared_identifier_and_a_file_on_a_dossier_are_found(tmp_path):
    rows = record("D", e7="Kast 1", e19_1="Brief") | {"7'": "Kast 2"}, record("D")
    report = check(write_table(tmp_path, *rows), "achterhoek")
    assert (cited(report), cited(report, "warning")) == (["2", "2", "7"], ["12", "12", "19"])


@pytest.mark.parametrize(
    ("profile", "number"),
    [
        ("achterhoek", "3"),
        ("achterhoek", "12.2"),
        ("achterhoek", "13.2"),
        ("achterhoek", "20"),
        ("richtlijn", "3"),
        ("richtlijn", "21.3"),
    ],
)
def test_the_shapes_accept_every_label_of_a_value_list(tmp_path, profile, number):
    values = value_list(elements(IRIS).by_number[number].value_list, IRIS).values()
    labels = {label.upper() for value in values for label in (value.label, *value.other_labels)}
    rows = [record(label, "Serie") | {number: label} for label in (*labels, "ONBEKEND")]
    findings = check(write_table(tmp_path, *rows), profile).findings
    assert [finding.value for finding in findings if finding.rule in ("value-list", "usual-value")] == ["ONBEKEND"]


# The Richtlijn: the least that each entity must have.
EVENT = {"12.1": "2020", "12.2": "Creatie"}
LEAST = {
    "Record": record("R", "Stuk", e5_1="1", e5_2="Wegen", e5_3="BAC", e5_4="2010-2020", e7="Depot", e12_4="Archivaris")
    | EVENT
    | {"15.1": "A", "15.2": "Gevormd door", "15.3": "2020", "19.1": "Brief", "19.2": "Papier", "19.3": "Eén blad"},
    "Actor": {"2": "A", "3": "Institutie", "4.2": "Gemeente Proef"} | EVENT,
    "Activiteit": record("W", "Sector") | EVENT,
    "Mandaat": record("M", "Bepaling") | EVENT,
}


def richtlijn(folder, *rows, **options):
    return check(write_table(folder, *({"1": kind} | row for kind, row in rows)), "richtlijn", **options)


def test_the_least_of_each_entity_passes_the_richtlijn_with_advice_only(tmp_path):
    report = richtlijn(tmp_path, *LEAST.items())
    assert (report.objects, report.notices, report.counts["warning"], cited(report)) == (4, [], 0, [])
    assert cited(report, "info") == ["11", "13", "15", "15", "15", "20", "7"]


@pytest.mark.parametrize(("kind", "number"), [(kind, number) for kind, row in LEAST.items() for number in row])
def test_the_richtlijn_misses_each_mandatory_element_of_each_entity(tmp_path, kind, number):
    report = richtlijn(tmp_path, (kind, LEAST[kind] | {number: "", "4'": ""}))
    assert cited(report) == (["4", "4.2"] if number == "4.2" else [number])


@pytest.mark.parametrize(
    ("kind", "changes", "violations", "warnings"),
    [
        *(("Record", {"11": code}, [], []) for code in ("NL", "dut", "ENG")),
        *(("Record", {"11": code}, ["11"], []) for code in ("xyz", "Nederlands")),
        *(("Actor", {"14": code}, [], []) for code in ("NL", "be", "DDDE")),
        *(("Actor", {"14": code}, ["14"], []) for code in ("XX", "NLD", "Nederlandse")),
        ("Record", {"16.1": "Auteursrecht"}, [], []),
        ("Record", {"10.2": "7", "13.2": "Vernietigen"}, [], ["10.1", "13.1"]),
        ("Record", {"5.4": "2020-2010"}, [], ["5.4b"]),
        ("Record", {"18.1": "Openbaar"}, ["18.2"], []),
        ("Actor", {"15.1": "R", "8.1": "Nederland"}, [], ["8.2"]),
    ],
)
def test_the_richtlijn_checks_its_code_lists_and_only_warns_of_what_is_conditional(
    tmp_path, kind, changes, violations, warnings
):
    report = richtlijn(tmp_path, (kind, LEAST[kind] | changes))
    assert (cited(report), cited(report, "warning")) == (violations, warnings)


def test_what_is_mandatory_or_repeatable_depends_on_the_entity(tmp_path):
    more = {"4": "Naam", "4'": "Andere naam", "6": "Een", "6'": "Twee", "5.1": "7"}
    found = {kind: cited(richtlijn(tmp_path, (kind, row | more | {"5.3": ""}))) for kind, row in LEAST.items()}
    assert found == {"Record": ["5.3"], "Actor": [], "Activiteit": ["6"], "Mandaat": ["4", "6"]}


def test_under_the_richtlijn_a_record_inherits_too(tmp_path):
    stuk = {number: value for number, value in LEAST["Record"].items() if not number.startswith(("5", "7", "12"))}
    assert cited(richtlijn(tmp_path, ("Record", stuk))) == ["12", "5", "7"]
    dossier = LEAST["Record"] | {"2": "D", "3": "Dossier"}
    assert (
        cited(richtlijn(tmp_path, ("Record", stuk | {"15.1": "D", "15.2": "Hiërarchisch"}), ("Record", dossier))) == []
    )


@pytest.mark.parametrize("profile", ["achterhoek", "richtlijn"])
def test_mdto_does_not_pass_a_tmlo_profile_unchecked(profile):
    assert [finding.rule for finding in check(EXAMPLES / "maasrand.ttl", profile).findings] == ["nothing-checked"]


@pytest.mark.parametrize("profile", ["achterhoek", "richtlijn"])
def test_pyshacl_finds_the_same(tmp_path, profile):
    wrong = {
        "2": "D-2019-1342",
        "12.2": "Afgesloten",
        "12.4": "",
        "15C-3.2.1": "999990018",
        "21.8": "2018",
        "21.7.3": "ooit",
        "12.1b": "2018-02",
        "7": "G:/archief",
        "11": "xyz",
        "15.2": "Is vervolg op",
        "21.10": "",
    }
    table = changed(tmp_path, 2, wrong)
    fast, reference = (
        [(f.rule, f.line, f.attribute, f.value, f.message) for f in check(table, profile, engine=engine).findings]
        for engine in ("auto", "pyshacl")
    )
    assert len(fast) > 5
    assert fast == reference
