"""The catalogue, judged by the shapes of the registers where Dutch archives publish theirs."""

from contextlib import closing
from dataclasses import replace

import pyshacl
import pytest
import rdflib
from rdflib.namespace import DCTERMS, RDF, SH

from mdto_graph.catalog import dcat
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.catalog.lists.publication import add_list
from mdto_graph.errors import UsageError
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES, shared

PUBLISHED = Settings(
    publisher='Gemeente "Zuiderwaard"',
    publisher_uri="https://zuiderwaard.example/id/gemeente",
    contact="archief@zuiderwaard.example",
    license="https://creativecommons.org/publicdomain/zero/1.0/",
)
ARCHIVE = rdflib.URIRef("https://archief.example/id/archief/maasrand")


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    settings = Settings(data=tmp_path_factory.mktemp("dcat") / "data", base_url="https://archief.example")
    with closing(Catalog(settings)) as catalog:
        import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "maasrand")
        add_list(catalog, EXAMPLES / "lists/zuiderwaard.csv", "zaken")

        def graph(settings):
            lines = "".join(f"{s} {p} {o} .\n" for s, p, o in dcat.catalogue(catalog.view(), settings))
            return rdflib.Graph().parse(data=lines, format="nt")

        yield graph


@pytest.mark.parametrize("name", ["dcat-ap-SHACL", "dcat-ap-nl-SHACL", "nde-dataset-register"])
def test_with_a_publisher_no_register_finds_a_violation_or_a_warning(catalogue, name):
    shapes = rdflib.Graph().parse(shared(f"reference/catalogue/{name}.ttl"))
    for component in list(shapes.subjects(RDF.type, SH.ConstraintComponent)):  # These would call the network.
        shapes.remove((component, None, None))

    def complaints(graph):
        _, report, _ = pyshacl.validate(graph, shacl_graph=shapes)
        results = (one for one in report.objects(None, SH.result) if report.value(one, SH.resultSeverity) != SH.Info)
        return {str(report.value(one, SH.resultMessage)) for one in results}

    assert complaints(catalogue(PUBLISHED)) == set()
    assert complaints(catalogue(Settings()))


def test_without_settings_no_publisher_or_licence_is_made_up(catalogue):
    graph = catalogue(Settings())
    assert not any(graph.objects(None, DCTERMS.license))
    assert not any(graph.objects(None, rdflib.DCAT.contactPoint))
    assert graph.value(ARCHIVE, DCTERMS.publisher) is graph.value(ARCHIVE, DCTERMS.creator) is None


def test_an_instance_behind_a_token_is_not_called_public(catalogue):
    rights = [
        catalogue(replace(PUBLISHED, require_token=on)).value(ARCHIVE, DCTERMS.accessRights) for on in (False, True)
    ]
    assert [iri.rpartition("/")[2] for iri in rights] == ["PUBLIC", "RESTRICTED"]


@pytest.mark.parametrize(
    ("wrong", "said"),
    [({"license": "CC0"}, "--license"), ({"contact": "de balie"}, "--contact"), ({"publisher": None}, "the name too")],
)
def test_a_wrong_setting_is_named(catalogue, wrong, said):
    with pytest.raises(UsageError, match=said):
        catalogue(replace(PUBLISHED, **wrong))
