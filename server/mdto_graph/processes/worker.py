"""The program of one process in a pool: it runs the functions that its parent sends, one at a time."""

import faulthandler
import multiprocessing
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import IO, Any, NamedTuple

from mdto_graph.errors import MdtoGraphError, StoreError, os_error_text
from mdto_graph.i18n import join

_GRACE_SECONDS = 5


class Failure(NamedTuple):
    """An exception in parts. Pickling one whole would call its constructor, with arguments that it may not take."""

    kind: type[BaseException]
    arguments: tuple[object, ...]
    attributes: dict[str, object]

    def exception(self) -> BaseException:
        error = self.kind.__new__(self.kind)
        error.args = self.arguments
        vars(error).update(self.attributes)
        return error


def send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not end up among the replies.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group, and is the parent's to handle.
    multiprocessing.current_process().daemon = True  # Children would escape the limits.
    jobs: queue.SimpleQueue[tuple[bytes, float | None]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    nowhere = os.open(os.devnull, os.O_WRONLY)
    while True:
        job, seconds = jobs.get()
        function, arguments = pickle.loads(job)
        send(replies, None)  # The modules are loaded: the clock may start.
        if seconds is not None:
            # The parent keeps the time. This timer needs neither a parent nor the interpreter's lock.
            faulthandler.dump_traceback_later(min(seconds, 1e6) + _GRACE_SECONDS, exit=True, file=nowhere)
        send(replies, _outcome(function, arguments))
        faulthandler.cancel_dump_traceback_later()
        del job, function, arguments


def _listen(jobs: queue.SimpleQueue[tuple[bytes, float | None]]) -> None:
    """Take jobs until the pipe closes, which it also does when the parent is killed."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _outcome(function: Any, arguments: tuple[object, ...]) -> object:
    try:
        return function(*arguments)
    except MdtoGraphError as error:
        return Failure(type(error), error.args, vars(error))
    except OSError as error:
        return Failure(StoreError, *_described(error))
    except Exception:
        return Failure(RuntimeError, (traceback.format_exc(),), {})


def _described(error: OSError) -> tuple[tuple[object, ...], dict[str, object]]:
    place = f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes) else ""
    described = StoreError(join("", (place, os_error_text(error))))
    return described.args, vars(described)
