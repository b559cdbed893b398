"""Damaged input gives findings or a clear error, and never another exception. FUZZ_ROUNDS makes the run longer."""

import gzip
import os
import random
import re
import zipfile

import pytest

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.validation import check
from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, rdf_bytes
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from tests.support.mdto_xml import SIDECAR, TURTLE, read, save, zipped

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 80))
PIECES = [b"<", b">", b"&", b'"', b"\x00", b"\xff", b"\\ud800", b"{", b"[", b"]", b"null", b"<a/>", b"\n", b"@", b"_:"]


def damage(data, generator):
    tokens = re.findall(rb"<[^<>]*>[^<>]*</[^<>]*>|<[^<>]*>|\"[^\"]*\"|[\w:#@]+|.", data, re.S)
    for _ in range(generator.randint(1, 3)):
        at = generator.randrange(len(tokens))
        alike = [token for token in tokens if token[:1] == tokens[at][:1]]
        other = generator.choice([generator.choice(alike), generator.choice(PIECES), generator.randbytes(1)])
        tokens[at] = generator.choice([other, other, tokens[at] + other, b"", tokens[at] * 2])
    return b"".join(tokens)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    graph = read(save(folder / "z.ttl", TURTLE)).graph
    members = {zipfile.ZipInfo("a/z.MDTO.xml"): SIDECAR, zipfile.ZipInfo("é.ttl"): TURTLE}
    for member in members:
        member.compress_type = zipfile.ZIP_DEFLATED
    return {
        ".xml": SIDECAR.encode(),
        ".ttl": TURTLE.encode(),
        ".16": SIDECAR.encode("utf-16"),
        ".gz": gzip.compress(SIDECAR.encode(), mtime=0),
        ".zip": zipped(folder / "z.zip", members).read_bytes(),
        **{RDF_FORMATS[format].suffix: rdf_bytes(graph, format, Iris()) for format in ("jsonld", "rdfxml")},
    }


@pytest.mark.parametrize("suffix", [".xml", ".ttl", ".jsonld", ".rdf", ".16", ".gz", ".zip"])
def test_damaged_input_never_ends_in_a_traceback(tmp_path, samples, suffix):
    generator, registry = random.Random(suffix), Registry.shipped(Iris())
    noticed = 0
    for number in range(ROUNDS):
        path = save(tmp_path / f"z{suffix}", damage(samples[suffix], generator))
        try:
            report = check([path if number % 2 else tmp_path], Settings(), registry, verify_files=True)
            noticed += not report.conforms
        except MdtoGraphError as error:
            assert path.name in str(error)
            assert "\n" not in str(error)
            noticed += 1
    assert noticed > ROUNDS // 3
