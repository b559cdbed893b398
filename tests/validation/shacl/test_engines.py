"""The fast engine gives what pySHACL gives."""

from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mdto_graph.errors import UsageError
from mdto_graph.model.dates import add_duration
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import RDF, XSD, is_literal, literal, local_name
from mdto_graph.validation.profiles import profiles, shapes_of
from mdto_graph.validation.reports import as_json
from mdto_graph.validation.shacl.engines import run_shapes
from tests.validation.deliveries import VALID, check, graph_of

MDTO_SHAPES = shapes_of("mdto", Iris())


def both(data, shapes):
    fast, reference = (run_shapes(data, shapes, engine) for engine in ("auto", "pyshacl"))
    assert fast.notices == []
    assert Counter(result[:5] for result in fast.results) == Counter(result[:5] for result in reference.results)
    return fast.results


TRIPLES = sorted(graph_of(VALID))
NODES = sorted({subject for subject, _, _ in TRIPLES})
ODD = [
    *map(literal, ["", " ", "Overig", "BSN", "000000012", "S-1", "B", "sha256", "Vernietigen", "x" * 81, "2024-04-01"]),
    *(literal(text, XSD.date) for text in ["2023-02-29", "1999-01-31", "31-12-2031", "2031-03-01+01:00", "20240401"]),
    *(literal(text, XSD.duration) for text in ["P18M", "P", "7 jaar", "P1W", "P90Y"]),
    *(literal(text, XSD.integer) for text in ["007", "-1", "1 kB"]),
    literal("2024-13", XSD.gYearMonth),
    literal("2023-09", XSD.gYearMonth),
    literal("scans/1.pdf", XSD.anyURI),
    literal("Naam", language="nl"),
    "<https://elders.example/x>",
    "_:leeg",
]
VALUES = st.sampled_from([*ODD, *NODES])
LITERAL_TRIPLES = [triple for triple in TRIPLES if is_literal(triple[2])]
LINKS = [attribute.term for attribute in schema().link_attributes]
OBJECTS = [f"<https://proef.example/{name}>" for name in ("serie", "dossier", "scan")]


def alike(triple):
    """Another value of the same datatype gets past the structure, to the further rules."""
    suffix = triple[2][triple[2].rindex('"') :]
    return st.sampled_from([value for value in ODD if value.endswith(suffix)] or ODD).map(lambda v: (triple, v))


def retarget(pair):
    return pair[0], (*pair[0][:2], pair[1])


MUTATIONS = st.one_of(
    st.tuples(st.sampled_from(TRIPLES), st.none()),
    st.tuples(st.sampled_from(TRIPLES), VALUES).map(retarget),
    st.sampled_from(LITERAL_TRIPLES).flatmap(alike).map(retarget),
    st.tuples(st.none(), st.tuples(st.sampled_from(NODES), st.sampled_from(sorted(schema().attributes)), VALUES)),
    st.tuples(st.none(), st.tuples(st.sampled_from(OBJECTS), st.sampled_from(LINKS), st.sampled_from(OBJECTS))),
    st.tuples(
        st.none(), st.tuples(st.sampled_from(NODES), st.just(RDF.type), st.sampled_from(sorted(schema().classes)))
    ),
)


@settings(max_examples=25)
@given(st.lists(MUTATIONS, min_size=2, max_size=6))
def test_both_engines_give_the_same_findings_on_a_damaged_delivery(mutations):
    removed, added = (set(triples) - {None} for triples in zip(*mutations, strict=True))
    turtle = "".join(f"{s} {p} {o} .\n" for s, p, o in sorted(set(TRIPLES) - removed | added))
    fast, reference = (as_json(check(turtle, engine=engine), "en") for engine in ("auto", "pyshacl"))
    assert fast == reference
    assert "_:" not in str([finding | {"excerpt": None} for finding in fast["findings"]])


