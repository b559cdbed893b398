import gc
import gzip
import os
import pickle
import tempfile
import unicodedata
import zipfile
import zlib

import inflate64
import pytest

from benchmarks.generate import write_sidecars, write_turtle
from mdto_graph.errors import LimitError, UnreadableError
from mdto_graph.formats.reader import read_delivery
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.mdto_xml import SIDECAR, TURTLE, content, read, save, sidecar, zipped

SIP = {
    "serie/serie.MDTO.xml": sidecar("S"),
    "serie/café/CAFÉ.mdto.XML": sidecar("D"),
    "serie/café/brief.pdf": b"%PDF-1.7",
    "serie/café/brief.bestand.mdto.xml": sidecar("B1"),
    "serie/café/data.ttl": TURTLE,
    "serie/café/data.ttl.bestand.MDTO.xml": sidecar("B2"),
    "serie/café/kapot.xml": "<MDTO",
    "serie/café/kapot.xml.Bestand.MDTO.xml": sidecar("B3"),
    "serie/pagina.html": "<!DOCTYPE html><html><p>",
    "serie/instellingen.json": '{"@context": "https://elders.example/context"}',
    "serie/adressen.csv": "straat;nummer\nDijk;1\n",
    "serie/vraag.rq": "PREFIX mdto: <urn:mdto> ASK {}",
    "pakbon.xml": "<pakbon><naam>Levering</naam></pakbon>",
    "__MACOSX/serie/._serie.MDTO.xml": b"\x00\x05\x16\x07",
    "serie/Thumbs.db": b"\xd0\xcf\x11\xe0",
    ".DS_Store": b"\x00",
}


def folder_of(path, members):
    for name, data in members.items():
        save(path / name, data)
    return path


@pytest.fixture(params=[folder_of, zipped], ids=["folder", "zip"])
def pack(request, tmp_path):
    return lambda members: request.param(tmp_path / "levering", members)


def files_of(delivery):
    return [origin.file for origin in delivery.origins.values()]


def test_a_sip_gives_its_sidecars_and_counts_the_rest(pack):
    delivery = read(pack(SIP))
    assert delivery.findings == []
    assert files_of(delivery) == [
        "serie/serie.MDTO.xml",
        "serie/café/CAFÉ.mdto.XML",
        "serie/café/brief.bestand.mdto.xml",
        "serie/café/data.ttl.bestand.MDTO.xml",
        "serie/café/kapot.xml.Bestand.MDTO.xml",
    ]
    assert (delivery.files, delivery.skipped) == (5, {"content": 7, "other-xml": 1, "system": 3})


@pytest.mark.parametrize("broken", [SIDECAR[:200], "", b"\x00\x01\x02", "<pakbon/>", "Not found"])
def test_a_broken_sidecar_is_a_finding_and_the_rest_is_read(pack, broken):
    delivery = read(pack({"a.MDTO.xml": broken, "b.MDTO.xml": SIDECAR}))
    assert [(finding.severity, finding.file) for finding in delivery.findings] == [("violation", "a.MDTO.xml")]
    assert files_of(delivery) == ["b.MDTO.xml"]


def test_formats_are_recognised_whatever_the_files_are_called(pack):
    delivery = read(pack({"a.txt": sidecar("A"), "b.xml": TURTLE, "c": gzip.compress(sidecar("C").encode())}))
    assert (files_of(delivery), delivery.findings) == (["a.txt", "b.xml", "c"], [])


def test_zips_and_gzip_inside_are_read_but_not_a_document_that_is_a_zip(tmp_path, pack):
    inner = zipped(tmp_path / "inner", {"a.xml": SIDECAR}).read_bytes()
    document = zipped(tmp_path / "document", {"[Content_Types].xml": "<Types/>", "b.xml": SIDECAR}).read_bytes()
    delivery = read(pack({"deel.zip": inner, "z.ttl.gz": gzip.compress(TURTLE.encode()), "nota.docx": document}))
    assert (files_of(delivery), delivery.skipped) == (["deel.zip/a.xml", "z.ttl.gz"], {"content": 1})
    assert [origin.locate([]).line for origin in delivery.origins.values()] == [3, 4]


