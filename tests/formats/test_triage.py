"""Every file of a delivery is read, is known to be no metadata, or gets a finding."""

import bz2
import gzip
import io
import lzma
import random
import re
import tarfile

import pytest

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.errors import LimitError
from mdto_graph.formats.rdf.syntaxes import rdf_bytes
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, value_of
from mdto_graph.settings import Settings
from tests.support.mdto_xml import NAMESPACE, SIDECAR, TURTLE, read, save, sidecar, zipped

TABLE = "Identificatiekenmerk;Aggregatieniveau;Naam;Openbaarheid\nT-1;Dossier;Café;Openbaar\nT-2;Dossier;Ré;Openbaar\n"
TOPX = """<?xml version="1.0" encoding="UTF-8"?>
<ToPX xmlns="http://www.nationaalarchief.nl/ToPX/v2.3">
<aggregatie><identificatiekenmerk>X-1</identificatiekenmerk>
<aggregatieniveau>Dossier</aggregatieniveau><naam>Privé</naam></aggregatie></ToPX>
"""
SEVEN_ZIP = b"7z\xbc\xaf\x27\x1c\x00\x04" + bytes(40)


def tar(name, data):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        entry = tarfile.TarInfo(name)
        entry.size = len(data)
        archive.addfile(entry, io.BytesIO(data))
    return out.getvalue()


def zip_of(name, data):
    return zipped(io.BytesIO(), {name: data}).getvalue()


def opex(*documents):
    inside = "".join(document.partition("?>")[2] for document in documents)
    return f'<OPEXMetadata xmlns="urn:opex"><DescriptiveMetadata>{inside}</DescriptiveMetadata></OPEXMetadata>'


def bestand(naam, omvang=1):
    return f'<MDTO xmlns="{NAMESPACE}"><bestand><naam>{naam}</naam><omvang>{omvang}</omvang></bestand></MDTO>'


def folder(path, files):
    for name, data in {"a.MDTO.xml": sidecar("A"), **files}.items():
        save(path / name, data)
    return path


