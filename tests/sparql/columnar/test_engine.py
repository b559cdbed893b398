"""DuckDB gives Oxigraph's answers, or leaves the query to it. Set QUERY_SEEDS to try more than the usual number."""

import os
from collections import Counter
from contextlib import closing
from dataclasses import replace

import duckdb
import pytest

from mdto_graph.catalog import queries
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.model.terms import value_of
from mdto_graph.processes.pool import WorkLimitError
from mdto_graph.settings import Settings
from mdto_graph.sparql import workarounds
from mdto_graph.sparql.columnar import engine
from mdto_graph.sparql.columnar.layout import CONTENTS
from tests.support import random_sparql
from tests.support.engines import Engines
from tests.support.random_sparql import term

SEEDS = int(os.environ.get("QUERY_SEEDS", "200"))
PROLOGUE = "PREFIX : <http://example.org/> "


@pytest.fixture(scope="module")
def engines(tmp_path_factory):
    settings = Settings(data=tmp_path_factory.mktemp("engines") / "it's [odd]=1")
    with closing(Engines(settings)) as both:
        with both.catalog.backend.transaction() as transaction:
            for graph, triples in random_sparql.graphs(0).items():
                transaction.replace(graph, triples, union="records" not in graph)
            crowd = [(term(f":m{number}"), term(":level"), '"Dossier"') for number in range(500)]
            transaction.replace(term(":crowd"), [*crowd, (term(":m0"), term(":level"), '"Serie"')])
        yield both


def texts(table):
    return [tuple(cell and value_of(cell) for cell in row) for row in table.rows]


def test_random_queries_over_mixed_data_get_the_same_answers(engines):
    with_rows = 0
    for seed in range(SEEDS):
        text, is_ordered = random_sparql.Queries(seed).query()
        if table := engines.only_fast(PROLOGUE + text):
            engines.compare(table, PROLOGUE + text, is_ordered=is_ordered)
            with_rows += bool(table.rows)
            routed = queries.tabulate(engines.catalog, queries.Query(PROLOGUE + text), None)
            assert Counter(routed.rows) == Counter(table.rows), text
    assert with_rows > SEEDS / 3


@pytest.mark.parametrize(
    "text",
    [
        "SELECT * { GRAPH ?g { ?s ?p ?o } }",
        "SELECT * { ?s ?p ?o }",
        "SELECT * FROM :records FROM NAMED :one { { ?s :any ?o } UNION { GRAPH ?g { ?s :link ?o } } }",
        "SELECT * { ?s :size ?n OPTIONAL { ?s :part ?t FILTER (?n > 1) } OPTIONAL { ?t :name ?name } }",
        "SELECT * { ?s :link ?t ; :size ?n FILTER NOT EXISTS { ?t :size ?m FILTER (?m > ?n) } }",
        "SELECT ?s (COUNT(?d) AS ?n) { ?s :name [] OPTIONAL { ?s :link* ?d } } GROUP BY ?s",
        "SELECT * { ?s :day ?d ; :term ?t BIND (?d + ?t AS ?end) FILTER (?end < '2030-01-01'^^xsd:date) }",
        "SELECT * { ?s :size ?n FILTER (?n > 0) BIND (ROUND(?n / 7 * 100.0) / 2.5 - 0.5 * 0.25 AS ?x) }",
        'SELECT ?x { ?s :name ?name BIND (CONCAT(?name, "\'); DROP TABLE t; -- $p0 \\u0000") AS ?x) }',
        "SELECT ?s (ROUND(SUM(ABS(?n)) * 1.5 / 1e-1) AS ?x) (MAX(?n / 3e0) AS ?y) { ?s :size ?n } GROUP BY ?s",
        "SELECT (COUNT(*) AS ?n) { SELECT ?s { ?s :name ?name } ORDER BY ?name }",
        "SELECT (COUNT(*) AS ?n) FROM :crowd { ?s ?p ?o }",
        "SELECT ?nothing { ?s :name ?name }",
    ],
)
def test_duckdb_answers_what_people_write(engines, text):
    assert engines.agreed(PROLOGUE + text).rows


@pytest.mark.parametrize(
    "text",
    [
        "SELECT (SUM(?n) AS ?sum) { ?s :odd ?n FILTER isNumeric(?n) }",
        "SELECT (UCASE(CONCAT(?name, 'ß')) AS ?x) { ?s :name ?name }",
        "SELECT (?n * 900000000000000000 AS ?x) { ?s :size ?m BIND (?m + 11 AS ?n) }",
        "SELECT ?o { VALUES ?o { 2 10 '15' } } ORDER BY ?o",
        "SELECT ?name { ?s :name ?name FILTER REGEX(?name, '\\\\p{Lu}') }",
        "SELECT (GROUP_CONCAT(?name) AS ?all) { SELECT ?name { ?s :name ?name } ORDER BY DESC(?name) }",
        "CONSTRUCT WHERE { ?s :link ?o }",
    ],
)
def test_what_is_not_certain_goes_to_oxigraph(engines, text):
    table = engines.fast(PROLOGUE + text)
    assert table.engine == "oxigraph" and table.rows


