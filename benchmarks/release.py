"""Release 0.1 as a baseline, taken from this repository's history and run on the same dependencies."""

import compileall
import os
import subprocess
from pathlib import Path

RELEASE = "987ee8e"


def release_environment(folder: Path) -> dict[str, str]:
    """Unpacks the release in a new folder, and gives the environment in which `python -m mdto_graph` runs it."""
    folder.mkdir()
    tree = subprocess.run(["git", "archive", RELEASE], cwd=Path(__file__).parents[1], capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", folder], input=tree.stdout, check=True)
    compileall.compile_dir(folder / "server", quiet=1)
    return os.environ | {"PYTHONPATH": str(folder / "server")}
