from collections import Counter

import pytest
from lxml import etree

from benchmarks.generate import write_sidecars, write_turtle
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, is_literal
from mdto_graph.settings import Settings
from tests.support.files import shared


@pytest.fixture(params=["turtle", "sidecars"])
def write(request, tmp_path):
    if request.param == "turtle":
        return lambda *arguments, **options: write_turtle(tmp_path / "archive.ttl", *arguments, **options)
    return lambda *arguments, **options: write_sidecars(tmp_path / "archive", *arguments, **options)


def read(*paths):
    return validation.read(paths, Settings(), Iris())


def check(delivery):
    return validation.check_delivery(delivery, Registry.shipped(Iris()))


@pytest.mark.parametrize("options", [{}, {"chain": 40}, {"wide": True}])
def test_the_archive_has_the_size_asked_for_and_no_finding(write, options):
    report = check(read(write(101, **options)))
    assert (report.objects, report.findings) == (101, [])


def test_a_wrong_archive_has_one_violation_for_each_object(write):
    report = check(read(write(60, wrong=True)))
    assert report.counts == {"violation": 60, "warning": 0, "info": 0}
    assert len({finding.identificatie for finding in report.findings}) == 60


def test_a_chain_is_as_deep_as_asked(write):
    delivery = read(write(50, chain=40))
    check(delivery)
    parents = delivery.graph.column(MDTO.isOnderdeelVan).first

    def depth(node):
        return 1 + depth(parents[node]) if node in parents else 1

    assert max(map(depth, parents)) == 40


def test_turtle_and_sidecars_say_the_same_in_about_45_triples_an_object(tmp_path):
    def content(graph, node):
        return node if is_literal(node) else str(sorted((p, content(graph, v)) for p, v in graph.about(node)))

    turtle, xml = read(write_turtle(tmp_path / "a.ttl", 100)), read(write_sidecars(tmp_path / "a", 100))
    assert 43 <= len(turtle.graph) / 100 <= 48
    assert Counter(content(turtle.graph, n) for n in turtle.origins) == Counter(
        content(xml.graph, n) for n in xml.origins
    )


def test_the_seed_decides_the_content_and_the_name_keeps_archives_apart(tmp_path):
    first, again, other = (write_turtle(tmp_path / f"{n}.ttl", 20, seed=seed) for n, seed in enumerate((1, 1, 2)))
    assert first.read_bytes() == again.read_bytes() != other.read_bytes()
    report = check(read(first, write_turtle(tmp_path / "named.ttl", 20, name="ander")))
    assert (report.objects, report.findings) == (40, [])


def test_the_sidecars_pass_the_official_xsd(tmp_path):
    xsd = etree.XMLSchema(file=str(shared("reference/mdto-xml/MDTO-XML1.0.1.xsd")))
    assert [xsd.validate(etree.parse(path)) for path in write_sidecars(tmp_path, 100).rglob("*.xml")] == [True] * 100
