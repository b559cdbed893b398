import pickle

import pytest

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.export import export_archive
from mdto_graph.catalog.imports import InvalidDeliveryError, import_paths
from mdto_graph.errors import GoneError, NotFoundError, UsageError
from mdto_graph.model.terms import MDTO, RDF
from tests.support.deliveries import bestand, counts, informatieobject, reference, rules
from tests.support.files import EXAMPLES, shared


def select(archives, query):
    view = archives.view
    return [tuple(term.value for term in row) for row in view.snapshot.query(query)]


def test_the_official_examples_in_xml_and_rdf_answer_one_query(archives):
    import_paths(archives.catalog, [shared("reference/mdto-xml/examples")], "xml")
    import_paths(archives.catalog, [shared("reference/mdto-rdf/official-example.ttl")], "rdf")

    temporary = """SELECT ?g (COUNT(?o) AS ?n) { GRAPH ?g { ?o mdto:waardering/rdfs:isDefinedBy
        <http://localhost:8000/id/begrip/waarderingen/tijdelijk-te-bewaren> } } GROUP BY ?g"""
    assert sorted(select(archives, temporary)) == [
        (f"http://localhost:8000/id/archief/{n}", "2") for n in ("rdf", "xml")
    ]
    to_serie = """SELECT ?stuk { ?stuk mdto:aggregatieniveau/mdto:begripLabel "Archiefstuk" ;
        mdto:isOnderdeelVan+/mdto:aggregatieniveau/mdto:begripLabel "Serie" }"""
    assert len(select(archives, to_serie)) == 2
    algorithm = 'SELECT DISTINCT ?c { [] mdto:begripLabel "SHA256" ; rdfs:isDefinedBy ?c }'
    assert select(archives, algorithm) == [("http://localhost:8000/id/begrip/checksumalgoritme/sha-256",)]


@pytest.mark.parametrize("example", ["zuiderwaard", "maasrand.ttl", "mistakes"])
def test_importing_twice_changes_nothing(archives, example):
    first = import_paths(archives.catalog, [EXAMPLES / example], "proef", allow_invalid=True)
    before = archives.triples()
    second = import_paths(archives.catalog, [EXAMPLES / example], "proef", allow_invalid=True)

    assert archives.triples() == before
    assert counts(second) == (0, 0, first.record.added, 0)
    assert rules(second.report) == rules(first.report)
    assert (second.archive.modified, second.archive.triples) == (first.archive.modified, len(before))


def test_equal_groups_are_stored_once_and_no_blank_node_is(archives):
    archives.turtle(informatieobject("a"), informatieobject("b", "ex:b"))
    graph = archives.graph()

    assert len(graph.column(MDTO.waardering)) == 2
    assert len(graph.column(MDTO.waardering).values()) == 1
    assert not [triple for triple in graph if "_:" in (triple[0][:2], triple[2][:2])]
    assert archives.iri("b") == "<https://archief.example/b>"
    assert archives.iri("a").startswith("<http://localhost:8000/id/informatieobject/proef/")


def test_a_refused_first_import_leaves_no_data_folder(archives):
    with pytest.raises(InvalidDeliveryError, match=r"1 violation\. .*--allow-invalid") as refusal:
        archives.xml(informatieobject("a", waardering=None))

    assert rules(pickle.loads(pickle.dumps(refusal.value)).report) == ["structure"]
    assert not archives.catalog.settings.data.exists()


def test_a_refused_import_changes_nothing(archives):
    archives.xml(informatieobject("a"))
    version = archives.view.snapshot.version
    with pytest.raises(InvalidDeliveryError):
        archives.xml(informatieobject("b"), informatieobject("a", archiefvormer=None), replace=True)

    assert archives.view.snapshot.version == version


def test_a_delivery_without_objects_cannot_wipe_an_archive(archives):
    archives.xml(informatieobject("a"))
    with pytest.raises(InvalidDeliveryError, match="no informatieobject or bestand"):
        archives.turtle("ex:a ex:b ex:c .", replace=True, allow_invalid=True)

    assert archives.view.archive("proef").objects == 1


def test_a_bad_archive_name_is_refused_before_anything_is_read(archives):
    with pytest.raises(UsageError, match="gemeente-x"):
        import_paths(archives.catalog, ["absent.xml"], "../Gemeente X")


def test_a_faulty_delivery_is_stored_with_a_report_that_later_imports_leave_alone(archives):
    archives.xml(informatieobject("a", waardering=None), allow_invalid=True)
    archives.xml(informatieobject("b"))
    view = archives.view
    archive = view.archive("proef")

    assert [record.conforms for record in archive.imports] == [False, True]
    assert [f.attribute for f in records.stored_report(view.snapshot, archive, 1).findings] == ["waardering"]
    assert records.stored_report(view.snapshot, archive).conforms


