"""Whether a page takes longer in a large archive: each kind of page, against the same with 1,000 objects."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from urllib.parse import quote

from flask import Flask

from benchmarks import generate
from benchmarks.measure import COMMAND, Row, parser, print_table, run
from mdto_graph.settings import Settings
from mdto_graph.web.app import close_app, create_app

SMALL = 1_000
_REPEATS = 21
_fresh = count()


def _object(key: str) -> str:
    return f"/doc?uri={quote(f'https://proef.example/id/proef-{key}', safe='')}"


def ordinary_pages(objects: int) -> dict[str, str]:
    return {
        "Home": "/",
        "The lists": "/lists",
        "A list": "/doc/begrippenlijst/eventtypelijst",
        "A begrip": "/doc/begrip/waarderingen/blijvend-te-bewaren",
        "An unknown begrip": "/doc/begrip/waarderingen/blijvend-bewaren",
        "The model": "/def/mdto",
        "The archives": "/archives",
        "An archive": "/doc/archief/proef",
        "Its begrippen": "/archives/proef/begrippen",
        "Its imports": "/doc/archief/proef/imports",
        "A dossier": _object("dossier-2"),
        "A bestand": _object("bestand-4"),
        # A search counts all its matches, so one with many is in benchmarks/search.py.
        "Search, a kenmerk": "/search?q=proef-dossier-2",
        "Search, nothing found": "/search?q=zeppelin",
        "Search, a period with nothing": "/search?from=1800&to=1850",
        "Suggestions for two letters": "/search/suggest?q=ha",
        "The validator": "/validate",
        "The SPARQL editor": "/sparql",
        "The history of an object": "/sparql?question=history&object=proef-dossier-2",
    }


def awkward_pages(objects: int) -> dict[str, str]:
    """In an archive that is one serie with all else directly under it, and with a mistake in every object."""
    serie = _object("serie-1")
    return {
        "A serie with every object under it": serie,
        "Its last page of parts": f"{serie}&page={(objects - 1) // 25}",
        "Its branch of the tree": serie.replace("/doc", "/tree") + "&archive=proef",
        "A report on a mistake in every object": "/archives/proef/reports/1",
    }


def application(folder: Path, objects: int, *, awkward: bool) -> Flask:
    folder.mkdir()
    file = generate.write_turtle(folder / "proef.ttl", objects, wide=awkward, wrong=awkward)
    run([*COMMAND, "import", file, "--archive", "proef", "--allow-invalid", "--data", folder / "data"], status=(0, 1))
    return create_app(Settings(data=folder / "data", access_log=False))


def milliseconds(app: Flask, path: str) -> float:
    """A new query string each time, so that the server cannot answer from its response cache."""
    client, address = app.test_client(), f"{path}{'&' if '?' in path else '?'}n={next(_fresh)}"
    started = time.perf_counter()
    response = client.get(address, headers={"Accept": "text/html"})
    taken = time.perf_counter() - started
    if response.status_code != (404 if "blijvend-bewaren" in path else 200):
        raise RuntimeError(f"{path} gave {response.status}")
    return taken * 1000


def rows(objects: int, scratch: Path) -> Iterator[Row]:
    for pages in (ordinary_pages, awkward_pages):
        with ExitStack() as stack:
            sides = []
            for label, size in (("small", SMALL), ("large", objects)):
                app = application(scratch / f"{pages.__name__}-{label}", size, awkward=pages is awkward_pages)
                stack.callback(close_app, app)
                sides.append((app, pages(size)))
            for work in pages(objects):
                # In turns, so that both sides suffer alike from whatever else the machine does.
                times = [[milliseconds(app, paths[work]) for app, paths in sides] for _ in range(_REPEATS)]
                small, large = (statistics.median(side) for side in zip(*times, strict=True))
                yield Row(work, large, "ms", small, f"{SMALL:,} objects", at_most=3)


def main() -> None:
    objects = parser(__doc__).parse_args().objects
    with tempfile.TemporaryDirectory() as scratch:
        print_table(f"Pages with {objects:,} objects stored", rows(objects, Path(scratch)))


if __name__ == "__main__":
    main()
