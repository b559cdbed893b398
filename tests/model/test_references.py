import pyoxigraph as ox
import pytest

from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import add_inverses, link_references
from mdto_graph.model.terms import MDTO
from mdto_graph.store import ntriples
from tests.support.deliveries import PREFIXES, as_turtle, bestand, identificatie, informatieobject, named, reference

IRIS = Iris()


def ex(name):
    return f"<https://archief.example/{name}>"


def linked(*objects):
    text = PREFIXES + "".join(as_turtle(*one) for one in objects)
    graph = Graph(ntriples.triples(ox.parse(text, ox.RdfFormat.TURTLE)))
    link_references(graph, IRIS)
    return graph


def stuk(said, **attributes):
    return informatieobject("stuk", "ex:stuk", isOnderdeelVan=said, **attributes)


def test_a_verwijzing_becomes_a_link_and_what_it_said_is_kept():
    dossier = informatieobject("d", "ex:d", identificatie=[identificatie("d"), identificatie("7", "E-depot")])
    graph = linked(dossier, stuk(reference("7", "Oude naam", "E-depot")))

    assert graph.values(ex("stuk"), MDTO.isOnderdeelVan) == (ex("d"),)
    said = graph.value(ex("stuk"), IRIS.mg.statedIsOnderdeelVan)
    assert (graph.string(said, MDTO.verwijzingNaam), graph.value(said, IRIS.mg.target)) == ("Oude naam", ex("d"))
    assert not graph.column(MDTO.bevatOnderdeel)


@pytest.mark.parametrize(
    "said", [reference("d", bron="Ander systeem"), reference("x", "d"), named("f"), named("dubbel")]
)
def test_a_verwijzing_that_is_not_sure_of_its_target_stays(said):
    twins = [informatieobject(kenmerk, naam="dubbel") for kenmerk in "12"]
    graph = linked(informatieobject("d"), bestand("f", "d"), *twins, stuk(said))

    assert graph.string(ex("stuk"), MDTO.isOnderdeelVan, MDTO.verwijzingNaam) == said["verwijzingNaam"]


def test_a_name_finds_the_other_object_of_the_right_class():
    graph = linked(
        informatieobject("d", "ex:d", naam="Besluit"),
        stuk(named("Besluit"), naam="Besluit", heeftRepresentatie=named("Besluit")),
        bestand("f", "stuk", "ex:f", naam="Besluit"),
    )

    assert graph.value(ex("stuk"), MDTO.isOnderdeelVan) == ex("d")
    assert graph.value(ex("stuk"), MDTO.heeftRepresentatie) == ex("f")


def test_an_identificatie_links_to_the_wrong_class_too_but_that_gets_no_inverse():
    graph = linked(bestand("f", "stuk", "ex:f"), stuk(reference("f")))
    add_inverses(graph)

    assert graph.value(ex("stuk"), MDTO.isOnderdeelVan) == ex("f")
    assert not graph.column(MDTO.bevatOnderdeel)
    assert list(graph.column(MDTO.heeftRepresentatie)) == [(ex("stuk"), ex("f"))]


def test_of_objects_that_share_an_identificatie_the_name_decides():
    twins = [informatieobject("x", f"ex:{naam}", naam=naam) for naam in ("een", "twee")]

    assert linked(*twins, stuk(reference("x", "twee"))).value(ex("stuk"), MDTO.isOnderdeelVan) == ex("twee")


def test_a_bestand_never_gets_a_second_original():
    claimants = [informatieobject(k, f"ex:{k}", heeftRepresentatie=[reference("f"), reference("g")]) for k in "ba"]
    graph = linked(*claimants, bestand("f", "b", "ex:f"), bestand("g", None, "ex:g"))
    add_inverses(graph)

    assert sorted(graph.column(MDTO.isRepresentatieVan)) == [(ex("f"), ex("b")), (ex("g"), ex("a"))]


def test_linking_data_that_was_linked_before_states_nothing_new_but_keeps_an_added_link():
    graph = linked(informatieobject("d", "ex:d"), stuk([named("d"), reference("later"), "ex:elders"]))
    once = set(graph)
    add_inverses(graph)
    link_references(graph, IRIS)
    assert set(graph) == once

    graph.add(ex("d"), MDTO.isOnderdeelVan, ex("serie"))
    link_references(graph, IRIS)
    assert graph.values(ex("d"), IRIS.mg.statedIsOnderdeelVan) == (ex("serie"),)
