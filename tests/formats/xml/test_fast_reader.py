"""The quick reader against the one that uses a real XML parser."""

import random
import re

from hypothesis import given, settings

from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.xml.fast_reader import FastReader
from mdto_graph.formats.xml.nodes import NodeCollector
from mdto_graph.formats.xml.parser import parse_xml
from mdto_graph.formats.xml.reader import MdtoDocument
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES
from tests.support.mdto_xml import SIDECAR, deliveries

INSERTS = [
    *"<>&]\"'\\/ \t\r\n\x00\x0b\x1f\x7f\x85\xa0\u2028\ufeff\ufffeé\u0301",
    *("&amp;", "&amp;lt;", "&#32;", "&x;", "]]>", "<!--", "-->", "<!-- x -->", "<![CDATA[", "<?x?>", "\r\n", "m:"),
    *("<naam>", "</naam>", "<naam>x</naam>", "<taal> </taal>", "<event></event>", "<bestand>", "</informatieobject>"),
]


def quick(data):
    nodes = NodeCollector()
    accepted = FastReader(nodes, Settings()).read(data, "_:o")
    triples = set(nodes.take())
    assert accepted == bool(triples)
    return triples


def careful(data):
    nodes = NodeCollector()
    utf8, finding = to_utf8(data)
    document = MdtoDocument(parse_xml(utf8, "", Settings()), utf8, "", nodes)
    document.read("o")
    assert (finding, document.findings) == (None, []), data
    return set(nodes.take())


def test_ordinary_sidecars_take_the_quick_way():
    for path in (EXAMPLES / "zuiderwaard").rglob("*.MDTO.xml"):
        assert quick(path.read_bytes()) == careful(path.read_bytes()), path


@settings(max_examples=15)
@given(deliveries())
def test_both_readers_give_the_same_graph(documents):
    for text in documents.values():
        data = text.replace("&#13;", "\r").encode()
        has_empty_group = re.search(rb"<\w+></", data)
        assert quick(data) == (set() if has_empty_group else careful(data))


def test_whatever_the_quick_reader_accepts_is_faultless_xml_that_says_the_same():
    generator, accepted = random.Random(1), 0
    prefixed = SIDECAR.replace("<", "<m:").replace("<m:/", "</m:").replace("<m:?", "<?").replace("xmlns", "xmlns:m")
    for _ in range(4000):
        text = generator.choice([SIDECAR, prefixed])
        edges = [index + (sign == ">") for index, sign in enumerate(text) if sign in "<>"]
        for _ in range(generator.randint(1, 2)):
            at = generator.choice(edges) if generator.random() < 0.8 else generator.randrange(len(text))
            text = text[:at] + generator.choice(INSERTS) + text[at + generator.choice([0, 0, 0, 1]) :]
        if triples := quick(text.encode()):
            accepted += 1
            assert triples == careful(text.encode()), text
    assert accepted > 200
