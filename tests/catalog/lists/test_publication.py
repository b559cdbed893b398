import csv
import io
from contextlib import closing

import pytest

from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.catalog import shipped_graphs, validation
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.catalog.lists import usage
from mdto_graph.catalog.lists.publication import (
    LIST_FORMATS,
    ListFileOptions,
    ListMetadata,
    add_list,
    find_list,
    remove_list,
)
from mdto_graph.errors import GoneError, NotFoundError, UsageError
from mdto_graph.formats.tables.writer import write_xlsx
from mdto_graph.model.terms import DCTERMS, MDTO, RDF, RDFS, SKOS
from tests.support import stores
from tests.support.deliveries import PREFIXES, as_turtle, begrip, informatieobject
from tests.support.files import EXAMPLES, shared
from tests.support.lists import IRIS, SHIPPED, by_label, catalog_in, exported

FIRST, SECOND, ROLES = (EXAMPLES / "lists" / name for name in ("zuiderwaard.csv", "zuiderwaard-2.csv", "rollen.ttl"))
ABOUT = ListMetadata(title="Begrippen gemeente Zuiderwaard", publisher="Gemeente Zuiderwaard", scope="Zaken")


@pytest.fixture
def catalog(tmp_path):
    with catalog_in(tmp_path / "data") as catalog:
        yield catalog


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def stored(catalog, subject=None, predicate=None, value=None):
    return list(catalog.view().snapshot.match(subject, predicate, value))


def test_a_new_store_has_the_ontology_and_the_shipped_lists(catalog):
    snapshot = catalog.prepare().snapshot
    assert shipped_graphs.is_current(snapshot)
    assert len(stored(catalog, None, RDF.type, SKOS.Concept)) == sum(one.size for one in SHIPPED.lists.values())
    assert stored(catalog, MDTO.waardering, RDFS.label)
    assert catalog.prepare().snapshot.version == snapshot.version


@pytest.mark.parametrize(
    ("file", "size"),
    [
        ("intellectuele_eigendom_creative_commons_licenties.csv", 8),
        ("openbaarheid_archiefwet_1995.csv", 8),
        ("triggers.csv", 5),
        ("razu-eventtype.ttl", 19),
        ("razu-waardering.ttl", 3),
        ("selectielijst-gemeenten-2020.xls", 375),
    ],
)
def test_lists_as_archives_keep_them_load_and_every_begrip_resolves(catalog, file, size):
    add_list(catalog, shared(f"reference/lists/{file}"), "eigen")
    registry = catalog.registry()
    source = registry.lists["eigen"]
    assert len(stored(catalog, None, SKOS.inScheme, source.term)) == source.size == size
    assert all(registry.resolve(b.label, b.code, "eigen").begrip is b for b in source.begrippen.values())
    assert not any("\ufffd" in term for triple in source.triples() for term in triple)


def test_adding_a_list_links_stored_metadata_and_removing_it_unlinks(catalog):
    import_paths(catalog, [EXAMPLES / "zuiderwaard"], "zuiderwaard")
    concept = IRIS.begrip("zaken", "looptijd-zaak")

    def use():
        return next(use for use in usage.usage(catalog.view(), "zuiderwaard") if use["label"] == "Looptijd zaak")

    assert (use()["uri"], use()["objects"], use()["attribute"]) == (None, 3, "dekkingInTijdType")
    assert add_list(catalog, FIRST, "zaken", ABOUT).relinked == {"zuiderwaard": 6}
    assert stored(catalog, None, RDFS.isDefinedBy, concept)
    assert use()["uri"] == concept[1:-1]
    remove_list(catalog, "zaken")
    assert not stored(catalog, None, None, concept)
    assert use()["uri"] is None
    with pytest.raises(GoneError):
        find_list(catalog.view(), "zaken")


def test_validation_knows_the_newest_version_and_earlier_ones_stay_retrievable(catalog):
    add_list(catalog, FIRST, "zaken", ABOUT)
    first = set(catalog.registry().lists["zaken"].triples())
    add_list(catalog, SECOND, "zaken", ListMetadata(version="2025"), deprecate_missing=True)
    report = validation.check([EXAMPLES / "zuiderwaard"], catalog.settings, catalog.registry())
    assert {(f.rule, f.value) for f in report.findings} == {
        ("begrip-deprecated", "Vergaderdatum"),
        ("begrip-deprecated", "Vaststelling van de subsidie"),
    }
    assert set(find_list(catalog.view(), "zaken", "1").triples()) == first
    assert len(stored(catalog, IRIS.begrip("zaken", "afhandeling-van-de-zaak"), SKOS.definition)) == 1
    with pytest.raises(NotFoundError, match="There are: 1, 2025"):
        find_list(catalog.view(), "zaken", "2")


def test_a_refused_list_changes_nothing(catalog, write):
    for name in ("zaken", "waarderingen"):
        with pytest.raises(ListRefusedError):
            add_list(catalog, write("dubbel.csv", "label\nA\nA\n"), name)
        assert not catalog.settings.data.exists()
    add_list(catalog, FIRST, "zaken")
    version = catalog.view().snapshot.version
    with pytest.raises(ListRefusedError):
        add_list(catalog, SECOND, "zaken")
    assert catalog.view().snapshot.version == version


