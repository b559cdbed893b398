"""Validating and importing over HTTP."""

import io
import socket
import zipfile
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import openpyxl
import pytest
import rdflib
from rdflib.namespace import SH

from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import eventually, serving

TOKEN = "t0ken"
MAASRAND = (EXAMPLES / "maasrand.ttl").read_bytes()
SIDECAR = EXAMPLES / "zuiderwaard" / "zuiderwaard.MDTO.xml"


def zipped(name):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for path in sorted((EXAMPLES / name).rglob("*")):
            archive.write(path, path.relative_to(EXAMPLES / name))
    return out.getvalue()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("api")
    (folder / "temporary").mkdir()
    return folder


@pytest.fixture(scope="module")
def server(home):
    with serving(home / "data", env={"MDTO_GRAPH_TOKEN": TOKEN, "TMPDIR": str(home / "temporary")}) as server:
        yield server


def write(server, method, name, data=None, **parameters):
    return server.request(method, f"/api/v1/archives/{name}", data=data, params=parameters, token=TOKEN)


@pytest.mark.parametrize(
    ("body", "objects"),
    [
        ({"data": MAASRAND, "headers": {"Content-Type": "text/turtle"}}, 9),
        ({"data": MAASRAND, "headers": {"Content-Type": "application/x-www-form-urlencoded"}}, 9),
        ({"data": MAASRAND, "headers": {"Content-Type": "application/xml"}}, 9),
        ({"data": iter([MAASRAND[:100], MAASRAND[100:]])}, 9),
        ({"data": zipped("zuiderwaard")}, 20),
        ({"data": {"profile": "mdto", "text": MAASRAND.decode()}}, 9),
        ({"files": {"text": (None, "\n" + SIDECAR.read_text("utf-8")), "file": ("", b"")}}, 1),
        ({"files": [("file", ("same", MAASRAND)), ("other", ("same", zipped("zuiderwaard")))]}, 29),
    ],
)
def test_an_upload_is_validated_however_it_is_sent(server, body, objects):
    report = server.post("/api/v1/validate", **body).json()
    assert (report.get("conforms"), report.get("objects")) == (True, objects), report


def test_mistakes_are_200_with_the_report_in_the_format_and_language_asked_for(server, home):
    def validate(**options):
        return server.post("/api/v1/validate", files={"file": ("levering.zip", zipped("mistakes"))}, **options)

    before = list((home / "temporary").iterdir())
    dutch, english = validate().json(), validate(params={"lang": "en"}).json()
    assert (dutch["conforms"], dutch["counts"]) == (False, english["counts"])
    assert dutch["findings"][0]["message"] != english["findings"][0]["message"]
    assert all("handhaving/" in finding["file"] and str(home) not in finding["file"] for finding in dutch["findings"])
    graph = rdflib.Graph().parse(data=validate(accept="text/turtle").content, format="turtle")
    assert [conforms.value for conforms in graph.objects(None, SH.conforms)] == [False]
    workbook = validate(params={"format": "xlsx"})
    assert openpyxl.load_workbook(io.BytesIO(workbook.content)).sheetnames
    assert workbook.headers["Content-Disposition"] == 'attachment; filename="report.xlsx"'
    assert list((home / "temporary").iterdir()) == before


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({}, "Nothing was received"),
        ({"files": {"file": ("leeg.xml", b"")}}, "Nothing was received"),
        ({"files": {"file": ("kapot.ttl", b"@prefix : <urn:x> .\n:a :b")}}, "kapot.ttl"),
        ({"data": MAASRAND, "params": {"profile": "../ontology/mdto"}}, "profile"),
        ({"data": MAASRAND, "params": {"format": "pdf"}}, "format"),
    ],
)
def test_what_cannot_be_read_is_400_with_the_cause(server, home, body, cause):
    problem = server.post("/api/v1/validate", **body).json()
    assert (problem["status"], cause in problem["detail"], str(home) in problem["detail"]) == (400, True, False), (
        problem
    )


@pytest.mark.parametrize("name", ["../../buiten.ttl", "/buiten.ttl", "..\\buiten.ttl", "-", "..", "é" * 300, "a\0b"])
def test_a_file_name_cannot_leave_the_temporary_folder(server, home, name):
    assert server.post("/api/v1/validate", files={"file": (name, MAASRAND)}).json()["objects"] == 9
    assert not list(home.rglob("buiten.ttl"))


