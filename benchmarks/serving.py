"""Serving speed, with five archives: requests a second by wrk, the ready questions, and start-up.

Needs wrk and the `dev` extra. Virtuoso is measured too where it is installed. All load goes to loopback.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from pathlib import Path
from random import Random
from typing import NamedTuple
from urllib.parse import quote

import requests
from flask import Flask
from requests.auth import HTTPDigestAuth

from benchmarks import generate, stores
from benchmarks.measure import COMMAND, Row, parser, print_table, run
from benchmarks.server import eventually, free_port, serving
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.questions import questions
from mdto_graph.settings import Settings
from mdto_graph.web.server import http_server

ARCHIVES = 5
CONNECTIONS = 16
ROUNDS = 3

# Each request takes the next line of a file as its path; a `#` in it becomes a number that never repeats.
_SCRIPT = """
local paths, n = {}, 0
function init(args)
  for line in io.lines(args[1]) do paths[#paths + 1] = line end
  n = tonumber(args[2])
end
function request()
  n = n + 1
  return wrk.format(nil, (paths[n % #paths + 1]:gsub("#", n)))
end
"""


class Timed(NamedTuple):
    seconds: float
    rows: int


def bare_app() -> Flask:
    app = Flask("bare")
    app.add_url_rule("/", "hello", lambda: "Hello")
    return app


@contextmanager
def bare_server() -> Iterator[str]:
    """A Flask route that does nothing, on the same HTTP server with the same settings."""
    port = free_port()
    with subprocess.Popen([sys.executable, "-m", "benchmarks.serving", "--bare", str(port)]) as process:
        try:
            eventually(lambda: _answers(f"http://127.0.0.1:{port}/"))
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


def _answers(url: str) -> bool:
    try:
        return requests.get(url, timeout=60).ok
    except requests.ConnectionError:
        return False


def rate(url: str, paths: list[str], accept: str, seconds: int, scratch: Path) -> float:
    (scratch / "script.lua").write_text(_SCRIPT)
    (scratch / "paths").write_text("\n".join(paths))
    load = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--timeout=30s", f"-HAccept: {accept}"]
    said = run([*load, "-s", scratch / "script.lua", url, "--", scratch / "paths", Random().randrange(10**12)]).stdout
    if "Non-2xx" in said or "Socket errors" in said:
        raise RuntimeError(f"Requests failed:\n{said}")
    return float(re.findall(r"Requests/sec:\s*([\d.]+)", said)[0])


def request_rates(data: Path, seconds: int, scratch: Path) -> Iterator[Row]:
    with serving(data) as server, bare_server() as bare:
        found = server.select(
            "SELECT ?c ?l { ?c skos:prefLabel ?l FILTER(LANG(?l) = 'nl' && !CONTAINS(STR(?c), 'tmlo')) }"
        )
        found = [row for row in found if "/id/begrip/" in row["c"]]
        begrippen = [f"/doc/begrip/{row['c'].partition('/id/begrip/')[2]}" for row in found]
        labels = [f"/api/v1/resolve?label={quote(row['l'])}&list={row['c'].split('/')[-2]}" for row in found]
        found = server.select("SELECT ?o { VALUES ?kind { mdto:Informatieobject mdto:Bestand } ?o a ?kind }")
        objects = [f"/doc?uri={quote(row['o'], safe='')}" for row in found]
        Random(1).shuffle(objects)
        for work, paths, accept, target in (
            ("A begrip as Turtle", begrippen, "text/turtle", 0.6),
            ("The same, never from the server's memory", [f"{path}?n=#" for path in begrippen], "text/turtle", None),
            ("`/api/v1/resolve`", labels, "*/*", 0.6),
            ("The same, never from the server's memory", [f"{path}&n=#" for path in labels], "*/*", None),
            ("A random object as Turtle, not cached", objects, "text/turtle", 0.15),
        ):
            # In turns, so that a slow spell of the machine hits both.
            rounds = [
                (rate(server.url, paths, accept, seconds, scratch), rate(bare, ["/"], accept, seconds, scratch))
                for _ in range(ROUNDS)
            ]
            figure, baseline = map(max, zip(*rounds, strict=True))
            yield Row(work, figure, "requests/s", baseline, "bare Flask route", at_least=target)


def question_times(*urls: str, rounds: int = ROUNDS) -> dict[str, list[Timed]]:
    """Each ready question's best time at each endpoint. They take turns, so that a slow spell hits them all."""

    def ask(url: str, query: str) -> Timed:
        started = time.perf_counter()
        response = session.post(url, data={"query": query}, timeout=3600)
        seconds = time.perf_counter() - started
        response.raise_for_status()
        return Timed(seconds, len(response.json()["results"]["bindings"]))

    times = {}
    with requests.Session() as session:
        session.headers["Accept"] = "application/sparql-results+json"
        for name, question in questions().items():
            answers = [[ask(url, question.text) for url in urls] for _ in range(rounds)]
            times[name] = list(map(min, zip(*answers, strict=True)))
    return times


def dump(data: Path, scratch: Path) -> dict[str, Path]:
    """The graphs that make up the default graph, as N-Triples files by their IRI."""
    with closing(Catalog(Settings(data=data))) as catalog:
        snapshot = catalog.view().snapshot
        files = {graph: scratch / f"{n}.nt" for n, (graph, united) in enumerate(snapshot.graphs.items()) if united}
        for graph, path in files.items():
            with path.open("wb") as out:
                snapshot.dump(graph, out.write)
    return {graph[1:-1]: path for graph, path in files.items()}


@contextmanager
def on_oxigraph(graphs: dict[str, Path], folder: Path) -> Iterator[str]:
    folder.mkdir()
    command, location = Path(sys.executable).with_name("oxigraph"), ("--location", folder / "oxigraph")
    run([command, "load", *location, "--file", *graphs.values()])
    for graph, path in graphs.items():
        run([command, "load", *location, "--file", path, "--graph", graph])
    run([command, "optimize", *location])
    with stores.oxigraph(folder) as store:
        yield store.url


@contextmanager
def on_virtuoso(graphs: dict[str, Path], folder: Path) -> Iterator[str]:
    folder.mkdir()
    with stores.virtuoso(folder, max_rows=1_000_000, buffers=200_000) as store, requests.Session() as session:
        session.auth = HTTPDigestAuth(store.user, store.password)
        session.headers["Content-Type"] = "text/turtle"
        for graph, path in graphs.items():
            with path.open("rb") as lines:
                while part := b"".join(islice(lines, 20_000)):
                    session.post(f"{store.url}-graph-crud-auth", part, params={"graph": graph}).raise_for_status()
        yield store.url


def ready_questions(data: Path, scratch: Path) -> Iterator[Row]:
    graphs = dump(data, scratch)
    with ExitStack() as stack:
        others = [stack.enter_context(on_oxigraph(graphs, scratch / "oxigraph"))]
        if shutil.which("virtuoso-t"):
            others.append(stack.enter_context(on_virtuoso(graphs, scratch / "virtuoso")))
        server = stack.enter_context(serving(data, "--query-timeout", 600))
        times = question_times(f"{server.url}/sparql", *others)
    for name, (ours, theirs, *_) in times.items():
        if ours.rows != theirs.rows:
            raise RuntimeError(f"{name} has {ours.rows} rows here, and {theirs.rows} on oxigraph serve.")
        yield Row(f"`{name}`, {ours.rows:,} rows", ours.seconds, "s", theirs.seconds, "oxigraph serve")
    total, oxigraph, *virtuoso = (sum(one.seconds for one in side) for side in zip(*times.values(), strict=True))
    yield Row("The ready questions, summed", total, "s", oxigraph, "oxigraph serve", at_most=1.25)
    for baseline in virtuoso:
        differing = ", ".join(f"`{name}`" for name, (ours, _, theirs) in times.items() if ours.rows != theirs.rows)
        against = f"Virtuoso, with other answers to {differing}" if differing else "Virtuoso"
        yield Row("The ready questions, summed", total, "s", baseline, against)


def start_up(data: Path) -> float:
    started = time.perf_counter()
    with serving(data) as server:
        for path in ("/doc/begrip/waarderingen/blijvend-te-bewaren", "/api/v1/archives"):
            server.get(path).raise_for_status()
        return time.perf_counter() - started


def rows(objects: int, seconds: int, scratch: Path) -> Iterator[Row]:
    data, empty = scratch / "data", scratch / "empty"
    for number in range(ARCHIVES):
        name = f"proef{number}"
        file = generate.write_turtle(scratch / "archive.ttl", objects // ARCHIVES, seed=number + 1, name=name)
        run([*COMMAND, "import", file, "--archive", name, "--data", data])
    yield from request_rates(data, seconds, scratch)
    start_up(empty)  # creates it
    figure, baseline = map(min, zip(*[(start_up(data), start_up(empty)) for _ in range(ROUNDS)], strict=True))
    yield Row("Start-up to first answer", figure, "s", baseline, "empty store", at_most=1.5)
    yield from ready_questions(data, scratch)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seconds", type=int, default=3, help="the length of each run of wrk (default: 3)")
    arguments.add_argument("--bare", type=int, metavar="PORT", help="only serve the bare route")
    options = arguments.parse_args()
    if options.bare:
        http_server(Settings(port=options.bare)).serve(target_loader=bare_app, wrap_loader=False)
        return
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk.")
    with tempfile.TemporaryDirectory() as scratch:
        title = f"Serving {options.objects:,} objects in {ARCHIVES} archives"
        print_table(title, rows(options.objects, options.seconds, Path(scratch)))


if __name__ == "__main__":
    main()
