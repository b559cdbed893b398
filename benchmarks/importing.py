"""Importing an archive from XML sidecars, and adding ten objects to it."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.generate import write_sidecars, write_turtle
from benchmarks.measure import COMMAND, Row, Run, parser, print_table, run

_BULK_LOAD = """
import sys, pyoxigraph
store = pyoxigraph.Store(sys.argv[1])
store.bulk_load(path=sys.argv[2])
store.flush()
"""
_LATER = 10


def rows(folder: Path, objects: int) -> Iterator[Row]:
    turtle = write_turtle(folder / "archive.ttl", objects)
    sidecars = write_sidecars(folder / "sidecars", objects + _LATER)
    # The objects that are held back refer to stored ones, as those of a real later delivery do.
    later = folder / "later"
    later.mkdir()
    for path in sorted(sidecars.rglob("*.xml"))[-_LATER:]:
        path.rename(later / path.name)

    def importing(path: Path, expected: str) -> Run:
        done = run([*COMMAND, "import", path, "--archive", "proef", "--data", folder / "data"])
        if expected not in done.stdout:
            raise RuntimeError(f"Expected {expected!r} in:\n{done.stdout[-2000:]}")
        return done

    bare = run([sys.executable, "-c", _BULK_LOAD, folder / "bare", turtle])
    first = importing(sidecars, f": {objects:,} added")
    yield Row(f"Import {objects:,} objects from XML", first.wall, "s", bare.wall, "bulk_load", at_most=2)
    yield Row("Its memory", first.memory, "MB", at_most=2_000)
    yield Row(f"Add {_LATER} objects", importing(later, f": {_LATER} added").wall, at_most=2)
    again = importing(sidecars, f"{objects:,} unchanged")
    yield Row("Import the first delivery again", again.wall, "s", first.wall, "the first time")
    yield Row("Its memory", again.memory, "MB")


def main() -> None:
    objects = parser(__doc__).parse_args().objects
    with tempfile.TemporaryDirectory() as folder:
        print_table("Import", rows(Path(folder), objects))


if __name__ == "__main__":
    main()
