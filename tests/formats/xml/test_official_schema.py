"""What the official XSD rejects, mdto-graph rejects. XSD_ROUNDS makes the run longer."""

import copy
import os
import random

import pytest
from lxml import etree

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.validation import check
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, XSD
from mdto_graph.settings import Settings
from tests.formats.xml.test_fast_reader import careful, quick
from tests.support.mdto_xml import NAMESPACE, official_schema, save

ROUNDS = int(os.environ.get("XSD_ROUNDS", 150))
XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
NAMESPACES = f'xmlns="{NAMESPACE}" xmlns:xs="http://www.w3.org/2001/XMLSchema"'
ATTRIBUTES = {attribute.xml_name: attribute for attribute in schema().attributes.values()}

VALUES = {
    XSD.date: "2020-02-29 2020-02-29Z 2020-02-29+14:00 0001-01-01 0000-01-01 2021-02-29 2020-04-31 2020-01-01+14:01",
    XSD.gYearMonth: "2020-02 2020-02-05:00 0000-02 2020-13 2020-2",
    XSD.gYear: "2020 2020Z -0044 0000 -0000 02020 +2020 ２０２０",
    XSD.dateTime: "2020-02-29T23:59:59.5+01:00 2020-02-29T24:00:00 0000-01-01T00:00:00 2020-02-29T24:00:01 "
    "2020-02-29T23:59:60 2020-02-29T12:00 2020-02-29T12:00:00+15:00 2020-02-29t12:00:00z",
    XSD.duration: f"P1Y2M3DT4H5M6.5S P0D -P1Y P PT P1YT P1.5Y P1W P1M1Y P-1Y P{'9' * 19}Y P{'9' * 18}Y PT{'9' * 30}S",
    XSD.integer: "12 +12 0 1.0 1e3 1_000 ١٢ --1",
    XSD.language: "nl nl-NL x-klingon nl_NL nl- nederlands \u212al",
    XSD.anyURI: "https://a.example/b%20c?d=é#f file:/archief/a.pdf file:///a.pdf http://u:p@[::1]:80/ "
    "http://a/100%.pdf http://a/%zz http://a/b#c#d http://a/b[1] http://a?b[]=1 http://a:b/ http://a:/ "
    "http://a:99999999999/ http://a@b@c/ http://[::1/ http://a%/ file://a:b/c 1a://b",
}
SIGNS = [*"0129-+:.TZPYM%#@[]/?_aé \t\n\r", *"\xa0\x85\u2003\u2028\u3000\ufeff\u200b"]
SPACES = [*" \t\n\r\xa0\x85\u2003\u2028\u3000\ufeff\u200b", "x"]
TYPES = [
    "xs:string",
    "xs:token",
    "xs:int",
    "xs:date",
    "xs:gYear",
    "xs:anyType",
    "xs:x",
    "x:y",
    "",
    "a b",
    "begripGegevens",
]
TYPES += [
    "verwijzingGegevens",
    "identificatieGegevens",
    "objectType",
    "informatieobjectType",
    "bestandType",
    "mdtoType",
]
SOUND = {"omvang": "12", "termijnStartdatumLooptijd": "2020-01-01", "termijnLooptijd": "P1Y", "begripCode": "V"}
SOUND |= {"termijnEinddatum": "2021", "begripLabel": "Tijdelijk te bewaren"}


def elements(kind):
    """Every attribute of the class, with values that break no rule."""
    for attribute in schema().classes[kind].attributes:
        name = attribute.xml_name
        if attribute.group:
            yield f"<{name}>{''.join(elements(attribute.group))}</{name}>"
        else:
            yield f"<{name}>{SOUND.get(name) or VALUES.get(attribute.datatypes[0], 'tekst').split()[0]}</{name}>"


def document(name, kenmerk):
    body = "".join(elements(MDTO[name.title()])).replace("tekst", kenmerk, 1)
    return etree.fromstring(f"<MDTO {NAMESPACES}><{name}>{body}</{name}></MDTO>")


def typed(root):
    found = ((element, ATTRIBUTES.get(etree.QName(element).localname)) for element in root.iter())
    return [(element, a.datatypes) for element, a in found if a and a.datatypes and a.datatypes[0] in VALUES]


