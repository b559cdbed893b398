"""The whole time of `resolve` and of validating one small file, against release 0.1."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.generate import write_sidecars
from benchmarks.measure import COMMAND, Row, print_table, run
from benchmarks.release import release_environment

_ROUNDS = 15


def rows(folder: Path) -> Iterator[Row]:
    sidecars = write_sidecars(folder / "sidecars", 10)
    sides = {folder / "old": release_environment(folder / "release"), folder / "new": dict(os.environ)}
    for data, environment in sides.items():
        run([*COMMAND, "import", sidecars, "--archive", "proef", "--data", data], env=environment)
    commands = {"`resolve`": ["resolve", "SHA256"], "`validate`": ["validate", min(sidecars.rglob("*.xml"))]}
    for where, suffix in (("without", "-absent"), ("with", "")):
        for work, command in commands.items():
            rounds = [
                [run([*COMMAND, *command, "--data", f"{data}{suffix}"], env=env).wall for data, env in sides.items()]
                for _ in range(_ROUNDS)
            ]
            before, now = map(min, zip(*rounds, strict=True))
            yield Row(f"{work}, {where} a data folder", now, "s", before, "release 0.1", at_most=1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_table("Start-up", rows(Path(scratch)))
