"""Importing an archive from XML sidecars, adding ten objects to it, and checking, backing up and withdrawing."""

import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.generate import write_sidecars, write_turtle
from benchmarks.measure import COMMAND, Row, Run, parser, print_table, run
from benchmarks.release import release_environment

_BULK_LOAD = """
import sys, pyoxigraph
store = pyoxigraph.Store(sys.argv[1])
store.bulk_load(path=sys.argv[2])
store.flush()
"""
_LATER = 10
_A_DOSSIER = "SELECT ?dossier { ?bestand mdto:isRepresentatieVan/mdto:isOnderdeelVan ?dossier } LIMIT 1"


def rows(folder: Path, objects: int) -> Iterator[Row]:
    turtle = write_turtle(folder / "archive.ttl", objects)
    sidecars = write_sidecars(folder / "sidecars", objects + _LATER)
    # The objects that are held back refer to stored ones, as those of a real later delivery do.
    later = folder / "later"
    later.mkdir()
    for path in sorted(sidecars.rglob("*.xml"))[-_LATER:]:
        path.rename(later / path.name)

    def importing(path: Path, expected: str, data: str = "data", env: dict[str, str] | None = None) -> Run:
        return _saying(expected, [*COMMAND, "import", path, "--archive", "proef", "--data", folder / data], env)

    bare = run([sys.executable, "-c", _BULK_LOAD, folder / "bare", turtle])
    shutil.rmtree(folder / "bare")
    first = importing(sidecars, f": {objects:,} added")
    yield Row(f"Import {objects:,} objects from XML", first.wall, "s", bare.wall, "bulk_load", at_most=2)
    yield Row("Its memory", first.memory, "MB", at_most=2_000)
    released = importing(sidecars, f": {objects:,} added", "released", release_environment(folder / "release"))
    yield Row("The same import", first.wall, "s", released.wall, "release 0.1", at_most=1.25)
    yield Row("Its processor time", first.cpu, "s", released.cpu, "release 0.1")
    yield Row("Its disk", _megabytes(folder / "data"), "MB", _megabytes(folder / "released"), "release 0.1", 1.25)
    shutil.rmtree(folder / "released")
    yield Row(f"Add {_LATER} objects", importing(later, f": {_LATER} added").wall, at_most=2)
    again = importing(sidecars, f"{objects:,} unchanged")
    yield Row("Import the first delivery again", again.wall, "s", first.wall, "the first time")
    yield Row("Its memory", again.memory, "MB")
    yield from _maintenance(folder, first.wall)


def _maintenance(folder: Path, import_seconds: float) -> Iterator[Row]:
    data = ["--data", folder / "data"]
    check = _saying("Sound", [*COMMAND, "check", *data])
    yield Row("check", check.wall, "s", import_seconds, "the import", at_most=0.5)
    backup = _saying("Backed up", [*COMMAND, "backup", folder / "backup", *data])
    yield Row("backup to a folder", backup.wall, "s", check.wall, "check", at_most=1)
    dossier = run([*COMMAND, "query", _A_DOSSIER, "--format", "csv", *data]).stdout.split()[1]
    withdrawal = _saying("Withdrew", [*COMMAND, "archives", "withdraw", "proef", dossier, *data])
    yield Row("Withdraw a dossier", withdrawal.wall, at_most=2)


def _saying(expected: str, command: Sequence[object], env: dict[str, str] | None = None) -> Run:
    done = run(command, env=env)
    if expected not in done.stdout:
        raise RuntimeError(f"Expected {expected!r} in:\n{done.stdout[-2000:]}")
    return done


def _megabytes(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def main() -> None:
    objects = parser(__doc__).parse_args().objects
    with tempfile.TemporaryDirectory() as folder:
        print_table("Import", rows(Path(folder), objects))


if __name__ == "__main__":
    main()
