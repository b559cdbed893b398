import re
import unicodedata

import pytest

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.errors import Repair
from mdto_graph.model.terms import MDTO, XSD, literal
from tests.support.mdto_xml import ARCHIEFVORMER, NAMESPACE, SIDECAR, TURTLE, WAARDERING, content, read, save


def declared(encoding):
    return SIDECAR.replace("UTF-8", encoding)


def with_prefix(text):
    return re.sub(r"<(/?)(?=\w)", r"<\1m:", text).replace("xmlns=", "xmlns:m=")


def after_naam(xml):
    return SIDECAR.replace("</naam>", f"</naam>\n{xml}")


@pytest.fixture
def clean(tmp_path):
    return content(read(save(tmp_path / "clean.xml", SIDECAR)))


@pytest.fixture(params=["alone", "in a folder"])
def reading(request, tmp_path):
    """A file on its own and one among others take different ways through the reader."""

    def run(data):
        path = save(tmp_path / "levering" / "z.MDTO.xml", data)
        return read(path if request.param == "alone" else path.parent)

    return run


def test_xml_and_turtle_of_the_same_content_read_the_same(tmp_path, clean):
    assert content(read(save(tmp_path / "z.ttl", TURTLE))) == clean
    assert (MDTO.naam, '"Subsidie café ’t Hoekje, € 500"') in clean[0]


