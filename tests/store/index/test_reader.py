from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdto_graph.errors import StoreError
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, literal
from mdto_graph.store.index.reader import ArchiveIndex, Filters
from mdto_graph.store.index.search import WINDOW
from mdto_graph.store.index.writer import build_index
from tests.support.deliveries import Archives, begrip, bestand, informatieobject, reference

TIJDELIJK = Iris().begrip("waarderingen", "tijdelijk-te-bewaren")


def dekking(begin, end):
    return {
        "dekkingInTijdType": begrip("Looptijd", "Eigen"),
        "dekkingInTijdBeginDatum": begin,
        "dekkingInTijdEindDatum": end,
    }


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    archives = Archives(tmp_path_factory.mktemp("index"))
    part = {"isOnderdeelVan": reference("D/1"), "aggregatieniveau": begrip("Archiefstuk", "Aggregatieniveaus")}
    events = [
        {"eventType": begrip("Creatie", "EventTypeLijst"), "eventTijd": f"{y}-01-01T00:00:00"} for y in (2020, 2003)
    ]
    archives.xml(
        informatieobject("S", naam="Vergunningen", bevatOnderdeel=reference("D/1"), omschrijving="Onder meer een café"),
        informatieobject(
            "D/1", naam="Café De Ĳsvogel", dekkingInTijd=dekking("1998-10-02", "2004-01-01"), event=events
        ),
        informatieobject("10", naam="Bijlage 10", waardering=begrip("Tijdelijk te bewaren", "Waarderingen"), **part),
        informatieobject("2", naam="bijlage 2", waardering=begrip("tijdelijk te bewaren", "Waarderingen"), **part),
        informatieobject("3", naam="Advies over cafetaria", event=events, trefwoord="horeca", **part),
        informatieobject("4", naam="Café"),
        bestand("F", "D/1", naam="aanvraag.txt"),
    )
    yield archives.index()
    archives.catalog.close()


def names(summaries):
    return [summary.naam for summary in summaries]


def found(index, text="", **filters):
    return names(hit.summary for hit in index.search(text, Filters(**filters)).hits)


def test_the_tree_is_in_the_order_that_people_expect_and_comes_by_page(index):
    assert (names(index.roots()), index.root_count()) == (["Café", "Vergunningen"], 2)
    [dossier] = index.children(index.roots()[1].iri)

    assert (dossier.parts, dossier.bestanden, dossier.first_year, dossier.last_year) == (3, 1, 1998, 2004)
    assert names(index.children(dossier.iri)) == ["Advies over cafetaria", "bijlage 2", "Bijlage 10", "aanvraag.txt"]
    assert names(index.children(dossier.iri, 1, 2)) == ["bijlage 2", "Bijlage 10"]
    assert index.children(dossier.iri, 10**30) == []
    [file] = index.children(dossier.iri, kind=MDTO.Bestand)
    assert (file.formaat.label, index.parents(file.iri)) == ("Plain Text File", [dossier])
    assert names(index.ancestors(file.iri)) == ["Vergunningen", "Café De Ĳsvogel"]
    assert index.summary("<https://archief.example/absent>") is None


def test_spellings_of_one_concept_count_together_in_a_facet_and_apart_in_usage(index):
    assert [(facet.concept, facet.objects) for facet in index.facet("waardering")][1] == (TIJDELIJK, 2)
    assert [(use.label, use.objects) for use in index.usage(concept=TIJDELIJK)] == [
        ("Tijdelijk te bewaren", 1),
        ("tijdelijk te bewaren", 1),
    ]
    assert {(use.label, use.code, use.list_name) for use in index.usage(resolved=False)} == {
        ("Looptijd", None, "Eigen"),
    }
    assert [use.objects for use in index.usage() if use.label == "Creatie"] == [2]
    assert index.usage_count(resolved=True) == len(index.usage()) - 1
    assert index.years() == {1998: 1, 2003: 1}


def test_search_is_blind_to_case_and_accents_and_puts_the_best_first(index):
    assert found(index, "CAFE") == ["Café", "Café De Ĳsvogel", "Vergunningen", "Advies over cafetaria"]
    assert found(index, "cafe\u0301 ijsv") == ["Café De Ĳsvogel"]
    assert found(index, "D/1") == ["Café De Ĳsvogel"]
    assert found(index, "horeca advies") == ["Advies over cafetaria"]


def test_filters_work_with_and_without_text(index):
    assert sorted(found(index, waardering=TIJDELIJK)) == ["Bijlage 10", "bijlage 2"]
    assert found(index, "2", waardering="TIJDELIJK te bewaren", aggregatieniveau="archiefstuk") == ["bijlage 2"]
    assert found(index, "cafe", from_year=2004, to_year=10**30) == ["Café De Ĳsvogel"]
    for first, last in [(1990, 1999), (1998, 1998), (2000, 2009), (2004, 2030), (0, 9999)]:
        assert "Café De Ĳsvogel" in found(index, from_year=first, to_year=last)
    assert "Café De Ĳsvogel" not in found(index, from_year=2005) + found(index, from_year=1990, to_year=1997)
    assert found(index, to_year=1997) == found(index, waardering="onbekend") == []
    assert found(index, kind=MDTO.Bestand) == found(index, bestandsformaat="Plain Text File") == ["aanvraag.txt"]


@given(st.text(st.sampled_from("\"'*:^(){}-+\\\0 _\ud800aé\u0301")) | st.sampled_from(["NOT", "a OR"]))
def test_no_text_is_read_as_search_syntax(index, text):
    assert set(found(index, text)) <= set(found(index))


def test_threads_can_share_an_index(index):
    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(lambda _: tuple(found(index, "bijl")), range(100))) == {("bijlage 2", "Bijlage 10")}


def test_pages_of_a_long_result_neither_repeat_nor_skip(tmp_path):
    size = 2 * WINDOW + 100
    nodes = [f"<https://archief.example/{n}>" for n in range(size)]
    triples = [(node, RDF.type, MDTO.Informatieobject) for node in nodes]
    triples += [(node, MDTO.naam, literal(f"Brief {'x' * (n % 7)}")) for n, node in enumerate(nodes)]
    build_index(tmp_path / "index", triples, Iris())
    index = ArchiveIndex(tmp_path / "index")

    pages = [index.search("brie", offset=offset, limit=100) for offset in range(0, size, 100)]

    assert sorted(hit.summary.iri for page in pages for hit in page.hits) == sorted(nodes) == sorted(index.objects())
    assert {page.total for page in pages} == {size}


def test_a_damaged_index_is_a_store_error(tmp_path):
    (tmp_path / "index").write_bytes(b"no database" * 100)
    with pytest.raises(StoreError, match="cannot be used"):
        ArchiveIndex(tmp_path / "index").roots()