def test_an_operators_wording_of_a_shipped_list_survives_an_upgrade_until_it_is_removed(catalog, write):
    shipped = SHIPPED.lists["waarderingen"]
    ours = by_label(shipped)["Blijvend te bewaren"]
    add_list(
        catalog, write("w.csv", exported(shipped, "csv").replace(ours.definition.nl.encode(), b"Zo.")), shipped.name
    )
    with catalog.backend.transaction() as transaction:  # as if an older release had loaded the files
        transaction.put_document("foundation.json", b"{}")
    catalog.prepare()

    def dutch():
        return [value for _, _, value in stored(catalog, ours.term, SKOS.definition) if value.endswith("@nl")]

    assert dutch() == ['"Zo."@nl']
    assert set(find_list(catalog.view(), "waarderingen", "1.0").triples()) == set(shipped.triples())
    remove_list(catalog, "waarderingen")
    assert dutch() == [f'"{ours.definition.nl}"@nl']
    with pytest.raises(ListRefusedError, match="cannot be removed"):
        remove_list(catalog, "waarderingen")


def test_a_list_that_is_extended_cannot_be_removed(catalog):
    add_list(catalog, FIRST, "zaken")
    add_list(catalog, ROLES, "rollen", ListMetadata(extends="zaken"))
    with pytest.raises(ListRefusedError, match="extended by rollen"):
        remove_list(catalog, "zaken")


@pytest.mark.parametrize("list_format", LIST_FORMATS)
def test_every_export_reads_back_as_the_same_list(catalog, write, tmp_path, list_format):
    add_list(catalog, FIRST, "zaken", ABOUT)
    add_list(catalog, SECOND, "zaken", deprecate_missing=True)
    source = catalog.registry().lists["zaken"]
    file = write("zonder-extensie", exported(source, list_format))
    assert not add_list(catalog, file, "zaken").is_new_version
    with catalog_in(tmp_path / "elders") as other:
        add_list(other, file, "zaken")
        copy = other.registry().lists["zaken"]
        assert {t: set(b.triples) for t, b in copy.begrippen.items()} == {
            t: set(b.triples) for t, b in source.begrippen.items()
        }


def test_the_sheet_with_the_list_is_found_or_can_be_chosen(catalog, write):
    out = io.BytesIO()
    write_xlsx({"Uitleg": [["Lees dit eerst"]], "Een": [["label"], ["A"]], "Twee": [["term"], ["B"], ["C"]]}, out)
    file = write("lijsten.xlsx", out.getvalue())
    assert "Only the sheet 'Een' was read. --sheet chooses another: 'Twee'." in map(
        str, add_list(catalog, file, "een").warnings
    )
    assert add_list(catalog, file, "twee", reading=ListFileOptions(sheet="twee")).size == 2
    with pytest.raises(UsageError, match="It has: 'Uitleg', 'Een', 'Twee'"):
        add_list(catalog, file, "drie", reading=ListFileOptions(sheet="Drie"))


def test_the_table_of_unresolved_begrippen_is_a_list_that_resolves_them_all(catalog, write):
    written = [
        begrip("=Sport; cultuur", "Taakvelden", "1"),
        begrip("=sport; Cultuur", "Taakvelden"),
        begrip("Onderwijs", "Thema’s", "1"),
        begrip("Zorg", "Thema’s", "007"),
    ]
    objects = (as_turtle(*informatieobject(f"Z{n}", classificatie=one)) for n, one in enumerate(written))
    import_paths(catalog, [write("a.ttl", PREFIXES + "\n".join(objects))], "proef")
    table = usage.unresolved_csv(catalog.view(), "proef", "thema’s")
    rows = list(csv.reader(io.StringIO(table.decode("utf-8-sig"))))
    assert [row[:2] for row in rows] == [["begripCode", "begripLabel"], ["1", "Onderwijs"], ["007", "Zorg"]]
    result = add_list(catalog, write("alle.csv", usage.unresolved_csv(catalog.view(), "proef")), "eigen")
    assert result.size == 3
    assert [use for use in usage.usage(catalog.view(), "proef") if use["uri"] is None and use["kind"] == "begrip"] == []


def test_an_import_does_not_make_a_server_read_its_lists_again(catalog):
    add_list(catalog, FIRST, "zaken")
    before = catalog.registry().lists["zaken"].begrippen
    import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "maasrand")
    assert catalog.registry().lists["zaken"].begrippen is before


def test_a_second_server_on_an_external_store_sees_every_version(tmp_path):
    with stores.oxigraph(tmp_path) as store:
        with closing(Catalog(store.settings(tmp_path / "een"))) as one:
            add_list(one, FIRST, "zaken", ABOUT)
            add_list(one, SECOND, "zaken", deprecate_missing=True)
        with closing(Catalog(store.settings(tmp_path / "twee"))) as other:
            assert other.registry().resolve("Vergaderdatum").begrip.deprecated
            assert find_list(other.view(), "zaken", "1").size == 8
            assert len(stored(other, IRIS.begrippenlijst("zaken"), DCTERMS.publisher)) == 1
