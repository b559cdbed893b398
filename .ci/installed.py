"""The three jobs with an installed mdto-graph. Run it with that environment's Python, in a folder with `examples`."""

import json
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.error import URLError
from urllib.request import Request, urlopen

import rdflib

COMMAND = str(Path(sys.executable).with_name("mdto-graph"))


def run(*arguments: str, status: int = 0) -> str:
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True)
    assert done.returncode == status, (arguments, done.returncode, done.stdout, done.stderr)
    return done.stdout


def get(url: str, accept: str = "text/html") -> str:
    with urlopen(Request(url, headers={"Accept": accept}), timeout=30) as response:
        return str(response.read().decode())


def wait_for(url: str) -> None:
    for _ in range(600):
        with suppress(URLError, ConnectionError):
            get(url, "application/json")
            return
        time.sleep(0.1)
    raise TimeoutError(url)


assert run("resolve", "SHA256").strip().endswith("/id/begrip/checksumalgoritme/sha-256")
assert json.loads(run("validate", "examples/mistakes", "--format", "json", status=1))["counts"]["violation"]
assert "<html" in run("validate", "examples/zuiderwaard", "--format", "html", "--engine", "pyshacl")
run("import", "examples/zuiderwaard", "--archive", "zuiderwaard")
run("import", "examples/maasrand.ttl", "--archive", "maasrand")
count = "SELECT (COUNT(DISTINCT ?g) AS ?n) { GRAPH ?g { ?o a mdto:Informatieobject } }"
assert run("query", count, "--format", "csv").split() == ["n", "2"]
run("template", "--output", "leeg.xlsx")
run("lists", "add", "examples/lists/zuiderwaard.csv", "--name", "zaken")
run("lists", "export", "zaken", "--to", "xlsx", "--output", "zaken.xlsx")
run("lists", "add", "zaken.xlsx", "--name", "kopie")
Path("deep.xml").write_text("<a>" * 5_000 + "</a>" * 5_000)
run("validate", "deep.xml", status=2)

with socket.create_server(("127.0.0.1", 0)) as listener:
    port = listener.getsockname()[1]
base = f"http://127.0.0.1:{port}"
with subprocess.Popen([COMMAND, "serve", "--demo", "--port", str(port), "--base-url", base]) as server:
    try:
        wait_for(f"{base}/health")
        begrip = rdflib.URIRef(f"{base}/id/begrip/waarderingen/blijvend-te-bewaren")
        assert (begrip, rdflib.SKOS.notation, rdflib.Literal("B")) in rdflib.Graph().parse(begrip)
        assert "zuiderwaard" in get(f"{base}/")
        assert "openapi" in get(f"{base}/api/v1/openapi.json", "application/json")
        chunks = iter([Path("examples/maasrand.ttl").read_bytes()])  # without a length, so sent in chunks
        with urlopen(Request(f"{base}/api/v1/validate", chunks, {"Accept": "application/json"}), timeout=120) as answer:
            assert json.load(answer)["objects"] == 9
    finally:
        server.terminate()
print(f"The installed command does the three jobs on Python {sys.version.split()[0]}, in {Path.cwd().name}.")
