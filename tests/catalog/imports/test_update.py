from hypothesis import given, settings
from hypothesis import strategies as st

from mdto_graph.model.terms import MDTO, RDF
from mdto_graph.store.index.reader import ArchiveIndex
from mdto_graph.store.index.writer import build_index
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

_KENMERKEN = "abcdfg"
_REFERENCES = st.lists(st.sampled_from(_KENMERKEN).map(reference), max_size=2, unique_by=str)


def _version(kenmerk):
    if kenmerk in "fg":
        return st.builds(
            bestand, st.just(kenmerk), st.sampled_from([None, *"abc"]), omvang=st.sampled_from(["1", "+1"])
        )
    related = st.sampled_from("ab").map(
        lambda other: {
            "gerelateerdInformatieobjectVerwijzing": reference(other),
            "gerelateerdInformatieobjectTypeRelatie": begrip("Refereert aan", "Relatietypen"),
        }
    )
    events = st.sampled_from(["2001", "2002"]).map(
        lambda year: {"eventType": begrip("Creatie", "EventTypeLijst"), "eventTijd": year}
    )
    return st.builds(
        informatieobject,
        st.just(kenmerk),
        naam=st.sampled_from([kenmerk, "zelfde"]),
        aggregatieniveau=st.sampled_from([None, begrip("Dossier", "Aggregatieniveaus"), begrip("Map", "Eigen")]),
        event=st.none() | events,
        isOnderdeelVan=_REFERENCES,
        bevatOnderdeel=_REFERENCES,
        heeftRepresentatie=_REFERENCES,
        aanvullendeMetagegevens=st.none() | st.just(reference("f")),
        gerelateerdInformatieobject=st.none() | related,
    )


_DELIVERY = st.sets(st.sampled_from(_KENMERKEN), min_size=1, max_size=4).flatmap(
    lambda kenmerken: st.fixed_dictionaries({kenmerk: _version(kenmerk) for kenmerk in sorted(kenmerken)})
)


@settings(max_examples=8)
@given(st.lists(_DELIVERY, min_size=2, max_size=4))
def test_any_series_of_deliveries_ends_as_one_delivery_of_the_last_versions_would(tmp_path_factory, deliveries):
    stepwise, at_once = Archives(tmp_path_factory.mktemp("steps")), Archives(tmp_path_factory.mktemp("once"))
    latest = {}
    for delivery in deliveries:
        archive = stepwise.xml(*delivery.values(), allow_invalid=True).archive
        latest |= delivery
    expected = at_once.xml(*latest.values(), allow_invalid=True).archive

    assert stepwise.triples() == at_once.triples()
    assert (archive.informatieobjecten, archive.bestanden) == (expected.informatieobjecten, expected.bestanden)
    assert archive.triples == len(stepwise.triples())
    assert index_contents(stepwise.index()) == index_contents(at_once.index())
    build_index(stepwise.folder / "rebuilt", stepwise.triples(), stepwise.view.iris)
    assert index_contents(ArchiveIndex(stepwise.folder / "rebuilt")) == index_contents(stepwise.index())
    stepwise.catalog.close()
    at_once.catalog.close()


def test_an_update_leaves_nothing_of_the_old_version_and_all_that_others_share(archives):
    shared = begrip("Gedeeld", "Eigen lijst")
    archives.xml(
        informatieobject("a", classificatie=[shared, begrip("Oud", "Oude lijst")]),
        informatieobject("b", classificatie=shared),
    )
    archives.xml(informatieobject("a"))

    texts = {value for _, _, value in archives.view.snapshot.match(None, None, None)}
    assert {'"Gedeeld"', '"Eigen lijst"'} <= texts
    assert not {'"Oud"', '"Oude lijst"'} & texts
    assert archives.index().search("oud").hits == []


def test_a_spelling_that_the_store_changes_is_no_update(archives):
    termijn = """ex:t a mdto:TermijnGegevens ; mdto:termijnLooptijd "P18M"^^xsd:duration ;
        mdto:termijnEinddatum "2999"^^xsd:gYear ."""
    delivery = informatieobject("a", bewaartermijn="ex:t"), bestand("f", "a", omvang="+12"), termijn
    archives.turtle(*delivery)

    assert counts(archives.turtle(*delivery)) == (0, 0, 2, 0)


def test_an_equivalent_spelling_inside_a_data_group_is_no_update(archives):
    def delivery(looptijd, tijd):
        termijn = f'[ a mdto:TermijnGegevens ; mdto:termijnLooptijd "{looptijd}"^^xsd:duration ]'
        event = f'[ a mdto:EventGegevens ; mdto:eventTijd "{tijd}"^^xsd:dateTime ]'
        return archives.turtle(informatieobject("a", bewaartermijn=termijn, event=event), allow_invalid=True)

    delivery("P18M", "2020-03-01T09:30:00.000+00:00")

    assert counts(delivery("P1Y6M", "2020-03-01T09:30:00Z")) == (0, 0, 1, 0)
    assert counts(delivery("P1Y7M", "2020-03-01T09:30:00Z")) == (0, 1, 0, 0)


def test_a_changed_group_with_an_iri_updates_all_that_use_it(archives):
    def group(label):
        return f"""ex:n a mdto:BegripGegevens ; mdto:begripLabel "{label}" ;
            mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Aggregatieniveaus" ] ."""

    a, b = (informatieobject(kenmerk, aggregatieniveau="ex:n") for kenmerk in "ab")
    archives.turtle(a, b, group("Serie"))

    assert counts(archives.turtle(a, group("Dossier"))) == (0, 1, 0, 0)
    assert [(facet.label, facet.objects) for facet in archives.index().facet("aggregatieniveau")] == [("Dossier", 2)]
    archives.turtle(informatieobject("a"), informatieobject("b"))
    assert archives.graph().about("<https://archief.example/n>") == []


def test_an_actor_that_is_described_later_is_found_by_search(archives):
    archives.turtle(informatieobject("a", archiefvormer="ex:waterschap"))
    actor = """ex:waterschap a mdto:Actor ; mdto:naam "Waterschap Proefmeer" ; mdto:identificatie
        [ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "ws1" ; mdto:identificatieBron "TOOI" ] ."""
    archives.turtle(informatieobject("b"), actor)
    archives.turtle(informatieobject("a", archiefvormer=["ex:waterschap", named("x")]))

    assert [hit.summary.naam for hit in archives.index().search("proefmeer").hits] == ["a"]
    archives.turtle(informatieobject("a"))
    assert archives.graph().value("<https://archief.example/waterschap>", RDF.type) == MDTO.Actor


def test_blank_nodes_in_a_ring_or_a_long_list_are_stored_once_and_cleared_away(archives):
    extra = f'ex:a ex:ring _:x ; ex:lijst ({" 1" * 100}) ; ex:leeg [] . _:x ex:n _:y . _:y ex:n _:x ; ex:v "1" .'
    archives.turtle(informatieobject("a", "ex:a"))
    plain = archives.triples()
    archives.turtle(informatieobject("a", "ex:a"), extra)

    assert len(archives.triples()) == len(plain) + 206
    assert counts(archives.turtle(informatieobject("a", "ex:a"), extra)) == (0, 0, 1, 0)
    archives.turtle(informatieobject("a", "ex:a"))
    assert archives.triples() == plain
