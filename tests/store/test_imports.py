from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.archives.withdrawal import withdraw
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.integrity.check import check
from mdto_graph.model.terms import MDTO
from tests.support.deliveries import Archives, bestand, counts, informatieobject, reference


def test_an_archive_lives_the_same_life_in_every_kind_of_store(store_settings, tmp_path):
    archives = Archives(tmp_path)
    archives.catalog = Catalog(store_settings)
    first = informatieobject("stuk", isOnderdeelVan=reference("dossier"), taal="nl"), bestand("f", "stuk")
    archives.xml(*first)
    assert counts(archives.xml(*first)) == (0, 0, 2, 0)

    archives.xml(informatieobject("dossier"), bestand("f", "dossier", omvang="13"))
    assert archives.links("bevatOnderdeel") == [("dossier", "stuk")]
    assert archives.links("heeftRepresentatie") == [("dossier", "f")]
    assert [(root.naam, root.parts, root.bestanden) for root in archives.index().roots()] == [("dossier", 1, 1)]
    assert archives.view.archive("proef").triples == len(archives.triples())

    stuk = archives.iri("stuk")
    assert counts(archives.xml(informatieobject("dossier"), replace=True)) == (0, 0, 1, 2)
    assert records.is_gone(archives.view.snapshot, stuk)
    archives.xml(*first)
    assert withdraw(archives.catalog, "proef", "stuk").objects == 2
    assert (archives.links("bevatOnderdeel"), archives.index().root_count()) == ([], 1)
    assert archives.xml(informatieobject("ander"), *first, dry_run=True).record.left_out == 2
    assert (check(store_settings).objects, check(store_settings).damage) == (1, [])

    with archives.catalog.writing() as (transaction, view):  # as someone might who has the store's own tools
        graph = view.iris.archive("proef")
        transaction.change(graph, view.snapshot.match(None, MDTO.naam, None, graph), ())
    assert ["where its record has" in damage.what.en for damage in check(store_settings).damage] == [True]
    remove_archive(archives.catalog, "proef")
    assert (archives.view.archives, archives.triples()) == ({}, set())
    archives.catalog.close()
