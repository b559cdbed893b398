import base64
import csv
import gzip
import hashlib
import io
import json
import os
import re
from dataclasses import replace

import openpyxl
import pyshacl
import pytest
import rdflib
from lxml import html
from rdflib.namespace import DCTERMS, RDF, RDFS, SH

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.validation import check
from mdto_graph.errors import StoreError, UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding, ShaclResult
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports import FORMATS, as_json, dump_report, grouped, load_report, write_report
from tests.support.files import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")

IRIS = Iris("https://archief.example")
MG = rdflib.Namespace(str(IRIS.mg))
AWKWARD = '=cmd|"x" <script>alert(1)</script> \x1b[2J\nConform: geen bevindingen. \\ \u202e caf\udce9'


def checked(path, **options):
    return check([path], Settings(), Registry.shipped(IRIS), **options)


@pytest.fixture(scope="module")
def mistakes():
    return checked(EXAMPLES / "mistakes")


def finding(number=0, **fields):
    defaults = {
        "rule": "structure",
        "severity": "violation",
        "message": Text("Dit is geen datum.", "This is no date."),
        "attribute": "eventTijd",
        "name": f"Dossier {number}",
        "file": f"{number}.xml",
        "line": 7,
    }
    return Finding(**defaults | fields)


def report_of(*findings, **fields):
    return Report(profile="mdto", objects=max(len(findings), 1), findings=list(findings), **fields)


@pytest.fixture(scope="module")
def awkward():
    """Users' text in every place that can hold it."""
    names = ("rule", "object", "name", "identificatie", "attribute", "value", "file", "excerpt")
    texts = dict.fromkeys(("message", "hint", "label"), Text(AWKWARD, AWKWARD))
    one = finding(**dict.fromkeys(names, AWKWARD), **texts, affects=(AWKWARD,))
    notice = AWKWARD.replace("\n", " ")
    return report_of(one, finding(), notices=[Text(notice, notice)], rules={AWKWARD: Text(AWKWARD, AWKWARD)})


def written(report, format, language="nl"):
    write_report(report, format, language, out := io.BytesIO())
    return out.getvalue()


def rows(report, language="nl"):
    return list(csv.DictReader(io.StringIO(written(report, "csv", language).decode("utf-8-sig"), newline="")))


def workbook(report, language="nl"):
    return openpyxl.load_workbook(io.BytesIO(written(report, "xlsx", language)))


def w3c(report):
    graph = rdflib.Graph().parse(data=written(report, "turtle"), format="turtle")
    return graph, graph.value(None, RDF.type, SH.ValidationReport, any=False)


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_says_how_many_objects_were_checked_also_without_findings(format):
    report = Report(profile="mdto", objects=789, findings=[])
    if format == "xlsx":
        assert ("Gecontroleerde objecten", 789, None, None) in workbook(report)["Samenvatting"].values
    else:
        assert re.search(rb"objects\"?:? 789|789 objecten", written(report, format))


def test_an_unknown_format_is_refused_with_the_choices(mistakes):
    with pytest.raises(UsageError, match="text, json, turtle, html, csv, xlsx"):
        written(mistakes, "pdf")


def test_groups_are_by_severity_rule_and_message():
    other = Text("Dit ontbreekt.", "This is missing.")
    findings = [finding(severity="warning"), finding(1), finding(rule="url"), finding(message=other), finding(2)]
    groups = grouped(report_of(*findings, rules={"url": Text("Geen URL", "No URL")}))
    assert [(group.label.nl, group.severity, [len(each.findings) for each in group.messages]) for group in groups] == [
        ("structure", "violation", [2, 1]),
        ("Geen URL", "violation", [1]),
        ("structure", "warning", [1]),
    ]


