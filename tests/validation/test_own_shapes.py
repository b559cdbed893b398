"""A mistake in the user's own shapes never gives a clean pass."""

import pytest

from mdto_graph.errors import UsageError
from mdto_graph.validation.profiles import profiles
from tests.validation.deliveries import VALID, changed, check

ON_OBJECTS = ":s sh:targetClass mdto:Informatieobject ; "


@pytest.mark.parametrize(
    ("shapes", "words"),
    [
        (ON_OBJECTS + "sh:property [ sh:path mdto:taal ; sh:mincount 1 ] .", "sh:mincount. Did you mean sh:minCount?"),
        (":s sh:targetClas mdto:Bestand ; sh:class mdto:Actor .", "Did you mean sh:targetClass?"),
        (ON_OBJECTS + "sh:severity sh:warning .", "Did you mean sh:Warning?"),
        (ON_OBJECTS + "a sh:Nodeshape .", "Did you mean sh:NodeShape?"),
        (ON_OBJECTS + "sh:NodeKind sh:IRI .", "no property sh:NodeKind. Did you mean sh:nodeKind?"),
        (ON_OBJECTS + "<https://www.w3.org/ns/shacl#class> mdto:Actor .", "Did you mean sh:class?"),
        (ON_OBJECTS + "sh:property [ sh:minCount 1 ] .", "without sh:path"),
        (ON_OBJECTS + 'sh:closed "true" .', "sh:closed takes true or false"),
        (ON_OBJECTS + "sh:and [ sh:class :X ] .", "sh:and takes a list"),
        (ON_OBJECTS + 'sh:node ":t" .', "sh:node takes a shape"),
        (ON_OBJECTS + "sh:severity sh:Error .", "Did you mean sh:Violation?"),
    ],
)
def test_a_term_that_shacl_does_not_have_is_an_error_with_the_nearest_right_one(shapes, words):
    with pytest.raises(UsageError) as error:
        check(VALID, shapes)
    assert words in error.value.text.en


@pytest.mark.parametrize(
    ("shapes", "words"),
    [
        (":s sh:targetClass mdto:InformatieObject ; sh:class :X .", "Did you mean mdto:Informatieobject?"),
        (":s sh:targetClass <https://www.nationaalarchief.nl/mdto#Bestand> ; sh:class :X .", "namespace differs"),
        (":s sh:targetClass mdto:Bestand, mdto:Actr ; sh:nodeKind sh:IRI .", "Did you mean mdto:Actor?"),
        (":s sh:targetSubjectsOf mdto:bewaarTermijn ; sh:class :X .", "Did you mean mdto:bewaartermijn?"),
        (":s sh:targetClass mdto:Locatie ; sh:class :X .", "matches nothing"),
        (":s sh:targetNode :dosier ; sh:path mdto:naam ; sh:maxLength 1 .", "matches nothing"),
        (":s a sh:NodeShape ; sh:property [ sh:path mdto:taal ; sh:minCount 9 ] .", "has no target"),
        (ON_OBJECTS + "sh:property [ sh:path mdto:Naam ; sh:maxLength 1 ] .", "Did you mean mdto:naam?"),
        (ON_OBJECTS + "sh:property [ sh:path ( mdto:evnt mdto:eventTijd ) ; sh:maxCount 0 ] .", "mean mdto:event?"),
        (ON_OBJECTS + "sh:property [ sh:path mdto:taal ; :minCount 9 ] .", "Did you mean sh:minCount?"),
        (ON_OBJECTS + "sh:property [ sh:path mdto:taal ; sh:qualifiedMinCount 9 ] .", "checks nothing without"),
        (ON_OBJECTS + "sh:node :Strenge . :Streng sh:class :X .", "accepts everything. Did you mean <"),
    ],
)
def test_a_shape_that_applies_to_nothing_is_a_warning_with_what_was_meant(shapes, words):
    [finding] = check(VALID, shapes).findings
    assert (finding.rule, finding.severity) == ("shape-unused", "warning")
    assert words in f"{finding.message} {finding.hint}"


def test_shapes_that_others_use_or_that_are_switched_off_give_no_warning():
    shapes = """:s sh:targetClass mdto:Bestand, mdto:Actor ; sh:node :t ;
        sh:or ( :u [ sh:path :eigen ; sh:maxCount 0 ] ) .
        :t a sh:NodeShape . :u a sh:NodeShape . :uit sh:targetClass :X ; sh:deactivated true ."""
    assert check(VALID, shapes).findings == []


@pytest.mark.parametrize("profile", [*profiles(), "none"])
def test_a_check_of_nothing_never_conforms(profile):
    report = check(":a a :Dossier .", ":s sh:targetClass :Stuk ; sh:class :X .", profile=profile)
    assert not report.conforms and report.objects == 0
    assert [finding.rule for finding in report.findings] == ["nothing-checked", "shape-unused"]


def test_own_shapes_alone_must_apply_to_something_and_count_what_they_applied_to():
    shapes = ":s sh:targetClass :Stuk ; sh:nodeKind sh:IRI ."
    assert not check(VALID, shapes, profile="none").conforms
    report = check(":a a :Stuk . :b a :Stuk .", shapes, profile="none")
    assert (report.conforms, report.objects) == (True, 2)


@pytest.mark.parametrize(
    ("value", "shown", "words"),
    [('"Terras"@nl', '"Terras"@nl', "language tag @nl"), ('"Terras"^^xsd:token', '"Terras"^^xsd:token', "xsd:token")],
)
def test_a_finding_about_a_language_tag_or_a_datatype_shows_it(value, shown, words):
    turtle = changed('"Terras De Linde"', value)
    [finding] = check(turtle).findings
    assert finding.value == shown and words in finding.message.en
    [own] = check(
        turtle, ":s sh:targetNode :dossier ; sh:path mdto:naam ; sh:languageIn ('fy') .", profile="none"
    ).findings
    assert own.value == shown
