"""Time a whole process, and print figures beside their baselines and targets."""

import argparse
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import psutil

COMMAND = (sys.executable, "-m", "mdto_graph")
_SAMPLE_SECONDS = 0.05


@dataclass(frozen=True)
class Run:
    wall: float  # seconds
    cpu: float  # seconds, of the process and the children that it waited for
    memory: float  # megabytes: the most that the process and its children held at one time
    status: int
    stdout: str


def run(command: Sequence[object], *, status: Collection[int] = (0,), repeat: int = 1, **options: Any) -> Run:
    """Run a command to its end; with `repeat`, give its quickest run. `options` go to `subprocess.Popen`.

    Another exit status than those given is an error, as a command that fails is quick for the wrong reason.
    """
    runs = (_run_once([str(part) for part in command], status, options) for _ in range(repeat))
    return min(runs, key=lambda done: done.wall)


def _run_once(command: list[str], accepted: Collection[int], options: dict[str, Any]) -> Run:
    # Files and no pipes, so that reading the output takes no time from the process.
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        before, started = os.times(), time.perf_counter()
        process = subprocess.Popen(command, stdout=stdout, stderr=stderr, **options)
        with PeakMemory(process.pid) as peak:
            process.wait()
            wall = time.perf_counter() - started
        after = os.times()
        stdout.seek(0)
        stderr.seek(0)
        if process.returncode not in accepted:
            said = (stderr.read()[-2000:] or stdout.read(2000)).decode(errors="replace")
            raise RuntimeError(f"{' '.join(command)} ended with status {process.returncode}:\n{said}")
        cpu = after.children_user + after.children_system - before.children_user - before.children_system
        return Run(wall, cpu, peak.megabytes, process.returncode, stdout.read().decode(errors="replace"))


class PeakMemory:
    """Samples the resident memory of a process and its children for as long as the block lasts.

    Pages that processes share count once for each, so the figure errs on the high side.
    """

    def __init__(self, pid: int) -> None:
        self.megabytes = 0.0
        self._pid = pid
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> "PeakMemory":
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stop.set()
        self._thread.join()

    def _watch(self) -> None:
        with suppress(psutil.Error):
            root = psutil.Process(self._pid)
            while True:
                held = sum(map(_resident, [root, *root.children(recursive=True)]))
                self.megabytes = max(self.megabytes, held / 1e6, _high_water_mark(self._pid) / 1e6)
                if self._stop.wait(_SAMPLE_SECONDS):
                    return


def _resident(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0


def _high_water_mark(pid: int) -> int:
    """Linux remembers a process's own peak, which catches one that falls between two samples."""
    with suppress(OSError), open(f"/proc/{pid}/status", encoding="utf-8") as lines:  # noqa: PTH123
        return next((int(line.split()[1]) * 1024 for line in lines if line.startswith("VmHWM:")), 0)
    return 0


@dataclass(frozen=True)
class Row:
    """With a baseline, the target is about the ratio of figure to baseline; without one, about the figure itself."""

    work: str
    figure: float
    unit: str = "s"
    baseline: float | None = None
    against: str = ""  # what the baseline is
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool | None:
        if self.at_most is None and self.at_least is None:
            return None
        judged = self.figure if self.baseline is None else self.figure / self.baseline
        return (self.at_most is None or judged <= self.at_most) and (self.at_least is None or judged >= self.at_least)

    def cells(self) -> list[str]:
        figure = f"{_number(self.figure)} {self.unit}"
        baseline, ratio, unit = "", "", f" {self.unit}"
        if self.baseline is not None:
            baseline = f"{_number(self.baseline)} {self.unit}" + (self.against and f" ({self.against})")
            ratio, unit = f"{_number(self.figure / self.baseline)}×", "×"
        bounds = (("≥", self.at_least), ("≤", self.at_most))
        target = ", ".join(f"{sign} {bound:,g}{unit}" for sign, bound in bounds if bound is not None)
        return [self.work, figure, baseline, ratio, target, {True: "met", False: "**missed**", None: ""}[self.met]]


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def print_table(title: str, rows: Iterable[Row]) -> None:
    """A Markdown table. Each row is printed as it comes, so a generator shows its progress."""
    print(f"\n## {title}\n\n| Work | Figure | Baseline | Ratio | Target | Result |\n|{' --- |' * 6}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row.cells())} |", flush=True)


def parser(description: str | None, objects: int = 100_000) -> argparse.ArgumentParser:
    """The command line that every benchmark has."""
    arguments = argparse.ArgumentParser(description=description)
    arguments.add_argument("--objects", type=int, default=objects, help=f"the archive's size (default: {objects:,})")
    return arguments