@pytest.mark.parametrize(
    ("language", "verdict"),
    [("nl", "Niet conform: 8 fouten, 2 waarschuwingen."), ("en", "Does not conform: 8 violations, 2 warnings.")],
)
def test_text_gives_every_finding_of_a_short_report_and_ends_with_the_verdict(mistakes, language, verdict):
    text = written(mistakes, "text", language).decode()
    assert text.splitlines()[-1] == verdict and "\x1b" not in text
    for each in mistakes.findings:
        said = (each.message.say(language), each.hint.say(language), each.label.say(language), each.name)
        assert all(part in text for part in (*said, each.identificatie, f"{each.file}:{each.line}", f"[{each.rule}]"))


@pytest.mark.parametrize("messages_differ", [False, True])
def test_one_mistake_made_50_000_times_takes_one_screen_and_hides_no_other(messages_differ):
    def many(number):
        own = Text(f"{number} is fout.", f"{number} is wrong.")
        return finding(number, value=str(number), hint=own, **({"message": own} if messages_differ else {}))

    rare = finding(attribute="omvang", message=Text("Zeldzaam.", "Rare."))
    text = written(report_of(*map(many, range(50_000)), rare), "text").decode()
    assert len(text.splitlines()) <= 26
    assert all(part in text for part in ("50.001 fouten", "en nog 49.997", "Zeldzaam.", "ingekort"))


def test_text_lets_no_metadata_steer_the_terminal_or_forge_a_line(awkward):
    text = written(awkward, "text").decode()
    assert "\\x1b[2J\\nConform" in text
    assert all(line.isprintable() and not line.startswith("Conform") for line in text.split("\n"))


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize("no_color", ["", "1"])
def test_text_has_colour_on_a_terminal_unless_that_is_turned_off(monkeypatch, no_color):
    monkeypatch.setenv("NO_COLOR", no_color)
    screen, terminal = os.openpty()
    with os.fdopen(screen, "rb", buffering=0) as seen, os.fdopen(terminal, "wb") as out:
        write_report(report_of(), "text", "en", out)
        out.flush()
        assert (b"\x1b[1;32mConforms: no findings." in seen.read(1000)) == (not no_color)


def test_json_has_the_documented_keys_and_is_the_same_written_or_in_memory(mistakes):
    data = json.loads(written(mistakes, "json", "en"))
    assert data == as_json(mistakes, "en")
    assert (data["conforms"], data["profile"], data["objects"]) == (False, "mdto", 6)
    assert data["counts"] == {"violation": 8, "warning": 2, "info": 0}
    [found] = [each for each in data["findings"] if each["rule"] == "termijn-sum"]
    assert (found["severity"], found["attribute"], found["value"]) == ("violation", "termijnEinddatum", "2031-02-28")
    assert found["name"].startswith("Handhaving steiger") and "Z-2024-0051" in found["object"]
    assert "2029-02-28" in found["hint"] and found["label"] == "End date"
    lines = (EXAMPLES / "mistakes" / found["file"]).read_text(encoding="utf-8").splitlines()
    assert "2031-02-28" in lines[found["line"] - 1]


def test_json_gives_back_any_text(awkward):
    assert json.loads(written(awkward, "json"))["findings"][0]["file"] == AWKWARD


def test_the_w3c_report_has_what_shacl_asks_of_each_result(mistakes):
    graph, root = w3c(mistakes)
    results = list(graph.objects(root, SH.result))
    assert len(results) == 10 and graph.value(root, SH.conforms).value is False
    for result in results:
        for predicate in (SH.focusNode, SH.resultSeverity, SH.sourceConstraintComponent, MG.file, MG.line):
            assert graph.value(result, predicate, any=False) is not None
        assert {message.language for message in graph.objects(result, SH.resultMessage)} == {"nl", "en"}
    result = graph.value(None, MG.rule, rdflib.URIRef(f"{IRIS.base}/def/shapes/mdto#rule-termijn-sum"))
    assert graph.value(graph.value(result, DCTERMS.subject), RDFS.label).startswith("Handhaving steiger")


