import io

import openpyxl
import pyoxigraph as ox
import pytest
import rdflib
from lxml import etree
from rdflib.compare import isomorphic
from rdflib.namespace import DCAT, OWL, PROV, RDF, SH, SKOS

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists.publication import add_list, remove_list
from mdto_graph.model.schema import schema
from mdto_graph.settings import Settings
from tests.support.server import serving
from tests.support.site import BROWSER, MAASRAND, ODD, WIDE_OBJECTS, about, texts

MDTO = rdflib.Namespace("http://www.nationaalarchief.nl/mdto#")
SYNTAXES = {".ttl": "text/turtle", ".jsonld": "application/ld+json", ".rdf": "application/rdf+xml"}
SYNTAXES[".nt"] = "application/n-triples"
BEGRIP = "/id/begrip/waarderingen/blijvend-te-bewaren"


def graph_of(response):
    assert response.status_code == 200, response.text
    syntax = ox.RdfFormat.from_media_type(response.headers["Content-Type"])
    return rdflib.Graph().parse(data=ox.serialize(ox.parse(response.content, syntax), None, ox.RdfFormat.N_TRIPLES))


def path_of(site, text, kind):
    [found] = site.get("/api/v1/search", params={"q": text, "type": kind, "limit": 1}).json()["results"]
    return found["uri"].removeprefix(site.url)


@pytest.fixture(scope="module")
def things(site):
    """The path of something of each kind, with its class."""
    return {
        BEGRIP: SKOS.Concept,
        "/id/begrippenlijst/onderwerpen": SKOS.ConceptScheme,
        "/id/archief/zuiderwaard": DCAT.Dataset,
        path_of(site, "Veerpont", "informatieobject"): MDTO.Informatieobject,
        path_of(site, "voorgevel.svg", "bestand"): MDTO.Bestand,
    }


def test_an_iri_leads_by_303_to_its_document_on_the_same_host(site, things):
    for path in things:
        response = site.get(path, allow_redirects=False)
        assert (response.status_code, response.headers["Location"]) == (303, path.replace("/id/", "/doc/"))


def test_rdflib_gets_what_an_iri_names(site, things):
    for path, kind in things.items():
        assert (rdflib.URIRef(site.url + path), RDF.type, kind) in rdflib.Graph().parse(site.url + path)


def test_every_syntax_says_the_same_by_accept_and_by_suffix(site, things):
    for path in [*(path.replace("/id/", "/doc/") for path in things), "/def/graph"]:
        turtle = graph_of(site.get(path))
        for suffix, media_type in SYNTAXES.items():
            negotiated, named = site.get(path, accept=media_type), site.get(path + suffix, accept=BROWSER)
            assert negotiated.headers["Content-Type"].startswith(media_type)
            assert "Accept" in negotiated.headers["Vary"]
            assert negotiated.content == named.content
            assert isomorphic(graph_of(named), turtle), path + suffix


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        (BROWSER, "text/html"),
        ("*/*", "text/turtle"),
        ("text/html;q=0.2, application/ld+json;q=0.9", "application/ld+json"),
        ("application/xml", "application/xml"),
    ],
)
def test_the_best_liked_format_of_an_object_is_sent(site, accept, expected):
    assert site.get(about(MAASRAND + "projectplan"), accept=accept).headers["Content-Type"].startswith(expected)


def test_a_format_that_is_not_there_is_refused_with_those_that_are(site):
    negotiated, named = site.get(BEGRIP, accept="image/png"), site.get("/doc/archief/maasrand.xml")
    assert (negotiated.status_code, named.status_code) == (406, 404)
    assert "text/turtle" in negotiated.json()["detail"]
    assert ".ttl" in named.json()["detail"]


def test_an_object_comes_with_its_data_groups_and_not_with_other_objects(site):
    graph, dossier = (
        graph_of(site.get(about(MAASRAND + "dijkversterking"))),
        rdflib.URIRef(MAASRAND + "dijkversterking"),
    )
    assert graph.value(graph.value(dossier, MDTO.waardering), rdflib.RDFS.isDefinedBy) == rdflib.URIRef(
        site.url + BEGRIP
    )
    assert (dossier, MDTO.bevatOnderdeel, rdflib.URIRef(MAASRAND + "projectplan")) in graph
    assert {node for node in graph.subjects() if isinstance(node, rdflib.URIRef)} == {dossier}


def test_a_data_group_with_an_iri_of_its_own_is_part_of_its_object(site):
    assert (rdflib.URIRef(ODD + "opening"), MDTO.eventTijd, None) in graph_of(site.get(about(ODD + "cafe", ".ttl")))


def test_the_data_of_a_large_serie_has_every_part(site):
    [serie] = site.select(
        'SELECT ?s { GRAPH ?g { ?s mdto:bevatOnderdeel [] } FILTER CONTAINS(STR(?g), "wide") } LIMIT 1'
    )
    assert len(list(graph_of(site.get(about(serie["s"]))).objects(None, MDTO.bevatOnderdeel))) == WIDE_OBJECTS - 1


@pytest.mark.parametrize("name", ["markup", "cafe", "nameless", "hen"])
def test_faulty_metadata_is_sent_or_refused_with_a_reason_in_every_format(site, name):
    for suffix in [*SYNTAXES, ".xml"]:
        response = site.get(about(ODD + name, suffix))
        assert response.status_code == 200 or (response.status_code == 400 and response.json()["detail"]), suffix


def test_an_object_downloads_as_mdto_xml(site):
    root = etree.fromstring(site.get(about(MAASRAND + "projectplan", ".xml")).content)
    assert root.findtext("{*}informatieobject/{*}naam") == "Projectplan Veerdijk"


