"""A worker process, as its parent sees it.

It is a plain child interpreter that talks over pipes. `multiprocessing` would either fork a process that has threads
and holds the store's lock, or run the caller's main script again.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, cast

from mdto_graph.processes.protocol import MessageKind, receive, send

# Ctrl-C reaches the whole process group, and is the parent's to handle.
_PROGRAM = """import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)
from mdto_graph.processes.worker import main; main()"""
_PIPE_BYTES = 1 << 20


class Child:
    """Jobs run in the order in which they were submitted."""

    def __init__(self) -> None:
        # The parent's import path, and not (-P) the working directory, which may hold anybody's files.
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )
        self._jobs, self._replies = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        self.unfinished = 0  # jobs whose result has not been taken
        if sys.platform == "linux":
            import fcntl

            # With room in the pipes, neither end has to wait for the other at every turn.
            with suppress(OSError):
                for pipe in (self._replies, self._jobs):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def submit(self, function: Callable[..., object], *arguments: object, seconds: float | None = None) -> None:
        """Have a module-level function called. Arguments, result and errors travel by pickle."""
        self.unfinished += 1
        with suppress(OSError):  # If the process has ended, `result` says so.
            send(self._jobs, MessageKind.JOB, (function, arguments, seconds))

    def result(self, *, started: Callable[[], None] | None = None, update: Callable[[Any], None] | None = None) -> Any:
        """Wait for the oldest job, and return or raise what it did. Raises EOFError if the process has ended."""
        while True:
            kind, body = receive(self._replies)
            self.unfinished -= kind in (MessageKind.RESULT, MessageKind.FAILURE)
            if kind == MessageKind.RESULT:
                return pickle.loads(body)
            if kind == MessageKind.FAILURE:
                raise pickle.loads(body).exception()
            if kind == MessageKind.STARTED and started:
                started()
            elif kind == MessageKind.UPDATE and update:
                update(pickle.loads(body))

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes the pipes
            pass
        self.process.wait()
