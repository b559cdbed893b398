"""A million objects in ten archives: import time for each archive, disk, memory and query times.

At full size this takes the better part of an hour, and needs some 20 GB free in the temporary folder (TMPDIR).
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.generate import write_turtle
from benchmarks.measure import COMMAND, PeakMemory, Row, Run, parser, print_table, run
from benchmarks.server import serving
from benchmarks.serving import Timed, question_times

ARCHIVES = 10
# The ready questions are meant to be measured, not stopped.
NO_LIMITS = ("--query-timeout", "3600", "--max-result-mb", "1000", "--query-memory-mb", "8000")


def import_archive(data: Path, name: str, objects: int) -> Run:
    source = write_turtle(data.parent / f"{name}.ttl", objects, name=name)
    done = run([*COMMAND, "import", source, "--archive", name, "--data", data])
    source.unlink()
    return done


def disk(data: Path) -> Row:
    return Row("Disk", sum(path.stat().st_size for path in data.rglob("*") if path.is_file()) / 1e9, "GB")


def queries(data: Path) -> tuple[dict[str, Timed], float]:
    """The time and the number of rows for each ready question, and the server's peak memory meanwhile."""
    with serving(data, *NO_LIMITS) as server, PeakMemory(server.process.pid) as peak:
        times = {name: timed for name, (timed,) in question_times(f"{server.url}/sparql", rounds=1).items()}
    return times, peak.megabytes


def rows(data: Path, objects: int) -> Iterator[Row]:
    each = objects // ARCHIVES
    imports: list[Run] = []
    for number in range(1, ARCHIVES + 1):
        imports.append(import_archive(data, f"archief{number}", each))
        work, target = f"Import archive {number}, {each:,} objects", 1.5 if number == ARCHIVES else None
        yield Row(work, imports[-1].wall, "s", imports[0].wall, "the first", at_most=target)
    yield Row("Memory of an import, at most", max(done.memory for done in imports), "MB")
    yield Row("Import an archive of 10 objects", import_archive(data, "klein", 10).wall)

    before, _ = queries(data)
    yield Row("`compact`", run([*COMMAND, "compact", "--data", data]).wall)
    yield disk(data)
    after, memory = queries(data)
    for name, (seconds, found) in after.items():
        yield Row(f"`{name}`, {found:,} rows", seconds, "s", before[name].seconds, "before `compact`")
    yield Row("Memory of the server during the questions", memory, "MB")


def main() -> None:
    objects = parser(__doc__, 1_000_000).parse_args().objects
    with tempfile.TemporaryDirectory() as scratch:
        print_table(f"{objects:,} objects in {ARCHIVES} archives", rows(Path(scratch, "data"), objects))


if __name__ == "__main__":
    main()
