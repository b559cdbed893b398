"""Two servers behind nginx on one external store, under load, while an import lands and one server is killed.

Every answer is compared with what it must be. Needs nginx and the `dev` extra. All load goes to loopback, from a fixed
number of clients, and ends with the import.
"""

import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from random import Random
from typing import NamedTuple
from urllib.parse import quote

import psutil
import requests

from benchmarks import stores
from benchmarks.generate import write_turtle
from benchmarks.measure import COMMAND, Row, parser, print_table, run
from benchmarks.nginx import nginx
from benchmarks.server import Server, free_port, serving

CLIENTS = 4
_LONGEST_SECONDS = 600
_PROXY = """
upstream mdto {{ server 127.0.0.1:{0}; server 127.0.0.1:{1}; }}
server {{ listen 127.0.0.1:{port}; location / {{ proxy_pass http://mdto; proxy_set_header Host $http_host; }} }}
"""
_COUNT = "SELECT (COUNT(*) AS ?n) { { ?o a mdto:Informatieobject } UNION { ?o a mdto:Bestand } }"


class Probe(NamedTuple):
    path: str
    is_right: Callable[[requests.Response], bool]


class Answer(NamedTuple):
    phase: str
    outcome: str  # right, wrong or failed
    seconds: float


def probes(server: Server, objects: int) -> list[list[Probe]]:
    """Four kinds of request, each with what holds both before the second import and after it, and never between."""
    named = server.select("SELECT ?o ?naam { ?o a mdto:Informatieobject ; mdto:naam ?naam } LIMIT 200")
    search = "/api/v1/search?q=besluit&archive=eerste"
    found = server.get(search).json()["total"]

    def counted(response: requests.Response) -> bool:
        return int(response.json()["results"]["bindings"][0]["n"]["value"]) in (objects, 2 * objects)

    def document(row: dict[str, str]) -> Probe:
        path = f"/doc.jsonld?uri={quote(row['o'], safe='')}"
        expected = server.get(path).json()
        return Probe(path, lambda response: _unordered(response.json()) == _unordered(expected))

    return [
        [document(row) for row in named[:: len(named) // 20 + 1]],
        [Probe(f"/sparql?query={quote(_COUNT)}", counted)],
        [Probe(search, lambda response: response.json()["total"] == found)],
        [Probe("/api/v1/resolve?label=SHA256", lambda response: response.json()["label"] == "SHA-256")],
    ]


def _unordered(value: object) -> object:
    """JSON-LD without the order of its arrays and the labels of its blank nodes."""
    if isinstance(value, dict):
        return sorted((key, _unordered(one)) for key, one in value.items())
    if isinstance(value, list):
        return sorted(map(repr, map(_unordered, value)))
    return "_:" if str(value).startswith("_:") else value


def client(url: str, kinds: list[list[Probe]], seed: int, phase: list[str], stop: threading.Event) -> list[Answer]:
    random, answers, deadline = Random(seed), [], time.monotonic() + _LONGEST_SECONDS
    with requests.Session() as session:
        session.trust_env = False
        while not stop.is_set() and time.monotonic() < deadline:
            probe, during, started = random.choice(random.choice(kinds)), phase[-1], time.perf_counter()
            try:
                response = session.get(url + probe.path, timeout=120)
                failed = response.status_code >= 500
                outcome = "failed" if failed else "right" if response.ok and probe.is_right(response) else "wrong"
            except requests.RequestException:
                outcome = "failed"
            answers.append(Answer(during, outcome, time.perf_counter() - started))
    return answers


def kill(server: Server) -> None:
    """As when its machine loses power: every process at once, without warning."""
    main = psutil.Process(server.process.pid)
    for process in (*main.children(recursive=True), main):
        process.kill()


def rows(folder: Path, objects: int, seconds: float) -> Iterator[Row]:
    port, phase, stop = free_port(), ["Two servers"], threading.Event()
    url = f"http://127.0.0.1:{port}"
    first, second = (write_turtle(folder / f"{name}.ttl", objects, name=name) for name in ("eerste", "tweede"))
    with ExitStack() as stack:
        store = stack.enter_context(stores.oxigraph(folder)).arguments()
        importing = [*COMMAND, "import", *store, "--data", folder / "importer", "--base-url", url]
        run([*importing, first, "--archive", "eerste"])
        servers = [stack.enter_context(serving(folder / name, *store, "--no-access-log")) for name in "ab"]
        kinds, _ = (probes(server, objects) for server in servers)  # Both build their search index first.
        stack.enter_context(nginx(folder, _PROXY.format(*(server.port for server in servers), port=port), port))
        threads = stack.enter_context(ThreadPoolExecutor(CLIENTS + 1))
        stack.callback(stop.set)
        clients = [threads.submit(client, url, kinds, seed, phase, stop) for seed in range(CLIENTS)]
        time.sleep(seconds)
        phase.append("During the import, one server killed")
        imported = threads.submit(run, [*importing, second, "--archive", "tweede"])
        time.sleep(seconds / 2)
        kill(servers[0])
        duration = imported.result().wall
        phase.append("One server, after the import")
        time.sleep(seconds)
        stop.set()
        answers = [answer for one in clients for answer in one.result()]
        [total] = servers[1].select(_COUNT)
    for name, lasted in zip(phase, (seconds, duration, seconds), strict=True):
        times = [answer.seconds for answer in answers if answer.phase == name]
        yield Row(f"{name}: {len(times):,} requests, the slowest {max(times):.1f} s", len(times) / lasted, "a second")
    outcomes = Counter(answer.outcome for answer in answers)
    yield Row("Wrong answers", outcomes["wrong"], "requests", at_most=0)
    yield Row("No answer, or status 5xx", outcomes["failed"], "requests")
    yield Row("Objects at the end", int(total["n"]), "objects", at_least=2 * objects, at_most=2 * objects)


def main() -> None:
    arguments = parser(__doc__, 5_000)
    arguments.add_argument("--seconds", type=float, default=10, help="the load before and after the import")
    given = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print_table("Two servers on one store", rows(Path(folder), given.objects, min(given.seconds, 60)))


if __name__ == "__main__":
    main()
