"""Work spread over worker processes.

These are plain child interpreters that talk over pipes. `multiprocessing` would either fork a process that has threads
and holds the store's lock, or run the caller's main script again. A worker ends when its pipe closes.
"""

import gc
import os
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from typing import IO, Any, TypeVar, cast

from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text

Setup = TypeVar("Setup")
Task = TypeVar("Task")
Result = TypeVar("Result")

_ENDED = Text(
    "Een leesproces is gestopt met status {status}; misschien is het geheugen op.",
    "A reading process ended with status {status}; the machine may be out of memory.",
)
_DONE = ...
_PIPE_BYTES = 1 << 20
_MOST = 4  # beyond this, the one process that gathers the results cannot keep up


def usable_processes() -> int:
    """How many workers are worth starting. A worker of someone's pool has its share of the machine already."""
    pools = sys.modules.get("multiprocessing")
    if not sys.executable or getattr(sys, "frozen", False) or (pools and pools.current_process().daemon):
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST)


def in_workers(
    make: Callable[[Setup], Callable[[Task], Result]], setup: Setup, tasks: Iterable[Task], processes: int
) -> Iterator[Result]:
    """`map(make(setup), tasks)`, with a `make(setup)` of its own in each process. The results keep their order."""
    with ExitStack() as stack:
        idle = [stack.enter_context(_Worker()) for _ in range(processes)]
        for worker in idle:
            worker.send((_map, (make, setup)))
        busy: deque[_Worker] = deque()
        for task in tasks:
            finished = [] if idle else [busy[0].receive()]
            busy.append(idle.pop() if idle else busy.popleft())
            busy[-1].send(task)  # first, so that the worker works while its result is used
            yield from map(pickle.loads, finished)
        for worker in busy:
            yield pickle.loads(worker.receive())


def in_worker(
    work: Callable[[Setup, Callable[[Result], None]], None], setup: Setup, tell: Callable[[Result], None]
) -> None:
    """`work(setup, tell)`, with the work in another process, while this one deals with what it tells."""
    with _Worker() as worker:
        worker.send((work, setup))
        while (message := pickle.loads(worker.receive())) is not _DONE:
            if isinstance(message, MdtoGraphError):
                raise message
            tell(message)


class _Worker:
    def __enter__(self) -> "_Worker":
        import subprocess

        # -P keeps the working folder, which may be the delivery, off the module path.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,  # Ctrl-C is for the parent
        )
        if sys.platform == "linux":
            import fcntl

            # With room in the pipe, neither end has to wait for the other at every turn.
            with suppress(OSError):
                fcntl.fcntl(cast(IO[bytes], self._process.stdout), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        with suppress(OSError):
            self._process.__exit__(None, None, None)
        self._process.wait()

    def send(self, value: object) -> None:
        with suppress(OSError):  # if it has ended, `receive` says so
            _write(cast(IO[bytes], self._process.stdin), value)

    def receive(self) -> bytes:
        message = _read(cast(IO[bytes], self._process.stdout))
        if message is None:
            status = self._process.wait()
            raise MdtoGraphError(_ENDED.format(status=status))
        return message


def _write(pipe: IO[bytes], value: object) -> None:
    message = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    pipe.write(len(message).to_bytes(8, "big"))
    pipe.write(message)
    pipe.flush()


def _read(pipe: IO[bytes]) -> bytes | None:
    size = int.from_bytes(pipe.read(8), "big")
    message = pipe.read(size)
    return message if size and len(message) == size else None


def _map(job: tuple[Callable[[Setup], Callable[[Any], Result]], Setup], tell: Callable[[Result], None]) -> None:
    make, setup = job
    work = make(setup)
    while task := _read(sys.stdin.buffer):
        tell(work(pickle.loads(task)))


def _tell_parent(message: object) -> None:
    try:
        _write(sys.stdout.buffer, message)
    except OSError:
        os._exit(0)  # it has gone


def _serve() -> None:
    gc.set_threshold(100_000)  # nearly all that is made here is kept until it is sent
    if job := _read(sys.stdin.buffer):
        work, setup = pickle.loads(job)
        try:
            work(setup, _tell_parent)
        except MdtoGraphError as error:
            _tell_parent(error)
        _tell_parent(_DONE)


if __name__ == "__main__":
    _serve()
