import pytest
from lxml import etree

from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.catalog.lists import resolver
from mdto_graph.catalog.lists.resolver import BegripQuery
from mdto_graph.errors import MdtoGraphError, UnreadableError
from mdto_graph.model.terms import MDTO, RDFS
from tests.support.deliveries import begrip, bestand, informatieobject, reference
from tests.support.lists import (
    DROID,
    IANA,
    OWMS,
    PRONOM,
    SHIPPED,
    TOOI,
    WATERSCHAPPEN,
    from_file,
    linked,
    plan,
    short,
    turtle,
    with_list,
)

ROO = "https://organisaties.overheid.nl/12345/Proefdam"


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("registers")
    registry, _ = from_file(folder, "droid.xml", DROID, name="formaten")
    registry, warnings = from_file(folder, "tooi.ttl", WATERSCHAPPEN, registry, "waterschappen")
    assert not any("Left out" in warning for warning in warnings)
    return registry


def outcome(registry, one, attribute):
    graph, findings = linked(registry, one)
    [node] = graph.column(attribute).values()
    return [link[1:-1] for link in graph.values(node, RDFS.isDefinedBy)], [finding.rule for finding in findings]


def of_format(registry, label, list_name, code):
    return outcome(registry, bestand("b", None, bestandsformaat=begrip(label, list_name, code)), MDTO.bestandsformaat)


def of_actor(registry, kenmerk, bron, name="Proefdam"):
    return outcome(registry, informatieobject("a", archiefvormer=reference(kenmerk, name, bron)), MDTO.archiefvormer)


@pytest.mark.parametrize(
    ("label", "list_name", "code", "link", "rules"),
    [
        ("PDF", "PRONOM-register", "fmt/17", f"{PRONOM}fmt/17", []),
        ("Tekst", "Pronom", " x-fmt/111 ", f"{PRONOM}x-fmt/111", []),
        ("fmt/17", "PRONOM", None, f"{PRONOM}fmt/17", []),
        ("PDF", "Formaten", "http://nationalarchives.gov.uk/pronom/fmt/17", f"{PRONOM}fmt/17", []),
        ("PDF", "PRONOM-register", "FMT/17", f"{PRONOM}fmt/17", ["register-code"]),
        ("pdf", "IANA Media types", "Application/PDF", f"{IANA}application/pdf", []),
        ("csv", "MIME-types", "text/csv; charset=utf-8", f"{IANA}text/csv", []),
        ("svg", "PRONOM / IANA", "image/svg+xml", f"{IANA}image/svg+xml", []),
        ("xlsm", "IANA", "application/vnd.a.macroenabled.12", f"{IANA}application/vnd.a.macroEnabled.12", []),
        *(("PDF", "PRONOM", code, None, ["register-code"]) for code in ("17", "fmt 17", "fmt/017", "fmt/1>", "a/pdf")),
        ("pdf", "IANA Media types", "pdf", None, ["register-code"]),
        ("PDF", "PRONOM-register", None, None, []),
        ("PDF", "Eigen formaten", "fmt/17", None, []),
    ],
)
def test_a_format_links_by_its_code_with_nothing_loaded(label, list_name, code, link, rules):
    assert of_format(SHIPPED, label, list_name, code) == ([link] if link else [], rules)


@pytest.mark.parametrize(
    ("kenmerk", "bron", "link", "rules"),
    [
        ("gm9001", "TOOI register gemeenten compleet", f"{TOOI}gemeente/gm9001", []),
        ("pv99", "TOOI", f"{TOOI}provincie/pv99", []),
        ("mnre9001", "tooi", f"{TOOI}ministerie/mnre9001", []),
        (f"{TOOI}waterschap/ws9001", "URI", f"{TOOI}waterschap/ws9001", []),
        (f"{OWMS}Proefdam_(gemeente)", "OWMS", f"{OWMS}Proefdam_(gemeente)", []),
        (ROO, "Register van Overheidsorganisaties", ROO, []),
        ("9001", "TOOI register gemeenten compleet", None, ["register-code"]),
        (f"{TOOI}gemeente/ws9001", "TOOI", None, ["register-code"]),
        (f"{OWMS}Met spatie", "OWMS", None, []),
        ("Proefdam", "OWMS", None, []),
        ("gm9001", "Zaaksysteem", None, []),
        ("fmt/17", "PRONOM", None, []),
    ],
)
def test_an_actor_links_by_its_code_or_iri_with_nothing_loaded(kenmerk, bron, link, rules):
    assert of_actor(SHIPPED, kenmerk, bron) == ([link] if link else [], rules)


