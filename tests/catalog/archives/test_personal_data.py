import json

import pytest

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.imports import PersonalDataError, import_paths
from mdto_graph.catalog.lists.publication import add_list
from mdto_graph.errors import RefusedError
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.tmlo.persons import natural_persons
from mdto_graph.model.terms import MDTO
from mdto_graph.validation.reports import as_json
from tests.support.deliveries import (
    BSN,
    Archives,
    begrip,
    counts,
    identificatie,
    informatieobject,
    named,
    reference,
    rules,
)
from tests.support.files import EXAMPLES

PERSON = reference(BSN, "Quirijn Proefpersoon", "BSN")
COMPANY = reference("12345678", "Bakkerij Voorbeeld", "KvK")


def betrokkene(actor):
    return {"betrokkeneTypeRelatie": begrip("Indiener", "Eigen lijst"), "betrokkeneActor": actor}


def event(actor):
    return {"eventType": begrip("Creatie", "EventTypeLijst"), "eventVerantwoordelijkeActor": actor}


def stored_text(archives):
    view = archives.view
    report = records.stored_report(view.snapshot, view.archive("proef"))
    return str(list(view.snapshot.match(None, None, None))) + repr(report) + repr(view.archives)


@pytest.mark.parametrize("allow_invalid", [False, True])
def test_a_burgerservicenummer_is_refused_with_both_ways_on(archives, allow_invalid):
    with pytest.raises(PersonalDataError, match=r"--withhold-personal-data.*--closed") as refusal:
        archives.xml(informatieobject("a", betrokkene=betrokkene(PERSON)), allow_invalid=allow_invalid)

    [finding] = refusal.value.report.findings
    assert (finding.rule, finding.name, finding.file) == ("personal-data", "a", "000.MDTO.xml")
    assert BSN not in json.dumps(as_json(refusal.value.report, "nl")) + str(refusal.value)
    assert not archives.catalog.settings.data.exists()


def test_it_is_refused_also_in_a_broken_group_or_outside_any_object(archives):
    group = f'mdto:identificatieKenmerk "{BSN}" ; mdto:identificatieBron "Burgerservicenummer"'
    for stray in (f"[] {group} .", f"ex:a ex:wie [ a mdto:IdentificatieGegevens ; {group}, '' ] ."):
        with pytest.raises(PersonalDataError):
            archives.turtle(informatieobject("a", "ex:a"), stray, allow_invalid=True)


def test_withholding_leaves_out_the_person_everywhere_and_keeps_the_rest(archives):
    delivery = (
        informatieobject("a", betrokkene=[betrokkene(PERSON), betrokkene(COMPANY)], event=event(PERSON)),
        informatieobject("b", event=event(named("Quirijn Proefpersoon")), omschrijving="Zie 9999.90.019 en 123456789."),
        informatieobject("c", archiefvormer=PERSON),
    )
    result = archives.xml(*delivery, withhold_personal_data=True, source=f"zaak-{BSN}.zip")

    graph = archives.graph()
    assert (result.report.conforms, result.record.withheld) == (True, 1)
    assert {(f.rule, f.name) for f in result.report.findings} == {("personal-data", "a"), ("personal-data", "c")}
    [actor] = graph.column(MDTO.betrokkeneActor).values()
    assert graph.string(actor, MDTO.verwijzingNaam) == "Bakkerij Voorbeeld"
    assert len(graph.values(archives.iri("a"), MDTO.betrokkene)) == 1
    assert graph.string(archives.iri("b"), MDTO.event, MDTO.eventType, MDTO.begripLabel) == "Creatie"
    assert graph.string(archives.iri("b"), MDTO.omschrijving) == "Zie [weggelaten] en 123456789."
    assert graph.string(archives.iri("c"), MDTO.archiefvormer, MDTO.verwijzingNaam) == "[weggelaten]"
    for secret in (BSN, "Quirijn"):
        assert secret not in stored_text(archives)
        assert not archives.on_disk(secret)
    assert counts(archives.xml(*delivery, withhold_personal_data=True)) == (0, 0, 3, 0)


def test_withholding_an_actor_in_rdf_takes_its_iri_and_what_only_it_had(archives):
    actor = f"""ex:p{BSN} a mdto:Actor ; mdto:naam "Quirijn Proefpersoon" ; ex:adres ex:adres1 ;
        mdto:identificatie [ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "{BSN}" ;
                             mdto:identificatieBron "BRP" ] . ex:adres1 ex:straat "Verzonnenlaan" ."""
    result = archives.turtle(
        informatieobject("a", betrokkene=betrokkene(f"ex:p{BSN}")), actor, withhold_personal_data=True
    )

    assert result.report.conforms
    assert not [secret for secret in (BSN, "Quirijn", "Verzonnenlaan") if secret in stored_text(archives)]


