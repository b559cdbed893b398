"""MDTO-XML for tests: a small sidecar to vary, generated deliveries, and ways to compare what was read or written."""

import zipfile
from collections import Counter
from xml.sax.saxutils import escape

from hypothesis import strategies as st
from lxml import etree

from mdto_graph.formats.encoding import tidy
from mdto_graph.formats.reader import read_delivery
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, XSD, is_blank
from mdto_graph.settings import Settings
from tests.support.files import shared

NAMESPACE = "https://www.nationaalarchief.nl/mdto"
WAARDERING = """<waardering>
      <begripLabel>Blijvend te bewaren</begripLabel>
      <begripBegrippenlijst><verwijzingNaam>Waarderingen</verwijzingNaam></begripBegrippenlijst>
    </waardering>"""
ARCHIEFVORMER = "<archiefvormer><verwijzingNaam>Gemeente Duinrode</verwijzingNaam></archiefvormer>"
SIDECAR = f"""<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="{NAMESPACE}">
  <informatieobject>
    <identificatie>
      <identificatieKenmerk>Z-1</identificatieKenmerk>
      <identificatieBron>Zaaksysteem</identificatieBron>
    </identificatie>
    <naam>Subsidie café ’t Hoekje, € 500</naam>
    {WAARDERING}
    {ARCHIEFVORMER}
    <beperkingGebruik><beperkingGebruikType>
      <begripLabel>Geen beperking</begripLabel>
      <begripBegrippenlijst><verwijzingNaam>BeperkingGebruikTypeLijst</verwijzingNaam></begripBegrippenlijst>
    </beperkingGebruikType></beperkingGebruik>
  </informatieobject>
</MDTO>
"""
TURTLE = """@prefix mdto: <http://www.nationaalarchief.nl/mdto#> .
@prefix ex: <https://duinrode.example/> .

ex:z1 a mdto:Informatieobject ;
    mdto:identificatie [ a mdto:IdentificatieGegevens ;
        mdto:identificatieKenmerk "Z-1" ; mdto:identificatieBron "Zaaksysteem" ] ;
    mdto:naam "Subsidie café ’t Hoekje, € 500" ;
    mdto:waardering [ a mdto:BegripGegevens ; mdto:begripLabel "Blijvend te bewaren" ;
        mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Waarderingen" ] ] ;
    mdto:archiefvormer [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Gemeente Duinrode" ] ;
    mdto:beperkingGebruik [ a mdto:BeperkingGebruikGegevens ;
        mdto:beperkingGebruikType [ a mdto:BegripGegevens ; mdto:begripLabel "Geen beperking" ;
            mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ;
                mdto:verwijzingNaam "BeperkingGebruikTypeLijst" ] ] ] .
"""


def sidecar(kenmerk):
    return SIDECAR.replace("Z-1", kenmerk)


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def zipped(path, members, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def read(*paths, verify_files=False, processes=None, **limits):
    return read_delivery(paths, Settings(**limits), Iris(), verify_files=verify_files, processes=processes)


def content(delivery):
    """What each object says, whatever its nodes are called."""

    def describe(node):
        return tuple(sorted((p, str(describe(o)) if is_blank(o) else o) for p, o in delivery.graph.about(node)))

    return sorted(map(describe, delivery.origins))


def values(folder):
    """What the sidecars under a folder say, whatever the order of repeated elements. Uses no reader of ours."""

    def describe(element):
        name = etree.QName(element).localname
        children = [describe(child) for child in element.iterchildren("*")]
        return name, tuple(sorted(set(children), key=str)) if children else (element.text or "").strip()

    return Counter(describe(etree.parse(path).getroot()) for path in folder.rglob("*.xml"))


def official_schema():
    return etree.XMLSchema(file=shared("reference/mdto-xml/MDTO-XML1.0.1.xsd"))


_AWKWARD = st.sampled_from("<>&\"'\\]\n\r\t é€😀=/{}")
_TEXT = st.text(_AWKWARD | st.characters(exclude_categories=("Cs", "Cc", "Cn")), min_size=1, max_size=8)
_DATES = st.dates().map(lambda day: day.isoformat())
_VALUES = {
    XSD.string: _TEXT.map(tidy).filter(bool),
    XSD.date: _DATES,
    XSD.gYearMonth: _DATES.map(lambda day: day[:7]),
    XSD.gYear: _DATES.map(lambda day: day[:4]),
    XSD.dateTime: st.builds("{}T{}".format, _DATES, st.sampled_from(["09:30:00", "23:59:59.5Z", "00:00:01+02:00"])),
    XSD.duration: st.sampled_from(["P7Y", "P1Y6M", "P28D", "P2Y3M4DT5H"]),
    XSD.integer: st.integers(0, 2**70).map(str),
    XSD.language: st.sampled_from(["nl", "fy", "en-GB"]),
    XSD.anyURI: st.integers(0, 99).map("https://duinrode.example/a%20b?x={}&y=é".format),
}


def _identificatie(kenmerk):
    return f"<identificatieKenmerk>{kenmerk}</identificatieKenmerk><identificatieBron>Proef</identificatieBron>"


def _elements(draw, kind, full, kenmerken, own=None):
    parts = [f"<identificatie>{_identificatie(own)}</identificatie>"] if own else []
    for attribute in schema().classes[kind].attributes:
        least = int(full or attribute.required)
        for _ in range(draw(st.integers(least, 2 if attribute.repeatable and not full else 1))):
            if attribute.term == MDTO.verwijzingIdentificatie and draw(st.booleans()):
                inside = _identificatie(draw(st.sampled_from(kenmerken)))
            elif attribute.group:
                inside = _elements(draw, attribute.group, full, kenmerken)
            else:
                text = draw(st.one_of(*(_VALUES[datatype] for datatype in attribute.datatypes)))
                inside = escape(text, {"\r": "&#13;"})
            parts.append(f"<{attribute.xml_name}>{inside}</{attribute.xml_name}>\n")
    return "".join(parts)


@st.composite
def deliveries(draw, *, full=False):
    """An informatieobject and a bestand that pass the XSD and may refer to each other. `full`: every attribute."""
    kinds = {"informatieobject": MDTO.Informatieobject, "bestand": MDTO.Bestand}
    bodies = {name: _elements(draw, kind, full, list(kinds), name) for name, kind in kinds.items()}
    return {f"{name}.xml": f'<MDTO xmlns="{NAMESPACE}"><{name}>{body}</{name}></MDTO>' for name, body in bodies.items()}
