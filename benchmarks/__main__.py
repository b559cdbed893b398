"""Run every benchmark but the one with a million objects, each in a process of its own."""

import subprocess
import sys

from benchmarks.measure import parser

BENCHMARKS = (
    "validation",
    "start_up",
    "importing",
    "lists",
    "registers",
    "tmlo",
    "pages",
    "search",
    "serving",
    "sparql",
    "two_servers",
)
# These have the size that their target names, whatever the archive's.
OWN_SIZE = ("start_up", "lists", "tmlo", "two_servers")

if __name__ == "__main__":
    size = ["--objects", str(parser(__doc__).parse_args().objects)]
    commands = [[sys.executable, "-m", f"benchmarks.{name}", *size * (name not in OWN_SIZE)] for name in BENCHMARKS]
    sys.exit(max(abs(subprocess.run(command).returncode) for command in commands))
