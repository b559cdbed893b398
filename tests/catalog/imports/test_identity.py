import pytest

from mdto_graph.catalog.imports import InvalidDeliveryError
from tests.support.deliveries import Archives, bestand, counts, identificatie, informatieobject, rules


def refused(importing, *objects, **options):
    with pytest.raises(InvalidDeliveryError) as refusal:
        importing(*objects, **options)
    return refusal.value.report


def test_an_iri_survives_added_identificaties_and_a_new_name(archives):
    archives.xml(informatieobject("m"))
    iri = archives.iri("m")
    more = [identificatie("a", "E-depot"), identificatie("m")]

    assert counts(archives.xml(informatieobject("m", identificatie=more, naam="anders"))) == (0, 1, 0, 0)
    assert archives.iri("anders") == iri
    assert counts(archives.xml(informatieobject("m", identificatie=more[0]), replace=True)) == (0, 1, 0, 0)
    assert archives.iri("m") == iri


def test_an_iri_is_the_same_in_any_data_folder_and_does_not_show_the_kenmerk(archives, tmp_path):
    keys = [identificatie("geheim/1 é"), identificatie("2")]
    elsewhere = Archives(tmp_path / "elsewhere", base_url="https://archief.example/mdto")
    archives.xml(informatieobject("a", identificatie=keys))
    elsewhere.xml(informatieobject("a", identificatie=keys[::-1]))

    moved = {
        tuple(t.replace("http://localhost:8000", "https://archief.example/mdto") for t in triple)
        for triple in archives.triples()
    }
    assert moved == elsewhere.triples()
    assert "geheim" not in archives.iri("a")


def test_an_update_may_not_drop_an_identificatie(archives):
    archives.xml(informatieobject("a", identificatie=[identificatie("a"), identificatie("7", "E-depot")]))

    [finding] = refused(archives.xml, informatieobject("a")).findings
    assert (finding.rule, finding.value, finding.name, finding.file) == ("identificatie-kept", "7", "a", "000.MDTO.xml")


def test_another_object_may_not_take_a_stored_identificatie(archives):
    archives.turtle(informatieobject("a", "ex:a"), informatieobject("b"))
    both = informatieobject("a", identificatie=[identificatie("a"), identificatie("b")])

    assert rules(refused(archives.turtle, informatieobject("a", "ex:other"))) == ["identificatie-unique"]
    assert rules(refused(archives.xml, bestand("a", "b"))) == ["identificatie-unique"]
    assert rules(refused(archives.xml, both)) == ["identificatie-unique"]


def test_xml_updates_an_object_that_came_as_rdf(archives):
    archives.turtle(informatieobject("a", "ex:a"))

    assert counts(archives.xml(informatieobject("a"))) == (0, 0, 1, 0)
    assert counts(archives.xml(informatieobject("a", naam="b"))) == (0, 1, 0, 0)
    assert archives.iri("b") == "<https://archief.example/a>"


def test_objects_that_share_an_identificatie_stay_apart_in_any_order(archives):
    twins = [informatieobject("x", naam=naam) for naam in ("een", "twee", "drie")]
    archives.xml(*twins[:2], allow_invalid=True)
    before = archives.iri("een"), archives.iri("twee")

    assert counts(archives.xml(*reversed(twins), allow_invalid=True)) == (1, 0, 2, 0)
    assert (archives.iri("een"), archives.iri("twee")) == before
    assert len({*before, archives.iri("drie")}) == 3


@pytest.mark.parametrize("missing", [None, identificatie(" ")])
def test_objects_without_an_identificatie_do_not_overwrite_each_other(archives, missing):
    one, two = (informatieobject("x", identificatie=missing, omschrijving=text) for text in ("een", "twee"))
    archives.xml(one, allow_invalid=True)

    assert counts(archives.xml(two, one, allow_invalid=True)) == (1, 0, 1, 0)


def test_an_instance_of_a_declared_subclass_is_an_object_too(archives):
    archives.turtle(informatieobject("b"))
    path = archives.write_turtle(informatieobject("a", "ex:a"))
    text = path.read_text().split("ex:a a <http://www.nationaalarchief.nl/mdto#Informatieobject>")[1]

    result = archives.turtle(f"ex:Zaak rdfs:subClassOf mdto:Informatieobject . ex:a a ex:Zaak {text}")

    assert result.archive.informatieobjecten == 2
    assert archives.index().summary("<https://archief.example/a>").naam == "a"
