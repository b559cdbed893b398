"""The fast way through large Turtle, against the ordinary reader."""

import random
import re
from dataclasses import replace

import pytest

from benchmarks.generate import write_turtle
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.validation import check_delivery
from mdto_graph.errors import UnreadableError
from mdto_graph.formats.delivery import MERGED_PREFIX
from mdto_graph.formats.rdf import turtle_parts
from mdto_graph.formats.reader import read_delivery
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from tests.support.mdto_xml import TURTLE, content, save

GROUP = '[ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "x" ]'
ACTOR = '[ a mdto:Actor ; mdto:naam "A" ; mdto:identificatie {} ]'.format(
    '[ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "a" ; mdto:identificatieBron "b" ]'
)
BEGRIP = f'[ a mdto:BegripGegevens ; mdto:begripLabel "Creatie" ; mdto:begripBegrippenlijst {GROUP} ]'
STATEMENTS = [
    f"mdto:activiteit {GROUP}, {GROUP} ;",
    f"mdto:archiefvormer {ACTOR}, {ACTOR} ;",
    f"mdto:betrokkene [ a mdto:BetrokkeneGegevens ; mdto:betrokkeneActor {ACTOR} ] ;",
    f"mdto:betrokkene [ a mdto:BetrokkeneGegevens ; mdto:betrokkeneActor {GROUP}, {GROUP} ] ;",
    f"mdto:classificatie {BEGRIP} ; mdto:event [ a mdto:EventGegevens ; mdto:eventType {BEGRIP} ] ;",
    f"mdto:isOnderdeelVan {GROUP} ;",
    f'mdto:omschrijving """a "[ b ]" .\n\n{GROUP} .\n""", \'[\', "\\"]" ;',
    f'<urn:p> ( {GROUP} ), <urn:[::1]>, :a\\#b, [], _:b ; # [ "\n',
    "mdto:dekkingInRuimte _:b ;",
    'mdto:dekkingInRuimte [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "\\u0007" ] ;',
    "mdto:dekkingInRuimte [ a mdto:VerwijzingGegevens ; mdto:verwijzingnaam 'x' ] ;",
    "mdto:dekkingInRuimte [ a mdto:VerwijzingGegevens . :a :b :c ] ;",
    f"mdto:dekkingInRuimte [ a mdto:VerwijzingGegevens . {GROUP} :b :c ] ;",
    f'mdto:taal "nl" . {GROUP} mdto:verwijzingNaam "y" . :other',
    'mdto:taal "nl" .\n@prefix : <urn:other:> .\n:other',
    'mdto:taal "nl" .\nPREFIX mdto: <urn:other:>\n:other',
]
REGISTRY = Registry.shipped(Iris())
WRONG = {"Creatie": "creatie", "Dossier": "Dosier", '"B"': '"V"', "Geen beperking": "", "xsd:date ": "xsd:gYear "}
WRONG |= {"a mdto:BegripGegevens": "a mdto:EventGegevens", "mdto:begripLabel": "mdto:begripCode", '"proef-': '"x" # '}


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(turtle_parts, "_PART_BYTES", 3_000)


def read(path, *, fast, processes=1):
    return read_delivery([path], Settings(), Iris(), merge_groups=fast, processes=processes)


def is_merged(delivery):
    return any(node.startswith(MERGED_PREFIX) for node in delivery.graph.described())


def outcome(path, *, fast):
    try:
        delivery = read(path, fast=fast)
    except UnreadableError as error:
        return str(error), False
    report = check_delivery(delivery, REGISTRY)
    findings = sorted(re.sub("_:[\\w-]+", "", str(replace(finding, result=None))) for finding in report.findings)
    return (report.objects, findings), is_merged(delivery)


@pytest.mark.parametrize(("processes", "line_end"), [(1, b"\r\n"), (2, b"\n")])
def test_an_ordinary_export_takes_the_fast_way_and_says_the_same(tmp_path, processes, line_end):
    path = write_turtle(tmp_path / "a.ttl", 60)
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", line_end))
    fast, ordinary = read(path, fast=True, processes=processes), read(path, fast=False)
    assert is_merged(fast)
    assert (content(fast), list(fast.origins)) == (content(ordinary), list(ordinary.origins))


def test_two_files_share_no_blank_node(tmp_path):
    for name in "ab":
        save(tmp_path / f"{name}.ttl", TURTLE.replace("ex:z1", "_:z"))
    delivery = read(tmp_path, fast=True)
    assert (is_merged(delivery), len(delivery.origins)) == (True, 2)


@pytest.mark.parametrize("change", [*STATEMENTS, *WRONG], ids=range(len(STATEMENTS) + len(WRONG)))
def test_the_report_is_that_of_the_ordinary_reader(tmp_path, change):
    generator = random.Random(change)
    text = write_turtle(tmp_path / "a.ttl", 12).read_text()
    old, new = (change, WRONG[change]) if change in WRONG else ("\tmdto:naam ", f"\t{change} mdto:naam ")
    text = re.sub(re.escape(old), lambda _: new if generator.random() < 0.6 else old, text)
    fast, merged = outcome(save(tmp_path / "a.ttl", text), fast=True)
    assert fast == outcome(tmp_path / "a.ttl", fast=False)[0]
    assert merged or change not in list(WRONG)[:-1]
