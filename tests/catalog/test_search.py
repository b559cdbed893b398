import shutil
from contextlib import closing
from datetime import date

import pytest

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.search import Results, Search, filter_value
from mdto_graph.catalog.vernietigingslijst.selection import draw_up
from mdto_graph.errors import StoreError
from mdto_graph.model.terms import MDTO
from mdto_graph.settings import Settings
from mdto_graph.store.index.reader import Filters
from tests.support.deliveries import Archives, informatieobject, named, reference

AMSTERDAM = "<https://identifier.overheid.nl/tooi/id/gemeente/gm0363>"


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    archives = Archives(tmp_path_factory.mktemp("search"))
    for archive, naam in (("een", "Gemeente Amsterdam"), ("twee", "Amsterdam")):
        linked = reference("gm0363", naam, "TOOI register gemeenten compleet")
        archives.xml(
            informatieobject(f"{archive}-1", naam="Zeppelin", archiefvormer=linked),
            informatieobject(f"{archive}-2", naam="Zeppelin", archiefvormer=[named("Amsterdam"), named("AMSTERDAM")]),
            archive=archive,
        )
    yield archives
    archives.catalog.close()


def test_an_archiefvormer_counts_by_its_link_across_archives_and_else_by_its_naam(archives):
    def total(value):
        return Results(archives.view, Search(filters=Filters(archiefvormer=value))).total

    values = Results(archives.view, Search(text="zeppelins")).facets()["archiefvormer"]

    assert sorted((value.concept or "", value.objects) for value in values) == [("", 2), (AMSTERDAM, 2)]
    assert [total(value.concept or filter_value("archiefvormer", value)) for value in values] == [2, 2]


@pytest.mark.parametrize(("text", "total"), [("over de zeppelin", 4), ('"de zeppelin"', 0), ("van het", 0)])
def test_articles_and_prepositions_need_not_occur_unless_quoted_or_alone(archives, text, total):
    assert Results(archives.view, Search(text=text, filters=Filters(kind=MDTO.Informatieobject))).total == total


def test_a_damaged_archive_is_named_and_the_others_still_answer(archives, tmp_path):
    shutil.copytree(archives.catalog.settings.data, tmp_path / "data")
    record = archives.view.snapshot.manifest.documents["archives/twee/record.json"]
    for file in tmp_path.rglob(record):
        file.write_bytes(b"damaged")
    with closing(Catalog(Settings(data=tmp_path / "data"))) as catalog:
        results = Results(catalog.view(), Search(text="zeppelin"))

        assert (results.total, results.unavailable) == (2, ["twee"])
        with pytest.raises(StoreError):
            list(results.batches())
        assert "twee" in " ".join(map(str, draw_up(catalog.view(), "een", date(2030, 1, 1)).basis()))
