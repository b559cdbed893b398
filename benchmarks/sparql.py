"""The queries of sparql.rq through HTTP: as they are served, on Oxigraph alone, and on Virtuoso where it is installed.

Every query is sent by POST, which no cache of replies answers. All load goes to loopback.
"""

import json
import re
import shutil
import signal
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import requests
from requests.auth import HTTPDigestAuth

from benchmarks import generate, stores
from benchmarks.measure import COMMAND, Row, Run, parser, print_table, run
from benchmarks.server import serving
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.questions import questions
from mdto_graph.model.terms import PREFIXES
from mdto_graph.settings import Settings

ARCHIVES = 5
ROUNDS = 3
SLOW_SECONDS = 1.5  # a query that takes longer is not repeated
OXIGRAPH_LIMIT = 10  # seconds; a query that is stopped there counts as that long
ALLOWANCE = 0.02  # seconds that the choice of an engine may cost


class Timed(NamedTuple):
    seconds: float
    rows: Counter[tuple[str, ...]] | None  # None for a query that failed
    engine: str

    def __str__(self) -> str:
        return "failed" if self.rows is None else f"{self.rows.total():,} rows on {self.engine}"


def queries() -> dict[str, str]:
    prologue = "".join(f"PREFIX {name}: <{PREFIXES[name]}>\n" for name in ("mdto", "rdfs", "skos", "xsd"))
    _, *parts = re.split(r"^## (\S+)\n", Path(__file__).with_suffix(".rq").read_text(encoding="utf-8"), flags=re.M)
    return {name: prologue + text for name, text in zip(parts[::2], parts[1::2], strict=True)}


def ready_questions() -> dict[str, str]:
    return {name: question.text for name, question in questions().items()}


def times(asked: dict[str, str], *urls: str, rounds: int = ROUNDS) -> Iterator[tuple[str, list[Timed]]]:
    """Each query's best time at each endpoint. They take turns, so that a slow spell hits them all."""
    with requests.Session() as session:
        session.trust_env = False
        session.headers["Accept"] = "application/sparql-results+json"
        for name, text in asked.items():
            best = [_ask(session, url, text) for url in urls]
            for _ in range(rounds - 1):
                for at, url in enumerate(urls):
                    if best[at].seconds < SLOW_SECONDS:
                        best[at] = min(best[at], _ask(session, url, text), key=lambda timed: timed.seconds)
            yield name, best


def _ask(session: requests.Session, url: str, query: str) -> Timed:
    started = time.perf_counter()
    response = session.post(url, data={"query": query}, timeout=600)
    seconds = time.perf_counter() - started
    rows = None
    if response.ok:
        answer = json.loads(response.content)
        solutions = answer["results"]["bindings"] if "results" in answer else [{"": {"value": answer["boolean"]}}]
        rows = Counter(tuple(f"{name} {term['value']}" for name, term in sorted(row.items())) for row in solutions)
    return Timed(seconds, rows, response.headers.get("Query-Engine", ""))


def import_archive(data: Path, name: str, objects: int) -> Run:
    source = generate.write_turtle(data.with_name(f"{data.name}-{name}.ttl"), objects, name=name)
    done = run([*COMMAND, "import", source, "--archive", name, "--data", data])
    source.unlink()
    return done


