import io

import pytest

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.model import bsn
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, SH, literal, local_name
from mdto_graph.settings import Settings
from mdto_graph.validation.personal_data import occurrences
from mdto_graph.validation.profiles import shapes_of
from mdto_graph.validation.reports import dump_report, load_report, write_report
from mdto_graph.validation.shacl.engines import run_shapes
from tests.support.deliveries import BSN, as_xml, identificatie, informatieobject
from tests.validation.deliveries import VALID, changed, check

SHAPES = shapes_of("mdto", Iris())
BRONNEN = ["inpBsn", "KlantBSN", "Sofi", "sofi-nr", "B.S.N.", "Burger Service Nummer", "BRP", "GBA-V", "G.B.A."]
BRONNEN += ["Gemeentelijke basisadministratie persoonsgegevens", "Zaaksysteem afdeling BRP"]
PLAIN = [(BSN, bron) for bron in BRONNEN]
PLAIN += [(kenmerk, "BSN") for kenmerk in (f"{BSN}.0", f"{BSN},00", f"'{BSN}", f"NL{BSN}", "9999.90.019", "10000008")]
PLAIN += [(f"bsn:{BSN}", "DMS")]
DECORATED = [
    "9999 - 90 - 019",
    "999\u00a0990\u00a0019",
    "999,990,019",
    "9.99990019E8",
    f"0{BSN}",
    f"persoon {BSN} (actief)",
    f"{BSN}; 999990020",
]
HARMLESS = [("Z-2024-0001", "Zaaksysteem afdeling BRP"), ("Z-2024-0004", "BRP"), ("2024-0004", "Team BSN")]
HARMLESS += [("20240004", "Zaaksysteem afdeling BRP"), (BSN, "RSIN"), ("999990018", "BSN"), (BSN, "Rugbaan")]
HARMLESS += [("Z20240004", "BRP"), (f"Z-{BSN}", "Zaaksysteem afdeling BRP")]
HARMLESS += [("000000000", "BSN"), (BSN, "Filosofie")]


def test_an_identificatie_is_judged_by_its_bron_its_form_and_the_elfproef():
    decorated = [(kenmerk, bron) for kenmerk in DECORATED for bron in ["BSN", "BRP"]]
    cases = {f"<urn:x:{number}>": case for number, case in enumerate([*PLAIN, *decorated, *HARMLESS])}
    predicates = (MDTO.identificatieKenmerk, MDTO.identificatieBron)
    graph = Graph(
        (node, p, literal(text)) for node, case in cases.items() for p, text in zip(predicates, case, strict=True)
    )

    assert {cases[one.node] for one in occurrences(graph)} == {*PLAIN, *decorated}
    shape = next(node for node in SHAPES.column(SH.targetSubjectsOf).first if local_name(node) == "personal-data")
    alone = Graph(SHAPES.closure([shape], lambda _: True))
    for engine in ("auto", "pyshacl"):
        assert (
            {*PLAIN}
            <= {cases[result.focus] for result in run_shapes(graph, alone, engine).results}
            <= {*PLAIN, *decorated}
        )


def test_the_shapes_and_the_guard_know_the_same_labels():
    patterns = {SHAPES.string(shape, SH.pattern) for shape in SHAPES.column(SH.pattern).first}
    assert {bsn.LABEL.pattern, bsn.REGISTER.pattern} <= patterns


def everything_said(report):
    out = io.BytesIO()
    for form in ("text", "json", "turtle", "html", "csv"):
        write_report(report, form, "nl", out)
    return out.getvalue().decode() + repr(load_report(dump_report(report)))


@pytest.mark.parametrize(
    ("turtle", "attribute"),
    [
        (changed('"Terras De Linde"', f'"Terras BSN {BSN}"'), "naam"),
        (VALID + f':dossier mdto:omschrijving "Aanvrager\\nBSN:\\n{BSN}" .', "omschrijving"),
        (VALID + f':dossier mdto:trefwoord "BSN", "{BSN}" .', "trefwoord"),
        (changed("/besluit.pdf", f"/bsn/{BSN}.pdf"), "URLBestand"),
        (VALID + f":dossier :inpBsn {BSN} .", "https://proef.example/inpBsn"),
        (VALID.replace(":scan", f":bsn-{BSN}"), None),
        (changed('"PDF"', f'"{BSN}"').replace("Eigen lijst", "BSN"), "begripLabel"),
    ],
)
def test_a_labelled_number_is_reported_wherever_it_stands_and_never_shown(turtle, attribute):
    report = check(turtle)
    assert [(finding.rule, finding.attribute) for finding in report.findings] == [("personal-data", attribute)]
    assert BSN not in everything_said(report)


def test_no_file_name_or_line_of_a_broken_file_shows_the_number(tmp_path):
    (tmp_path / f"bsn-{BSN}.MDTO.xml").write_text(as_xml(*informatieobject("a")))
    (tmp_path / f"{BSN}.pdf").write_text("inhoud")
    broken = as_xml(*informatieobject("b", identificatie=identificatie("999990020", "BSN"))).replace("\n", "")
    (tmp_path / "b.MDTO.xml").write_text(broken.replace("</identificatieBron>", "</bron>"))
    report = validation.check([tmp_path], Settings(), Registry.shipped(Iris()))

    assert [finding.rule for finding in report.findings] == ["structure", "personal-data"]
    assert report.skipped_names["content"] == [f"{bsn.MASK}.pdf"]
    assert "99999" not in everything_said(report)


def test_own_shapes_alone_do_not_show_the_number_either():
    turtle = changed('"B-9" ; mdto:identificatieBron "DMS"', f'"{BSN}" ; mdto:identificatieBron "BRP"')
    report = check(
        turtle, ":s sh:targetNode :id-scan ; sh:path mdto:identificatieKenmerk ; sh:maxLength 3 .", profile="none"
    )
    assert not report.conforms and BSN not in everything_said(report)
