import re

import pyshacl
import pytest
import rdflib

from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO
from mdto_graph.validation.profiles import profiles, rules_of, severity_of, shapes_of
from tests.support.files import ROOT
from tests.validation.deliveries import PREFIXES, VALID, check

RULES = rules_of("mdto", Iris())
SECTIONS = dict(re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", (ROOT / "docs/rules.md").read_text("utf-8"), re.M | re.S))
EXAMPLES = {
    rule: re.search(r"```(\w+)\n# fails\n(.*?)# passes\n(.*?)```", text, re.S) for rule, text in SECTIONS.items()
}
IN_TURTLE = [rule for rule, example in EXAMPLES.items() if example and example[1] == "turtle"]


@pytest.fixture(scope="module")
def shapes_in_rdflib():
    return rdflib.Graph().parse(ROOT / "shapes/mdto.ttl", publicID="https://elders.example/")


def test_the_docs_give_every_rule_with_its_severity_source_and_examples():
    assert SECTIONS.keys() == RULES.keys()
    for rule, text in SECTIONS.items():
        assert text.strip().startswith(f"{RULES[rule].severity.capitalize()}. ")
        assert "\nSource: " in text and EXAMPLES[rule]


@pytest.mark.parametrize("rule", IN_TURTLE)
def test_the_documented_examples_fail_and_pass(rule):
    _, fails, passes = EXAMPLES[rule].groups()
    assert {f.severity for f in check(fails).findings if f.rule == rule} == {RULES[rule].severity}
    assert not [finding for finding in check(passes).findings if finding.rule == rule]


@pytest.mark.parametrize("rule", [rule for rule in IN_TURTLE if not rule.startswith("begrip-")])
def test_the_shapes_work_unaided_in_pyshacl(rule, shapes_in_rdflib, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)

    def broken(turtle):
        data = rdflib.Graph().parse(data=PREFIXES + turtle.replace("001024", '"001024"^^xsd:integer'))
        report = pyshacl.validate(data, shacl_graph=shapes_in_rdflib, inference="none")[1]
        named = rdflib.URIRef("https://elders.example/def/graph#rule")
        sources = report.objects(None, rdflib.SH.result / rdflib.SH.sourceShape)
        return {shapes_in_rdflib.value(shape, named).split("#rule-")[1] for shape in sources}

    _, fails, passes = EXAMPLES[rule].groups()
    assert rule in broken(fails) - broken(passes)


def test_the_shapes_pass_meta_validation_and_accept_a_conforming_delivery(shapes_in_rdflib):
    data = rdflib.Graph().parse(data=PREFIXES + VALID)
    conforms, _, text = pyshacl.validate(data, shacl_graph=shapes_in_rdflib, meta_shacl=True)
    assert conforms, text


@pytest.mark.parametrize("profile", profiles())
def test_each_shape_has_its_rules_severity_and_speaks_both_languages(profile):
    iris = Iris()
    shapes, sh = shapes_of(profile, iris), "<http://www.w3.org/ns/shacl#{}>".format
    for shape, rule in shapes.column(iris.mg.rule):
        if shapes.value(shape, sh("message")):
            assert severity_of(shapes.value(shape, sh("severity"))) == severity_of(shapes.value(rule, iris.mg.severity))
            assert {message[-3:] for message in shapes.values(shape, sh("message"))} == {"@nl", "@en"}, shape
        else:
            assert profile != "mdto", shape


def test_the_shapes_know_exactly_the_attributes_of_the_ontology():
    shapes = shapes_of("mdto", Iris())
    [query] = [value for _, _, value in shapes if "NOT IN" in value]
    known = {MDTO[name] for name in re.findall(r"mdto:(\w+)", query)}
    assert known == RULES["structure"].attributes | {MDTO.doel, MDTO.regels}


def test_a_rule_knows_the_attributes_that_it_looks_at():
    expected = {MDTO.termijnStartdatumLooptijd, MDTO.termijnLooptijd, MDTO.termijnEinddatum}
    assert RULES["termijn-sum"].attributes == expected
