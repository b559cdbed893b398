import pytest

from tests.support.tmlo import Converted, record, relatie, topx, write_files, write_table


def wholes(done):
    objects = map(done.kenmerk, done.delivery.origins)
    return {k: "".join(done.get(k, "isOnderdeelVan") + done.get(k, "isRepresentatieVan")) for k in objects}


LAYOUTS = {
    "in their folders": ("A/A.metadata", "A/D/D.metadata", "A/D/R/R.metadata", "A/D/R/b.pdf.metadata"),
    "beside their folders": ("A.metadata", "A/D.metadata", "A/D/R.metadata", "A/D/R/b.pdf.metadata"),
    "under other names": ("1.metadata", "x/2.metadata", "x/y/3.metadata", "x/y/scans/4.metadata"),
    "a flat dossier": ("A.metadata", "D/D.metadata", "D/brief.metadata", "D/brief.pdf.metadata"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_without_relations_the_folders_give_the_hierarchy(tmp_path, layout):
    sidecars = topx("A", "Archief"), topx("D"), topx("R", "Record"), topx("B", "Bestand")
    done = Converted(write_files(tmp_path, dict(zip(LAYOUTS[layout], sidecars, strict=True))))
    assert wholes(done) == {"A": "", "D": "A", "R": "D", "B": "R"}


def test_dossiers_in_one_folder_are_not_part_of_each_other(tmp_path):
    done = Converted(write_files(tmp_path, {"1.metadata": topx("D1"), "2.metadata": topx("D2")}))
    assert wholes(done) == {"D1": "", "D2": ""}


def test_a_relation_goes_before_the_folder_also_when_its_target_is_absent(tmp_path):
    files = {
        "D1/D1.metadata": topx("D1"),
        "D2/D2.metadata": topx("D2"),
        "D1/R1/R1.metadata": topx("R1", "Record", relatie("D2")),
        "D1/R2/R2.metadata": topx("R2", "Record", relatie("D9")),
    }
    done = Converted(write_files(tmp_path, files))
    assert wholes(done) == {"D1": "", "D2": "", "R1": "D2", "R2": "D9"}
    assert [(f.rule, f.object) for f in done.report.findings] == [("reference-unresolved", "R2")]
    assert "That concerns 1 of the records" in done.report.notices[-1].en


@pytest.mark.parametrize("kind", ["Hiërarchisch", "hierarchisch", "Maakt deel uit van", "IS ONDERDEEL VAN"])
def test_each_word_for_hierarchy_gives_the_whole(tmp_path, kind):
    rows = record("D"), record("R", "Record", e15_1="D", e15_2=kind), record("B", "Bestand", e15_1="R", e15_2=kind)
    done = Converted(write_table(tmp_path, *rows))
    assert wholes(done) == {"D": "", "R": "D", "B": "R"}
    assert done.get("R", "gerelateerdInformatieobject") == done.get("B", "tmlo:relatie") == []


@pytest.mark.parametrize("kind", ["Hiërarchisch", "Bevat"])
def test_a_whole_may_name_its_parts(tmp_path, kind):
    done = Converted(write_table(tmp_path, record("D", e15_1="R", e15_2=kind), record("R", "Record")))
    assert (wholes(done), done.report.findings) == ({"D": "", "R": "D"}, [])


def test_a_bestand_in_a_bestand_represents_the_record_and_keeps_its_relation(tmp_path):
    rows = record("R", "Record"), record("zip", "Bestand", e21_10="R"), record("pdf", "Bestand", "zip")
    done = Converted(write_table(tmp_path, *rows))
    assert wholes(done) == {"R": "", "zip": "R", "pdf": "R"}
    assert done.get("pdf", "tmlo:relatie/tmlo:relatieID") == ["zip"]


def test_a_cycle_is_a_finding(tmp_path):
    done = Converted(write_table(tmp_path, record("A", "Serie", "B"), record("B", "Serie", "A")))
    assert {finding.rule for finding in done.report.findings} == {"cycle"}


def test_inheritance_reaches_down_a_very_deep_hierarchy_in_any_order(tmp_path):
    rows = [record(f"S{n}", "Serie", f"S{n - 1}") for n in range(1500, 0, -1)]
    done = Converted(write_table(tmp_path, *rows, record("S0", "Archief", e11="fry")))
    assert done.get("S1500", "taal") == ["fy"]


def warnings(done):
    return [(f.object, f"{f.message.en} {f.hint.en}") for f in done.report.findings if f.severity == "warning"]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([record("D"), record("R", "Record", e15_1="D", e15_2="Hiërachisch")], "Did you mean Hiërarchisch?"),
        ([record("R", "Record", e15_1="absent", e15_2="is onderdel van")], "Did you mean Is onderdeel van?"),
        ([record("D"), record("R", "Record", e15_1="D", e15_2="Hoort bij")], "no known type for part and whole"),
        ([record("R", e15_1="X", e15_2="Kind"), record("X", "Record")], "no known type for part and whole"),
        ([record("R", "Record", e15_2="Is onderdeel van")], "15.1 is missing"),
        ([record("D"), record("R", e15_1="D", e15_2="Hiërarchisch")], "do not say which is the whole"),
        ([record("X", "Record"), record("R", "Dossier", "X")], "has a lower aggregation level"),
    ],
)
def test_a_relation_that_leaves_the_hierarchy_in_doubt_is_a_warning(tmp_path, rows, said):
    [(kenmerk, message)] = warnings(Converted(write_table(tmp_path, *rows)))
    assert kenmerk == "R"
    assert said in message


