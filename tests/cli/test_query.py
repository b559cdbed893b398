import csv
import io
import json

import pytest
import rdflib

from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import listening

DOSSIER = "https://data.maasrand.example/id/dijkversterking"


@pytest.fixture(scope="module")
def query(tmp_path_factory):
    home = tmp_path_factory.mktemp("query")
    run("import", EXAMPLES / "maasrand.ttl", "--archive", "maasrand", cwd=home)
    return lambda *arguments, **options: run("query", *arguments, cwd=home, **options)


def test_a_table_has_a_line_for_each_row_and_no_control_characters(query):
    done = query(
        f'SELECT ?o ?kind ?text ?none {{ VALUES (?o ?text) {{ (<{DOSSIER}> "a\\n\\u001b[2Jb") }} ?o a ?kind }}'
    )
    header, _, row = done.stdout.splitlines()
    assert header.split() == ["o", "kind", "text", "none"]
    assert row.split() == [DOSSIER, "mdto:Informatieobject", "a", "[2Jb"]
    assert done.stderr == "1 row\n"


def test_csv_keeps_a_formula_text_and_json_is_the_standard_s(query):
    text = 'SELECT ("=1+1" AS ?f) ("007" AS ?code) (-2 AS ?n) {}'
    assert list(csv.DictReader(io.StringIO(query(text, "--format", "csv").stdout))) == [
        {"f": "'=1+1", "code": "007", "n": "-2"}
    ]
    assert json.loads(query(text, "--format", "json").stdout)["results"]["bindings"][0]["f"]["value"] == "=1+1"


def test_a_graph_comes_as_rdf(query):
    graph = rdflib.Graph().parse(data=query(f"DESCRIBE <{DOSSIER}>", "--format", "turtle").stdout, format="turtle")
    assert (rdflib.URIRef(DOSSIER), rdflib.RDF.type, None) in graph


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_query_file_may_be_saved_as_windows_does(query, encoding):
    assert query("--file", "-", stdin="ASK {\r\nFILTER('é' = '\\u00E9') }".encode(encoding)).stdout == "true\n"


def test_a_ready_question_runs_by_name_with_its_parameters(query):
    listed = [line.split() for line in query("--list").stdout.splitlines()]
    name = next(row[0] for row in listed if "destruction" in row[0])
    early, late = (query(name, "--set", f"date={year}-01-01").stderr for year in (1900, 2900))
    assert early == "0 rows\n" != late


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "one of these"),
        (["SELECT * { ?s ?p }"], "line 1, column 18"),
        (["DROP ALL"], "read-only"),
        (["no-such-question"], "There is no question"),
        (["ASK {}", "--set", "a=b"], "ready question"),
        (["ASK {}", "--format", "turtle"], "gives solutions"),
        (["ASK {}", "--data", "elders"], "holds no data"),
        (["--file", "absent.rq"], "absent.rq"),
        (["SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", "--query-timeout", "0.2"], "time limit"),
    ],
)
def test_a_wrong_call_is_one_line(query, arguments, cause):
    [line] = query(*arguments, status=2).stderr.splitlines()
    assert cause in line


def test_the_engine_option_says_which_one_answered(query):
    text = "SELECT (COUNT(*) AS ?n) { ?o a mdto:Informatieobject }"
    auto, oxigraph = (query(text, "--format", "csv", "--engine", engine) for engine in ("auto", "oxigraph"))
    assert auto.stdout.split() == oxigraph.stdout.split() == ["n", "7"]
    assert (auto.stderr, oxigraph.stderr) == ("Answered by duckdb.\n", "Answered by oxigraph.\n")


def test_a_term_that_mdto_lacks_comes_with_a_hint(query):
    done = query("SELECT * { ?o mdto:Naam ?naam }", "--lang", "nl")
    assert done.stderr == "0 rijen\nMDTO heeft geen term mdto:Naam. Bedoelde u mdto:naam?\n"


def test_service_needs_federate_here_too(query):
    with listening() as listener:
        text = f"SELECT ?x {{ SERVICE <{listener.url}/x> {{ ?x ?y ?z }} }}"
        assert "--federate" in query(text, status=2).stderr
        assert listener.hits == []
        assert "remote" in query(text, "--federate", f"{listener.url}/x").stdout
