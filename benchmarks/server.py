"""The server, as a real process on a free port of the loopback address."""

import os
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

from benchmarks.measure import COMMAND


@dataclass
class Server:
    url: str  # without a closing slash
    process: subprocess.Popen
    log_file: Path

    def __str__(self):
        return self.url

    @property
    def port(self):
        return int(self.url.rpartition(":")[2])

    @property
    def log(self):
        """All that it has written to stdout and stderr."""
        return self.log_file.read_text(errors="replace")

    def request(self, method, path, *, accept=None, token=None, headers=None, **options):
        headers = {**(headers or {}), **({"Accept": accept} if accept else {})}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, self.url + path, headers=headers, **{"timeout": 120, **options})

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, **options):
        return self.request("POST", path, **options)

    def select(self, query, **options):
        """The solutions of a query, as dictionaries of plain values."""
        response = self.post("/sparql", data={"query": query}, **options)
        assert response.status_code == 200, response.text
        return [{name: term["value"] for name, term in row.items()} for row in response.json()["results"]["bindings"]]


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


@contextmanager
def serving(data_folder=None, *arguments, port=None, env=None):
    """`mdto-graph serve`, on a temporary data folder if none is given (or pass "--demo").

    A new data folder gets the server's address as its base URL; one that holds data keeps its own. To import first
    and still have IRIs that dereference, take a `free_port()`, import with that `--base-url`, and pass `port`.
    """
    arguments = list(map(str, arguments))
    port = port or free_port()
    url = f"http://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(data_folder or Path(scratch, "data"))
        if "--demo" not in arguments:
            arguments += ["--data", str(folder)]
        if not {"--base-url", "--store-url"} & set(arguments) and not (folder.is_dir() and any(folder.iterdir())):
            arguments += ["--base-url", url]
        log_file = Path(scratch, "log")
        outside = {name: value for name, value in os.environ.items() if not name.startswith("MDTO_GRAPH_")}
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                [*COMMAND, "serve", "--port", str(port), *arguments], stdout=log, stderr=log, env=outside | (env or {})
            )
        server = Server(url, process, log_file)
        try:
            _wait_for(server)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()
        assert "Traceback" not in server.log, server.log


def _wait_for(server):
    deadline = time.monotonic() + 180
    while server.process.poll() is None and time.monotonic() < deadline:
        try:
            server.get("/health")
            return
        except requests.ConnectionError:
            time.sleep(0.05)
    raise AssertionError(f"The server did not start:\n{server.log}")


def eventually(condition, seconds=60):
    """Wait until the condition holds, and give its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value
