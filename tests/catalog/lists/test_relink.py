from mdto_graph.catalog.lists.publication import ListMetadata, add_list, remove_list
from mdto_graph.model.terms import MDTO, RDFS
from mdto_graph.store.index.reader import ArchiveIndex, Filters
from mdto_graph.store.index.writer import build_index
from tests.support.deliveries import begrip, counts, index_contents, informatieobject


def add(archives, title, *labels, **about):
    path = archives.folder / "lijst.csv"
    path.write_text("label,definitie\n" + "".join(f"{label},Over {label}.\n" for label in labels), encoding="utf-8")
    return add_list(
        archives.catalog, path, "eigen", ListMetadata(title=title, publisher="Proefdam", scope="Proef", **about)
    )


def assert_consistent(archives):
    build_index(archives.folder / "rebuilt", archives.triples(), archives.view.iris)
    assert index_contents(ArchiveIndex(archives.folder / "rebuilt")) == index_contents(archives.index())
    assert archives.view.archive("proef").triples == len(archives.triples())


def test_stored_metadata_follows_a_list_that_comes_and_goes(archives):
    event = {"eventType": begrip("Scan", "Onze termen")}
    delivery = informatieobject("a", event=event), informatieobject("b", classificatie=begrip("Elders", "Onze termen"))
    archives.xml(*delivery)
    before = archives.triples()

    assert add(archives, "Onze termen", "Scan").relinked == {"proef": 1}

    concept = archives.view.iris.begrip("eigen", "scan")
    assert archives.graph().value(archives.iri("a"), MDTO.event, MDTO.eventType, RDFS.isDefinedBy) == concept
    assert len(archives.triples() - before) == 1
    assert [hit.summary.naam for hit in archives.index().search("", Filters(concept=concept)).hits] == ["a"]
    assert [use.label for use in archives.index().usage(resolved=False)] == ["Elders"]
    assert_consistent(archives)

    assert counts(archives.xml(*delivery, informatieobject("c", event=event))) == (1, 0, 2, 0)
    assert len(archives.graph().column(MDTO.event).values()) == 1

    remove_list(archives.catalog, "eigen")
    assert archives.graph().value(archives.iri("c"), MDTO.event, MDTO.eventType, RDFS.isDefinedBy) is None
    assert counts(archives.xml(*delivery)) == (0, 0, 2, 0)
    assert_consistent(archives)


def test_a_shared_begrip_that_comes_to_mean_two_things_is_split(archives):
    """Under eventType the title of all MDTO's lists means that attribute's list, and so also what extends it."""
    word = begrip("Scan", "MDTO begrippenlijsten versie 0.9")
    one = informatieobject("a", event={"eventType": word}, aggregatieniveau=word)
    archives.xml(one)

    add(archives, "Meer events", "Scan", extends="eventtypelijst")

    for _ in range(2):
        graph, a = archives.graph(), archives.iri("a")
        event_type = graph.value(a, MDTO.event, MDTO.eventType)
        assert graph.values(event_type, RDFS.isDefinedBy) == (archives.view.iris.begrip("eigen", "scan"),)
        assert graph.string(a, MDTO.aggregatieniveau, MDTO.begripLabel) == "Scan"
        assert graph.value(a, MDTO.aggregatieniveau, RDFS.isDefinedBy) is None
        assert_consistent(archives)
        archives.xml(one)