def test_an_actor_in_rdf_links_by_any_of_its_identificaties_and_loses_a_link_that_contradicts_them():
    graph = turtle("""
        :stuk mdto:event [ mdto:eventVerantwoordelijkeActor :wij ] .
        :wij a mdto:Actor ; mdto:naam "Proefdam" ;
            rdfs:isDefinedBy :eigen, <https://identifier.overheid.nl/tooi/id/gemeente/gm9002> ;
            mdto:identificatie
            [ mdto:identificatieKenmerk "1" ; mdto:identificatieBron "KvK" ],
            [ mdto:identificatieKenmerk "gm9001" ; mdto:identificatieBron "TOOI" ] .""")
    assert link_begrippen(graph, SHIPPED) == []
    links = graph.values("<https://eigen.example/wij>", RDFS.isDefinedBy)
    assert links == (f"<{TOOI}gemeente/gm9001>", "<https://eigen.example/eigen>")


@pytest.mark.parametrize(
    ("label", "code", "link", "rules"),
    [
        ("Plaatje", "fmt/44", "fmt/44", []),
        ("Plaatje 1.01", "fmt/43", "fmt/43", []),
        ("Platte tekst", None, "x-fmt/111", []),
        ("Plaatje", None, None, ["begrip-unknown"]),
        ("Plaatje", "fmt/99999", "fmt/99999", ["begrip-unknown"]),
        ("Platte tekst", "fmt/43", "fmt/43", ["register-code"]),
        ("Foto", "fmt/43", "fmt/43", ["begrip-spelling"]),
        ("Platte tekst", "111", None, ["register-code"]),
    ],
)
@pytest.mark.parametrize("list_name", ["PRONOM-register", "Pronom (DROID v7)"])
def test_in_a_loaded_register_the_code_identifies(loaded, list_name, label, code, link, rules):
    assert of_format(loaded, label, list_name, code) == ([PRONOM + link] if link else [], rules)


def test_tooi_gives_earlier_names_successors_and_the_iri_in_owms(loaded):
    new, source = f"{TOOI}waterschap/ws9003", loaded.lists["waterschappen"]
    assert (source.size, source.title.nl, source.version[:2]) == (3, "Register proef", ("4", "2024-04-23"))
    assert loaded.resolve("Hoogheemraadschap Proefland").begrip.iri == new
    merged = loaded.resolve("waterschap Proefpolder").candidates
    assert [(one.deprecated, one.successors) for one in merged] == [(True, (f"<{new}>",))] * 2
    assert of_actor(loaded, f"{OWMS}Proefdelta", "OWMS") == ([new, f"{OWMS}Proefdelta"], [])
    assert of_actor(loaded, "ws9001", "TOOI") == ([f"{TOOI}waterschap/ws9001"], [])
    assert of_actor(loaded, "ws9001", "TOOI", "Waterschap Proefdelta")[1] == ["register-code"]


def test_only_the_kind_of_organisation_that_is_loaded_can_be_unknown(loaded):
    assert of_actor(loaded, "ws9999", "TOOI") == ([f"{TOOI}waterschap/ws9999"], ["begrip-unknown"])
    assert of_actor(loaded, "gm9999", "TOOI") == ([f"{TOOI}gemeente/gm9999"], [])


def test_a_value_list_of_tooi_has_the_end_of_the_iri_as_its_code(tmp_path):
    text = """@prefix : <https://identifier.overheid.nl/tooi/def/thes/kern/> .
        @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        :c_1 a skos:Concept ; skos:prefLabel "advies"@nl ; skos:broader :c_2 .
        :c_2 a <https://identifier.overheid.nl/tooi/def/ont/Groeperingsconcept> ; skos:prefLabel "advies"@nl ."""
    registry, _ = from_file(tmp_path, "tooi.ttl", text)
    assert [registry.resolve("advies", code, "register").begrip.code for code in ("c_1", "c_2")] == ["c_1", "c_2"]


def test_a_register_that_overlaps_a_list_is_refused_with_the_way_on(tmp_path):
    registry, _ = from_file(tmp_path, "own.csv", f"code,label,IRI\nfmt/43,JPEG,{PRONOM}fmt/43\n", name="eigen")
    with pytest.raises(ListRefusedError, match="`lists remove eigen`"):
        from_file(tmp_path, "droid.xml", DROID, registry, "formaten")


def test_a_newer_signature_file_may_rename_a_format_whose_old_name_still_links(tmp_path, loaded):
    newer = DROID.replace("Platte tekst", "Tekstbestand").replace('Version="7"', 'Version="8"')
    registry, _ = from_file(tmp_path, "droid.xml", newer, loaded, "formaten")
    assert of_format(registry, "Platte tekst", "PRONOM", "x-fmt/111") == ([f"{PRONOM}x-fmt/111"], [])
    assert registry.concept(f"<{PRONOM}x-fmt/111>").label == "Tekstbestand"
    assert from_file(tmp_path, "droid.xml", newer, registry, "formaten")[0].lists["formaten"].version.label == "8"