def test_a_relation_of_ones_own_beside_the_hierarchy_is_no_warning(tmp_path):
    stuk = record("R", "Record", "D1") | {"15.1'": "D2", "15.2'": "Gebruikt in"}
    assert warnings(Converted(write_table(tmp_path, record("D1"), record("D2"), stuk))) == []


def openbaarheid(text):
    return f"<openbaarheid><omschrijvingBeperkingen>{text}</omschrijvingBeperkingen></openbaarheid>"


@pytest.mark.parametrize(
    ("level", "others", "types"),
    [
        ("Archief", {}, ["Geen beperking"]),
        ("Dossier", {"A/R/R.metadata": topx("R", "Record")}, ["Geen beperking"]),
        ("Dossier", {}, ["Niet openbaar", "Openbaar"]),
    ],
)
def test_a_bestand_without_a_record_is_a_warning_and_restricts_no_more_than_files(tmp_path, level, others, types):
    files = {
        "A/A.metadata": topx("A", level, openbaarheid("Openbaar")),
        "A/1/1.wav.metadata": topx("B", "Bestand", openbaarheid("Niet openbaar")),
    }
    done = Converted(write_files(tmp_path, files | others))
    assert done.get("A", "beperkingGebruik/beperkingGebruikType/begripLabel") == types
    said = " ".join(message for kenmerk, message in warnings(done) if kenmerk == "B")
    assert "has no record of its own" in said
    assert ("does not reach MDTO" in said) == (types == ["Geen beperking"])


def test_a_stuk_whose_dossier_lacks_its_sidecar_is_a_warning(tmp_path):
    files = {"A/A.metadata": topx("A", "Archief"), "A/D/R/R.metadata": topx("R", "Record")}
    done = Converted(write_files(tmp_path, files | {"A/los/los.metadata": topx("L", "Record")}))
    [(kenmerk, message)] = warnings(done)
    assert (kenmerk, "the folder A/D has no sidecar" in message) == ("R", True)


def test_a_stuk_that_is_only_related_to_a_dossier_gets_a_warning(tmp_path):
    related = {"15.1'": "D", "15.2'": "Heeft relatie tot"}
    rows = record("D"), record("E") | related, record("R", "Record") | related, record("S", "Record", "E") | related
    findings = Converted(write_table(tmp_path, *rows)).report.findings
    assert [(f.object, f.severity, f.value) for f in findings] == [("R", "warning", "Heeft relatie tot")]