def test_put_replaces_post_adds_and_delete_removes(server):
    created = write(server, "PUT", "wisselend", MAASRAND)
    assert (created.status_code, created.headers["Location"]) == (201, "/api/v1/archives/wisselend")
    added = write(server, "POST", "wisselend", zipped("zuiderwaard"))
    assert (added.status_code, added.json()["objects"]) == (200, 29)
    replaced = write(server, "PUT", "wisselend", MAASRAND).json()
    assert (replaced["objects"], replaced["imports"][-1]["removed"]) == (9, 20)
    assert server.get("/api/v1/archives/wisselend").json() == replaced
    assert replaced in server.get("/api/v1/archives").json()
    assert server.get("/api/v1/archives/wisselend/report").json()["objects"] == 9
    assert write(server, "DELETE", "wisselend").status_code == 204
    assert server.get("/api/v1/archives/wisselend").status_code == 410
    assert write(server, "DELETE", "nooit").status_code == 404
    assert write(server, "PUT", "Geen Naam", MAASRAND).status_code == 400


def test_a_refused_import_is_422_with_its_report_and_changes_nothing(server):
    refused = write(server, "PUT", "fouten", zipped("mistakes"))
    assert (refused.status_code, refused.json()["report"]["conforms"]) == (422, False)
    assert server.get("/api/v1/archives/fouten").status_code == 404
    assert write(server, "PUT", "fouten", zipped("mistakes"), allow_invalid="perhaps").status_code == 400
    assert write(server, "PUT", "fouten", zipped("mistakes"), **{"allow-invalid": "true"}).ok
    assert write(server, "PUT", "fouten", zipped("mistakes"), allow_invalid="true").json()["conforms"] is False


def test_an_upload_that_breaks_off_is_never_imported(server):
    head = f"PUT /api/v1/archives/%s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {TOKEN}\r\n%s\r\n\r\n"
    part = b'--b\r\nContent-Disposition: form-data; name="f"; filename="f.ttl"\r\n\r\n' + MAASRAND
    chunked = "Transfer-Encoding: chunked"
    for name, header, body, status in (
        ("counted", f"Content-Length: {len(MAASRAND) + 1}", MAASRAND, 400),
        ("chunked", chunked, b"%x\r\n%s\r\n" % (len(MAASRAND), MAASRAND), 411),
        (
            "parts",
            f"{chunked}\r\nContent-Type: multipart/form-data; boundary=b",
            b"%x\r\n%s\r\n" % (len(part), part),
            400,
        ),
    ):
        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            connection.sendall((head % (name, header)).encode() + body)
            server.get("/health")
        eventually(lambda name=name: f"PUT /api/v1/archives/{name} " in server.log)
        assert f"PUT /api/v1/archives/{name} {status}" in server.log
        assert server.get(f"/api/v1/archives/{name}").status_code == 404


def test_an_import_beside_the_server_shows_at_once_and_fails_no_request(server, home):
    count = f"SELECT (COUNT(*) AS ?n) FROM <{server.url}/id/archief/ernaast> {{ ?o mdto:naam ?naam }}"
    done = Event()

    def keep_asking():
        seen = set()
        while not done.wait(0.01):
            seen.add(server.select(count)[0]["n"])
            assert server.get("/doc/begrip/waarderingen/blijvend-te-bewaren", accept="text/html").status_code == 200
        return seen

    with ThreadPoolExecutor() as threads:
        asking = threads.submit(keep_asking)
        try:
            run("import", EXAMPLES / "zuiderwaard", "--archive", "ernaast", "--data", home / "data")
            assert server.select(count) == [{"n": "20"}]
            assert server.get("/api/v1/archives/ernaast").json()["objects"] == 20
        finally:
            done.set()
    assert {"0"} <= asking.result() <= {"0", "20"}


def test_an_archive_is_tried_described_and_corrected_over_http(server):
    path, token = "/api/v1/archives/correctie", {"Authorization": f"Bearer {TOKEN}"}
    dossier = {"object": "https://data.maasrand.example/id/dijkversterking"}

    def call(method, suffix="", status=200, **options):
        response = server.request(method, path + suffix, headers=token, **options)
        assert response.status_code == status, response.text
        return response.json()

    assert len(call("PUT", "?dry_run=true", data=MAASRAND)["changes"]["added"]) == 9
    call("GET", status=404)
    call("PUT", status=201, data=MAASRAND)
    assert call("PATCH", json={"title": "Maasrand"})["title"] == "Maasrand"
    for wrong in ({}, {"title": 1}, ["title"]):
        call("PATCH", status=400, json=wrong)
    assert server.request("POST", f"{path}/withdraw", json=dossier).status_code == 401

    planned = call("POST", "/withdraw", json=dossier | {"dry_run": True})["objects"]
    assert call("POST", "/withdraw", data=dossier)["objects"] == planned == 9 - call("GET")["objects"]
    assert "Left out" in call("POST", data=MAASRAND)["notices"][0]
    assert call("POST", "/readmit", json=dossier)["objects"] == planned
    assert call("POST", data=MAASRAND)["objects"] == 9
