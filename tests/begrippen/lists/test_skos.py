import pytest

from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.model.terms import DCTERMS, SKOS
from tests.support.lists import IRIS, by_label, plan, short, turtle, with_list

LIST = """
    :lijst a skos:ConceptScheme ; skos:prefLabel "Rollen"@nl ; rdfs:comment "Bij vergunningen" ; owl:versionInfo "3.1" ;
        dcterms:issued "2020-05-01"^^xsd:date ; dcterms:publisher [ foaf:name "Waterschap" ] .
    :a a skos:Concept ; skos:inScheme :lijst ; skos:prefLabel "Contractor"@en, "Aannemer"@nl ; skos:narrower :b ;
        skos:exactMatch <http://www.wikidata.org/entity/Q1> ; dcterms:source [ dcterms:title "Wet" ] .
    :b skos:inScheme :lijst ; skos:prefLabel "Onderaannemer" .
"""
TWO = """:een a skos:ConceptScheme . :a a skos:Concept ; skos:inScheme :een ; skos:prefLabel "A" .
    :twee a skos:ConceptScheme . :b a skos:Concept ; skos:inScheme :twee ; skos:prefLabel "B" ."""


def test_skos_keeps_its_iris_and_what_else_it_says():
    source = plan(turtle(LIST))[0]
    assert (source.iri, source.address) == ("https://eigen.example/lijst", IRIS.begrippenlijst("eigen"))
    assert (source.title.nl, source.scope.nl, source.publisher) == ("Rollen", "Bij vergunningen", "Waterschap")
    assert source.version == ("3.1", "2020-05-01", 2)
    parent, child = by_label(source)["Aannemer"], by_label(source)["Onderaannemer"]
    assert (short(parent), child.broader) == ("https://eigen.example/a", (parent.term,))
    assert parent.links(SKOS.exactMatch) == ("<http://www.wikidata.org/entity/Q1>",)
    assert (*parent.values(DCTERMS.source), DCTERMS.title, '"Wet"') in set(source.triples())


def test_options_take_the_place_of_what_the_file_says():
    source = plan(turtle(LIST), title="T", publisher="P", scope="S", version="V")[0]
    assert (source.title.nl, source.publisher, source.scope.nl, source.version.label) == ("T", "P", "S", "V")
    assert '"Waterschap"' not in {value for _, _, value in source.triples()}


def test_concepts_without_a_scheme_an_iri_or_a_plain_label_still_make_a_list():
    graph = turtle("""@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
        [] a skos:Concept ; rdfs:label "Eerste" . :b a skos:Concept ; xl:prefLabel [ xl:literalForm "Tweede"@nl ] .""")
    source = plan(graph)[0]
    assert source.term == source.address
    assert {label: short(b) for label, b in by_label(source).items()} == {
        "Eerste": "eigen/eerste",
        "Tweede": "https://eigen.example/b",
    }


def test_of_several_schemes_one_must_be_chosen():
    with pytest.raises(UsageError, match=r"Choose one with --scheme: https://eigen\.example/een, https"):
        plan(turtle(TWO))
    source = plan(turtle(TWO), scheme="https://eigen.example/twee")[0]
    assert list(by_label(source)) == ["B"]
    assert not any("example/een" in term or "example/a" in term for triple in source.triples() for term in triple)


def test_rdf_without_concepts_is_no_list():
    with pytest.raises(UnreadableError, match="has no skos:Concept"):
        plan(turtle(":x a mdto:Informatieobject ."))


def test_a_list_or_a_begrip_cannot_be_published_under_two_names():
    registry = with_list(turtle(LIST))
    with pytest.raises(ListRefusedError, match="is the list eigen already"):
        plan(turtle(LIST), registry, "ander")
    with pytest.raises(ListRefusedError, match="is a begrip of the list waarderingen"):
        plan(turtle('<id/begrip/waarderingen/nader-te-bepalen> a skos:Concept ; skos:prefLabel "Anders" .'))


def test_records_and_statements_about_other_lists_are_left_out_with_a_warning():
    other = "<id/begrip/relatietypen-betrokkene/belanghebbende>"
    more = f""":dossier a mdto:Informatieobject ; mdto:identificatie [ mdto:identificatieKenmerk "999990019" ] .
        :a rdfs:seeAlso :dossier . {other} skos:definition "Fout"@nl ; skos:narrower :a ."""
    source, _, warnings = plan(turtle(LIST + more))
    said = " ".join(" ".join(triple) for triple in source.triples())
    assert [word for word in ("999990019", "Informatieobject", "Fout", "Waterschap") if word in said] == ["Waterschap"]
    assert by_label(source)["Aannemer"].broader == (IRIS.begrip("relatietypen-betrokkene", "belanghebbende"),)
    assert "Left out, as no part of the list: 4 of the file's statements" in warnings[0]
