"""The examples are what `examples/README.md` says they are."""

import re

import pytest
from lxml import etree

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.validation import check
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES, shared


def checked(name):
    return check([EXAMPLES / name], Settings(), Registry.shipped(Iris()), verify_files=True)


@pytest.mark.parametrize(("name", "objects"), [("zuiderwaard", 20), ("maasrand.ttl", 9)])
def test_the_two_archives_have_no_finding_at_all(name, objects):
    report = checked(name)
    assert (report.objects, report.findings) == (objects, [])


def test_the_sidecars_pass_the_official_xsd():
    xsd = etree.XMLSchema(file=str(shared("reference/mdto-xml/MDTO-XML1.0.1.xsd")))
    assert [xsd.validate(etree.parse(path)) for path in (EXAMPLES / "zuiderwaard").rglob("*.xml")] == [True] * 20


def test_the_export_with_mistakes_has_exactly_those_that_are_listed():
    readme = (EXAMPLES / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| ([A-Z]-\d+-\d+) \| .* \| `([a-z-]+)` \|$", readme, re.MULTILINE)
    found = [(finding.identificatie.split()[0], finding.rule) for finding in checked("mistakes").findings]
    assert listed and sorted(found) == sorted(listed)