def change_structure(root, generator):
    element, other = generator.choices(list(root.iter())[1:], k=2)
    way = generator.choice(["remove", "repeat", "insert", "swap", "rename", "namespace", "empty"])
    if way == "remove":
        element.getparent().remove(element)
    elif way in ("repeat", "insert"):
        element.addnext(copy.deepcopy(element if way == "repeat" else other))
    elif way == "swap":
        element.getparent().insert(0, element)
    elif way == "empty":
        element.clear()
    else:
        element.tag = (
            other.tag if way == "rename" else generator.choice(["", "{urn:x}"]) + etree.QName(element).localname
        )


def change_attribute(root, generator):
    key = generator.choice([f"{XSI}type"] * 4 + [f"{XSI}nil", f"{XSI}other", f"{XSI}schemaLocation", "id", "{urn:x}a"])
    values = TYPES if key.endswith("type") else ["true", "false", "urn:a urn:b"]
    generator.choice(list(root.iter())).set(key, generator.choice(values))


def change_space(root, generator):
    element = generator.choice([generator.choice(typed(root))[0], generator.choice(list(root.iter())[1:])])
    space, text = generator.choice(SPACES), element.text or ""
    element.text, element.tail = generator.choice([(space + text, None), (text + space, None), (text, space)])


def change_spelling(root, generator):
    element, datatypes = generator.choice(typed(root))
    text = generator.choice(VALUES[generator.choice(datatypes)].split())
    at = generator.randrange(len(text) + 1)
    element.text = text[:at] + generator.choice(["", *SIGNS]) + text[at + generator.randint(0, 1) :]


def verdicts(folder, roots):
    """For each document: its text, whether the XSD accepts it, and its violations."""
    texts = {f"{number}.xml": etree.tostring(root, encoding="utf-8") for number, root in enumerate(roots)}
    for name, text in texts.items():
        save(folder / name, text)
        if triples := quick(text):
            assert triples == careful(text), text
    violations = {name: [] for name in texts}
    for finding in check([folder], Settings(), Registry.shipped(Iris())).findings:
        violations[finding.file] += [finding] if finding.severity == "violation" else []
    xsd = official_schema()
    for name, text in texts.items():
        root = etree.fromstring(text)
        # XML Schema ignores white space around a date or a duration; libxml2 does not.
        for element, _ in typed(root):
            element.text = (element.text or "").strip(" \t\r\n")
        yield text, xsd.validate(root) or str(xsd.error_log.last_error), violations[name]


@pytest.mark.parametrize("change", [change_structure, change_attribute, change_space, change_spelling])
def test_a_changed_document_that_the_xsd_rejects_has_a_violation(tmp_path, change):
    generator = random.Random(change.__name__)
    roots = [document(generator.choice(["informatieobject", "bestand"]), f"K{n}") for n in range(ROUNDS)]
    for root in roots:
        change(root, generator)
    found = list(verdicts(tmp_path, roots))
    assert [accepted for _, accepted, violations in found if accepted is not True and not violations] == []
    assert 0 < sum(accepted is True and not violations for _, accepted, violations in found) < ROUNDS
    if change is change_attribute:  # MDTO has no further rules for these
        assert [violations for _, accepted, violations in found if accepted is True and violations] == []


def test_each_listed_spelling_gets_the_verdict_of_the_xsd(tmp_path):
    places = {XSD.integer: "omvang", XSD.anyURI: "URLBestand", XSD.language: "taal", XSD.duration: "termijnLooptijd"}
    roots = []
    for datatype, texts in VALUES.items():
        for text in texts.split():
            roots.append(document("bestand" if datatype in (XSD.integer, XSD.anyURI) else "informatieobject", text))
            next(roots[-1].iter(f"{{*}}{places.get(datatype, 'eventTijd')}")).text = text
    for text, accepted, violations in verdicts(tmp_path, roots):
        misspelt = any(finding.rule in ("structure", "url") for finding in violations)
        assert misspelt == (accepted is not True), (accepted, text[150:230])


def test_two_references_where_one_is_allowed_are_a_violation_also_if_they_mean_the_same_object(tmp_path):
    stuk, bestand = document("informatieobject", "tekst"), document("bestand", "B")
    reference = next(bestand.iter("{*}isRepresentatieVan"))
    reference.addnext(copy.deepcopy(reference))
    reference[0].text = "Een andere naam"
    _, (_, accepted, violations) = verdicts(tmp_path, [stuk, bestand])
    assert accepted is not True
    assert [finding.attribute for finding in violations if finding.rule == "structure"] == ["isRepresentatieVan"]
