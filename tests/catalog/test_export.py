import gzip
import json
import tempfile
import zipfile
from pathlib import Path

import pyshacl
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from rdflib.compare import isomorphic

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.export import convert, export_archive, object_as_xml
from mdto_graph.catalog.imports import import_paths
from mdto_graph.catalog.validation import check
from mdto_graph.errors import NotFoundError, RefusedError, UsageError
from mdto_graph.formats.output_files import write_sidecars
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.settings import Settings
from tests.support.command import run
from tests.support.files import EXAMPLES, shared
from tests.support.mdto_xml import ARCHIEFVORMER, SIDECAR, TURTLE, WAARDERING, deliveries, official_schema, save, values

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")

ZUIDERWAARD = EXAMPLES / "zuiderwaard"


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    catalog = Catalog(Settings(data=tmp_path_factory.mktemp("exporting") / "data"))
    import_paths(catalog, [ZUIDERWAARD], "zuiderwaard")
    import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "maasrand")
    yield catalog
    catalog.close()


def converted(source, to, output, **options):
    return convert([source], Settings(), Registry.shipped(Iris()), to, output, **options)


def assert_pass_xsd(folder):
    xsd, paths = official_schema(), list(folder.rglob("*.xml"))
    assert paths
    for path in paths:
        xsd.assertValid(etree.parse(path))


def sidecar_values(folder):
    return {value: count for value, count in values(folder).items() if value[0] == "MDTO"}


def test_the_official_examples_come_back_from_the_store_unchanged(catalog, tmp_path):
    examples = shared("reference/mdto-xml/examples")
    import_paths(catalog, [examples], "officieel")
    result = export_archive(catalog.view(), "officieel", "mdto-xml", tmp_path / "sip")
    assert (result.objects, result.losses) == (4, {})
    assert values(tmp_path / "sip") == values(examples)
    assert_pass_xsd(tmp_path / "sip")


@pytest.mark.parametrize("full", [True, False], ids=["every attribute", "some attributes"])
@settings(max_examples=5)
@given(data=st.data())
def test_xml_loses_no_value_in_the_store_or_in_any_rdf_format(full, data):
    documents, to = data.draw(deliveries(full=full)), data.draw(st.sampled_from(list(RDF_FORMATS)))
    if full:
        assert all(f"<{a.xml_name}>" in "".join(documents.values()) for a in schema().attributes.values())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in documents.items():
            save(folder / "in" / file, text)
        catalog = Catalog(Settings(data=folder / "data"))
        import_paths(catalog, [folder / "in"], "proef", allow_invalid=True)
        assert export_archive(catalog.view(), "proef", "mdto-xml", folder / "out").losses == {}
        export_archive(catalog.view(), "proef", to, folder / "rdf")
        catalog.close()
        converted(folder / "rdf", "mdto-xml", folder / "through-rdf")
        assert values(folder / "out") == values(folder / "in") == values(folder / "through-rdf")
        assert_pass_xsd(folder / "out")


@pytest.mark.parametrize("to", RDF_FORMATS)
def test_export_and_convert_write_the_same_conforming_rdf(catalog, tmp_path, to):
    assert export_archive(catalog.view(), "zuiderwaard", to, tmp_path / "exported").objects == 20
    assert converted(ZUIDERWAARD, to, tmp_path / "converted", archive="zuiderwaard").objects == 20
    graphs = [rdflib.Graph().parse(path, format=RDF_FORMATS[to].media_type) for path in tmp_path.iterdir()]
    assert isomorphic(*graphs)
    assert b"genid" not in (tmp_path / "exported").read_bytes()
    report = check([tmp_path / "exported"], Settings(), catalog.registry())
    assert (report.objects, report.counts["violation"], report.counts["warning"]) == (20, 0, 0)