def test_a_data_group_that_a_query_found_dereferences_under_its_own_name(site):
    [row] = site.select(f"SELECT ?group {{ <{MAASRAND}projectplan> mdto:identificatie ?group }}")
    path = row["group"].removeprefix(site.url)
    assert str(graph_of(site.get(path)).value(rdflib.URIRef(row["group"]), MDTO.identificatieKenmerk)) == "17.00231"
    assert texts(site.page(path), "//main//li/a[not(@class)]") == ["Projectplan Veerdijk"]


@pytest.mark.parametrize("path", ["/id/eigen/notitie.ttl", "/id/eigen/twee%20woorden"])
def test_an_iri_from_rdf_under_the_base_url_dereferences_however_it_ends(site, path):
    assert (rdflib.URIRef(site.url + path), MDTO.naam, None) in graph_of(site.get(path))


def test_the_imports_of_an_archive_are_prov(site):
    assert (None, RDF.type, PROV.Activity) in graph_of(site.get("/id/archief/maasrand/imports"))


def test_an_earlier_version_of_a_list_stays_retrievable(site):
    path = "/doc/begrippenlijst/onderwerpen"
    sizes = [
        len(set(graph_of(site.get(f"{path}.ttl{v}")).subjects(RDF.type, SKOS.Concept))) for v in ("?version=1", "")
    ]
    assert sizes == [3, 5]
    assert "Kroegen" not in site.get(f"{path}.csv?version=1").text
    assert "Kroegen" in site.get(f"{path}.csv").text
    assert site.get(f"{path}?version=9").status_code == 404


def test_ontologies_and_shapes_dereference(site):
    assert (MDTO.Bestand, RDF.type, OWL.Class) in graph_of(site.get("/def/mdto"))
    assert (rdflib.URIRef(f"{site.url}/def/tmlo"), RDF.type, OWL.Ontology) in graph_of(site.get("/def/tmlo.nt"))
    assert (None, SH.targetClass, MDTO.Bestand) in graph_of(site.get("/def/shapes/mdto"))
    assert site.get(about(MDTO.naam), allow_redirects=False).headers["Location"] == "/def/mdto#naam"


def test_a_document_can_use_the_served_context(site):
    document = f'{{"@context": "{site.url}/def/mdto/context.jsonld", "@id": "urn:x:1", "naam": "Brief"}}'
    assert (None, MDTO.naam, rdflib.Literal("Brief")) in rdflib.Graph().parse(data=document, format="json-ld")


def test_the_model_downloads_as_a_workbook_with_every_attribute(site):
    rows = list(openpyxl.load_workbook(io.BytesIO(site.get("/def/mdto.xlsx").content)).active.values)
    by_name = {row[1]: dict(zip(rows[0], row, strict=True)) for row in rows[1:]}
    assert set(by_name) == {attribute.name for attribute in schema().attributes.values()}
    assert [by_name["waardering"][column] for column in ("Aantal", "Begrippenlijst")] == ["1", "Waarderingen"]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/id/begrip/waarderingen/nooit", 404),
        ("/id/begrip", 404),
        ("/id/begrippenlijst/geen", 404),
        ("/id/informatieobject/zuiderwaard/0", 404),
        ("/doc/informatieobject/zuiderwaard/0.ttl", 404),
        ("/doc/a%20%3E%22%00/b", 404),
        ("/def/..%2Fpyproject", 404),
        ("/def/shapes/geen", 404),
        (about("https://elders.example/x"), 404),
        ("/id/archief/weg", 410),
        (about("https://weg.example/id/weg-dossier-2"), 410),
        ("/doc", 400),
        (about("geen iri"), 400),
    ],
)
def test_what_is_not_there_says_why(site, path, status):
    response = site.get(path, allow_redirects=False)
    assert (response.status_code, response.headers["Content-Type"]) == (status, "application/problem+json")
    site.page(path, status)


def test_a_program_is_told_of_near_begrippen_too(site):
    assert site.get("/id/begrip/waarderingen/blijvend-bewaren").json()["suggestions"][0]["uri"] == site.url + BEGRIP


def test_behind_a_proxy_a_redirect_keeps_the_prefix(site):
    response = site.get(f"{BEGRIP}?lang=en", headers={"X-Forwarded-Prefix": "/mdto"}, allow_redirects=False)
    assert response.headers["Location"] == "/mdto/doc/begrip/waarderingen/blijvend-te-bewaren?lang=en"


def test_a_list_with_iris_of_its_own_is_served_until_it_is_removed(tmp_path):
    (tmp_path / "list.ttl").write_text(f"""PREFIX skos: <{SKOS}> PREFIX : <https://lijst.example/>
        :lijst a skos:ConceptScheme ; skos:prefLabel "Kleuren"@nl .
        :rood a skos:Concept ; skos:prefLabel "Rood"@nl ; skos:inScheme :lijst .""")
    with serving(tmp_path / "data") as server:
        assert "nog geen archief" in server.get("/", accept=BROWSER).text
        catalog = Catalog(Settings(data=tmp_path / "data"))
        add_list(catalog, tmp_path / "list.ttl", "kleuren")
        for path in (about("https://lijst.example/rood"), "/id/begrippenlijst/kleuren"):
            assert (rdflib.URIRef("https://lijst.example/rood"), RDF.type, SKOS.Concept) in graph_of(server.get(path))
            assert "Rood" in server.get(path, accept=BROWSER).text
        remove_list(catalog, "kleuren")
        catalog.close()
        assert server.get("/id/begrippenlijst/kleuren").status_code == 410
