"""The ready questions, on the two examples and a few hard cases, in the embedded store and in Virtuoso."""

from contextlib import ExitStack, closing
from datetime import date
from unittest.mock import patch

import pyoxigraph as ox
import pytest
from rdflib.plugins.sparql import prepareQuery

from mdto_graph.catalog import queries
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.catalog.questions import question, questions
from mdto_graph.errors import UsageError
from mdto_graph.model.terms import value_of
from mdto_graph.settings import Settings
from mdto_graph.store.ntriples import triples
from tests.support import stores
from tests.support.files import EXAMPLES

THIS_YEAR = date.today().year
QUOTED = 'x" } UNION { ?object ?p ?o } #\\'


def begrip(label):
    return f"""[ a mdto:BegripGegevens ; mdto:begripLabel "{label}" ;
        mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "MDTO begrippenlijsten" ] ]"""


def termijn(einddatum=None, start=None, looptijd=None):
    if einddatum:
        datatype = {4: "gYear", 7: "gYearMonth"}.get(len(einddatum), "date")
        return f'[ a mdto:TermijnGegevens ; mdto:termijnEinddatum "{einddatum}"^^xsd:{datatype} ]'
    return f"""[ a mdto:TermijnGegevens ; mdto:termijnTriggerStartLooptijd {begrip("Bevriezing")} ;
        mdto:termijnStartdatumLooptijd "{start}"^^xsd:date ; mdto:termijnLooptijd "{looptijd}"^^xsd:duration ]"""


def dossier(naam, bewaartermijn=None, beperking=None, waardering="Tijdelijk te bewaren", event=None):
    name = naam.replace("\\", "\\\\").replace('"', '\\"')
    return f"""[] a mdto:Informatieobject ; mdto:naam "{name}" ; mdto:waardering {begrip(waardering)} ;
        mdto:identificatie [ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "{name}" ; mdto:identificatieBron "B" ] ;
        mdto:archiefvormer [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Proefdienst" ] ;
        {f"mdto:bewaartermijn {bewaartermijn} ;" if bewaartermijn else ""}
        {f"mdto:event [ a mdto:EventGegevens ; mdto:eventType {begrip(event)} ] ;" if event else ""}
        mdto:beperkingGebruik [ a mdto:BeperkingGebruikGegevens ; mdto:beperkingGebruikType {begrip("Nader te bepalen")} ;
            {f"mdto:beperkingGebruikTermijn {beperking}" if beperking else ""} ] .
    """  # noqa: E501


HARD_CASES = [
    dossier("year", termijn("2001")),
    dossier("month", termijn("2004-02")),
    dossier("zone", termijn("2005-06-30+02:00")),
    dossier("computed", termijn(start="2001-08-15", looptijd="P5Y6M")),
    dossier("leap day", termijn(start="2004-02-29", looptijd="P5Y")),
    dossier("days", termijn(start="2009-12-20", looptijd="P42D")),
    dossier("bad date", termijn("01-01-2099")),
    dossier("bad looptijd", termijn(start="2001-01-01", looptijd="99 jaar")),
    dossier("destroyed", termijn("1999"), event="Vernietigen"),
    dossier("not appraised", termijn("1999"), waardering="Nader te bepalen"),
    dossier("opens now", beperking=termijn(f"{THIS_YEAR}-07")),
    dossier("opens by sum", beperking=termijn(start="1976-02-29", looptijd="P25Y")),
    dossier(QUOTED, event="Import"),
]

PREFIXES = "PREFIX mdto: <http://www.nationaalarchief.nl/mdto#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"
# As it is stored, links included.
LINKED = """PREFIX : <https://linked.example/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX tooi: <https://identifier.overheid.nl/tooi/id/gemeente/>
    :a mdto:archiefvormer :long, :short . :b mdto:archiefvormer :short . :c mdto:archiefvormer :namesake .
    :long mdto:verwijzingNaam "Gemeente Bergen" ; rdfs:isDefinedBy tooi:gm0373, <http://standaarden.overheid.nl/b> .
    :short mdto:verwijzingNaam "gem. Bergen" ; rdfs:isDefinedBy tooi:gm0373 .
    :namesake mdto:verwijzingNaam "Gemeente Bergen" ; rdfs:isDefinedBy tooi:gm0893 .
    :x mdto:bestandsformaat :coded ; mdto:omvang 1 . :y mdto:bestandsformaat :named ; mdto:omvang 2 .
    :coded mdto:begripLabel "PDF" ; mdto:begripCode "fmt/18" ; rdfs:isDefinedBy :pdf .
    :named mdto:begripLabel "Acrobat" ; rdfs:isDefinedBy :pdf .
    :a mdto:naam "zones" ; mdto:event :e1, :e2, :e3, :e4, :e5 . :kind mdto:begripLabel "Creatie" .
    :e1 mdto:eventType :kind ; mdto:eventResultaat "third" ; mdto:eventTijd "2020-12-31T23:45:00Z"^^xsd:dateTime .
    :e2 mdto:eventType :kind ; mdto:eventResultaat "second" ; mdto:eventTijd "2021-01-01T00:30:00+01:00"^^xsd:dateTime .
    :e3 mdto:eventType :kind ; mdto:eventResultaat "first" ; mdto:eventTijd "2020-11"^^xsd:gYearMonth .
    :e4 mdto:eventType :kind ; mdto:eventResultaat "undated" .
    :e5 mdto:eventType :kind ; mdto:eventResultaat "fourth" ; mdto:eventTijd "2021-01-01"^^xsd:date .
"""


