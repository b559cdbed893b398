"""The program of a worker process: it runs the functions that its parent sends, one at a time."""

import faulthandler
import os
import pickle
import queue
import sys
import threading
import traceback
from typing import IO, Any

from mdto_graph.errors import MdtoGraphError, StoreError, os_error_text
from mdto_graph.i18n import join
from mdto_graph.processes.protocol import MessageKind, RemoteError, receive, send

_GRACE_SECONDS = 5

_replies: list[IO[bytes]] = []  # the pipe to the parent, in a worker


def is_worker() -> bool:
    return bool(_replies)


def send_update(message: object) -> None:
    """For a running job: give the parent a part of the result."""
    _reply(MessageKind.UPDATE, message)


def main() -> None:
    _replies.append(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # A stray print must not end up among the replies.
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    nowhere = os.open(os.devnull, os.O_WRONLY)
    while True:
        function, arguments, seconds = pickle.loads(jobs.get())
        _reply(MessageKind.STARTED)
        if seconds is not None:
            # The parent keeps the time. This timer needs neither a parent nor the interpreter's lock.
            faulthandler.dump_traceback_later(min(seconds, 1e6) + _GRACE_SECONDS, exit=True, file=nowhere)
        _reply(*_outcome(function, arguments))
        faulthandler.cancel_dump_traceback_later()
        del function, arguments


def _listen(jobs: queue.SimpleQueue[bytes]) -> None:
    """Take jobs until the pipe closes, which it also does when the parent is killed."""
    try:
        while True:
            jobs.put(receive(sys.stdin.buffer)[1])
    finally:
        os._exit(0)


def _reply(kind: MessageKind, value: object = None) -> None:
    try:
        send(_replies[0], kind, value)
    except OSError:
        os._exit(0)  # The parent has gone.


def _outcome(function: Any, arguments: tuple[object, ...]) -> tuple[MessageKind, object]:
    try:
        return MessageKind.RESULT, function(*arguments)
    except MdtoGraphError as error:
        return _failure(error)
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes) else ""
        return _failure(StoreError(join("", (place, os_error_text(error)))))
    except Exception:
        return _failure(RuntimeError(traceback.format_exc()))


def _failure(error: Exception) -> tuple[MessageKind, RemoteError]:
    return MessageKind.FAILURE, RemoteError(type(error), error.args, vars(error))
