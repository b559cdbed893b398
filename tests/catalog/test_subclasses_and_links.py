"""What a delivery means is the same in validation, in the store and in an export."""

import pytest

from mdto_graph.catalog.export import export_archive, object_as_xml
from mdto_graph.catalog.imports import import_paths
from mdto_graph.errors import StoreError
from mdto_graph.model.terms import MDTO, RDF
from tests.support.deliveries import Archives, as_turtle, bestand, informatieobject, named, reference, rules

SUBCLASSES = """ex:Bouwzaak rdfs:subClassOf ex:Zaak . ex:Zaak rdfs:subClassOf mdto:Informatieobject, ex:Bouwzaak .
    ex:Scan rdfs:subClassOf mdto:Bestand . ex:Sleutel rdfs:subClassOf mdto:IdentificatieGegevens ."""


@pytest.fixture
def archives(tmp_path):
    archives = Archives(tmp_path)
    yield archives
    archives.catalog.close()


def of_subclass(one):
    text = as_turtle(*one).replace(MDTO.Informatieobject, "ex:Bouwzaak").replace(MDTO.Bestand, "ex:Scan")
    return text.replace(MDTO.IdentificatieGegevens, "ex:Sleutel")


def exported_and_imported(archives):
    result = export_archive(archives.view, "proef", "mdto-xml", archives.folder / "uit")
    again = import_paths(archives.catalog, [archives.folder / "uit"], "kopie")
    assert again.report.findings == [] and again.report.objects == result.objects
    return result.objects


def test_an_instance_of_a_subclass_is_counted_stored_and_exported(archives):
    objects = archives.write_turtle(of_subclass(informatieobject("z", "ex:z")), of_subclass(bestand("f", "z")))
    result = import_paths(archives.catalog, [objects, archives.write_turtle(SUBCLASSES)], "proef")
    assert (result.report.objects, result.report.findings, result.archive.bestanden) == (2, [], 1)

    later = archives.turtle(of_subclass(informatieobject("y", "ex:y", naam="x" * 81)))
    [finding] = later.report.findings
    assert (later.report.objects, later.record.added, finding.rule, bool(finding.file)) == (1, 1, "length", True)
    assert len(archives.graph().instances(MDTO.Informatieobject)) == 2
    assert export_archive(archives.view, "proef", "turtle", archives.folder / "uit.ttl").objects == 3


def test_subclass_instances_that_were_stored_without_mdtos_class_are_exported_too(archives):
    archives.turtle(SUBCLASSES, of_subclass(informatieobject("z", "ex:z")), of_subclass(bestand("f", "z")))
    inherited = {t for t in archives.triples() if t[1] == RDF.type and t[2] in (MDTO.Informatieobject, MDTO.Bestand)}
    with archives.catalog.writing() as (transaction, view):
        transaction.change(view.iris.archive("proef"), inherited, set())

    assert b"<bestand>" in object_as_xml(archives.view, archives.iri("f"))
    assert export_archive(archives.view, "proef", "ntriples", archives.folder / "uit.nt").objects == 2
    assert exported_and_imported(archives) == 2


@pytest.mark.parametrize("to", ["turtle", "mdto-xml"])
def test_an_export_that_lacks_objects_says_so_and_leaves_no_output(archives, to):
    archives.xml(informatieobject("a"), informatieobject("b"))
    lost = {triple for triple in archives.triples() if triple[0] == archives.iri("b")}
    with archives.catalog.writing() as (transaction, view):
        transaction.change(view.iris.archive("proef"), lost, set())

    with pytest.raises(StoreError, match="incomplete: it has 1 of the 2 objects"):
        export_archive(archives.view, "proef", to, archives.folder / "uit")
    assert not (archives.folder / "uit").exists()


@pytest.mark.parametrize("update", [informatieobject("s", naam="Serie nieuw"), informatieobject("t", naam="Serie")])
def test_an_exported_reference_finds_a_parent_that_was_renamed_or_has_gained_a_namesake(archives, update):
    archives.xml(informatieobject("s", naam="Serie"), informatieobject("z", isOnderdeelVan=named("Serie")))
    archives.xml(update)

    exported_and_imported(archives)
    assert archives.links("isOnderdeelVan", "kopie") == archives.links("isOnderdeelVan") != []


DOSSIER = informatieobject("d", isOnderdeelVan=named("Post"))
MAP = informatieobject("m", isOnderdeelVan=reference("d"))
NAMESAKE = informatieobject("p", naam="Post", isOnderdeelVan=reference("m"))


@pytest.mark.parametrize(
    "deliveries", [[[DOSSIER, MAP, NAMESAKE]], [[DOSSIER, MAP], [NAMESAKE]], [[MAP, NAMESAKE], [DOSSIER]]]
)
def test_a_name_never_makes_an_object_its_own_part(archives, deliveries):
    reports = [archives.xml(*objects).report for objects in deliveries]

    assert {rule for report in reports for rule in rules(report)} == {"reference-unresolved"}
    assert archives.links("isOnderdeelVan") == [("Post", "m"), ("d", "?Post"), ("m", "d")]


STUK = informatieobject("s", heeftRepresentatie=reference("pdf"), aanvullendeMetagegevens=reference("xml"))
FILES = [bestand("pdf", "s"), bestand("xml", "s")]


@pytest.mark.parametrize(
    "deliveries", [[[STUK, *FILES]], [[STUK], FILES], [FILES, [STUK]], [[informatieobject("s"), *FILES], [STUK]]]
)
def test_a_file_of_aanvullende_metagegevens_is_no_representation(archives, deliveries):
    reports = [archives.xml(*objects).report for objects in deliveries]

    assert "inverse-mismatch" not in [rule for report in reports for rule in rules(report)]
    assert archives.links("heeftRepresentatie") == [("s", "pdf")]
    archives.xml(informatieobject("s"))
    assert archives.links("heeftRepresentatie") == [("s", "pdf"), ("s", "xml")]
