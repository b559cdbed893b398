"""Serving speed, with five archives: requests a second by wrk, and start-up.

Needs wrk. All load goes to loopback.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from urllib.parse import quote

import requests
from flask import Flask

from benchmarks.measure import Row, parser, print_table, run
from benchmarks.server import eventually, free_port, serving
from benchmarks.sparql import ARCHIVES, archives, kept_or_temporary
from mdto_graph.settings import Settings
from mdto_graph.web.server import http_server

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


def start_up(data: Path) -> float:
    started = time.perf_counter()
    with serving(data) as server:
        for path in ("/doc/begrip/waarderingen/blijvend-te-bewaren", "/api/v1/archives"):
            server.get(path).raise_for_status()
        return time.perf_counter() - started


def rows(data: Path, seconds: int, scratch: Path) -> Iterator[Row]:
    empty = scratch / "empty"
    yield from request_rates(data, seconds, scratch)
    start_up(empty)  # creates it
    figure, baseline = map(min, zip(*[(start_up(data), start_up(empty)) for _ in range(ROUNDS)], strict=True))
    yield Row("Start-up to first answer", figure, "s", baseline, "empty store", at_most=1.5)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seconds", type=int, default=3, help="the length of each run of wrk (default: 3)")
    arguments.add_argument("--folder", type=Path, help="keep the data here, and use what an earlier run left")
    arguments.add_argument("--bare", type=int, metavar="PORT", help="only serve the bare route")
    options = arguments.parse_args()
    if options.bare:
        http_server(Settings(port=options.bare)).serve(target_loader=bare_app, wrap_loader=False)
        return
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk.")
    with tempfile.TemporaryDirectory() as scratch, kept_or_temporary(options.folder) as folder:
        title = f"Serving {options.objects:,} objects in {ARCHIVES} archives"
        print_table(title, rows(archives(folder, options.objects), options.seconds, Path(scratch)))


if __name__ == "__main__":
    main()
