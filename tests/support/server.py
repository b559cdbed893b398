"""The server, as a real process on a free port of the loopback address."""

import os
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import psutil
import requests

from tests.support.command import COMMAND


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


def ended(process):
    """Whether a psutil process has ended. One whose parent has gone may wait a while to be reaped."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def listening():
    """An endpoint on loopback that notes the path of each request in `hits`, and has one solution for any query.

    The path /moved redirects to /elsewhere, and /silent never answers.
    """
    hits, stop = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            hits.append(self.path)
            if self.path == "/silent":
                stop.wait()
                return
            body = b'{"head":{"vars":["x"]},"results":{"bindings":[{"x":{"type":"literal","value":"remote"}}]}}'
            self.send_response(302 if self.path == "/moved" else 200)
            self.send_header("Location", f"{listener.url}/elsewhere")
            self.send_header("Content-Type", "application/sparql-results+json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        do_GET = do_POST

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.url, listener.hits = f"http://127.0.0.1:{listener.server_port}", hits
        threading.Thread(target=listener.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield listener
        finally:
            stop.set()
            listener.shutdown()
