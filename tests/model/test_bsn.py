import pytest

from mdto_graph.model import bsn
from tests.support.deliveries import BSN

SHORT = "10000008"  # passes the elfproef with a zero before it


@pytest.mark.parametrize(
    "text",
    [
        f"BSN {BSN}",
        f"Bezwaar van de houder van burgerservicenummer {BSN}, ingediend in 2024",
        f"Het BSN van de aanvrager is {BSN}.",
        "bsn: 9999.90.019",
        "B.S.N. 999 990 019",
        "Sofinummer 9999-90-019",
        "BSN\u00a0999\u00a0990\u00a0019",
        f"{BSN} (BSN)",
        f"scan_{BSN}_bsn.pdf",
        f"paspoort-KlantBSN{BSN}.pdf",
        f"https://zaken.example/zoek?inpBsn={BSN}&p=1",
        f"https://zaken.example/BSN%20{BSN}.pdf",
        f"2024-03-15 BSN {BSN} 2024",
        f"<bsn>{BSN}</bsn>",
        f"BSN van mevr. J. Proef: {BSN}",
        f"BSN rekeninghouder: {BSN}",
        f"BSN van de verzoeker in de zaak: {BSN}",
        f"BSN herstel {BSN}",
        "B-S-N (999) 990 019",
        "BSN 999\xad990\u2060019",
        "BSN 999    990    019",
    ],
)
def test_a_number_that_a_text_calls_a_bsn_is_found_and_masked(text):
    assert bsn.labelled(text) == {BSN}
    assert bsn.MASK in bsn.mask(text) and "019" not in bsn.mask(text)


def test_every_number_of_a_series_is_found_also_one_without_its_leading_zero():
    assert bsn.labelled(f"BSN's: {BSN}, 999990020, 9999.90.032 en 999990044") == {
        BSN,
        "999990020",
        "999990032",
        "999990044",
    }
    assert bsn.labelled(f"BSN-nummer: {SHORT}") == {f"0{SHORT}"}
    assert bsn.labelled(f"BSN {SHORT} (2024)") == {f"0{SHORT}"}


@pytest.mark.parametrize(
    "text",
    [
        f"Factuur {BSN}",
        "BSN 999990018",
        "BSN 000000000",
        f"Geen BSN, wel RSIN {BSN}",
        f"Het BSN is weggelaten. Zie {BSN}",
        "Wet BSN, Z-2024-0004",
        "BSN-controle 2024-01-03",
        "export_bsn_20240103.csv",
        f"Filosofie van Sofie, {BSN}",
        f"Sofian, {BSN}",
        f"Afdeling Burgerservice, dossier {BSN}",
        f"Invoering BSN, inventarisnummer {BSN}",
        "BSN-controle om 12:34:56.782",
    ],
)
def test_other_numbers_are_left_alone(text):
    assert bsn.mask(text) == text


@pytest.mark.parametrize("bron", ["Basisregistratie Gewaspercelen (BRP)", "Basisadministratie Gebouwen"])
def test_a_register_of_other_things_than_persons_has_no_bsn(bron):
    assert bsn.in_identificatie(BSN, bron) == set()


def test_a_known_number_is_masked_wherever_it_stands():
    assert bsn.mask(f"Z-2024-{BSN}, 9999 90 019 en 1{BSN}", {BSN}, "X") == f"Z-2024-X, X en 1{BSN}"