def test_a_warning_makes_shacls_verdict_false_but_not_ours():
    graph, root = w3c(report_of(finding(severity="warning"), iris=IRIS))
    assert (graph.value(root, SH.conforms).value, graph.value(root, MG.conforms).value) == (False, True)
    graph, root = w3c(report_of())
    assert graph.value(root, SH.conforms).value is True


@pytest.mark.parametrize("stored", [False, True])
def test_the_w3c_report_on_own_shapes_agrees_with_pyshacls_down_to_a_longer_path(tmp_path, stored):
    shapes = tmp_path / "shapes.ttl"
    shapes.write_text("""PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX mdto: <http://www.nationaalarchief.nl/mdto#>
        <urn:x:shape> sh:targetClass mdto:Bestand ; sh:property <urn:x:code> .
        <urn:x:code> sh:path ( mdto:bestandsformaat mdto:begripCode ) ; sh:in ( "fmt/354" ) .""")
    report = checked(EXAMPLES / "maasrand.ttl", shapes=[shapes])
    ours, _ = w3c(load_report(dump_report(report)) if stored else report)
    _, theirs, _ = pyshacl.validate(rdflib.Graph().parse(EXAMPLES / "maasrand.ttl"), shacl_graph=str(shapes))

    def essence(graph):
        [result] = graph.subjects(RDF.type, SH.ValidationResult)
        fields = (SH.focusNode, SH.value, SH.sourceShape, SH.sourceConstraintComponent, SH.resultSeverity)
        return [graph.value(result, field) for field in fields], list(graph.items(graph.value(result, SH.resultPath)))

    assert essence(ours) == essence(theirs) and len(essence(ours)[1]) == 2


def test_the_w3c_report_parses_whatever_the_text(awkward):
    graph, _ = w3c(awkward)
    assert rdflib.Literal(AWKWARD.replace("\udce9", "\\udce9")) in graph.objects(None, SH.value)


def test_html_is_one_file_with_every_finding_and_its_line(mistakes):
    page = html.fromstring(written(mistakes, "html", "en"))
    assert page.get("lang") == "en" and not page.xpath("//script | //link | //*[@src]")
    assert {link[1:] for link in page.xpath("//@href")} == set(page.xpath("//@id"))
    assert len(page.xpath("//li")) == 10
    assert "<termijnEinddatum>2031-02-28</termijnEinddatum>" in [
        code.text_content() for code in page.xpath("//pre/code")
    ]
    digest = base64.b64encode(hashlib.sha256(page.findtext(".//style").encode()).digest()).decode()
    assert f"style-src 'sha256-{digest}'" in page.xpath("//meta[@http-equiv]/@content")[0]


def test_html_shows_markup_as_text(awkward):
    data = written(awkward, "html")
    assert b"<script" not in data
    assert html.fromstring(data).text_content().count("<script>alert(1)</script>") >= 10


def test_html_of_a_huge_report_stays_small_and_says_so():
    data = written(report_of(*map(finding, range(6000))), "html").decode()
    assert data.count("<li>") == 100 and "en nog 5.900" in data and "ingekort" in data


def test_csv_has_a_row_for_each_finding_after_the_summary(mistakes):
    summary, *findings = rows(mistakes, "en")
    assert summary["severity"] == "summary" and summary["message"].startswith("Does not conform: 8 violations")
    assert [(row["rule"], row["hint"], row["line"]) for row in findings] == [
        (each.rule, each.hint.en, str(each.line)) for each in mistakes.findings
    ]


def test_xlsx_has_a_summary_by_rule_and_a_row_for_each_finding(mistakes):
    summary, findings = workbook(mistakes)
    assert (mistakes.rules["structure"].nl, 4, "Fout", "structure") in summary.values
    header, *values = findings.values
    assert [row[header.index("Regelnummer")] for row in values] == [each.line for each in mistakes.findings]


