"""Search with its exact total and facets, and the size of its index, against release 0.1 on the same objects."""

import os
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks import generate
from benchmarks.measure import COMMAND, Row, parser, print_table, run
from benchmarks.release import release_environment
from benchmarks.server import Server, serving

_COMMON_WORD = "q=besluit"
_SEARCHES = {
    "A common word": _COMMON_WORD,
    "A plural that is part of compounds": "q=vergunningen",
    "A word that most objects have": "q=gemeente",
    "Two letters": "q=be",
    "A phrase": 'q="van aanvraag tot"',
    "A word and filters": "q=cafe&aggregatieniveau=Dossier&from=2000&to=2010",
    "Filters alone": "waardering=Blijvend te bewaren",
    "A typo, with its correction": "q=vergunnig+havenkdae",
}
_REPEATS = 21


def milliseconds(server: Server, path: str) -> float:
    started = time.perf_counter()
    server.get(path, accept="text/html" if path.startswith("/search") else None).raise_for_status()
    return (time.perf_counter() - started) * 1000


def index_megabytes(data: Path) -> float:
    return max(path.stat().st_size for path in data.rglob("indexes/*.sqlite")) / 1e6


def rows(objects: int, scratch: Path) -> Iterator[Row]:
    file = generate.write_turtle(scratch / "proef.ttl", objects)
    sides = {scratch / "old": release_environment(scratch / "release"), scratch / "new": dict(os.environ)}
    for data, environment in sides.items():
        run([*COMMAND, "import", file, "--archive", "proef", "--data", data], env=environment)
    old_size, new_size = map(index_megabytes, sides)
    yield Row("The index", new_size, "MB", old_size, "release 0.1", at_most=2)
    with ExitStack() as stack:
        old, new = (stack.enter_context(serving(data, "--workers", 1, env=env)) for data, env in sides.items())
        yield Row("The first search of a server process", milliseconds(new, f"/api/v1/search?{_COMMON_WORD}"), "ms")
        for kind, route in (("API", "/api/v1/search"), ("page", "/search")):
            for work, asked in _SEARCHES.items():
                # In turns, so that both sides suffer alike from whatever else the machine does.
                paths = ((old, f"{route}?{_COMMON_WORD}"), (new, f"{route}?{asked}"))
                times = [[milliseconds(*side) for side in paths] for _ in range(_REPEATS)]
                before, now = (statistics.median(side) for side in zip(*times, strict=True))
                yield Row(f"{work}, {kind}", now, "ms", before, "a common word in release 0.1", at_most=10)
        for work, path in (
            ("The vernietigingslijst, first page", "/archives/proef/vernietigingslijst?date=2035-01-01"),
            ("The same as a workbook", "/api/v1/archives/proef/vernietigingslijst?date=2035-01-01&format=xlsx"),
            ("All results for a common word as a workbook", f"/api/v1/search?{_COMMON_WORD}&format=xlsx"),
        ):
            yield Row(work, milliseconds(new, path) / 1000)


def main() -> None:
    objects = parser(__doc__).parse_args().objects
    with tempfile.TemporaryDirectory() as scratch:
        print_table(f"Search with {objects:,} objects stored", rows(objects, Path(scratch)))


if __name__ == "__main__":
    main()