SAVED = {
    "bom": SIDECAR.encode("utf-8-sig"),
    "utf-16": declared("UTF-16").encode("utf-16"),
    "utf-16 big-endian without a mark": declared("UTF-16").encode("utf-16-be"),
    "utf-16 from notepad": SIDECAR.encode("utf-16"),
    "utf-32": declared("UTF-32").encode("utf-32"),
    "windows-1252": declared("windows-1252").encode("cp1252"),
    "windows-1252 called latin-1": declared("ISO-8859-1").encode("cp1252"),
    "latin-9": declared("ISO-8859-15").encode("iso8859-15", "xmlcharrefreplace"),
    "ascii": declared("US-ASCII").encode("ascii", "xmlcharrefreplace"),
    "bare doctype": SIDECAR.replace("<MDTO", "<!DOCTYPE MDTO>\n<MDTO"),
    "doctype that names a file": SIDECAR.replace("<MDTO", '<!DOCTYPE MDTO SYSTEM "absent.dtd">\n<MDTO'),
    "entities": SIDECAR.replace("Subsidie café ’", "&s;").replace(
        "<MDTO", "<!DOCTYPE x [<!-- ]> --><!ENTITY c 'caf&#233;'>\n<!ENTITY s \"Subsidie &c; ’\">]><MDTO"
    ),
    "opex": SIDECAR.replace("<MDTO", '<o:OPEXMetadata xmlns:o="urn:opex"><o:DescriptiveMetadata><x/><MDTO')
    + "</o:DescriptiveMetadata></o:OPEXMetadata>",
    "crlf": SIDECAR.replace("\n", "\r\n"),
    "cr": SIDECAR.replace("\n", "\r"),
    "one line": re.sub(r">\s+<", "><", SIDECAR),
    "no declaration": SIDECAR.partition("\n")[2],
    "prefix": with_prefix(SIDECAR),
    "comments": SIDECAR.replace("Subsidie", "Sub<!-- x -->sidie").replace("<MDTO", "<!-- <bestand> --><?pi x?><MDTO"),
    "cdata": SIDECAR.replace("Z-1", "<![CDATA[Z-1]]>"),
    "white space": SIDECAR.replace("Z-1", "\n\t Z-1\u00a0\n"),
    "decomposed": unicodedata.normalize("NFD", SIDECAR),
    "schema 1.0": SIDECAR.replace(
        "<MDTO", '<MDTO xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="x MDTO-XML1.0.xsd"'
    ),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(reading, clean, data):
    delivery = reading(data)
    assert (content(delivery), delivery.findings) == (clean, [])


EMPTY = (
    "<verwijzingIdentificatie><identificatieKenmerk/><identificatieBron> </identificatieBron></verwijzingIdentificatie>"
)
MENDED = {
    "encoding": (SIDECAR.encode("cp1252"), 8, "Windows-1252"),
    "mixed encodings": (SIDECAR.encode().replace("é".encode(), b"\xe9"), 8, "Save the file as UTF-8"),
    "declared utf-16": (declared("utf-16"), 1, "declares the encoding utf-16, but is saved as UTF-8"),
    "declared latin-1": (declared("ISO-8859-1"), 1, 'Write encoding="UTF-8"'),
    "no root": (
        re.sub("</?MDTO.*", "", SIDECAR).replace("<informatieobject", f'<informatieobject xmlns="{NAMESPACE}"'),
        3,
        "root element MDTO is missing",
    ),
    "another root": (SIDECAR.replace("MDTO", "export"), 2, "starts with export"),
    "rdf namespace": (SIDECAR.replace(NAMESPACE, str(MDTO)), 2, f"{MDTO}; that of MDTO-XML is {NAMESPACE}"),
    "no namespace": (SIDECAR.replace(f' xmlns="{NAMESPACE}"', ""), 2, "has no namespace"),
    "misspelt": (SIDECAR.replace("waardering>", "waardeering>"), 9, "Write waardering."),
    "capital": (SIDECAR.replace("informatieobject>", "Informatieobject>"), 3, "Write informatieobject."),
    "short name": (SIDECAR.replace("identificatieBron>", "bron>"), 6, "Write identificatieBron."),
    "name of an object": (
        SIDECAR.replace(ARCHIEFVORMER, ARCHIEFVORMER.replace("verwijzingN", "n")),
        13,
        "verwijzingNaam",
    ),
    "order": (
        SIDECAR.replace(ARCHIEFVORMER, "").replace(WAARDERING, ARCHIEFVORMER + "\n" + WAARDERING),
        10,
        "waardering comes before archiefvormer",
    ),
    "repeat": (SIDECAR.replace(WAARDERING, WAARDERING * 2), 12, "only once"),
    "empty group": (SIDECAR.replace("</archiefvormer>", EMPTY + "</archiefvormer>"), 13, "Leave out the empty group"),
    "empty repeat": (SIDECAR.replace(ARCHIEFVORMER, ARCHIEFVORMER + "<archiefvormer/>"), 13, "archiefvormer is empty"),
}


@pytest.mark.parametrize(("data", "line", "words"), MENDED.values(), ids=MENDED)
def test_an_evident_mistake_gives_one_finding_and_is_read_as_it_was_meant(reading, clean, data, line, words):
    delivery = reading(data)
    [finding] = delivery.findings
    assert (finding.file, finding.line, finding.node) == ("z.MDTO.xml", line, *delivery.origins)
    assert words in f"{finding.message} {finding.hint}"
    assert isinstance(finding, Repair)
    assert content(delivery) == clean


LOST = {
    "unknown": (after_naam("<kleur>rood</kleur>"), "no element kleur in informatieobject"),
    "misplaced": (after_naam("<omvang>7</omvang>"), "It belongs in bestand."),
    "near a name that is there": (after_naam("<naamm>x</naamm>"), "no element naamm"),
    "stray text": (after_naam("los"), "text outside its child elements"),
    "attribute": (SIDECAR.replace("<naam>", '<naam xml:lang="nl">'), "XML attribute lang"),
    "markup": (SIDECAR.replace("café", "<b>café</b>"), "may hold only text"),
}


@pytest.mark.parametrize(("data", "words"), LOST.values(), ids=LOST)
def test_what_mdto_has_no_place_for_is_a_violation_and_the_rest_is_read(reading, clean, data, words):
    delivery = reading(data)
    [finding] = delivery.findings
    assert (finding.severity, isinstance(finding, Repair)) == ("violation", False)
    assert words in f"{finding.message} {finding.hint}"
    assert content(delivery) == clean


def test_several_objects_in_one_file_are_all_read(reading):
    one = SIDECAR[SIDECAR.index("<informatieobject>") : SIDECAR.index("</MDTO>")]
    delivery = reading(SIDECAR.replace(one, one + one.replace("Z-1", "Z-2")))
    assert ["this one has 2" in finding.message.en for finding in delivery.findings] == [True]
    assert [origin.locate([]).line for origin in delivery.origins.values()] == [3, 19]


def test_values_keep_their_spelling_and_take_the_datatype_that_they_spell(reading):
    events = "".join(f"<event><eventTijd>{time}</eventTijd></event>" for time in ("2024", "2024-02-29", "1-2-2024"))
    term = "<bewaartermijn><termijnLooptijd>P18M</termijnLooptijd></bewaartermijn>"
    graph = reading(SIDECAR.replace(WAARDERING, f"{events}<waardering>V</waardering>{term}")).graph
    times = {literal("2024", XSD.gYear), literal("2024-02-29", XSD.date), literal("1-2-2024", XSD.dateTime)}
    assert graph.column(MDTO.eventTijd).values() == times
    assert graph.column(MDTO.termijnLooptijd).values() == {literal("P18M", XSD.duration)}
    assert graph.column(MDTO.waardering).values() == {'"V"'}


def test_a_finding_is_located_in_the_one_repeated_group_that_has_it(reading):
    events = "\n".join(f"<event>\n<eventTijd>{year}</eventTijd>\n</event>" for year in (2001, 2002, 2003))
    delivery = reading(after_naam(events))
    [(node, origin)] = delivery.origins.items()
    second, year = delivery.graph.values(node, MDTO.event)[1], literal("2002", XSD.gYear)
    assert origin.locate([(MDTO.event, second), (MDTO.eventTijd, year)]) == (13, "<eventTijd>2002</eventTijd>")
    assert origin.locate([(MDTO.event, "_:renamed"), (MDTO.eventTijd, year)]).line == 13
    assert origin.locate([(MDTO.event, second), (MDTO.eventType, None)]).line == 12
    assert origin.locate([(MDTO.taal, None)]).line == 3


def test_each_of_thousands_of_references_has_its_own_line(reading):
    parts = "\n".join(f"<bevatOnderdeel><verwijzingNaam>{n}</verwijzingNaam></bevatOnderdeel>" for n in range(3000))
    delivery = reading(after_naam(parts))
    [(node, origin)] = delivery.origins.items()
    references = delivery.graph.values(node, MDTO.bevatOnderdeel)
    assert [origin.locate([(MDTO.bevatOnderdeel, value)]).line for value in references] == list(range(9, 3009))


def test_on_one_long_line_the_excerpt_is_the_element(reading):
    [origin] = reading(re.sub(r">\s+<", "><", SIDECAR)).origins.values()
    assert origin.locate([(MDTO.archiefvormer, "_:any")]) == (1, ARCHIEFVORMER)


def test_a_file_that_has_gone_since_reading_has_no_line(tmp_path):
    [origin] = read(save(tmp_path / "z.xml", SIDECAR)).origins.values()
    (tmp_path / "z.xml").unlink()
    assert origin.locate([]) == (None, None)


UNREADABLE = {
    "cut off": (SIDECAR[:300], r"z\.xml, line 8, column \d+: This is not well-formed XML"),
    "ampersand": (SIDECAR.replace("café", "B & W"), "line 8, .* must be written as &amp;"),
    "entity": (SIDECAR.replace("café", "caf&eacute;"), "line 8, .*eacute"),
    "control character": (SIDECAR.replace("café", "\x0b"), "line 8"),
    "unknown encoding": (declared("punycode"), "line 1: The encoding punycode is unknown"),
    "half a character": (SIDECAR.encode("utf-16")[:-1], "not valid UTF-16"),
    "empty": ("", "z.xml: The file is empty"),
}


@pytest.mark.parametrize(("data", "message"), UNREADABLE.values(), ids=UNREADABLE)
def test_an_unreadable_file_gets_one_line_with_its_position(tmp_path, data, message):
    with pytest.raises(UnreadableError, match=message) as raised:
        read(save(tmp_path / "z.xml", data))
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("entity", ['"<naam/>"', '"&#60;naam/>"', 'SYSTEM "geheim.txt"'])
def test_an_entity_that_is_no_plain_text_is_refused_before_it_is_read(tmp_path, entity, encoding):
    save(tmp_path / "geheim.txt", "geheim")
    text = SIDECAR.replace("<MDTO", f"<!-- x -->\n<!DOCTYPE MDTO [<!ENTITY e {entity}>]><MDTO").replace("Z-1", "&e;")
    save(tmp_path / "z.xml", text.encode(encoding))
    delivery = read(tmp_path)
    assert [(finding.line, "DTD" in finding.message.en) for finding in delivery.findings] == [(3, True)]
    assert not delivery.graph.columns


def test_entities_that_multiply_are_refused(tmp_path):
    chain = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    text = SIDECAR.replace("<MDTO", f'<!DOCTYPE MDTO [<!ENTITY e0 "ha">{chain}]><MDTO').replace("Z-1", "&e9;")
    with pytest.raises(UnreadableError, match="times as large"):
        read(save(tmp_path / "z.xml", text))