DOUBTFUL = {
    "deel.7z": SEVEN_ZIP,
    "deel": b"Rar!\x1a\x07\x00",
    "deel.tar.gz": gzip.compress(tar("b.xml", SIDECAR.encode())),
    "deel.zip.002.7z": b"the rest of a split archive",
    "b.xml.xz": lzma.compress(SIDECAR.encode()),
    "deel.dat": zip_of("b.xml", SIDECAR)[:-30],
    "open.csv": TABLE.replace("Café", '"Café'),
    "open.txt": TABLE.replace("Café", '"Café'),
    "leeg.csv": "",
    "leeg.ttl": "",
    "kop.ttl": TURTLE.partition("\n\n")[0],
    "download.ttl": "<!DOCTYPE html><html><p>404",
    "download.rdf": "<Error><Code>AccessDenied</Code></Error>",
    "staart.xml": SIDECAR[SIDECAR.index("<identificatie>") :],
    "staart.txt": TURTLE.partition("\n\n")[2],
    "los.json": '{"@type": "Informatieobject", "identificatie": {"identificatieKenmerk": "J-1"}}',
    "b.metadata": "<record/>",
    ".b.MDTO.xml.icloud": b"bplist00",
    "b.opex": opex(SIDECAR)[:60],
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_what_may_be_metadata_and_is_not_read_gets_a_finding(tmp_path, name):
    delivery = read(folder(tmp_path, {name: DOUBTFUL[name]}))
    assert delivery.unread == delivery.skipped_names["unread"] == [name]
    assert [finding.file for finding in delivery.findings] == [name]


@pytest.mark.parametrize("name", ["deel.7z", "open.csv", "download.ttl", "staart.xml"])
def test_a_file_that_a_bestand_describes_is_content(tmp_path, name):
    delivery = read(folder(tmp_path, {f"stukken/{name}": DOUBTFUL[name], "b.xml": bestand(name.upper())}))
    assert (delivery.findings, delivery.skipped_names) == ([], {"content": [f"stukken/{name}"]})


@pytest.mark.parametrize(("name", "data"), [("oud.ttl", TURTLE.encode()), ("oud.zip", zip_of("b.xml", SIDECAR))])
def test_metadata_is_content_only_if_a_bestand_gives_its_size_as_well_as_its_name(tmp_path, name, data):
    assert len(read(folder(tmp_path, {name: data, "b.xml": bestand(name)})).origins) == 3
    delivery = read(folder(tmp_path, {"b.xml": bestand(name, len(data))}))
    assert (len(delivery.origins), delivery.skipped_names) == (2, {"content": [name]})
    assert name in delivery.notices[0].en


def test_a_sidecar_in_the_older_naming_does_not_hide_metadata_of_the_same_stem(tmp_path):
    files = {"b.pdf": "%PDF", "b.bestand.mdto.xml": bestand("b.pdf"), "b.ttl": TURTLE}
    assert read(folder(tmp_path, files)).skipped_names == {"content": ["b.pdf"]}


def test_mdto_without_an_object_counts_as_not_read(tmp_path):
    assert read(folder(tmp_path, {"b.xml": SIDECAR.replace("informatieobject>", "dossier>")})).unread == ["b.xml"]


def test_ordinary_other_files_give_no_finding(tmp_path):
    files = {
        "leesmij.txt": "Elk identificatiekenmerk komt uit het zaaksysteem.",
        "adressen.csv": 'straat;nummer\n"Dijk;1\n',
        "mdto.xsd": f'<schema targetNamespace="{NAMESPACE}"><element name="identificatieKenmerk"/></schema>',
        "map.opex": opex(),
        "nota.docx": b"PK\x03\x04 damaged",
        "foto.jpg": b"\xff\xd8\xff\x00",
    }
    delivery = read(folder(tmp_path, files))
    assert (delivery.findings, delivery.skipped) == ([], {"content": 4, "other-xml": 2})


@pytest.mark.parametrize(("name", "data"), [("n.txt", "x"), ("p.xml", "<pakbon/>"), ("l.csv", "a;b\n1;2"), ("._a", "")])
def test_a_file_that_was_named_is_never_skipped(tmp_path, name, data):
    folder(tmp_path, {name: data})
    for other in (tmp_path / "a.MDTO.xml", tmp_path):
        [finding] = read(other, tmp_path / name).findings
        assert (finding.severity, finding.file) == ("violation", name)


def test_a_link_is_in_doubt_only_if_it_may_lead_to_more_metadata(tmp_path):
    inside = folder(tmp_path / "levering", {"deel/b.xml": sidecar("B")})
    outside = save(tmp_path / "elders" / "brief.pdf", "%PDF")
    for name, target in {"nieuwste": inside / "deel", "brief.pdf": outside, "deel.2": outside.parent}.items():
        (inside / name).symlink_to(target)
    assert read(inside).unread == ["deel.2"]
    assert read(inside, outside.parent).unread == []


def test_rdf_of_another_vocabulary_is_read_for_own_shapes(tmp_path):
    path = folder(tmp_path, {"stuk.json": '{"@id": "urn:stuk", "@type": "urn:Stuk"}'})
    assert read(path).skipped == {"content": 1}
    assert validation.read([path], Settings(), Iris(), any_rdf=True).graph.instances("<urn:Stuk>") == ["<urn:stuk>"]


def test_an_opex_wrapper_gives_its_mdto_and_its_topx_with_their_lines(tmp_path):
    files = {"b.opex": opex(sidecar("B")), "x.pdf.opex": opex(TOPX), "x.pdf": "%PDF"}
    delivery = read(folder(tmp_path, files))
    assert delivery.findings == []
    places = [(origin.file, origin.locate([]).line) for origin in delivery.origins.values()]
    assert places == [("a.MDTO.xml", 3), ("b.opex", 3), ("x.pdf.opex", 3)]


def test_metadata_far_into_another_document_is_not_passed_over(tmp_path):
    text = f"<mets><!-- {' ' * 100_000} -->{sidecar('B').partition('?>')[2]}</mets>"
    assert len(read(folder(tmp_path, {"mets.xml": text})).origins) == 2


@pytest.mark.parametrize(("text", "code"), [("\\u001B[31m", "U+001B"), ("\\b", "U+0008"), ("\x9b", "U+009B")])
def test_a_control_character_in_a_value_is_a_warning(tmp_path, text, code):
    [finding] = read(save(tmp_path / "a.ttl", TURTLE.replace("café", f"caf\\t\\n\\\\u{text}"))).findings
    assert (finding.rule, finding.severity, finding.attribute) == ("control-character", "warning", "naam")
    assert code in finding.message.nl


def test_a_value_too_long_to_be_restored_is_refused(tmp_path):
    path = save(tmp_path / "a.xml", SIDECAR.replace("café", '"' * 8_000_001))  # each takes two bytes in a backup
    with pytest.raises(LimitError, match="mdto:naam is longer than the limit of 16 MB"):
        validation.check([path], Settings(), Registry.shipped(Iris()))


def cut_short(name, data, generator):
    # A table or a list of triples that ends with a whole row is a sound file.
    if name.endswith(".csv"):
        return name, data[
            : generator.choice(
                [n for n in range(len(data)) if re.match(rb".*;", data[n:]) and not data[:n].endswith(b"\n")]
            )
        ]
    return name, data[: generator.choice([n for n in range(len(data) - 2) if b"\n" not in data[n - 1 : n + 1]])]


def other_encoding(name, data, generator):
    encoding = generator.choice(["utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "utf-8-sig"])
    return name, data.decode(errors="replace").encode(encoding, "replace")


def header_dropped(name, data, generator):
    return name, b"\n".join(data.split(b"\n")[generator.randint(1, 3 if b"<" in data else 1) :])


def renamed(name, data, generator):
    endings = ["", ".txt", ".bak", ".dat", ".xml", ".csv", ".json", ".ttl", ".zip", ".gz", ".xlsx", ".pdf"]
    return f"hernoemd{generator.choice(endings)}", data


def packed(name, data, generator):
    ways = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress, ".7z": SEVEN_ZIP.__add__}
    ways |= {".zip": lambda data: zip_of(name, data), ".tar": lambda data: tar(name, data)}
    ending = generator.choice(list(ways))
    return generator.choice([name + ending, f"deel{ending}", "deel"]), ways[ending](data)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    def rdf(format):
        path = save(tmp_path_factory.mktemp(format) / "z.ttl", TURTLE.replace("Z-1", format).replace("z1", format))
        return rdf_bytes(read(path).graph, format, Iris())

    texts = {"a.MDTO.xml": sidecar("A"), "b.xml": sidecar("B"), "c.ttl": TURTLE, "d.csv": TABLE, "e.metadata": TOPX}
    files = {name: text.encode() for name, text in (texts | {"f.opex": opex(sidecar("F"))}).items()}
    files |= {"g.jsonld": rdf("jsonld"), "h.rdf": rdf("rdfxml"), "i.nt": rdf("ntriples")}
    return files | {"j.zip": zip_of("j.xml", sidecar("J"))}


def kenmerken(path):
    delivery = validation.read([path], Settings(), Iris(), supplied=TmloDefaults("Gemeente", "Bron"))
    graph = delivery.graph
    found = (graph.value(node, MDTO.identificatie, MDTO.identificatieKenmerk) for node in delivery.origins)
    return {value_of(kenmerk) for kenmerk in found if kenmerk}, delivery


@pytest.mark.parametrize("damage", [cut_short, other_encoding, header_dropped, renamed, packed])
def test_with_one_file_damaged_a_delivery_has_every_object_or_says_what_it_lacks(tmp_path, mixed, damage):
    whole, delivery = kenmerken(folder(tmp_path, mixed))
    assert (len(whole), delivery.findings) == (11, [])
    generator, registry = random.Random(damage.__name__), Registry.shipped(Iris())
    for name in list(mixed) * 5:
        (tmp_path / name).unlink()
        new_name, data = damage(name, mixed[name], generator)
        save(tmp_path / new_name, data)
        found, delivery = kenmerken(tmp_path)
        if found != whole and not any(unread.startswith(new_name) for unread in delivery.unread):
            report = validation.check_delivery(delivery, registry)
            assert not report.conforms, (name, new_name, data)
        (tmp_path / new_name).unlink()
        save(tmp_path / name, mixed[name])