@pytest.mark.parametrize("archive", ["zuiderwaard", "maasrand"])
def test_written_rdf_passes_the_shapes_of_another_archive_service(catalog, tmp_path, archive):
    export_archive(catalog.view(), archive, "turtle", tmp_path / "a.ttl")
    shapes = shared("reference/mdto-rdf/razu-shapes.ttl")
    conforms, _, text = pyshacl.validate(str(tmp_path / "a.ttl"), shacl_graph=str(shapes))
    assert conforms, text


def test_rdf_becomes_valid_xml_with_verwijzingen_that_find_their_targets(catalog, tmp_path):
    export_archive(catalog.view(), "maasrand", "mdto-xml", tmp_path / "exported")
    converted(EXAMPLES / "maasrand.ttl", "mdto-xml", tmp_path / "converted")
    assert values(tmp_path / "exported") == values(tmp_path / "converted")
    report = check([tmp_path / "exported"], Settings(), catalog.registry())
    assert (report.objects, report.counts["violation"], report.counts["warning"]) == (9, 0, 0)
    assert_pass_xsd(tmp_path / "exported")


def test_the_official_rdf_example_becomes_valid_xml(tmp_path):
    assert converted(shared("reference/mdto-rdf/official-example.ttl"), "mdto-xml", tmp_path / "sip").violations == 0
    assert_pass_xsd(tmp_path / "sip")


def test_what_xml_cannot_hold_is_counted(tmp_path):
    more = """ex:z1 a ex:Zaak ; ex:kleur "rood", "wit" ; mdto:archiefvormer ex:raad ; mdto:isOnderdeelVan ex:elders ;
        mdto:trefwoord "a\\u0007b" .
    ex:raad a mdto:Actor ; mdto:naam "Raad" ; mdto:identificatie ex:i1, ex:i2 .
    ex:los a mdto:Actor ; mdto:naam "Los" .
    ex:i1 mdto:identificatieKenmerk "1" ; mdto:identificatieBron "KvK" .
    ex:i2 mdto:identificatieKenmerk "2" ; mdto:identificatieBron "OIN" ."""
    result = converted(save(tmp_path / "z.ttl", TURTLE + more), "mdto-xml", tmp_path / "z.xml")
    assert {what.en: count for what, count in result.losses.items()} == {
        "the IRI of an object": 1,
        "the class <https://duinrode.example/Zaak>": 1,
        "the property <https://duinrode.example/kleur>": 2,
        "a control character, written as U+FFFD": 1,
        "a further identificatie of an actor, locatie or bedrijfsactiviteit": 1,
        "an actor, locatie or bedrijfsactiviteit that nothing refers to": 1,
        "the name of a link's target that is not described; its IRI is the verwijzingNaam": 1,
    }
    root = etree.parse(tmp_path / "z.xml")
    assert root.findtext(".//{*}isOnderdeelVan/{*}verwijzingNaam") == "https://duinrode.example/elders"
    assert root.findtext(".//{*}archiefvormer//{*}identificatieBron") == "KvK"


def test_one_object_is_served_as_the_sidecar_that_an_export_has(catalog, tmp_path):
    view = catalog.view()
    export_archive(view, "maasrand", "mdto-xml", tmp_path / "sip.zip")
    with zipfile.ZipFile(tmp_path / "sip.zip") as archive:
        exported = set(map(archive.read, archive.namelist()))
    assert {object_as_xml(view, iri) for iri in view.index("maasrand").objects()} == exported
    with pytest.raises(NotFoundError):
        object_as_xml(view, "<urn:onbekend>")


def test_a_failed_export_leaves_nothing_behind_and_harms_nothing(tmp_path):
    def failing():
        yield "a/a.MDTO.xml", b"<MDTO/>"
        raise KeyboardInterrupt

    save(tmp_path / "oud.zip", "oud")
    for name in ("oud.zip", "nieuw"):
        with pytest.raises(KeyboardInterrupt):
            write_sidecars(failing(), 2, tmp_path / name)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"oud.zip": "oud"}