PREDICATES = st.sampled_from([":p", ":q"])
PATHS = st.recursive(
    PREDICATES | PREDICATES.map("[ sh:inversePath {} ]".format),
    lambda paths: st.one_of(
        st.builds("( {} {} )".format, paths, paths),
        st.builds("[ sh:alternativePath ( {} {} ) ]".format, paths, paths),
        st.builds("[ sh:{}Path {} ]".format, st.sampled_from(["oneOrMore", "zeroOrMore", "zeroOrOne"]), paths),
    ),
    max_leaves=3,
)
NAMES = st.sampled_from([":a", ":b", ":c", ":d"])
ON_VALUES = st.sampled_from(
    [
        "sh:class :C",
        "sh:nodeKind sh:IRI",
        "sh:in (:a 1)",
        "sh:datatype xsd:integer",
        'sh:pattern "b$"',
        "sh:maxLength 1",
    ]
)
ON_PATHS = st.one_of(
    ON_VALUES,
    st.builds("sh:{}Count {}".format, st.sampled_from(["min", "max"]), st.integers(0, 2)),
    st.builds("sh:{} {}".format, st.sampled_from(["equals", "disjoint"]), PREDICATES),
    NAMES.map("sh:hasValue {}".format),
    st.builds(
        "sh:qualifiedValueShape [ {} ] ; sh:qualifiedM{}Count 1".format, ON_VALUES, st.sampled_from(["in", "ax"])
    ),
)
SHAPES = st.recursive(
    st.builds("[ sh:path {} ; {} ]".format, PATHS, ON_PATHS),
    lambda shapes: st.one_of(
        st.builds("[ sh:path {} ; sh:not {} ]".format, PATHS, shapes),
        st.builds(
            "[ sh:path {} ; sh:{} ( {} {} ) ]".format, PATHS, st.sampled_from(["or", "and", "xone"]), shapes, shapes
        ),
    ),
    max_leaves=3,
)
STATEMENTS = st.builds("{} {} {} .".format, NAMES, PREDICATES, NAMES | st.just("1")) | NAMES.map("{} a :C .".format)


@settings(max_examples=120)
@given(st.lists(STATEMENTS, min_size=3, max_size=12), st.lists(SHAPES, min_size=3, max_size=3))
def test_both_engines_agree_on_any_core_shape(statements, shapes):
    both(graph_of(" ".join(statements)), graph_of(f":S sh:targetNode :a, :b, :c ; sh:property {', '.join(shapes)} ."))


def termijn(number, start, span, end):
    kind = {10: "date", 7: "gYearMonth", 4: "gYear"}[len(end)]
    begun = f'mdto:termijnStartdatumLooptijd "{start}"^^xsd:date ;' if start else ""
    dates = f'{begun} mdto:termijnLooptijd "{span}"^^xsd:duration ; mdto:termijnEinddatum "{end}"^^xsd:{kind}'
    return f":t{number} a mdto:TermijnGegevens ; {dates} .\n"


def breaking(rule, cases):
    results = both(graph_of("".join(termijn(number, *case) for number, case in enumerate(cases))), MDTO_SHAPES)
    return {cases[int(local_name(result.focus)[1:])] for result in results if local_name(result.shape) == rule}


def shifted(day, days):
    return (date.fromisoformat(day) + timedelta(days)).isoformat()


MONTH_ENDS = st.builds(
    lambda year, month, back: date(year, month, 1) - timedelta(back),
    st.sampled_from([1900, 1999, 2000, 2023, 2024, 2100]),
    st.integers(1, 12),
    st.integers(0, 4),
)
SPANS = st.builds(
    "{}P{}Y{}M{}D{}".format,
    st.sampled_from(["", "", "-"]),
    st.integers(0, 110),
    st.integers(0, 30),
    st.integers(0, 400),
    st.sampled_from(["", "T36H", "T1440M", "T0.5S"]),
)


@settings(max_examples=12)
@given(MONTH_ENDS, SPANS)
@example(date(2024, 2, 29), "P1Y")
@example(date(2024, 1, 31), "P1M1D")
@example(date(2096, 2, 29), "P4Y")
def test_termijn_sum_holds_across_month_ends_and_leap_days(start, span):
    end = add_duration(start.isoformat(), span)
    ends = {near[:size] for near in (shifted(end, -1), end, shifted(end, 1)) for size in (4, 7, 10)}
    cases = [(start.isoformat(), span, one) for one in sorted(ends)]
    assert breaking("termijn-sum", cases) == {case for case in cases if not end.startswith(case[2])}


@pytest.mark.parametrize(
    ("start", "span", "end"),
    [("2024-02-29", "P1Y", "2025-02-28"), ("2024-01-31", "P1M1D", "2024-03-01"), ("2023-12-31", "PT47H", "2024-01-01")],
)
def test_months_are_added_first_and_clamped(start, span, end):
    assert add_duration(start, span) == end


def test_termijn_remaining_counts_from_today():
    due = add_duration(date.today().isoformat(), "P7Y")
    # Two days either way, as today depends on the time zone.
    early = [(None, "P7Y", shifted(due, -2)), (None, "P7Y", str(int(due[:4]) - 2))]
    in_time = [(None, "P7Y", shifted(due, 2)[:size]) for size in (4, 7, 10)]
    assert breaking("termijn-remaining", early + in_time) == set(early)


@pytest.mark.parametrize("profile", profiles())
def test_the_shipped_shapes_take_the_fast_path(profile):
    assert run_shapes(graph_of(VALID), shapes_of(profile, Iris())).notices == []


