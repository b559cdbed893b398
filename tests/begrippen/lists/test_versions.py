import pytest

from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.begrippen.lists.versions import Changes
from mdto_graph.model.terms import DCTERMS
from tests.support.lists import SHIPPED, by_label, plan, short, turtle, with_list

HEADER = "code;label;definitie;broader\n"
FIRST = HEADER + "1;Zaak;Werk.;\n2;Aanvraag;Verzoek.;1\n3;Klacht;Onvrede.;1\n"
WAARDERINGEN = (
    "code;label;definitie\nB;Blijvend te bewaren;Normatief.\nV;Tijdelijk te bewaren;Ook.\nN;Nader te bepalen;Dit.\n"
)


@pytest.fixture(scope="module")
def registry():
    return with_list(FIRST, title="Zaken", publisher="Wij", scope="Hier")


def test_a_new_version_may_add_and_reword_and_keeps_what_was_said_about_the_list(registry):
    new, changes, _ = plan(FIRST.replace("Verzoek.", "Een verzoek.") + "4;Melding;Bericht.;\n", registry)
    assert changes == Changes(added=1, changed=1)
    assert [version.label for version in new.versions] == ["1", "2"]
    assert (new.title.nl, new.publisher, new.scope.nl) == ("Zaken", "Wij", "Hier")
    assert by_label(new)["Aanvraag"].definition.nl == "Een verzoek."


def test_the_same_file_again_is_no_new_version(registry):
    assert plan(FIRST, registry, publisher="Wij")[0] is registry.lists["eigen"]


def test_a_published_version_cannot_be_overwritten(registry):
    with pytest.raises(ListRefusedError, match="has a version 1 already"):
        plan(FIRST + "4;Melding\n", registry, version="1")


@pytest.mark.parametrize(
    ("old", "new", "difference"),
    [
        ("3;Klacht;Onvrede.;1\n", "", "'Klacht' (code 3) is dropped"),
        ("Klacht", "Bezwaar", "row 4: 'Klacht' (code 3) is relabelled 'Bezwaar'"),
        ("Klacht", "klacht", "row 4: 'Klacht' (code 3) is relabelled 'klacht'"),
        ("3;", "9;", "row 4: 'Klacht' (code 3) gets the code '9'"),
        ("3;", ";", "row 4: 'Klacht' (code 3) loses its code"),
        ("Onvrede.;1", "Onvrede.;2", "row 4: 'Klacht' (code 3) is no longer under 'Zaak'"),
    ],
)
def test_a_version_that_breaks_with_the_previous_one_is_refused_with_the_difference(registry, old, new, difference):
    with pytest.raises(ListRefusedError) as refusal:
        plan(FIRST.replace(old, new), registry)
    assert refusal.value.problems == [difference]


def test_a_dropped_begrip_stays_deprecated_in_later_versions_until_it_returns(registry):
    without = FIRST.replace("3;Klacht;Onvrede.;1\n", "")
    second = with_list(without, registry, deprecate_missing=True)
    third = with_list(without + "4;Melding\n", second)
    klacht = third.resolve("Klacht").begrip
    assert (klacht.deprecated, klacht.code, klacht.broader) == (True, "3", (third.resolve("Zaak").begrip.term,))
    fourth, _, warnings = plan(FIRST + "4;Melding\n", third)
    assert not by_label(fourth)["Klacht"].deprecated
    assert "No longer deprecated: 'Klacht' (code 3)." in warnings


def test_a_relabelled_begrip_is_deprecated_and_succeeded_by_the_new_label(registry):
    relabelled = FIRST.replace("Zaak;", "Proces;")
    second = with_list(relabelled, registry, deprecate_missing=True)
    old, new = second.resolve("Zaak", "1", "eigen").begrip, second.resolve("Proces", "1", "eigen").begrip
    assert (short(old), old.deprecated, old.successors, short(new)) == ("eigen/zaak", True, (new.term,), "eigen/proces")
    assert second.resolve(None, "1", "eigen").begrip is new
    assert set(second.resolve("Klacht").begrip.broader) == {old.term, new.term}
    assert plan(relabelled, second)[0] is second.lists["eigen"]
    third = with_list(FIRST, second, deprecate_missing=True)
    assert short(third.resolve(None, "1", "eigen").begrip) == "eigen/zaak"


def test_in_skos_a_label_is_bound_to_its_iri():
    registry = with_list(turtle(':a a skos:Concept ; skos:prefLabel "A"@nl .'))
    with pytest.raises(ListRefusedError, match="'A' is relabelled 'B'"):
        plan(turtle(':a a skos:Concept ; skos:prefLabel "B"@nl .'), registry, deprecate_missing=True)
    successor = turtle(':b a skos:Concept ; skos:prefLabel "B"@nl ; dcterms:replaces :a .')
    old = with_list(successor, registry, deprecate_missing=True).resolve("A").begrip
    assert (old.deprecated, old.successors) == (True, ("<https://eigen.example/b>",))


def test_metadata_may_go_on_using_an_earlier_title(registry):
    renamed = with_list(FIRST, registry, title="Processen")
    assert renamed.lists_named("Zaken") == renamed.lists_named("Processen") == (renamed.lists["eigen"],)


