"""Real external stores, as processes on loopback."""

import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import requests
from requests.auth import HTTPDigestAuth

from benchmarks.server import free_port
from mdto_graph.settings import Settings

VIRTUOSO_INI = """
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
CaseMode = 2
NumberOfBuffers = {buffers}
DirsAllowed = ., {folder}
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerThreads = 20
MaxKeepAlives = 20
[SPARQL]
ResultSetMaxRows = {max_rows}
"""


class NotInstalledError(Exception):
    """The store's program is not on this machine."""


@dataclass
class ExternalStore:
    process: subprocess.Popen
    url: str
    update_url: str
    user: str | None = None
    password: str | None = None

    def settings(self, data, **others):
        settings = Settings(data=data, store_url=self.url, store_user=self.user, store_password=self.password)
        return replace(settings, **others)

    def arguments(self):
        credentials = ["--store-user", self.user, "--store-password", self.password] if self.user else []
        return ["--store-url", self.url, *credentials]

    def select(self, query):
        """Ask the store itself, past the product."""
        headers = {"Accept": "application/sparql-results+json"}
        response = requests.post(self.url, data={"query": query}, headers=headers, timeout=60)
        response.raise_for_status()
        return [{name: term["value"] for name, term in row.items()} for row in response.json()["results"]["bindings"]]

    def update(self, text):
        auth = HTTPDigestAuth(self.user, self.password) if self.user else None
        requests.post(self.update_url, data={"update": text}, auth=auth, timeout=60).raise_for_status()

    def graphs(self):
        """The graphs with triples, but for those that Virtuoso comes with."""
        # With DISTINCT instead, Virtuoso takes seconds.
        names = {row["g"] for row in self.select("SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g")}
        return {name for name in names if not any(own in name for own in ("openlinksw", "/ns/ldp", "localuriqa"))}

    def empty(self):
        if graphs := self.graphs():
            self.update(" ; ".join(f"DROP SILENT GRAPH <{graph}>" for graph in graphs))


@contextmanager
def oxigraph(folder, port=None):
    """`oxigraph serve`, with its data in the folder."""
    command = shutil.which("oxigraph", path=Path(sys.executable).parent) or shutil.which("oxigraph")
    if not command:
        raise NotInstalledError("the oxigraph command is absent: pip install oxigraph")
    address = f"127.0.0.1:{port or free_port()}"
    with _started([command, "serve", "--location", "oxigraph", "--bind", address], folder, address) as process:
        yield ExternalStore(process, f"http://{address}/query", f"http://{address}/update")


@contextmanager
def virtuoso(folder, *, max_rows=10_000, buffers=10_000):
    """Virtuoso with a new database in the folder. As in Debian's set-up, it cuts results at 10,000 rows."""
    if not shutil.which("virtuoso-t"):
        raise NotInstalledError("Virtuoso is absent: run .ci/packages")
    port = free_port()
    ini = VIRTUOSO_INI.format(port=port, sql_port=free_port(), max_rows=max_rows, buffers=buffers, folder=folder)
    (folder / "virtuoso.ini").write_text(ini)
    address = f"127.0.0.1:{port}"
    with _started(["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"], folder, address) as process:
        # Every new database has this account.
        yield ExternalStore(process, f"http://{address}/sparql", f"http://{address}/sparql-auth", "dba", "dba")


@contextmanager
def _started(command, folder, address):
    log = folder / "output.log"
    with log.open("wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while not _answers(f"http://{address}/sparql"):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.05)
        yield process
    finally:
        process.kill()
        process.wait()


def _answers(url):
    try:
        return requests.post(url, data={"query": "ASK {}"}, timeout=30).ok
    except requests.RequestException:
        return False
