"""Spread the reading of a large delivery over worker processes."""

import gc
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, closing
from itertools import cycle
from typing import TYPE_CHECKING, Any, TypeVar

from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text

if TYPE_CHECKING:
    from mdto_graph.processes.child import Child

Setup = TypeVar("Setup")
Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST = 4  # beyond this, the one process that gathers the results cannot keep up
_AHEAD = 2  # tasks for each worker, so that it works on while its last result is used
_ENDED = Text(
    "Een leesproces is gestopt met status {status}; misschien is het geheugen op.",
    "A reading process ended with status {status}; the machine may be out of memory.",
)

_work: list[Callable[[Any], Any]] = []  # in a worker: what `make(setup)` gave


def usable_processes() -> int:
    """How many workers are worth starting. A worker has its share of the machine already, and must keep its limits."""
    ours, pools = sys.modules.get("mdto_graph.processes.worker"), sys.modules.get("multiprocessing")
    in_a_worker = (ours and ours.is_worker()) or (pools and pools.current_process().daemon)
    if in_a_worker or not sys.executable or getattr(sys, "frozen", False):
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST)


def in_workers(
    make: Callable[[Setup], Callable[[Task], Result]], setup: Setup, tasks: Iterable[Task], processes: int
) -> Generator[Result, None, None]:
    """`map(make(setup), tasks)`, with a `make(setup)` of its own in each process. The results keep their order."""
    if processes == 1:
        yield from map(make(setup), tasks)
        return
    with ExitStack() as stack:
        children = [stack.enter_context(_start()) for _ in range(processes)]
        waiting: deque[Child] = deque()
        for task, child in zip(tasks, cycle(children)):
            child.submit(_run_task, make, setup, task)
            waiting.append(child)
            if len(waiting) >= _AHEAD * processes:
                yield _result(waiting.popleft())
        yield from map(_result, waiting)


def in_worker(
    work: Callable[[Setup, Callable[[Result], None]], None], setup: Setup, update: Callable[[Result], None]
) -> None:
    """`work(setup, update)`, with the work in another process, while this one deals with its updates."""
    from mdto_graph.processes.worker import send_update

    with _start() as child:
        child.submit(work, setup, send_update)
        _result(child, update)


def _start() -> "closing[Child]":
    from mdto_graph.processes.child import Child  # Most deliveries are small, and start sooner without it.

    return closing(Child())


def _result(child: "Child", update: Callable[[Any], None] | None = None) -> Any:
    try:
        return child.result(update=update)
    except EOFError:
        raise MdtoGraphError(_ENDED.format(status=child.process.wait())) from None


def _run_task(make: Callable[[Setup], Callable[[Task], Result]], setup: Setup, task: Task) -> object:
    if not _work:
        gc.set_threshold(100_000)  # Nearly all that is made here is kept until it is sent.
        _work.append(make(setup))
    return _work[0](task)
