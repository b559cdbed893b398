from mdto_graph.begrippen.registers import Register
from mdto_graph.catalog.lists import links_version, relink
from mdto_graph.catalog.lists.publication import ListMetadata, add_list, remove_list
from mdto_graph.catalog.lists.usage import linked_share, unresolved_csv
from mdto_graph.model.terms import MDTO, RDFS
from mdto_graph.store.index.reader import ArchiveIndex, Filters
from mdto_graph.store.index.writer import build_index
from tests.support.deliveries import begrip, bestand, counts, index_contents, informatieobject, reference, rules
from tests.support.lists import OWMS, PRONOM, TOOI, WATERSCHAPPEN

GEMEENTE = reference("gm9001", "Gemeente Proefdam", "TOOI")


def add(archives, title, *labels, **about):
    path = archives.folder / "lijst.csv"
    path.write_text("label,definitie\n" + "".join(f"{label},Over {label}.\n" for label in labels), encoding="utf-8")
    return add_list(
        archives.catalog, path, "eigen", ListMetadata(title=title, publisher="Proefdam", scope="Proef", **about)
    )


def assert_consistent(archives):
    build_index(archives.folder / "rebuilt", archives.triples(), archives.view.iris)
    assert index_contents(ArchiveIndex(archives.folder / "rebuilt")) == index_contents(archives.index())
    assert ArchiveIndex(archives.folder / "rebuilt").usage(actors=True) == archives.index().usage(actors=True)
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


def links(archives):
    return {link[1:-1] for link in archives.graph().column(RDFS.isDefinedBy).values() if "localhost" not in link}


def test_an_archive_that_was_stored_without_register_links_gains_them(archives, monkeypatch):
    event = {"eventType": begrip("Creatie", "EventTypeLijst"), "eventVerantwoordelijkeActor": GEMEENTE}
    actor = 'ex:wij a mdto:Actor ; mdto:naam "Wij" ; mdto:identificatie [ a mdto:IdentificatieGegevens ;'
    actor += ' mdto:identificatieKenmerk "pv99" ; mdto:identificatieBron "TOOI" ] .'
    objects = informatieobject("a", archiefvormer=[GEMEENTE, "ex:wij"], event=event), bestand("b", "a"), actor
    with monkeypatch.context() as earlier:
        earlier.setattr(Register, "with_code", lambda *_: None)
        earlier.setattr(links_version, "_version", lambda: b"earlier")
        archives.turtle(*objects)
    assert (links(archives), relink.links_are_current(archives.view.snapshot)) == (set(), False)

    with archives.catalog.writing() as (transaction, view):
        relink.upgrade_links(transaction, view)

    assert links(archives) == {f"{PRONOM}x-fmt/111", f"{TOOI}gemeente/gm9001", f"{TOOI}provincie/pv99"}
    assert relink.links_are_current(archives.view.snapshot)
    assert linked_share(archives.view, "proef") == ((5, 5), (3, 3))
    assert_consistent(archives)
    assert counts(archives.turtle(*objects)) == (0, 0, 2, 0)


def test_an_actor_follows_a_register_that_comes_and_goes(archives):
    archives.xml(informatieobject("a", archiefvormer=reference(f"{OWMS}Proefdelta", "Proefdelta", "OWMS")))
    (archives.folder / "tooi.ttl").write_text(WATERSCHAPPEN, encoding="utf-8")
    assert add_list(archives.catalog, archives.folder / "tooi.ttl", "tooi").relinked == {"proef": 1}
    assert links(archives) == {f"{OWMS}Proefdelta", f"{TOOI}waterschap/ws9003"}
    assert_consistent(archives)
    remove_list(archives.catalog, "tooi")
    assert links(archives) == {f"{OWMS}Proefdelta"}
    assert_consistent(archives)


def test_unresolved_begrippen_that_share_a_label_each_get_a_row_and_a_link(archives):
    objects = [informatieobject(code, classificatie=begrip("Overig", "Plan", code)) for code in ("1.9", "2.9")]
    archives.xml(*objects)
    (archives.folder / "plan.csv").write_bytes(unresolved_csv(archives.view, "proef"))
    assert add_list(archives.catalog, archives.folder / "plan.csv", "plan").relinked == {"proef": 2}
    assert len({use.concept for use in archives.index().usage() if use.label == "Overig"}) == 2
    assert rules(archives.xml(*objects).report) == []


def test_a_selectielijst_finding_names_the_object_its_attribute_and_its_line(archives):
    (archives.folder / "lijst.csv").write_text("code;label;waardering\n1;Besluit;Bewaren\n", encoding="utf-8")
    add_list(archives.catalog, archives.folder / "lijst.csv", "selectielijst")
    wrong = informatieobject(
        "a",
        waardering=begrip("Tijdelijk te bewaren", "Waarderingen"),
        informatiecategorie=begrip("Besluit", "selectielijst", "1"),
    )
    [finding] = archives.xml(wrong).report.findings
    assert (finding.rule, finding.name, finding.attribute) == ("selectielijst-waardering", "a", "waardering")
    assert "<waardering>" in finding.excerpt