@pytest.mark.parametrize(("old", "new", "words"), [("fmt/44", "fmt/43", "twice"), ("</FFS", "</x", "well-formed")])
def test_a_damaged_signature_file_is_not_loaded(tmp_path, old, new, words):
    with pytest.raises(UnreadableError, match=words):
        from_file(tmp_path, "droid.xml", DROID.replace(old, new))


def test_a_link_to_an_own_list_stays_but_takes_no_other_code_along():
    registry = with_list("code;label\nfmt/43;Plaatje\n", title="PRONOM-register")
    assert of_format(registry, "Plaatje", "PRONOM-register", "fmt/43")[0][0].endswith("/eigen/plaatje")
    assert of_format(registry, "Plaatje", "PRONOM-register", "fmt/44") == ([f"{PRONOM}fmt/44"], [])


def test_any_table_can_be_a_register_of_begrippen_or_actors():
    table = "code;label\nA1;Beheer\nB1;Beheer\n"
    with pytest.raises(ListRefusedError, match="--register"):
        plan(table)
    with pytest.raises(ListRefusedError, match="row 4: it has no code"):
        plan(table + ";Los\n", register=True)
    registry = with_list(table, register=True, title="Afdelingen")
    assert short(registry.resolve("Beheer", "B1", "Afdelingen").begrip) == "eigen/b1"
    assert registry.resolve("Beheer", "C1", "Afdelingen").begrip is None
    assert of_actor(registry, "A1", "Afdelingen")[0][0].endswith("/eigen/a1")
    assert of_actor(registry, "C1", "Afdelingen") == ([], ["begrip-unknown"])
    renamed = with_list(table.replace("A1;Beheer", "A1;Bestuur"), registry)
    assert short(renamed.resolve("Bestuur").begrip) == "eigen/a1"


@pytest.mark.parametrize(
    ("query", "attribute"),
    [
        (BegripQuery("fmt/17"), "bestandsformaat"),
        (BegripQuery("msword", "application/msword", "IANA Media types"), "bestandsformaat"),
        (BegripQuery(code="gm9001", attribute="betrokkeneActor"), "betrokkeneActor"),
        (BegripQuery(f"{OWMS}Proefdelta"), "archiefvormer"),
    ],
)
@pytest.mark.parametrize("is_loaded", [False, True])
def test_the_fragment_that_resolve_gives_links_to_the_same_entry(query, attribute, is_loaded, loaded):
    registry = loaded if is_loaded else SHIPPED
    answer = resolver.resolve(registry, query)
    assert etree.fromstring(answer["xml"]).tag == attribute
    graph = turtle(f":x {answer['turtle']} .")
    link_begrippen(graph, registry)
    assert graph.value("<https://eigen.example/x>", MDTO[attribute], RDFS.isDefinedBy) == f"<{answer['uri']}>"
    [candidate] = resolver.candidates(registry, query, [], 1)
    assert candidate.sure


def test_resolve_says_what_a_code_looks_like():
    with pytest.raises(MdtoGraphError, match=r"'17' is not a code in PRONOM register\. Such a code looks like fmt/17"):
        resolver.resolve(SHIPPED, BegripQuery(code="17", list="PRONOM"))


@pytest.mark.parametrize(
    ("attribute", "value", "rules"),
    [
        ("waardering", begrip("Blijvend te bewaren", "Eigen waarderingen", "B"), ["begrip-list"]),
        ("waardering", begrip("Nader te bepalen", "BeperkingGebruikTypeLijst"), ["begrip-list"]),
        ("waardering", begrip("Blijvend te bewaren", "MDTO waarderingslijst"), []),
        ("waardering", begrip("Blijvend te bewaren", "MDTO begrippenlijsten versie 0.9"), []),
        ("aggregatieniveau", begrip("SHA-256", "ChecksumAlgoritme"), ["begrip-list"]),
        ("aggregatieniveau", begrip("Dossier", "EventTypeLijst"), ["begrip-list"]),
        ("aggregatieniveau", begrip("Dossier", "Eigen niveaus"), []),
        ("classificatie", begrip("Creatie", "EventTypeLijst"), []),
    ],
)
def test_a_begrip_from_the_wrong_list_is_a_warning(attribute, value, rules):
    assert [finding.rule for finding in linked(SHIPPED, informatieobject("a", **{attribute: value}))[1]] == rules