def test_each_import_is_recorded_in_prov_outside_the_default_graph(archives):
    archives.xml(informatieobject("a"), informatieobject("b"))
    archives.xml(informatieobject("a", omschrijving="nieuw"), source="tweede")

    recorded = """SELECT ?source ?added ?updated ?conforms { GRAPH <http://localhost:8000/id/archief/proef/imports> {
        [] a prov:Activity ; prov:endedAtTime ?when ; prov:used/dcterms:title ?source ;
           mg:added ?added ; mg:updated ?updated ; mg:conforms ?conforms } } ORDER BY ?source"""
    assert select(archives, recorded) == [("levering-1", "2", "0", "true"), ("tweede", "0", "1", "true")]
    assert select(archives, "SELECT ?a { ?a a prov:Activity }") == []


def test_replace_keeps_iris_and_takes_the_rest_off_the_disk(archives):
    doomed = informatieobject("b", omschrijving="Xyzzyplugh", waardering=None)
    archives.xml(informatieobject("a"), doomed, informatieobject("c"), allow_invalid=True)
    a, b = archives.iri("a"), archives.iri("b")
    assert archives.on_disk("Xyzzyplugh")

    result = archives.xml(informatieobject("a"), informatieobject("c", taal="nl"), bestand("d", "a"), replace=True)

    assert counts(result) == (1, 1, 1, 1)
    assert (archives.iri("a"), result.archive.triples) == (a, len(archives.triples()))
    assert (result.archive.informatieobjecten, result.archive.bestanden, result.archive.reports) == (2, 1, [2])
    assert records.is_gone(archives.view.snapshot, b)
    assert not records.is_gone(archives.view.snapshot, a)
    with pytest.raises(NotFoundError, match="no report on import 1"):
        records.stored_report(archives.view.snapshot, result.archive, 1)
    archives.catalog.close()
    assert not archives.on_disk("Xyzzyplugh")


def test_what_comes_back_is_no_longer_gone(archives):
    archives.xml(informatieobject("a"), informatieobject("b"))
    b = archives.iri("b")
    archives.xml(informatieobject("a"), replace=True)
    archives.xml(informatieobject("b"))

    assert archives.iri("b") == b
    assert not records.is_gone(archives.view.snapshot, b)


def test_a_removed_archive_is_gone_and_leaves_the_others_whole(archives):
    common = informatieobject("gedeeld", "ex:gedeeld")
    archives.turtle(common, archive="ander")
    other = archives.triples("ander")
    archives.turtle(common, informatieobject("a", "ex:Xyzzyplugh", omschrijving="Xyzzyplugh"))

    assert remove_archive(archives.catalog, "proef").objects == 2

    view = archives.view
    assert (list(view.archives), archives.triples("ander")) == (["ander"], other)
    assert [s for s, _, _ in view.snapshot.match(None, RDF.type, MDTO.Informatieobject)] == [
        archives.iri("gedeeld", "ander")
    ]
    assert records.is_gone(view.snapshot, "<https://archief.example/Xyzzyplugh>")
    assert not [graph for graph in view.snapshot.graphs if "proef" in graph]
    with pytest.raises(GoneError):
        view.archive("proef")
    with pytest.raises(NotFoundError, match="Did you mean 'ander'"):
        view.archive("anders")
    del view
    archives.catalog.close()
    assert not archives.on_disk("Xyzzyplugh")

    assert archives.turtle(common).created
    assert not records.is_gone(archives.view.snapshot, archives.view.iris.archive("proef"))


def test_references_stay_within_their_archive(archives):
    archives.xml(informatieobject("dossier"), archive="ander")
    result = archives.xml(informatieobject("stuk", isOnderdeelVan=reference("dossier")), informatieobject("x"))

    assert rules(result.report) == ["reference-unresolved"]
    assert archives.links("isOnderdeelVan") == [("stuk", "?dossier")]


def test_a_public_report_does_not_quote_the_delivery_s_lines(archives):
    result = archives.xml(informatieobject("a", taal="geen taal"), allow_invalid=True)

    assert "geen taal" in result.report.findings[0].excerpt
    assert records.stored_report(archives.view.snapshot, result.archive).findings[0].excerpt is None


@pytest.mark.parametrize("to", ["turtle", "mdto-xml"])
def test_an_archive_s_own_export_imports_as_unchanged(archives, tmp_path, to):
    import_paths(archives.catalog, [EXAMPLES / "zuiderwaard"], "proef")
    before = archives.triples()
    export_archive(archives.view, "proef", to, tmp_path / "export")

    assert counts(import_paths(archives.catalog, [tmp_path / "export"], "proef")) == (0, 0, 20, 0)
    assert archives.triples() == before