def test_an_operator_can_reword_a_shipped_list_and_loses_nothing_else():
    new, changes, _ = plan(WAARDERINGEN, name="waarderingen")
    before, now = (by_label(one)["Blijvend te bewaren"] for one in (SHIPPED.lists["waarderingen"], new))
    assert changes == Changes(changed=3)
    assert (now.term, now.labels, now.definition) == (before.term, before.labels, ("Normatief.", "Normatief."))
    assert now.links(DCTERMS.source) == before.links(DCTERMS.source) != ()
    assert new.closed
    assert set(new.titles) == set(SHIPPED.lists["waarderingen"].titles)
    assert len(new.head) == len(SHIPPED.lists["waarderingen"].head)


@pytest.mark.parametrize(
    ("table", "words"),
    [(WAARDERINGEN + "X;Anders;\n", "added to a closed list"), (WAARDERINGEN.rpartition("N;")[0], "is dropped")],
)
def test_waarderingen_stays_the_three_that_it_is(table, words):
    with pytest.raises(ListRefusedError, match=words):
        plan(table, name="waarderingen", deprecate_missing=True)


def test_an_extension_may_hang_under_the_list_that_it_extends_and_stays_one():
    registry = with_list("label;broader\nZaakdossier;Dossier\n", extends="Aggregatieniveaus")
    assert registry.resolve("Zaakdossier").begrip.broader == (SHIPPED.resolve("Dossier").begrip.term,)
    second = plan("label;broader\nZaakdossier;Dossier\nDeelserie;Serie\n", registry)[0]
    assert second.extends == SHIPPED.lists["aggregatieniveaus"].term


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("label\nMisschien\n", {"extends": "waarderingen"}, "Waarderingen is a closed list"),
        ("label\ncreatie\n", {"extends": "eventtypelijst"}, "row 2: the label 'creatie' is in eventtypelijst already"),
        ("label\nMeer\n", {"extends": "eventtypelijst", "name": "eventtypelijst"}, "cannot extend itself"),
        ("label\nMeer\n", {"extends": "eventtypelijst", "name": "aggregatieniveaus"}, "is a shipped list"),
        ("label\nMeer\n", {"name": "eventtypelijst"}, "use --extends eventtypelijst"),
    ],
)
def test_only_an_open_list_is_extended_and_only_with_other_begrippen(source, options, words):
    with pytest.raises(ListRefusedError, match=words):
        plan(source, **options)


def test_appending_keeps_what_the_file_lacks_as_it_is(registry):
    with pytest.raises(ListRefusedError, match="--append"):
        plan(HEADER + "4;Melding;Bericht.;1\n", registry)
    appended, _, _ = plan(HEADER + "4;Melding;Bericht.;1\n", registry, append=True)
    whole, _, _ = plan(FIRST + "4;Melding;Bericht.;1\n", registry)
    assert set(appended.triples()) == set(whole.triples())


def test_a_shipped_list_cannot_be_emptied_by_deprecating_what_is_missing():
    with pytest.raises(ListRefusedError, match=r"(?s)'Creatie' is dropped.*--extends eventtypelijst"):
        plan("label\nEigen\n", name="eventtypelijst", deprecate_missing=True)


@pytest.mark.parametrize("options", [{"append": True}, {"append": True, "deprecate_missing": True}])
def test_an_appended_row_with_a_new_label_changes_only_that_begrip(registry, options):
    new, changes, warnings = plan("code;label\n3;Bezwaar\n", registry, **options)
    now = by_label(new)
    assert [label for label, begrip in now.items() if begrip.deprecated] == ["Klacht"]
    assert (changes.added, changes.deprecated, now["Klacht"].successors) == (1, 1, (now["Bezwaar"].term,))
    assert (now["Bezwaar"].definition.nl, now["Bezwaar"].broader) == ("Onvrede.", (now["Zaak"].term,))
    assert "Marked as deprecated: 'Klacht' (code 3), succeeded by 'Bezwaar'." in warnings


def test_the_advice_to_deprecate_says_how_many_begrippen_that_ends(registry):
    with pytest.raises(ListRefusedError, match=r"--append changes only.*--deprecate-missing marks all 2 begrippen"):
        plan("code;label\n3;Bezwaar\n", registry)


def test_begrippen_that_move_to_other_iris_are_succeeded_by_those():
    def moved(start):
        return turtle(
            f'<{start}a> a skos:Concept ; skos:prefLabel "Post" ; skos:notation "1" .'
            f'<{start}b> a skos:Concept ; skos:prefLabel "Brief" ; skos:broader <{start}a> .'
        )

    registry = with_list(moved("http://oud.example/"))
    with pytest.raises(ListRefusedError, match=r"(?s)'Brief' has another IRI now.*--deprecate-missing"):
        plan(moved("https://nieuw.example/"), registry)
    registry = with_list(moved("https://nieuw.example/"), registry, deprecate_missing=True)
    assert registry.concept("<http://oud.example/b>").successors == ("<https://nieuw.example/b>",)
    assert registry.resolve("brief").begrip.iri == "https://nieuw.example/b"
    assert registry.resolve("Post", "1", "eigen").begrip.iri == "https://nieuw.example/a"
    assert plan(moved("https://nieuw.example/"), registry)[0] is registry.lists["eigen"]
