import inspect

import pytest

import mdto_graph
from tests.support.files import EXAMPLES, ROOT


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_public_name_and_argument_is_documented():
    text = (ROOT / "docs/python.md").read_text("utf-8")
    for name in mdto_graph.__all__:
        thing = getattr(mdto_graph, name)
        arguments = inspect.signature(thing).parameters if inspect.isfunction(thing) else ()
        assert [word for word in (f"`{name}", *arguments) if word not in text] == []


def test_resolving_needs_no_data_and_leaves_none(tmp_path):
    begrip = mdto_graph.resolve("nader te bepalen", attribute="waardering")
    assert (begrip.uri, begrip.code) == ("http://localhost:8000/id/begrip/waarderingen/nader-te-bepalen", "N")
    with pytest.raises(mdto_graph.NotFoundError, match="fits 2 begrippen"):
        mdto_graph.resolve("Nader te bepalen")
    assert list(tmp_path.iterdir()) == []


def test_a_report_is_false_prints_as_text_and_comes_in_every_format():
    report = mdto_graph.validate(EXAMPLES / "mistakes")
    assert not report and "Niet conform" in str(report)
    assert report.as_json()["counts"] == report.counts == {"violation": 8, "warning": 2, "info": 0}
    assert report.as_bytes("xlsx").startswith(b"PK")


def test_a_refused_import_leaves_nothing_to_query():
    with pytest.raises(mdto_graph.RefusedError):
        mdto_graph.import_delivery(EXAMPLES / "mistakes", archive="fout")
    with pytest.raises(mdto_graph.NotFoundError, match="no data yet"):
        mdto_graph.query("ASK {}")


def test_a_query_gives_plain_rows():
    assert mdto_graph.import_delivery(EXAMPLES / "maasrand.ttl", archive="m", base_url="https://a.example").objects == 9
    rows = mdto_graph.query("SELECT DISTINCT ?g ?none { GRAPH ?g { ?o a mdto:Bestand } }")
    assert rows == [{"g": "https://a.example/id/archief/m", "none": None}]
    assert mdto_graph.query("ASK { ?o a mdto:Bestand }") == [{"boolean": "true"}]
    with pytest.raises(mdto_graph.UsageError):
        mdto_graph.query("DROP ALL")


def test_wrong_calls_name_their_cause():
    with pytest.raises(mdto_graph.UnreadableError, match=r"nergens\.xml"):
        mdto_graph.validate("nergens.xml")
    with pytest.raises(mdto_graph.UsageError, match="no profile"):
        mdto_graph.validate(EXAMPLES / "maasrand.ttl", profile="iso")
    with pytest.raises(mdto_graph.UsageError, match="at least one"):
        mdto_graph.validate()