def test_what_was_unpacked_leaves_the_disk_with_the_delivery(tmp_path, monkeypatch):
    (tmp_path / "tmp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    delivery = read(save(tmp_path / "z.xml.gz", gzip.compress(SIDECAR.encode())))
    assert any((tmp_path / "tmp").iterdir())
    del delivery
    gc.collect()
    assert not any((tmp_path / "tmp").iterdir())


@pytest.mark.parametrize(
    "raw", ["café".encode(), unicodedata.normalize("NFD", "café").encode(), "café".encode("cp850")]
)
def test_a_name_in_a_zip_reads_right_also_without_the_utf8_flag(tmp_path, raw):
    placeholder = "x" * len(raw)
    path = zipped(tmp_path / "a.zip", {f"map\\{placeholder}.xml": SIDECAR}, zipfile.ZIP_STORED)
    path.write_bytes(path.read_bytes().replace(f"{placeholder}.xml".encode(), raw + b".xml"))
    assert files_of(read(path)) == ["map/café.xml"]


def test_several_paths_are_one_delivery_and_no_file_is_read_twice(tmp_path):
    folder_of(tmp_path, {"een/z.xml": sidecar("1"), "twee/z.xml": sidecar("2")})
    paths = [tmp_path / "een", tmp_path / "een/z.xml", tmp_path / "twee/z.xml", tmp_path / "twee/../een"]
    assert files_of(read(*paths)) == ["een/z.xml", "twee/z.xml"]


@pytest.mark.parametrize("form", ["xml", "turtle", "gzip", "zip"])
def test_standard_input_takes_any_format(tmp_path, form):
    data = {
        "xml": SIDECAR.encode(),
        "turtle": TURTLE.encode(),
        "gzip": gzip.compress(TURTLE.encode()),
        "zip": zipped(tmp_path / "z", {"z.xml": SIDECAR}).read_bytes(),
    }[form]
    assert '"objects": 1' in run("validate", "-", "--format", "json", stdin=data, cwd=tmp_path).stdout


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("brief.pdf", b"%PDF-1.7\n\xe2\xe3", "brief.pdf: This is not MDTO-XML, RDF"),
        ("z.zip", b"PK\x03\x04 half", "z.zip: The file cannot be read"),
        ("z.xml.gz", gzip.compress(SIDECAR.encode())[:-20], "z.xml.gz: The file cannot be read"),
    ],
)
def test_a_file_that_is_all_there_is_and_cannot_be_read_is_an_error(tmp_path, name, data, message):
    with pytest.raises(UnreadableError, match=message) as raised:
        read(save(tmp_path / name, data))
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_a_missing_path_is_an_error_also_beside_others(tmp_path):
    with pytest.raises(UnreadableError, match="weg: no such file or folder"):
        read(EXAMPLES / "maasrand.ttl", tmp_path / "weg")


def test_other_xml_on_its_own_says_what_it_is(tmp_path):
    delivery = read(save(tmp_path / "pakbon.xml", "<pakbon/>"))
    [notice] = delivery.notices
    assert (delivery.origins, notice.en) == ({}, "pakbon.xml is XML with the root element pakbon, not MDTO.")


def test_a_symbolic_link_is_never_followed(tmp_path):
    outside = save(tmp_path / "buiten" / "z.xml", SIDECAR)
    folder = folder_of(tmp_path / "levering", {"a.xml": sidecar("A")})
    (folder / "b.xml").symlink_to(outside)
    (folder / "map").symlink_to(outside.parent)
    os.mkfifo(folder / "pijp.xml")
    link = zipfile.ZipInfo("c.xml")
    link.external_attr = 0o120777 << 16
    zipped(folder / "z.zip", {link: str(outside)})
    delivery = read(folder)
    assert (files_of(delivery), delivery.skipped) == (["a.xml"], {"system": 1, "unread": 3})
    assert delivery.unread == ["b.xml", "map", "z.zip/c.xml"]
    assert [notice.en for notice in delivery.notices] == ["Symbolic links and devices are not read: pijp.xml."]


@pytest.mark.parametrize("name", ["../z.xml", "a/../../z.xml", "/tmp/z.xml", "..\\z.xml", "C:\\z.xml"])
def test_a_path_out_of_a_zip_is_a_finding_and_is_not_read(tmp_path, name):
    delivery = read(zipped(tmp_path / "z.zip", {zipfile.ZipInfo(name): SIDECAR, "b.xml": SIDECAR}))
    assert files_of(delivery) == ["b.xml"]
    assert ["outside the zip" in finding.message.en for finding in delivery.findings] == [True]


def test_a_zip_that_cannot_be_unpacked_safely_gives_one_error(tmp_path):
    with pytest.raises(UnreadableError, match=r"z\.zip: .* Unpack the zip first"):
        read(zipped(tmp_path / "z.zip", {"a.xml": SIDECAR, "b.xml": SIDECAR}, zipfile.ZIP_BZIP2))