def archives(folder: Path, objects: int) -> Path:
    """A data folder with that many objects in five archives. One that an earlier run left is used again."""
    data, finished = folder / f"data-{objects}", folder / f"data-{objects}.finished"
    if not finished.exists():
        shutil.rmtree(data, ignore_errors=True)
        for number in range(1, ARCHIVES + 1):
            import_archive(data, f"archief{number}", objects // ARCHIVES)
        finished.touch()
    return data


@contextmanager
def virtuoso_with(data: Path) -> Iterator[str]:
    """Virtuoso with the graphs that make up the data folder's default graph, and enough memory to hold them."""
    folder, finished = data.with_name(f"{data.name}-virtuoso"), data.with_name(f"{data.name}-virtuoso.finished")
    options = {"max_rows": 1_000_000, "buffers": 200_000}
    if not finished.exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        with stores.virtuoso(folder, **options) as store:
            _copy(data, store)
            store.process.send_signal(signal.SIGINT)  # It then writes a checkpoint.
            store.process.wait()
        finished.touch()
    with stores.virtuoso(folder, **options) as store:
        yield store.url


def _copy(data: Path, store: stores.ExternalStore) -> None:
    with closing(Catalog(Settings(data=data))) as catalog, requests.Session() as session:
        session.auth = HTTPDigestAuth(store.user, store.password)
        session.headers["Content-Type"] = "text/turtle"
        snapshot = catalog.view().snapshot
        for graph in (graph for graph, is_in_default in snapshot.graphs.items() if is_in_default):
            lines = (f"{' '.join(triple)} .\n" for triple in snapshot.match(None, None, None, graph))
            while part := "".join(islice(lines, 20_000)).encode():
                session.post(f"{store.url}-graph-crud-auth", part, params={"graph": graph[1:-1]}).raise_for_status()


def rows(data: Path) -> Iterator[Row]:
    with ExitStack() as stack:
        ours = stack.enter_context(serving(data))
        alone = stack.enter_context(serving(data, "--query-engine", "oxigraph", "--query-timeout", OXIGRAPH_LIMIT))
        urls = [f"{ours.url}/sparql", f"{alone.url}/sparql"]
        if shutil.which("virtuoso-t"):
            urls.append(stack.enter_context(virtuoso_with(data)))
        results = {}
        for name, timed in times(queries(), *urls):
            results[name] = timed
            yield _against_oxigraph(name, *timed)
        total, oxigraph, *virtuoso = (sum(t.seconds for t in side) for side in zip(*results.values(), strict=True))
        yield Row(f"The {len(results)} queries, summed", total, "s", oxigraph, "Oxigraph")
        if virtuoso:
            other = ", ".join(f"`{name}`" for name, (a, _, b) in results.items() if _count(a) != _count(b)) or "none"
            yield Row("The same", total, "s", virtuoso[0], f"Virtuoso; another number of rows: {other}", at_most=1)
        for name, (timed,) in times(ready_questions(), urls[0]):
            yield Row(f"Ready question `{name}`, {timed}", timed.seconds)


def _against_oxigraph(name: str, ours: Timed, oxigraph: Timed, virtuoso: Timed | None = None) -> Row:
    # Where a query leaves the engine a choice, among ties or in GROUP_CONCAT, only the number of rows is compared.
    has_choice = name in ("largest-dossiers", "dossiers-per-decade")
    is_same = _count(ours) == _count(oxigraph) if has_choice else ours.rows == oxigraph.rows
    if ours.rows is None or not (is_same or oxigraph.rows is None):
        raise RuntimeError(f"{name} gives {ours}, and other rows on Oxigraph: {oxigraph}.")
    against = "Oxigraph" + ", stopped" * (oxigraph.rows is None)
    against += f"; Virtuoso {virtuoso.seconds * 1000:,.0f} ms" if virtuoso else ""
    most = round(1.2 + ALLOWANCE / oxigraph.seconds, 2)
    return Row(f"`{name}`, {ours}", ours.seconds * 1000, "ms", oxigraph.seconds * 1000, against, at_most=most)


def _count(timed: Timed) -> int | None:
    return None if timed.rows is None else timed.rows.total()


@contextmanager
def kept_or_temporary(folder: Path | None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        yield folder.absolute() if folder else Path(scratch)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--folder", type=Path, help="keep the data here, and use what an earlier run left")
    options = arguments.parse_args()
    with kept_or_temporary(options.folder) as folder:
        title = f"SPARQL on {options.objects:,} objects in {ARCHIVES} archives"
        print_table(title, rows(archives(folder, options.objects)))


if __name__ == "__main__":
    main()
