import pytest

from mdto_graph.catalog import upgrade
from mdto_graph.catalog.imports import InvalidDeliveryError
from mdto_graph.catalog.integrity.counts import require_complete
from mdto_graph.catalog.lists import links_version
from mdto_graph.errors import RefusedError
from mdto_graph.formats import reader
from mdto_graph.formats.rdf import file_reader
from mdto_graph.model.terms import MDTO
from tests.support.deliveries import Archives, as_turtle, informatieobject

SUBCLASS = "ex:Zaak rdfs:subClassOf mdto:Informatieobject ."
ZAAK = as_turtle(*informatieobject("z", "ex:z")).replace(MDTO.Informatieobject, "ex:Zaak")
OTHER = informatieobject("a", "ex:a")


@pytest.fixture
def archives(tmp_path):
    archives = Archives(tmp_path)
    yield archives
    archives.catalog.close()


def found(archives):
    require_complete(archives.view, "proef")
    return len(archives.graph().instances(MDTO.Informatieobject))


def test_an_upgrade_gives_stored_instances_of_a_subclass_mdtos_class(archives, monkeypatch):
    with monkeypatch.context() as earlier:
        for module in (reader, file_reader):
            earlier.setattr(module, "add_inherited_types", lambda *_: None)
        earlier.setattr(links_version, "_version", lambda: b"earlier")
        archives.turtle(SUBCLASS, ZAAK, allow_invalid=True)
    assert found(archives) == 0

    upgrade.upgrade(archives.catalog)

    assert found(archives) == 1
    assert archives.turtle(SUBCLASS, ZAAK).record.unchanged == 1


def test_a_stored_node_becomes_an_object_when_its_subclass_is_declared(archives):
    archives.turtle(ZAAK, OTHER, allow_invalid=True)
    assert archives.turtle(SUBCLASS, OTHER).record.added == 1
    assert found(archives) == 2


def test_a_stored_node_that_becomes_an_object_is_validated(archives):
    archives.turtle("ex:z a ex:Zaak .", OTHER)
    with pytest.raises(InvalidDeliveryError):
        archives.turtle(SUBCLASS, OTHER)


def test_a_stored_blank_node_only_becomes_an_object_by_a_whole_new_delivery(archives):
    anonymous = '[] a ex:Zaak ; mdto:naam "Zonder IRI" .'
    archives.turtle(anonymous, OTHER, allow_invalid=True)
    with pytest.raises(RefusedError, match="--replace"):
        archives.turtle(SUBCLASS, OTHER, allow_invalid=True)
    assert found(archives) == 1

    archives.turtle(SUBCLASS, anonymous, OTHER, allow_invalid=True, replace=True)
    assert found(archives) == 2