@pytest.mark.parametrize(
    "pattern", [r"\bcaf\b", r"\bdijk", r"dijk\b", r"\b(caf|dijk)\b", r"\bn|f\b", r"\bd.*k\b", r"\b12\b"]
)
def test_a_search_for_a_whole_word_knows_accented_letters(engines, pattern):
    names = "'café' 'caf é' 'één Dijk' 'édijk' 'dijké' 'dijk_' 'dijk–weg' 'é\\ndijk\\n' 'ë 12' '12ë' '€12' ''"
    pattern = pattern.replace("\\", "\\\\")
    table = engines.agreed(f"SELECT ?name {{ VALUES ?name {{ {names} }} FILTER REGEX(?name, '{pattern}', 'i') }}")
    assert table.rows


@pytest.mark.parametrize("rest", ["{ ?s ?p ?o }", "{ ?s ?p ?o } LIMIT 1000", "{ ?s :link+ ?o }"])
def test_a_triple_in_several_from_graphs_counts_once(engines, rest):
    text = f"{PROLOGUE} SELECT * FROM :one FROM :two FROM :one FROM :absent {rest}"
    table = queries.tabulate(engines.catalog, queries.Query(text), None)
    assert table.rows and Counter(table.rows) == Counter(set(engines.oxigraph(text).rows))


def test_a_doubt_in_a_late_row_discards_the_rows_before_it(engines):
    text = (
        PROLOGUE
        + """SELECT ?a ?b (UCASE(IF(?b = :m499 && ?a = :m499, 'ß', 's')) AS ?x) {
        ?a :level "Dossier" . ?b :level "Dossier" FILTER STRENDS(STR(?b), "99") }"""
    )
    table = engines.fast(text)
    assert (table.engine, Counter(row[2] for row in table.rows)) == ("oxigraph", {'"S"': 2499, '"SS"': 1})


def test_pages_neither_overlap_nor_skip_where_the_order_ties(engines):
    text = PROLOGUE + "SELECT ?s { ?s :level 'Dossier', ?level } ORDER BY ?level LIMIT 200 OFFSET "
    pages = [engines.fast(f"{text}{offset}") for offset in (0, 200, 400)]
    assert {page.engine for page in pages} == {"duckdb"}
    assert len({row for page in pages for row in page.rows}) == 500


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SELECT * { :n1 ?p ?o }", "oxigraph"),
        ("SELECT * { ?s :level 'Serie' ; ?p ?o }", "oxigraph"),
        ("SELECT (COUNT(*) AS ?n) { ?s :level 'Dossier' . ?t :level 'Dossier' }", "duckdb"),
        ("SELECT * { ?s :level ?level } LIMIT 10 OFFSET 5000", "oxigraph"),
        ("SELECT * { ?s :level ?level } ORDER BY ?s LIMIT 10", "duckdb"),
        ("SELECT * { ?s :level ?level FILTER REGEX(?level, 'D') } LIMIT 10 OFFSET 480", "oxigraph"),
        ("SELECT * { ?s :level ?level FILTER NOT EXISTS { ?s ?p ?o FILTER (?o = ?level) } } LIMIT 10", "duckdb"),
        ("SELECT * { ?s :level ?level ; :absent ?x } LIMIT 10", "duckdb"),
        ("SELECT DISTINCT ?s { ?s :level ?level } LIMIT 10", "oxigraph"),
        ("SELECT DISTINCT ?level { ?s :level ?level } LIMIT 10", "duckdb"),
        ("ASK { ?s :level ?level FILTER (?level = 'Archief') }", "duckdb"),
        ("SELECT * { :m1 :level+ ?o }", "oxigraph"),
        ("SELECT (COUNT(*) AS ?n) { :m0 :level ?level . ?s :level ?level . ?t :level ?level }", "duckdb"),
    ],
)
def test_only_what_reads_many_triples_goes_to_duckdb(engines, text, expected):
    assert queries.tabulate(engines.catalog, queries.Query(PROLOGUE + text), None).engine == expected


def test_a_dataset_in_the_request_overrides_the_query_s(engines):
    one, two = (value_of(term(name)) for name in (":one", ":two"))
    table = engines.agreed(PROLOGUE + "SELECT DISTINCT ?g FROM NAMED :three { GRAPH ?g { ?s ?p ?o } }", (one,), (two,))
    assert (table.engine, texts(table)) == ("duckdb", [(two,)])