@pytest.fixture(scope="module", params=["auto", "oxigraph", "virtuoso"])
def ask(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("questions")
    hard = folder / "hard.ttl"
    hard.write_text(PREFIXES + "".join(HARD_CASES))
    with ExitStack() as stack:
        settings = Settings(data=folder / "data", query_engine=request.param)
        if request.param == "virtuoso":
            settings = stack.enter_context(stores.virtuoso(folder)).settings(settings.data)
        catalog = stack.enter_context(closing(Catalog(settings)))
        for path in (EXAMPLES / "zuiderwaard", EXAMPLES / "maasrand.ttl", hard):
            import_paths(catalog, [path], path.stem, allow_invalid=True)

        with catalog.writing() as (transaction, view):
            transaction.replace(view.iris.archive("linked"), triples(ox.parse(PREFIXES + LINKED, ox.RdfFormat.TURTLE)))

        def rows(name, columns, archive=None, limit=None, offset=0, **values):
            graph = archive and catalog.view().iris.archive(archive)
            text = question(name).bind(values, archive=graph, limit=limit, offset=offset)
            with patch.object(queries, "_is_quick_on_oxigraph", return_value=False):
                table = queries.tabulate(catalog, queries.Query(text), None)
            assert (table.engine == "duckdb") == (request.param == "auto")
            solutions = [dict(zip(table.variables, row, strict=True)) for row in table.rows]
            found = [tuple(row[column] and value_of(row[column]) for column in columns.split()) for row in solutions]
            return found if " " in columns else [value for (value,) in found]

        yield rows


def test_there_are_eight_questions_and_each_is_standard_sparql_with_a_title_in_both_languages():
    assert len(questions()) == 8
    for each in questions().values():
        prepareQuery(each.text)
        assert each.title.nl.endswith("?") and each.title.en.endswith("?") and each.title.nl != each.title.en
        assert each.caveats and "GRAPH ?archief" in each.text
        assert each.bind({parameter.name: "" for parameter in each.parameters}) == each.text


@pytest.mark.parametrize("name", questions())
def test_each_question_has_an_answer_on_the_examples_without_a_parameter(ask, name):
    assert ask(name, "archiefvormer" if name == "who-created-what" else "code" if "formats" in name else "naam")


def test_what_is_due_leaves_out_what_is_destroyed_not_appraised_not_started_or_unreadable(ask):
    assert ask("due-for-destruction", "naam einddatum", date="2030-01-01") == [
        ("year", "2001-12-31"),
        ("month", "2004-02-29"),
        ("zone", "2005-06-30"),
        ("computed", "2007-02-15"),
        ("leap day", "2009-02-28"),
        ("days", "2010-01-31"),
        ("Bronbemaling voor de fietsbrug over de Oude Haven", "2024-10-31"),
        ("Evenementenvergunning Havendagen 2024", "2025-06-24"),
        ("Vergunning voor de Havendagen 2024", "2025-06-24"),
    ]


@pytest.mark.parametrize(
    ("naam", "too_early", "due"),
    [
        ("year", "2001-12-30", "2001-12-31"),
        ("month", "2004-02-28", "2004-02-29"),
        ("zone", "2005-06-29", "2005-06-30"),
        ("leap day", "2009-02-27", "2009-02-28"),
    ],
)
def test_nothing_is_due_before_the_last_day_of_its_term(ask, naam, too_early, due):
    assert naam not in ask("due-for-destruction", "naam", date=too_early)
    assert naam in ask("due-for-destruction", "naam", date=due)


def test_what_is_kept_for_ever_comes_from_every_archive(ask):
    archives = [archief.rpartition("/")[2] for archief in ask("kept-for-ever", "archief")]
    assert archives == ["maasrand"] * 4 + ["zuiderwaard"] * 8


def test_restrictions_are_found_by_the_year_in_which_they_end(ask):
    assert "opens now" in ask("restrictions-ending", "naam")
    assert ask("restrictions-ending", "naam", year="2001") == ["opens by sum"]
    assert ("Grondexploitatie Havenkwartier (geheime bijlage)", "Overig", "2027-03-16") in ask(
        "restrictions-ending", "naam beperking einddatum", year="2027"
    )
    assert ask("restrictions-ending", "naam", year="2002") == []


def test_formats_are_counted_with_their_bytes(ask):
    text = sum(path.stat().st_size for path in (EXAMPLES / "zuiderwaard").rglob("*.txt"))
    found = ask("formats-in-use", "code bestanden bytes")
    assert found[0] == ("x-fmt/111", "3", str(text))
    assert {code for code, _, _ in found} == {"x-fmt/111", "x-fmt/18", "fmt/92", "fmt/354", "fmt/412", "fmt/18"}


def test_a_checksum_is_old_only_if_the_bestand_has_no_newer_one(ask):
    old = ask("old-checksums", "naam", before="2021-01-01")
    assert old == ["projectplan-veerdijk.docx", "besluitenlijst.txt", "grondexploitatie.csv"]
    assert "projectplan-veerdijk.pdf" in ask("old-checksums", "naam", before="2025-12-02")


def test_a_history_is_in_order_of_time_and_found_by_kenmerk_or_iri(ask):
    assert ask("history", "tijd event actor", object="Z-2017-0033") == [
        ("2017-02-27", "Creatie", "Griffie"),
        ("2017-04-20", "Bevriezing", "Griffie"),
        ("2024-01-15", "Overbrenging", "Streekarchief Zuiderwaard"),
    ]
    assert ask("history", "event actor resultaat", object="https://data.maasrand.example/id/projectplan") == [
        ("Creatie", "Afdeling Dijkbeheer", None),
        ("Conversie", None, "Omgezet naar PDF/A."),
    ]


def test_everything_under_a_serie_goes_down_to_the_bestanden(ask):
    assert sorted(ask("everything-under", "naam", serie="WK")) == [
        "Kostenraming voor de aanbesteding van de Veerdijk",
        "Projectplan Veerdijk",
        "Versterking van de Veerdijk",
        "projectplan-veerdijk.docx",
        "projectplan-veerdijk.pdf",
    ]
    assert len(ask("everything-under", "naam", serie="ARCH-1")) == 19


def test_creators_are_counted_whether_they_are_named_or_linked(ask):
    found = ask("who-created-what", "archiefvormer aggregatieniveau informatieobjecten")
    assert ("Gemeenteraad van Zuiderwaard", "Archiefstuk", "2") in found
    assert ("Waterschap Maasrand", "Dossier", "3") in found
    assert ("Proefdienst", None, str(len(HARD_CASES))) in found
    assert sum(int(count) for _, _, count in found) == 14 + 7 + 3 + len(HARD_CASES)


def test_spellings_of_one_organisation_or_format_count_together_and_namesakes_apart(ask):
    creators = ask("who-created-what", "archiefvormer informatieobjecten", archive="linked")
    assert creators == [("Gemeente Bergen", "2"), ("Gemeente Bergen", "1")]
    assert ask("formats-in-use", "code formaat bestanden bytes", archive="linked") == [("fmt/18", "Acrobat", "2", "3")]


def test_a_history_orders_times_in_different_zones_by_the_moment(ask):
    found = ask("history", "resultaat", object="https://linked.example/a")
    assert found == ["first", "second", "third", "fourth", "undated"]


def test_a_question_can_be_about_one_archive_and_one_page(ask):
    kept = ask("kept-for-ever", "object", archive="zuiderwaard")
    assert len(kept) == 8
    assert ask("kept-for-ever", "object", archive="zuiderwaard", limit=3, offset=6) == kept[6:]
    assert ask("history", "naam", archive="maasrand", object="Z-2017-0033") == []
    assert ask("everything-under", "naam", archive="zuiderwaard", serie="WK") == []


def test_a_value_stays_a_value(ask):
    assert ask("history", "naam event", object=QUOTED) == [(QUOTED, "Import")]


@pytest.mark.parametrize(
    ("name", "values", "said"),
    [
        ("due-for-destruction", {"date": "31-12-2030"}, "date must be a date such as 2030-12-31"),
        ("restrictions-ending", {"year": "2030 } }"}, "year must be a year"),
        ("history", {"object": "https://example.org/a> }"}, "object must be an object's IRI"),
        ("history", {"objekt": "x"}, "no parameter 'objekt'; it has object"),
        ("formats-in-use", {"year": "2030"}, "it has none"),
        ("histori", {}, "Choose history."),
    ],
)
def test_a_wrong_name_or_value_is_refused_with_what_is_expected(name, values, said):
    with pytest.raises(UsageError, match=said):
        question(name).bind(values)
