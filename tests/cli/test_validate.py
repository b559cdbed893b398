import json
import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest

import mdto_graph
from tests.support.command import COMMAND, run
from tests.support.files import EXAMPLES, shared


def report_of(path):
    return mdto_graph.validate(path, language="en", data=os.devnull + "-none")


def test_the_exit_status_tells_conforming_from_violations_from_unreadable(tmp_path):
    (tmp_path / "broken.ttl").write_text("@prefix a: <urn:a:> .\na:b a:c .")
    assert "20 objecten" in run("validate", EXAMPLES / "zuiderwaard", cwd=tmp_path).stdout
    assert "Does not conform" in run("validate", EXAMPLES / "mistakes", "--lang", "en", status=1, cwd=tmp_path).stdout
    done = run("validate", "broken.ttl", status=2, cwd=tmp_path)
    assert done.stdout == "" and re.fullmatch(r"Error: broken\.ttl\D+2\b.*\n", done.stderr)
    assert [path.name for path in tmp_path.iterdir()] == ["broken.ttl"]


def test_the_suffix_of_the_output_gives_the_format_and_input_is_never_overwritten(tmp_path):
    turtle = (EXAMPLES / "maasrand.ttl").read_bytes()
    run("validate", "-", "--output", tmp_path / "report.json", stdin=turtle)
    assert json.loads((tmp_path / "report.json").read_text())["objects"] == 9
    (tmp_path / "in.ttl").write_bytes(turtle)
    assert "overwrite" in run("validate", tmp_path / "in.ttl", "-o", tmp_path / "in.ttl", status=2).stderr
    assert (tmp_path / "in.ttl").read_bytes() == turtle


def test_one_small_file_loads_none_of_the_heavy_libraries():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "validate", EXAMPLES / "maasrand.ttl"]
    loaded = {
        line.split("|")[-1].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.split("\n")
    }
    assert "pyoxigraph" in loaded
    assert not loaded & {"rdflib", "pyshacl", "flask", "rich", "xlsxwriter", "requests"}


def test_a_terminal_shows_a_progress_bar_for_long_work():
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    command = [*COMMAND, "validate", EXAMPLES / "mistakes", "--engine", "pyshacl"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        seen = b""
        with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as output:  # Linux ends a terminal with EIO.
            while chunk := output.read(4096):
                seen += chunk
    assert b"Explaining" in seen


def test_the_example_export_has_the_mistakes_that_its_readme_lists():
    listed = re.findall(r"^\| ([A-Z]-\S+) \|.*\| `(\S+)` \|$", (EXAMPLES / "README.md").read_text("utf-8"), re.M)
    found = report_of(EXAMPLES / "mistakes").findings
    assert sorted((finding.object, finding.rule) for finding in found) == sorted(listed)
    assert all(finding.line and finding.hint for finding in found)


@pytest.mark.parametrize(
    ("name", "violations", "words"),
    [
        ("repeated-taal.xml", 0, []),
        ("utf-16.xml", 0, []),
        ("bom.ttl", 0, []),
        ("one-label-two-lists.ttl", 0, []),
        ("xml-spelling.ttl", 0, ["dekkingInTijdBeginDatum", "1 warning"]),
        ("windows-1252-declared-utf-8.xml", 1, ["encoding", "café"]),
        ("no-mdto-root.xml", 2, ["root element MDTO", "beperkingGebruik is missing"]),
        ("begrip-as-text.xml", 2, ["begripLabel and begripBegrippenlijst", "termijnLooptijd"]),
        ("misspelt-element.xml", 1, ["Write waardering", ".xml:6"]),
        ("wrong-order.xml", 1, ["waardering comes before archiefvormer"]),
        ("timestamp-in-dekking.xml", 1, ["Write 2024-04-01."]),
        ("dutch-date.xml", 1, ["Write 2031-12-31."]),
        ("empty-identificatie.xml", 1, ["Leave out the empty group"]),
        ("untyped-date.ttl", 1, ["^^xsd:date"]),
        ("xml-namespace.ttl", 1, ["https://www.nationaalarchief.nl/mdto#", "http://www.nationaalarchief.nl/mdto#"]),
    ],
)
def test_the_cases_that_users_reported(name, violations, words):
    report = report_of(shared("cases") / name)
    assert report.counts["violation"] == violations
    assert [word for word in words if word not in str(report)] == []


def test_the_official_examples_conform():
    xml, rdf = (
        report_of(shared(f"reference/{path}")) for path in ("mdto-xml/examples", "mdto-rdf/official-example.ttl")
    )
    assert (xml.conforms, xml.objects, rdf.conforms, rdf.objects) == (True, 4, True, 4)
    assert [f.rule for f in xml.findings if f.severity == "warning"] == ["begrip-spelling", "reference-unresolved"]


def test_other_peoples_rdf_gets_the_verdict_of_its_folder():
    verdicts = {
        path.relative_to(path.parents[1]).as_posix(): report_of(path)
        for path in shared("reference/mdto-rdf").glob("*valid/*")
    }
    assert len(verdicts) == 9
    assert sorted(name for name, report in verdicts.items() if report.conforms) == [
        "valid/informatieobject.ttl",
        "valid/informatieobject_en_bestand.ttl",
    ]
    exception = verdicts["valid/informatieobjecten_en_bestand.ttl"]
    assert [f.attribute for f in exception.findings if f.severity == "violation"] == ["beperkingGebruik"]


@pytest.mark.parametrize("name", ["zuiderwaard", "mistakes"])
def test_xml_and_rdf_of_the_same_content_break_the_same_rules(name, tmp_path):
    run("convert", EXAMPLES / name, "--to", "turtle", "--output", tmp_path / "same.ttl", status=None, cwd=tmp_path)
    xml, rdf = (
        sorted((f.rule, f.name, f.attribute, f.value) for f in report_of(path).findings if f.value != "omschijving")
        for path in (EXAMPLES / name, tmp_path / "same.ttl")
    )
    assert xml == rdf and len(xml) == (9 if name == "mistakes" else 0)
