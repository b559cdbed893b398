"""A pool of worker processes with limits on time and memory.

Oxigraph cannot cancel a query, but a process can be killed.
"""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import psutil

from mdto_graph.errors import LimitError, MdtoGraphError
from mdto_graph.i18n import Text
from mdto_graph.processes.child import Child

Result = TypeVar("Result")

MEGABYTE = 1_000_000
_WATCH_SECONDS = 0.05

_TOO_SLOW = Text(
    "{work} is gestopt bij de tijdslimiet van {seconds:g} s ({option}).",
    "{work} was stopped at the time limit of {seconds:g} s ({option}).",
)
_TOO_BIG = Text(
    "{work} is gestopt bij de geheugenlimiet van {megabytes} MB (--query-memory-mb).",
    "{work} was stopped at the memory limit of {megabytes} MB (--query-memory-mb).",
)
_CRASHED = Text(
    "{work} liet het proces dat eraan werkte vastlopen, mogelijk door te diepe nesting. Verder is niets geraakt.",
    "{work} crashed the process that ran it, perhaps by being nested too deeply. Nothing else was affected.",
)
_BUSY = Text(
    "De server heeft het te druk (--query-processes). Probeer het zo opnieuw.",
    "The server is too busy (--query-processes). Try again in a moment.",
)
_STOPPING = Text("De server stopt. Probeer het zo opnieuw.", "The server is stopping. Try again in a moment.")


class BusyError(MdtoGraphError):
    """No room for this work now. The same call may succeed later."""

    http_status = 503


class WorkLimitError(LimitError):
    """Work that was stopped at a limit. Trying again will not help, so its status is not one that clients retry."""

    http_status = 422


class CrashError(MdtoGraphError):
    """Work that ended its process."""

    http_status = 500


@dataclass(frozen=True)
class Limits:
    work: Text  # what messages call the work, such as "The query"
    seconds: float | None = None
    seconds_option: str = ""
    megabytes: int | None = None


class _Process:
    def __init__(self) -> None:
        self._child = Child()
        self._usage = psutil.Process(self._child.process.pid)
        self._running: tuple[Limits, float] | None = None
        self.stopped_for: MdtoGraphError | None = None

    def run(self, limits: Limits, function: Callable[..., object], arguments: tuple[object, ...]) -> object:
        def start_clock() -> None:
            self._running = limits, time.monotonic()

        try:
            self._child.submit(function, *arguments, seconds=limits.seconds)
            return self._child.result(started=start_clock)
        except EOFError:
            raise self.stopped_for or CrashError(_CRASHED.format(work=limits.work)) from None
        finally:
            self._running = None

    def enforce_limits(self) -> None:
        if not (running := self._running):
            return
        limits, started = running
        if limits.seconds is not None and time.monotonic() - started > limits.seconds:
            message = _TOO_SLOW.format(work=limits.work, seconds=limits.seconds, option=limits.seconds_option)
            self.stop(WorkLimitError(message))
        elif limits.megabytes is not None and self.megabytes() > limits.megabytes:
            self.stop(WorkLimitError(_TOO_BIG.format(work=limits.work, megabytes=limits.megabytes)))

    def megabytes(self) -> float:
        try:
            # On Windows a virtual environment's python.exe only starts the real one.
            family = [self._usage, *self._usage.children()] if os.name == "nt" else [self._usage]
            return sum(process.memory_info().rss for process in family) / MEGABYTE
        except psutil.Error:
            return 0

    def usable(self) -> bool:
        return self.stopped_for is None and not self._child.unfinished and self._child.process.poll() is None

    def stop(self, reason: MdtoGraphError) -> None:
        self.stopped_for = reason
        self._child.process.kill()

    def discard(self) -> None:
        self._child.close()


class Pool:
    """At most `size` processes, started when they are needed. Threads may share it.

    Up to `queue` callers wait at most `patience` seconds for their turn; the others get BusyError.
    Without `reuse` a process ends after one job, which gives its memory back.
    """

    def __init__(self, size: int, *, queue: int = 0, patience: float | None = 2.0, reuse: bool = True) -> None:
        self._turns = threading.Semaphore(size)
        self._places = threading.Semaphore(size + queue)
        self._patience = patience
        self._reuse = reuse
        self._lock = threading.Lock()
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()
        self._watching = False
        self._closed = False

    def run(self, limits: Limits, function: Callable[..., Result], *arguments: Any) -> Result:
        """Call a module-level function in a process of the pool. Arguments, result and errors travel by pickle."""
        with self._turn():
            process = self._take()
            try:
                return cast(Result, process.run(limits, function, arguments))
            finally:
                # Freed memory seldom returns to the system, and would count against the next job.
                small = limits.megabytes is None or process.megabytes() < limits.megabytes / 2
                self._give_back(process, self._reuse and small)

    def close(self) -> None:
        """End every process. Callers that are still waiting for one get BusyError."""
        with self._lock:
            self._closed = True
            idle, self._idle = self._idle, []
            for process in self._busy:
                process.stop(BusyError(_STOPPING))
        for process in idle:
            process.discard()

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with _holding(self._places, 0), _holding(self._turns, self._patience):
            yield

    def _take(self) -> _Process:
        with self._lock:
            if self._closed:
                raise BusyError(_STOPPING)
            while self._idle and not self._idle[-1].usable():
                self._idle.pop().discard()
            process = self._idle.pop() if self._idle else _Process()  # the last one used has the warmest cache
            self._busy.add(process)
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._watch, name="pool-limits", daemon=True).start()
        return process

    def _give_back(self, process: _Process, keep: bool) -> None:
        with self._lock:
            self._busy.remove(process)
            if keep and not self._closed and process.usable():
                self._idle.append(process)
                return
        process.discard()

    def _watch(self) -> None:
        while True:
            time.sleep(_WATCH_SECONDS)
            with self._lock:
                if not self._busy:
                    self._watching = False
                    return
                for process in self._busy:
                    process.enforce_limits()


@contextmanager
def _holding(semaphore: threading.Semaphore, patience: float | None) -> Iterator[None]:
    if not semaphore.acquire(timeout=patience):
        raise BusyError(_BUSY)
    try:
        yield
    finally:
        semaphore.release()
