import hashlib

import pytest

from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.mdto_xml import NAMESPACE, read, save, zipped

LETTER = b"Geachte raad,"


def bestand(size=None, algorithm="SHA-256", digest=None):
    return f"""<MDTO xmlns="{NAMESPACE}"><bestand>
<naam>Brief aan de raad.pdf</naam>
<omvang>{size or len(LETTER)}</omvang>
<checksum><checksumAlgoritme><begripLabel>{algorithm}</begripLabel></checksumAlgoritme>
<checksumWaarde>{digest or hashlib.sha256(LETTER).hexdigest()}</checksumWaarde></checksum>
</bestand></MDTO>"""


def found(delivery):
    return [(finding.rule, finding.attribute, finding.line) for finding in delivery.findings]


@pytest.mark.parametrize(
    ("sidecar", "file"),
    [
        ("brief.pdf.bestand.MDTO.xml", "brief.pdf"),
        ("BRIEF.PDF.bestand.mdto.xml", "brief.pdf"),
        ("brief.bestand.mdto.xml", "brief.pdf"),
        ("17.xml", "Brief aan de raad.pdf"),
    ],
)
def test_a_changed_file_is_found_under_every_naming_in_folder_and_zip(tmp_path, sidecar, file):
    members = {f"map/{sidecar}": bestand(), f"map/{file}": LETTER.upper()}
    for name, data in members.items():
        save(tmp_path / "sip" / name, data)
    for path in (tmp_path / "sip", zipped(tmp_path / "sip.zip", members)):
        assert found(read(path, verify_files=True)) == [("file-integrity", "checksumWaarde", 5)]
        assert found(read(path)) == []


def test_a_wrong_omvang_is_told_with_the_right_one(tmp_path):
    save(tmp_path / "brief.pdf", LETTER)
    delivery = read(save(tmp_path / "brief.pdf.bestand.MDTO.xml", bestand(size=12)), verify_files=True)
    assert found(delivery) == [("file-integrity", "omvang", 3)]
    assert delivery.findings[0].hint.en == "brief.pdf is 13 bytes long."


@pytest.mark.parametrize(("label", "name"), [("SHA512", "sha512"), ("sha-224", "sha224"), ("MD5", "md5")])
def test_an_algorithm_is_known_however_it_is_spelt_and_so_is_its_value(tmp_path, label, name):
    sidecar = bestand(algorithm=label, digest=hashlib.new(name, LETTER).hexdigest().upper())
    delivery = read(zipped(tmp_path / "z.zip", {"a": LETTER, "a.bestand.MDTO.xml": sidecar}), verify_files=True)
    [notice] = delivery.notices
    assert (found(delivery), notice.en) == ([], "Checked omvang and checksum of 1 of 1 bestanden.")


def test_what_could_not_be_checked_is_told(tmp_path):
    members = {"a": LETTER, "a.bestand.MDTO.xml": bestand(algorithm="CRC32"), "b.bestand.MDTO.xml": bestand()}
    assert [notice.en for notice in read(zipped(tmp_path / "z.zip", members), verify_files=True).notices] == [
        "Checked omvang and checksum of 1 of 2 bestanden.",
        "No file lies beside b.bestand.MDTO.xml.",
        "Not checked, as the algorithm is unknown: CRC32.",
    ]


def test_the_example_passes_from_the_command_line(tmp_path):
    done = run("validate", EXAMPLES / "zuiderwaard", "--verify-files", cwd=tmp_path)
    assert "Omvang en checksum gecontroleerd van 6 van de 6" in done.stdout + done.stderr
