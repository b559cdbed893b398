"""`lists add` and `shapes/begrippenlijst.ttl` say the same."""

import pytest

from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import SH
from mdto_graph.validation.shacl.engines import run_shapes
from tests.support.files import EXAMPLES, shared
from tests.support.lists import IRIS, SHIPPED, plan, turtle, with_list

SHAPES = data_files.load("shapes", "begrippenlijst", IRIS)
GOOD = """
    :l a skos:ConceptScheme ; dcterms:title "L" ; dcterms:issued "2024-01-01"^^xsd:date ;
        dcterms:publisher "P" ; dcterms:description "D" .
    :a a skos:Concept ; skos:inScheme :l ; skos:prefLabel "A"@nl, "Same"@en ; skos:notation "1" ; skos:definition "a" .
    :b a skos:Concept ; skos:inScheme :l ; skos:prefLabel "B"@nl, "Same"@en ; skos:broader :a ; skos:definition "b" .
"""


def broken_rules(graph, engine="auto"):
    results = run_shapes(graph, SHAPES, engine).results
    return {SHAPES.value(result.shape, IRIS.mg.rule).rpartition("rule-")[2][:-1] for result in results}


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
@pytest.mark.parametrize(
    ("more", "rule"),
    [
        (':b skos:notation "1" .', "list-code"),
        (':c a skos:Concept ; skos:inScheme :l ; skos:prefLabel "A"@nl ; skos:definition "c" .', "list-label"),
        (':c a skos:Concept ; skos:inScheme :l ; skos:definition "c" .', "list-label"),
        (':a skos:prefLabel "Ook"@nl .', "list-label"),
        (":a skos:broader :b .", "list-hierarchy"),
        (":b skos:narrower :a .", "list-hierarchy"),
        (":a skos:broader :nergens .", "list-hierarchy"),
        (":a dcterms:isReplacedBy :a ; owl:deprecated true .", "list-succession"),
        (":a dcterms:isReplacedBy :b ; dcterms:replaces :b ; owl:deprecated true .", "list-succession"),
        (":l mg:extends <id/begrippenlijst/waarderingen> .", "list-closed"),
    ],
)
def test_what_the_shapes_call_a_violation_is_refused(more, rule, engine):
    assert broken_rules(turtle(GOOD + more), engine) == {rule}
    with pytest.raises(ListRefusedError):
        plan(turtle(GOOD + more))


@pytest.mark.parametrize(
    ("left_out", "rule", "warning"),
    [
        ('; skos:definition "b"', "list-definition", "No definition"),
        ('dcterms:publisher "P" ;', "list-described", "--publisher"),
        ('; dcterms:description "D"', "list-described", "--scope"),
    ],
)
def test_what_the_shapes_warn_about_is_a_warning(left_out, rule, warning):
    text = GOOD.replace(left_out, "")
    assert broken_rules(turtle(text)) == {rule}
    [given] = plan(turtle(text))[2]
    assert warning in given


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (GOOD.replace('dcterms:title "L" ; dcterms:issued "2024-01-01"^^xsd:date ;', ""), "list-named"),
        (GOOD + ":b dcterms:isReplacedBy :a .", "list-successor"),
    ],
)
def test_what_can_be_filled_in_is_filled_in(text, rule):
    assert broken_rules(turtle(text)) == {rule}
    assert broken_rules(Graph(plan(turtle(text))[0].triples())) == set()


def published():
    about = {"publisher": "Gemeente", "scope": "Zaken"}
    first = with_list((EXAMPLES / "lists/zuiderwaard.csv").read_bytes(), **about)
    second = (EXAMPLES / "lists/zuiderwaard-2.csv").read_text("utf-8").replace("Soort periode", "Periode")
    return plan(second, first, deprecate_missing=True)[0]


def test_every_shipped_list_and_a_list_with_a_history_keep_the_rules():
    for source in (*SHIPPED.lists.values(), published()):
        assert broken_rules(Graph(source.triples())) == set(), source.name


def test_a_list_from_a_table_has_no_violation_of_nl_sbb():
    import pyshacl
    import rdflib

    data = rdflib.Graph().parse(data="".join(f"{s} {p} {o} .\n" for s, p, o in published().triples()), format="nt")
    report = pyshacl.validate(data, shacl_graph=str(shared("reference/lists/nl-sbb-shapes.ttl")))[1]
    assert SH.Violation[1:-1] not in set(map(str, report.objects(None, rdflib.SH.resultSeverity)))


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
@pytest.mark.parametrize(
    "more",
    [':l mg:identifiedByCode true . :b skos:notation "2" .', ":c dcterms:isReplacedBy :a ; owl:deprecated true ."],
)
def test_a_label_may_repeat_in_a_register_and_in_a_successor(more, engine):
    more += ':c a skos:Concept ; skos:inScheme :l ; skos:prefLabel "A"@nl ; skos:definition "c" ; skos:notation "3" .'
    assert broken_rules(turtle(GOOD + more), engine) == set()
    assert plan(turtle(GOOD + more))[0].size == 3


def test_every_cycle_is_named_in_one_refusal():
    with pytest.raises(ListRefusedError) as refusal:
        plan("label;broader\nA;B\nB;A\nC;D\nD;C\nE;E\n")
    assert [problem.count(">") for problem in sorted(refusal.value.problems)] == [2, 2, 1]


def test_a_parent_with_a_label_is_a_begrip_and_one_elsewhere_is_a_mapping():
    child = ':a a skos:Concept ; skos:prefLabel "A" ; skos:broader :groep .'
    assert plan(turtle(child + ':groep a :Groep ; skos:prefLabel "Groep" .'))[0].size == 2
    with pytest.raises(ListRefusedError, match="skos:broadMatch"):
        plan(turtle(child))


@pytest.mark.parametrize("written", ["'t Zandje", "‘t zandje", "`t Zandje", "´t Zandje"])
def test_every_kind_of_apostrophe_is_the_same(written):
    assert with_list("label\n’t Zandje\n").resolve(written).begrip.label == "’t Zandje"
