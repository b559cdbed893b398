"""A large list: adding it, and what it does to resolving and prefix search. --objects is its number of begrippen."""

import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from urllib.parse import quote

from flask.testing import FlaskClient

from benchmarks.measure import COMMAND, Row, parser, print_table, run
from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.tables.writer import write_csv
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.web.app import close_app, create_app

_SYLLABLES = [onset + rest for onset in "bdghklmnprstvwz" for rest in ("aar", "e", "el", "en", "ing", "o")]
_REQUESTS = 300
_ROUNDS = 5
_ROUTES: dict[str, Callable[[str], str]] = {
    "`/api/v1/resolve`": lambda label: f"/api/v1/resolve?label={quote(label)}",
    "`/api/v1/resolve`, a miss with suggestions": lambda label: (
        f"/api/v1/resolve?label={quote(label[:2] + 'q' + label[2:])}"
    ),
    "Prefix search, Skosmos": lambda label: f"/rest/v1/search?query={quote(label[:3])}*&maxhits=10",
    "Prefix search, OpenRefine": lambda label: f"/reconcile/suggest/entity?prefix={quote(label[:3])}",
}


def write_list(path: Path, size: int) -> list[str]:
    """A CSV file with codes, definitions, alternative labels and ten narrower begrippen to each. Returns the labels."""
    chance = random.Random(1)

    def phrase(words: int) -> str:
        return " ".join("".join(chance.choices(_SYLLABLES, k=chance.randint(2, 4))) for _ in range(words)).capitalize()

    labels: dict[str, None] = {}
    while len(labels) < size:
        labels[phrase(chance.randint(1, 4))] = None
    rows = (
        (f"{n:06}", label, f"{phrase(10)}.", f"{n // 10:06}" if n > 9 else "", phrase(2) if n % 3 == 0 else "")
        for n, label in enumerate(labels, 1)
    )
    with path.open("wb") as out:
        write_csv([("code", "label", "definitie", "broader", "synoniemen"), *rows], out)
    return list(labels)


def rows(folder: Path, size: int) -> Iterator[Row]:
    own = write_list(folder / "groot.csv", size)
    small, large = folder / "small", folder / "large"
    add = [*COMMAND, "lists", "add", folder / "groot.csv", "--name", "groot", "--data", large]
    added = run(add)
    yield Row(f"`lists add`, {size:,} begrippen", added.wall, at_most=30)
    yield Row("Its peak memory", added.memory, "MB")
    yield Row("Its next version", run([*add, "--version", "2"]).wall, at_most=30)

    shipped = [b.label for one in Registry.shipped(Iris()).lists.values() for b in one.begrippen.values()]
    with ExitStack() as stack:
        clients = []
        for data in (small, large):
            app = create_app(Settings(data=data, access_log=False))
            stack.callback(close_app, app)
            clients.append(app.test_client())
        for work, route in _ROUTES.items():
            baseline, figure = _per_request(clients, route, (shipped, own))
            yield Row(work, figure, "ms", baseline, "shipped lists alone", at_most=2)

    figure, baseline = (
        run([*COMMAND, "resolve", label, "--data", data], repeat=5).wall
        for label, data in ((own[-1], large), ("Dossier", small))
    )
    yield Row("`resolve`, the whole command", figure, "s", baseline, "shipped lists alone", at_most=2)


def _per_request(
    clients: Sequence[FlaskClient], route: Callable[[str], str], labels: Sequence[list[str]]
) -> list[float]:
    """Milliseconds of CPU for each client, asking about its own labels. They take turns, so drift hits both."""
    chance, unique = random.Random(2), count()  # the server would remember the answer to a repeated address
    times: list[list[float]] = [[] for _ in clients]
    for _ in range(_ROUNDS):
        for client, choices, measured in zip(clients, labels, times, strict=True):
            paths = [f"{route(label)}&n={next(unique)}" for label in chance.choices(choices, k=_REQUESTS)]
            started = time.process_time()
            statuses = {client.get(path).status_code for path in paths}
            measured.append((time.process_time() - started) / _REQUESTS * 1000)
            if not statuses <= {200, 404, 409}:
                raise RuntimeError(f"{paths[0]} and its like gave {statuses}")
    return [statistics.median(measured) for measured in times]


def main() -> None:
    size = parser(__doc__, objects=50_000).parse_args().objects
    with tempfile.TemporaryDirectory() as folder:
        print_table("Lists", rows(Path(folder), size))


if __name__ == "__main__":
    main()
