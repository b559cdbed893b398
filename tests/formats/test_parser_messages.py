import gzip

import pytest

from mdto_graph.errors import UnreadableError
from tests.support.mdto_xml import SIDECAR, TURTLE, read, save

RDF_XML = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">{}</rdf:RDF>'
BROKEN = [
    ("xml", SIDECAR[:300], "voordat <naam> van regel 8 is gesloten"),
    ("xml", SIDECAR.replace("</naam>", "</nam>"), "wordt gesloten met </nam>"),
    ("xml", SIDECAR.replace("café", "a & b"), "als &amp;"),
    ("xml", SIDECAR.replace("café", "a < b"), "als &lt;"),
    ("xml", SIDECAR.replace("café", "\x01"), "stuurteken"),
    ("xml", "\n" + SIDECAR, "zonder lege regel ervoor"),
    ("rdf", RDF_XML.format("&xsd;"), "&xsd; is niet gedeclareerd"),
    ("ttl", TURTLE[:300], "houdt te vroeg op"),
    ("ttl", TURTLE.replace("mdto:naam", "m:naam"), "voorvoegsel m: is niet gedeclareerd"),
    ("ttl", TURTLE.replace('500" ;', '500"'), "ontbreekt een punt, puntkomma"),
    ("ttl", TURTLE.replace('500" ;', "500 ;"), "geen afsluitend aanhalingsteken"),
    ("ttl", TURTLE.replace('"Z-1"', "“Z-1”"), "rechte aanhalingstekens"),
    ("jsonld", '{"@id": "a",}', "een komma te veel"),
    ("zip", b"PK\x03\x04 half", "inhoudsopgave van de zip ontbreekt"),
    ("gz", gzip.compress(SIDECAR.encode())[:-20], "houdt te vroeg op"),
]


@pytest.mark.parametrize(("suffix", "data", "words"), BROKEN, ids=[words for _, _, words in BROKEN])
def test_a_common_error_of_a_parser_is_told_in_plain_dutch(tmp_path, suffix, data, words):
    with pytest.raises(UnreadableError) as raised:
        read(save(tmp_path / f"z.{suffix}", data))
    assert words in raised.value.text.nl