def test_a_dossier_that_is_known_by_the_number_keeps_its_parts(archives):
    archives.xml(informatieobject("ander"))
    dossier = informatieobject("d", identificatie=[identificatie(BSN, "BSN"), identificatie("d")])
    archives.xml(
        dossier, informatieobject("s", isOnderdeelVan=reference(BSN, "Oud", "BSN")), withhold_personal_data=True
    )

    assert archives.links("isOnderdeelVan") == [("s", "d")]
    assert BSN not in stored_text(archives)


@pytest.mark.parametrize("place", [{"iri": f"ex:zaak-{BSN}"}, {"identificatie": identificatie(f"Z-{BSN}")}])
def test_a_number_that_cannot_be_left_out_is_still_refused(archives, place):
    with pytest.raises(PersonalDataError, match="cannot be left out") as refusal:
        archives.turtle(informatieobject("a", betrokkene=betrokkene(PERSON), **place), withhold_personal_data=True)

    assert BSN not in repr(refusal.value.report)


def test_a_closed_folder_keeps_the_number_but_its_report_does_not(tmp_path):
    closed = Archives(tmp_path, closed=True)
    result = closed.xml(informatieobject("a", betrokkene=betrokkene(PERSON)))

    assert f'"{BSN}"' in closed.graph().column(MDTO.identificatieKenmerk).values()
    assert rules(result.report) == ["personal-data"]
    assert BSN not in repr(records.stored_report(closed.view.snapshot, result.archive))


def test_nine_digits_from_another_register_are_no_personal_data(archives):
    rsin = reference(BSN, "Stichting Voorbeeld", "RSIN")

    assert archives.xml(informatieobject("a", betrokkene=betrokkene(rsin))).report.findings == []


def test_a_natural_person_in_tmlo_is_refused_with_its_place_and_can_be_withheld(archives):
    def importing(**options):
        return import_paths(
            archives.catalog,
            [EXAMPLES / "achterhoek.csv"],
            "proef",
            supplied=TmloDefaults(bron="Z"),
            **options,
        )

    with pytest.raises(PersonalDataError) as refusal:
        importing()
    places = [finding for finding in refusal.value.report.findings if finding.rule == "personal-data"]
    assert places
    assert all(finding.name and finding.file and finding.line for finding in places)

    assert importing(withhold_personal_data=True).report.conforms
    assert not natural_persons(archives.graph(), archives.view.iris)


def test_a_labelled_number_in_a_text_or_a_file_name_is_refused_and_can_be_withheld(archives):
    folder = archives.write_xml(informatieobject("a", omschrijving=f"Aanvrager met BSN {BSN}."), informatieobject("b"))
    (folder / "001.MDTO.xml").rename(folder / "bsn_999990020.MDTO.xml")
    with pytest.raises(PersonalDataError, match="holds a burgerservicenummer") as refusal:
        import_paths(archives.catalog, [folder], "proef")
    assert rules(refusal.value.report) == ["personal-data"] * 2 and "99999" not in repr(refusal.value.report)

    result = import_paths(archives.catalog, [folder], "proef", withhold_personal_data=True)
    assert archives.graph().string(archives.iri("a"), MDTO.omschrijving) == "Aanvrager met BSN [weggelaten]."
    assert result.record.withheld == 2 and not archives.on_disk(BSN) and not archives.on_disk("999990020")


def test_a_list_with_a_labelled_number_is_refused_in_an_open_data_folder_only(tmp_path):
    (tmp_path / "lijst.csv").write_text(f"label;definitie\nIndiener;Zoals de houder van BSN {BSN}\nAnder;Overige\n")
    with pytest.raises(RefusedError, match="burgerservicenummer, in the begrip 'Indiener'"):
        add_list(Archives(tmp_path / "open").catalog, tmp_path / "lijst.csv", "rollen")
    assert add_list(Archives(tmp_path / "dicht", closed=True).catalog, tmp_path / "lijst.csv", "rollen").size == 2


@pytest.mark.parametrize("closed", [False, True])
def test_an_import_into_an_open_data_folder_says_how_many_objects_have_a_beperking(tmp_path, closed):
    def limited(kenmerk, *labels):
        return informatieobject(
            kenmerk, beperkingGebruik=[{"beperkingGebruikType": begrip(one, "Eigen")} for one in labels]
        )

    objects = limited("a", "Geheim", "Auteursrecht"), limited("b", "Geheim"), limited("c", "Nader te bepalen")
    notices = Archives(tmp_path, closed=closed).xml(*objects, informatieobject("d")).report.notices
    assert [notice.en for notice in notices] == [
        "2 objects have a beperking on their use. For 1 object the beperking is still to be determined. "
        "This data folder is open, so their metadata is public: a beperking does not hide it."
    ] * (not closed)