def test_an_aggregate_that_is_grouped_by_this_takes_the_fast_path():
    shapes = select("$this :p ?x } GROUP BY $this HAVING (COUNT(?x) > 1) #", head="$this")
    assert [result.focus for result in both(graph_of(DATA), graph_of(shapes))] == ["<https://proef.example/a>"]


def test_a_cycle_is_found_at_the_end_of_a_very_deep_chain():
    part_of = "<http://www.nationaalarchief.nl/mdto#isOnderdeelVan>"
    chain = Graph((f"<urn:x:{n}>", part_of, f"<urn:x:{n + 1 if n < 5000 else 4998}>") for n in range(5001))
    found = {r.focus for r in run_shapes(chain, MDTO_SHAPES).results if local_name(r.shape) == "cycle-upward"}
    assert found == {"<urn:x:4998>", "<urn:x:4999>", "<urn:x:5000>"}


DATA = ':a a :C ; :p 007, :b ; :q "x" . :b a :C ; :p :c . :c :q "y" . :d a :C ; :p :c .'


def select(where, head="$this ?value"):
    return f':S sh:targetClass :C ; sh:sparql [ sh:select """PREFIX : <https://proef.example/> SELECT {head} {{ {where} }}""" ] .'  # noqa: E501


@pytest.mark.parametrize(
    ("where", "count"),
    [
        ("$this :p ?value", 4),
        ("$this :p/:q ?value", 2),
        ("$this :p [ :q ?value ]", 2),
        ("$this ?any ?value FILTER (isLiteral(?value))", 2),
        ("$this ?any ?value FILTER (?any = :q)", 1),
        ("$this !(:p|a) ?value", 1),
        ("?value :p $this", 1),
        ("FILTER NOT EXISTS { $this :q ?any }", 2),
        ("$this :p ?value FILTER ($this = :d)", 1),
        ("OPTIONAL { $this :q ?x } FILTER (!BOUND(?x))", 2),
        ("{ $this :q ?value } UNION { ?value :p $this }", 2),
        ('$this :p ?value . # not { ?s ?p ?o\n FILTER (STR(?value) != "} GRAPH {")', 4),
    ],
)
def test_a_sparql_constraint_run_once_gives_what_a_run_for_each_node_gives(where, count):
    assert len(both(graph_of(DATA), graph_of(select(where)))) == count


@pytest.mark.parametrize(
    ("shapes", "construct", "count"),
    [
        (select("{ SELECT $this (COUNT(?x) AS ?n) { $this :p ?x } GROUP BY $this } FILTER (?n > 1)"), "subquery", 1),
        (select("{ FILTER ($this = :a) }"), "nested group", 1),
        (":S sh:targetClass :C ; sh:property [ sh:path :q ; sh:datatype xsd:byte ] .", "xsd:byte", 1),
        (":S sh:targetNode :c ; sh:class :C ; sh:property [ sh:path :p ; sh:node :S ] .", "recursive", 1),
        (
            ':S sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this { ?this <https://proef.example/q> ?x }" ] ;'
            "a sh:NodeShape ; sh:class :C .",
            "sh:target",
            1,
        ),
    ],
)
def test_what_the_fast_engine_cannot_do_goes_to_pyshacl_with_a_notice(shapes, construct, count):
    results, [notice] = run_shapes(graph_of(DATA), graph_of(shapes))
    assert construct in notice.en and "pySHACL" in notice.en and "pySHACL" in notice.nl
    assert " a " not in notice.nl
    assert len(results) == count


@pytest.mark.parametrize(
    "shapes",
    [
        ':S sh:targetClass :C ; sh:property [ sh:path :p ; sh:minCount "een" ] .',
        ':S sh:targetClass :C ; sh:pattern "(" .',
        select("$this :p"),
    ],
)
def test_shapes_that_are_ill_formed_are_an_error_and_no_success(shapes):
    with pytest.raises(UsageError, match="The shapes cannot be used"):
        run_shapes(graph_of(DATA), graph_of(shapes))


@pytest.mark.parametrize(("variable", "filled"), [("", ""), (" {?n}", " Vergunningen")])
def test_the_message_of_a_sparql_constraint_keeps_its_language_in_pyshacl(variable, filled):
    shapes = f""":s sh:targetNode :serie ; sh:sparql [ sh:message "Fout{variable}"@nl, "Wrong{variable}"@en ;
        sh:select "SELECT $this ?n {{ $this <http://www.nationaalarchief.nl/mdto#naam> ?n }}" ] ."""
    [finding] = check(VALID, shapes, profile="none", engine="pyshacl").findings
    assert tuple(finding.message) == (f"Fout{filled}", f"Wrong{filled}")