@pytest.mark.parametrize("media_type", queries.SOLUTION_FORMATS.values())
def test_each_format_is_the_same_to_the_byte(engines, media_type):
    query = queries.Query(PROLOGUE + "SELECT ?s ?o ?none { ?s :any ?o } ORDER BY ?s STR(?o) DATATYPE(?o) LANG(?o)")
    ours, theirs = (queries._serialize(each, query, media_type) for each in (engines.catalog, engines.reference))
    assert (ours.engine, theirs.engine) == ("duckdb", "oxigraph")
    assert ours.content == theirs.content


def test_a_result_past_the_size_limit_is_an_error_there_too(engines):
    query = queries.Query(PROLOGUE + "SELECT * { ?a :level ?x . ?b :level ?x }")
    assert queries.tabulate(engines.catalog, query, 5).engine == "duckdb"
    with closing(Catalog(replace(engines.catalog.settings, max_result_mb=1))) as catalog, pytest.raises(WorkLimitError):
        queries._serialize(catalog, query, None)


def test_duckdb_can_read_no_other_file(engines, tmp_path):
    (tmp_path / "other.csv").write_text("a\n1\n")
    database = engine._database(engines.catalog.view().snapshot.derived_file(CONTENTS).parent, 100)
    for statement in (f"FROM read_csv('{tmp_path}/other.csv')", "SET enable_external_access = true"):
        with pytest.raises((duckdb.PermissionException, duckdb.InvalidInputException)):
            database.execute(statement)


# Where Oxigraph by itself differs from the standard


def test_a_subquery_in_a_graph_clause_runs_for_each_graph(engines):
    text = "SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { _:s :level [] } } } ORDER BY ?g LIMIT 2"
    table = engines.agreed(PROLOGUE + text, is_ordered=True)
    assert (table.engine, texts(table)) == (
        "duckdb",
        [("http://example.org/crowd", "501"), ("http://example.org/one", "0")],
    )
    assert len(engines.oxigraph(PROLOGUE + text.replace("?n {", "?n FROM NAMED :two {")).rows) == 1


def test_dates_and_times_whose_texts_are_out_of_order_go_by_the_moment(engines):
    times = ["2020-12-31", "2021-01-01T00:30:00+01:00", "2020-12-31T23:45:00Z", "2021-01-01"]
    values = " ".join(f"'{time}'^^xsd:{'dateTime' if 'T' in time else 'date'}" for time in sorted(times))
    assert texts(engines.fast(f"SELECT ?t {{ VALUES ?t {{ {values} }} }} ORDER BY ?t")) == [(time,) for time in times]
    assert texts(engines.fast(f"SELECT (MAX(?t) AS ?last) {{ VALUES ?t {{ {values} }} }}")) == [(times[-1],)]


def test_a_limit_in_a_graph_clause_holds_for_each_graph(engines):
    assert len(engines.fast("SELECT ?g ?s { GRAPH ?g { SELECT ?s { ?s ?p ?o } LIMIT 2 } }").rows) == 2 * 5


def test_minus_in_a_graph_clause_needs_a_variable_in_common(engines):
    assert (
        len(engines.agreed(PROLOGUE + "SELECT * { GRAPH ?g { ?s :level 'Serie' MINUS { ?a :level ?b } } }").rows) == 1
    )


def test_a_date_plus_a_duration_does_not_depend_on_the_names_of_the_variables(engines):
    for name in "abcdefgh":
        values = f"VALUES (?{name} ?term) {{ ('2020-01-31'^^xsd:date 'P1M'^^xsd:duration) }}"
        text = f"SELECT (?{name} + ?term AS ?end) {{ {values} :m0 (:level+|:link)+ 'Serie' }}"
        assert texts(engines.agreed(PROLOGUE + text)) == [("2020-02-29",)]


def test_rewriting_leaves_a_service_and_an_oddly_spaced_comparison_alone():
    remote = "SELECT * { SERVICE <http://a.example/> { GRAPH ?g { SELECT (COUNT(?a + ?b) AS ?n) {} } } }"
    cramped = "SELECT * { FILTER ((?a<?b)&&?c>1) ?s <urn:p>+ ?o }"
    assert [workarounds.corrected(text, ["<urn:g>"]) for text in (remote, cramped)] == [remote, cramped]


def test_count_passes_over_errors_and_group_concat_gives_a_plain_string(engines):
    text = """SELECT (COUNT(6 / ?n) AS ?a) (COUNT(DISTINCT 6 / ?n) AS ?b) (GROUP_CONCAT(DISTINCT 'x'@nl) AS ?c)
        { VALUES ?n { 0 2 2 3 } }"""
    [(a, b, c)] = engines.agreed(text).rows
    assert (value_of(a), value_of(b), c) == ("3", "2", '"x"')