def deflate64(path, members):
    """Python cannot write these, so the compressed bytes are stored, and the headers then say what they are."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            deflater = inflate64.Deflater()
            archive.writestr(name, deflater.deflate(data) + deflater.flush())
            entry = archive.getinfo(name)
            entry.compress_type, entry.file_size, entry.CRC = 9, len(data), zlib.crc32(data)
    return path


def test_a_deflate64_zip_is_read_and_damage_in_it_is_noticed(tmp_path):
    padding = "".join(f"# {number}\n" for number in range(60_000))
    members = {"a.xml": sidecar("A").encode(), "b.ttl": (padding + TURTLE).encode(), "leeg.txt": b""}
    path = deflate64(tmp_path / "z.zip", members)
    delivery = read(path)
    assert (files_of(delivery), delivery.findings) == (["a.xml", "b.ttl"], [])
    data = bytearray(path.read_bytes())
    data[200] ^= 1
    assert read(save(path, bytes(data))).unread == ["a.xml"]


LARGE = SIDECAR + " " * 1_100_000
DEEP = SIDECAR.replace("Z-1", "<a>" * 101 + "</a>" * 101)


@pytest.mark.parametrize(
    ("members", "limits", "flag"),
    [
        ({"a.xml": LARGE}, {"max_file_mb": 1}, "--max-file-mb"),
        ({"a.gz": gzip.compress(LARGE.encode())}, {"max_file_mb": 1}, "--max-file-mb"),
        ({"a.gz": gzip.compress(LARGE.encode())}, {"max_unpacked_mb": 1}, "--max-unpacked-mb"),
        ({"a.xml": SIDECAR, "b.pdf": "", "c.pdf": ""}, {"max_files": 2}, "--max-files"),
        ({"a/" * 11 + "a.xml": SIDECAR}, {"max_nesting": 10}, "--max-nesting"),
        ({"a.xml": DEEP}, {}, "--max-nesting"),
        ({"a.xml": SIDECAR.replace("Z-1", "<a>" * 50_000)}, {}, "--max-nesting"),
        ({"a.jsonld": '{"@graph":' + "[" * 101 + "]" * 101 + "}"}, {}, "--max-nesting"),
        ({"a.jsonld": "[" * 100_000}, {}, "--max-nesting"),
        ({"a.rdf": '<rdf:RDF xmlns:rdf="x:">' + "<a>" * 101}, {}, "--max-nesting"),
    ],
    ids=lambda value: value if isinstance(value, str) else next(iter(value), "default")[-9:],
)
def test_past_a_limit_comes_a_refusal_that_names_it(pack, members, limits, flag):
    with pytest.raises(LimitError, match=flag):
        read(pack(members), **limits)


def test_what_a_zip_unpacks_to_is_added_up_but_its_content_files_are_free(tmp_path):
    half = SIDECAR + " " * 600_000
    assert read(zipped(tmp_path / "a.zip", {"a.xml": half, "film.mp4": LARGE[::-1]}), max_unpacked_mb=1).files == 1
    with pytest.raises(LimitError, match="--max-unpacked-mb"):
        read(zipped(tmp_path / "b.zip", {"a.xml": half, "b.xml": half}), max_unpacked_mb=1)


def test_gzip_in_gzip_ends_at_the_nesting_limit(tmp_path):
    data = SIDECAR.encode()
    for _ in range(12):
        data = gzip.compress(data)
    with pytest.raises(LimitError, match="--max-nesting"):
        read(save(tmp_path / "z.gz", data), max_nesting=10)


def test_several_processes_read_what_one_does(tmp_path):
    folder = write_sidecars(tmp_path / "xml", 1600)
    folder_of(folder, {"a.xml": SIDECAR[:200], "b.xml": SIDECAR.replace("naam>", "naamm>"), "pickle.py": "1/0"})
    one, two = read(folder, processes=1), read(folder, processes=2)
    assert (set(two.graph), two.findings, files_of(two)) == (set(one.graph), one.findings, files_of(one))
    assert (len(two.origins), len(two.findings)) == (1601, 2)


def test_turtle_read_on_two_cores_gives_the_same_graph_and_the_same_errors(tmp_path):
    path = write_turtle(tmp_path / "a.ttl", 200)
    assert content(read(path, processes=2)) == content(read(path, processes=1))
    with pytest.raises(UnreadableError, match="line 4, column"):
        read(save(tmp_path / "b.ttl", TURTLE.replace(" a mdto:Inf", " a a mdto:Inf")), processes=2)


def test_progress_reaches_the_total():
    calls = []
    read_delivery([EXAMPLES / "zuiderwaard"], Settings(), Iris(), progress=lambda *call: calls.append(call))
    assert calls[-1] == (Text("Lezen", "Reading"), 20, 20)
