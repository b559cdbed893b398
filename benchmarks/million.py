"""A million objects in ten archives: the imports, and then every query within the default limits, without `compact`.

At full size the imports take some 20 minutes and 15 GB; with --folder they are done once. The queries are compared with
those on a tenth of the objects.
"""

import json
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import PeakMemory, Row, parser, print_table
from benchmarks.server import serving
from benchmarks.sparql import archives, import_archive, kept_or_temporary, queries, ready_questions, times
from mdto_graph.settings import Settings

ARCHIVES = 10


def imports(data: Path, objects: int) -> Iterator[Row]:
    """Imports the archives that an earlier run has not, and gives the figures of all."""
    log = data.with_name(f"{data.name}.json")
    done: dict[str, list[float]] = json.loads(log.read_text()) if log.exists() else {}
    sizes = {f"archief{number}": objects // ARCHIVES for number in range(1, ARCHIVES + 1)} | {"klein": 10}
    for name, size in sizes.items():
        if name not in done:
            run = import_archive(data, name, size)
            done[name] = [run.wall, run.cpu, run.memory]
            log.write_text(json.dumps(done))
        wall, cpu, _ = done[name]
        yield Row(f"Import `{name}`, {size:,} objects, in {cpu:,.1f} s of processor time", wall)
    last, first = done[f"archief{ARCHIVES}"], done["archief1"]
    yield Row("The last large import, in processor time", last[1], "s", first[1], "the first", at_most=1.5)
    yield Row("Memory of an import, at most", max(memory for *_, memory in done.values()), "MB")
    yield Row("Disk", sum(path.stat().st_size for path in data.rglob("*") if path.is_file()) / 1e9, "GB")


def rows(folder: Path, objects: int) -> Iterator[Row]:
    data = folder / f"data-{objects}-in-{ARCHIVES}"
    yield from imports(data, objects)
    tenth, sums = archives(folder, objects // 10), [0.0, 0.0]
    with serving(data) as large, serving(tenth) as small, PeakMemory(large.process.pid) as peak:
        urls = f"{large.url}/sparql", f"{small.url}/sparql"
        for name, (timed, baseline) in times(queries() | ready_questions(), *urls, rounds=2):
            if name in queries():
                sums = [sums[0] + timed.seconds, sums[1] + baseline.seconds]
            seconds = float("inf") if timed.rows is None else timed.seconds
            yield Row(f"`{name}`, {timed}", seconds, at_most=Settings().query_timeout)
    yield Row(f"The {len(queries())} queries, summed", sums[0], "s", sums[1], "a tenth of the objects", at_most=12)
    yield Row("Memory of the server during the queries", peak.megabytes, "MB")


def main() -> None:
    arguments = parser(__doc__, 1_000_000)
    arguments.add_argument("--folder", type=Path, help="keep the data here, and use what an earlier run left")
    options = arguments.parse_args()
    with kept_or_temporary(options.folder) as folder:
        print_table(f"{options.objects:,} objects in {ARCHIVES} archives", rows(folder, options.objects))


if __name__ == "__main__":
    main()
