"""`archives withdraw` and `archives readmit`."""

import pytest

from mdto_graph.catalog import maintenance
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.redaction import Redaction
from mdto_graph.catalog.archives.withdrawal import readmit, withdraw
from mdto_graph.catalog.archives.withdrawn import Identity
from mdto_graph.catalog.imports import InvalidDeliveryError, import_paths
from mdto_graph.catalog.integrity.check import check
from mdto_graph.errors import GoneError, NotFoundError, UsageError
from tests.support.deliveries import (
    Archives,
    begrip,
    bestand,
    counts,
    index_contents,
    informatieobject,
    named,
    reference,
)

# Without repeats, so that compression leaves them as they are.
NAAM, KENMERK, PART = "Bezwaar Qz7Xk2Vw9Jb4", "Hy6Mf1Ld8Tc3", "Ng5Rp0Ws2Ue7"
TO_IT = reference(KENMERK, NAAM)


def others(with_it):
    """The objects that stay, with their references to the withdrawn one or as they would be without those."""

    def if_there(*values):
        return list(values) if with_it else []

    related = {
        "gerelateerdInformatieobjectVerwijzing": TO_IT,
        "gerelateerdInformatieobjectTypeRelatie": begrip("Refereert aan", "Relatietypen (informatieobject)"),
    }
    beperking = {
        "beperkingGebruikType": begrip("Geen beperking", "BeperkingGebruikTypeLijst"),
        "beperkingGebruikDocumentatie": if_there(named(NAAM)),
        "beperkingGebruikNadereBeschrijving": "Zie elders",
    }
    return [
        informatieobject("serie", bevatOnderdeel=[reference("buur"), *if_there(TO_IT)]),
        informatieobject("buur", gerelateerdInformatieobject=if_there(related), beperkingGebruik=beperking),
    ]


THEIRS = [
    informatieobject(KENMERK, naam=NAAM, isOnderdeelVan=reference("serie"), taal="geen taal"),
    informatieobject(PART, isOnderdeelVan=TO_IT),
    bestand("scan", PART),
]


def stored_text(archives):
    snapshot = archives.view.snapshot
    graphs = [set(snapshot.match(None, None, None, graph)) for graph in (None, *snapshot.graphs)]
    reports = [records.stored_report(snapshot, one, n) for one in archives.view.archives.values() for n in one.reports]
    return repr((graphs, reports, [snapshot.document(name) for name in snapshot.documents("archives/")]))


def test_a_withdrawn_object_leaves_no_trace_and_stays_out_until_it_is_readmitted(archives, tmp_path):
    delivery = archives.write_xml(*others(True), *THEIRS).rename(tmp_path / "bezwaar_qz7xk2vw9jb4")
    import_paths(archives.catalog, [delivery], "proef", allow_invalid=True)
    archives.xml(informatieobject("elders", isOnderdeelVan=TO_IT), archive="ander")
    whole, iri, version = archives.triples(), archives.iri(NAAM), archives.view.snapshot.version

    planned = withdraw(archives.catalog, "proef", iri[1:-1].replace("/id/", "/doc/"), dry_run=True)
    assert archives.view.snapshot.version == version
    done = withdraw(archives.catalog, "proef", KENMERK)
    for one in (planned, done):
        assert (one.naam, one.informatieobjecten, one.bestanden, one.references) == (NAAM, 2, 1, 4)
    secrets = (NAAM[8:], NAAM[8:].lower(), KENMERK, PART, iri[1:-1])
    assert [secret for secret in secrets if secret in stored_text(archives)] == []
    assert records.is_gone(archives.view.snapshot, iri)
    assert not records.stored_report(archives.view.snapshot, archives.view.archive("proef")).conforms
    assert check(archives.catalog.settings).damage == []
    with pytest.raises(GoneError, match="already"):
        withdraw(archives.catalog, "proef", KENMERK)

    never = Archives(tmp_path / "never")
    never.xml(*others(False))
    assert index_contents(archives.index()) == index_contents(never.index())
    assert len(archives.triples()) == len(never.triples())
    never.catalog.close()

    again = import_paths(archives.catalog, [delivery], "proef")
    assert (counts(again), again.record.left_out) == ((0, 0, 2, 0), 3)
    assert "Left out: 3 objects" in again.notices[0].en
    assert archives.on_disk(KENMERK)
    maintenance.compact(archives.catalog.settings)
    assert archives.view.archive("proef").withdrawn == 3
    assert [secret for secret in secrets if archives.on_disk(secret)] == []

    assert readmit(archives.catalog, "proef", KENMERK) == 3
    assert import_paths(archives.catalog, [delivery], "proef", allow_invalid=True).record.added == 3
    assert (len(archives.triples()), archives.iri(NAAM)) == (len(whole), iri)
    assert not records.is_gone(archives.view.snapshot, iri)


def test_a_new_part_of_a_withdrawn_object_is_left_out_too(archives):
    archives.xml(informatieobject("blijft"), informatieobject(KENMERK, naam=NAAM))
    withdraw(archives.catalog, "proef", KENMERK)
    result = archives.xml(informatieobject("nieuw"), *THEIRS[1:], replace=True)
    assert (result.archive.objects, result.record.left_out) == (1, 2)
    assert KENMERK not in stored_text(archives)
    with pytest.raises(InvalidDeliveryError, match="has been withdrawn"):
        archives.turtle(informatieobject(KENMERK, "ex:ander", naam="Andere naam"))


def test_of_two_objects_with_one_kenmerk_only_the_one_with_the_iri_goes(archives):
    both = informatieobject("gelijk", naam="eerste"), informatieobject("gelijk", naam="tweede")
    archives.xml(*both, allow_invalid=True)
    with pytest.raises(UsageError, match="Give the IRI"):
        withdraw(archives.catalog, "proef", "gelijk")
    withdraw(archives.catalog, "proef", archives.iri("eerste")[1:-1])
    assert counts(archives.xml(*both)) == (0, 0, 1, 0)
    for change in (withdraw, readmit):
        with pytest.raises(NotFoundError, match="onbekend"):
            change(archives.catalog, "proef", "onbekend")


def test_replace_clears_old_sources_and_warns_of_a_naam_that_stays_which_withdraw_then_takes_out(archives):
    archives.xml(*others(True), *THEIRS, allow_invalid=True)
    result = archives.xml(*others(True), replace=True)
    assert [record.source for record in result.archive.imports] == ["[weggelaten]", "levering-2"]
    assert "levering-1" not in stored_text(archives)
    assert f"stays public, in a reference: {NAAM!r} ({KENMERK})" in result.notices[0].en

    done = withdraw(archives.catalog, "proef", KENMERK)
    assert (done.objects, done.references) == (0, 3)
    assert NAAM not in stored_text(archives)
    assert check(archives.catalog.settings).damage == []


@pytest.mark.parametrize(
    ("text", "redacted"),
    [
        ("map/cafe_de_ZWAAN.xml", "map/[weggelaten].xml"),
        ("'Café de Zwaan' en Z-12 ontbreken", "'[weggelaten]' en [weggelaten] ontbreken"),
        ("De Zwaan, Z-123", "De Zwaan, Z-123"),
    ],
)
def test_a_naam_is_found_however_a_file_name_spells_it(text, redacted):
    assert Redaction([Identity(None, "Café de Zwaan", [('"Z-12"', '"bron"')])]).text(text) == redacted