def test_a_value_that_starts_with_an_equals_sign_stays_text_in_both_tables(awkward):
    assert not any(cell.startswith("=") for row in rows(awkward) for cell in row.values())
    assert rows(awkward)[2]["value"].startswith("'=cmd")
    cells = [cell for sheet in workbook(awkward) for row in sheet for cell in row if str(cell.value).startswith("=cmd")]
    assert len(cells) > 10 and {cell.data_type for cell in cells} == {"s"}


@pytest.mark.parametrize("language", ["nl", "en"])
def test_a_stored_report_reads_as_the_fresh_one(mistakes, awkward, language):
    for report in (mistakes, awkward):
        again = load_report(dump_report(report))
        assert all(written(again, name, language) == written(report, name, language) for name in ("json", "html"))
    assert len(w3c(load_report(dump_report(mistakes)))[0]) == len(w3c(mistakes)[0])


@pytest.mark.parametrize("name", ["text", "json", "html", "csv"])
def test_a_notice_follows_the_language_also_from_a_stored_report(name):
    report = load_report(dump_report(report_of(notices=[Text("Let op de pakbon.", "Mind the pakbon.")])))
    dutch, english = (str(written(report, name, language)) for language in ("nl", "en"))
    assert ("Let op" in dutch, "Mind" in dutch, "Let op" in english, "Mind" in english) == (True, False, False, True)


def test_a_stored_report_keeps_no_text_that_the_finding_withholds():
    result = ShaclResult("_:hash-of-999993653", None, '"999993653"', "<urn:x:shape>", "<urn:x:component>")
    result = result._replace(message=Text("999993653 is fout.", "999993653 is wrong."))
    report = report_of(finding(result=result, node=result.focus, value="*********"))
    assert b"999993653" not in gzip.decompress(dump_report(report))


def test_a_report_in_the_first_stored_format_stays_readable_and_a_newer_one_is_refused():
    stored = """{"format": 1, "base": "https://archief.example/", "profile": "mdto", "objects": 1, "files": 0,
        "skipped": {}, "notices": [], "rules": {}, "paths": [],
        "texts": [null, ["Dit is geen datum.", "This is no date."]],
        "findings": [["structure", "violation", 1, 0, 0, null, "Dossier 0", null, "eventTijd", null, "0.xml", 7, null,
                      [], null, null]]}"""
    report = load_report(gzip.compress(stored.encode()))
    assert report == replace(report_of(finding(), iris=IRIS), shapes=report.shapes)
    with pytest.raises(StoreError, match="newer version"):
        load_report(gzip.compress(stored.replace('"format": 1', '"format": 2').encode()))


@pytest.mark.parametrize("format", FORMATS)
def test_no_report_holds_a_raw_control_character(format):
    text = "a\x1b[2J\x9b2J\x7f\x00\x07\rb\u202e"
    fields = dict.fromkeys(("name", "identificatie", "value", "file", "excerpt"), text)
    report = report_of(
        finding(**fields, hint=Text(text, text)), notices=[Text(text, text)], skipped_names={"content": [text]}
    )
    said = (
        "".join(str(cell) for sheet in workbook(report) for row in sheet.values for cell in row)
        if format == "xlsx"
        else written(report, format).decode()
    )
    assert "2J" in said and not re.search("[\x00\x07\x1b\x7f\x9b\u202e]|\rb|_x00", said)
    if format == "json":
        assert json.loads(said)["findings"][0]["value"] == text


def test_json_names_the_files_that_were_skipped(mistakes):
    names = as_json(load_report(dump_report(mistakes)), "en")["skipped_names"]
    assert names == {"content": ["handhaving/Z-2024-0051/D-2024-0102/waarschuwing.txt"]}


def test_html_heads_findings_with_their_rules_title_and_gives_its_id_second(mistakes):
    page = html.fromstring(written(mistakes, "html"))
    assert page.xpath("//h2[.='Einddatum klopt niet']/following-sibling::p[1]/code/text()") == ["termijn-sum"]