def test_convert_does_not_overwrite_a_file_in_the_folder_that_it_reads(tmp_path):
    source = save(tmp_path / "levering" / "z.ttl", (EXAMPLES / "maasrand.ttl").read_bytes())
    with pytest.raises(UsageError, match="is also the input"):
        convert([source.parent], Settings(), Registry.shipped(Iris()), "turtle", source)


@pytest.mark.parametrize(
    ("to", "output", "message"),
    [
        ("mdto-xml", "vol", "not an empty folder"),
        ("mdto-xml", "een.xml", "holds one object, and there are 9"),
        ("turtle", "vol", "is a folder"),
        ("turtle", "vol/z.ttl", "is also the input"),
        ("pdf", "z.pdf", "choose from turtle"),
    ],
)
def test_an_output_that_cannot_take_the_result_is_refused(tmp_path, to, output, message):
    source = save(tmp_path / "vol" / "z.ttl", (EXAMPLES / "maasrand.ttl").read_bytes())
    with pytest.raises(UsageError, match=message):
        converted(source, to, tmp_path / output)
    assert list(tmp_path.rglob("*")) == [source.parent, source]


def test_an_empty_folder_is_filled_and_gz_is_compressed(tmp_path):
    (tmp_path / "leeg").mkdir()
    converted(ZUIDERWAARD, "mdto-xml", tmp_path / "leeg")
    converted(ZUIDERWAARD, "ntriples", tmp_path / "a" / "z.nt.gz")
    assert values(tmp_path / "leeg") == sidecar_values(ZUIDERWAARD)
    assert gzip.decompress((tmp_path / "a" / "z.nt.gz").read_bytes()).endswith(b" .\n")


def test_input_without_objects_writes_nothing(tmp_path):
    with pytest.raises(RefusedError, match="Nothing was written"):
        converted(save(tmp_path / "pakbon.xml", "<pakbon/>"), "turtle", tmp_path / "z.ttl")
    assert not (tmp_path / "z.ttl").exists()


def test_convert_puts_elements_in_order_and_then_succeeds(tmp_path):
    save(tmp_path / "z.xml", SIDECAR.replace(ARCHIEFVORMER, "").replace(WAARDERING, ARCHIEFVORMER + WAARDERING))
    assert "Put right: 1 violation" in run("convert", "z.xml", "--to", "mdto-xml", "-o", "sip", cwd=tmp_path).stderr
    assert_pass_xsd(tmp_path / "sip")


def test_convert_writes_input_with_violations_and_exits_with_1(tmp_path):
    faulty = SIDECAR.replace(ARCHIEFVORMER, "").encode()
    done = run("convert", "-", "--to", "jsonld", "--output", "-", stdin=faulty, cwd=tmp_path, status=1)
    assert json.loads(done.stdout)["@graph"][0]["naam"] == "Subsidie café ’t Hoekje, € 500"
    assert "Not put right: 1 violation" in done.stderr


def test_export_tells_what_it_wrote_and_what_it_left_out(catalog, tmp_path):
    command = ("export", "--data", catalog.settings.data, "--to", "mdto-xml", "--output", "sip.zip", "--archive")
    assert "maasrand" in run(*command, "maasrnd", cwd=tmp_path, status=1).stderr
    told = run(*command, "maasrand", cwd=tmp_path).stderr
    assert "Wrote 9 objects to sip.zip." in told
    assert "9 × the IRI of an object" in told


def test_convert_names_a_file_that_it_did_not_read(tmp_path):
    save(tmp_path / "in" / "z.ttl", TURTLE)
    (tmp_path / "in" / "deel2.7z").write_bytes(b"7z\xbc\xaf\x27\x1c" + bytes(30))
    result = run("convert", tmp_path / "in", "--to", "turtle", "--output", tmp_path / "uit.ttl")
    assert "Warning: deel2.7z" in result.stderr
