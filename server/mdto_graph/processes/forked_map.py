"""Share work on data that is already in memory with one forked copy of this process."""

import os
import pickle
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from mdto_graph.processes.parallel_map import usable_processes
from mdto_graph.processes.protocol import MessageKind, receive, send

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_ITEMS = 256  # an item's number is one byte


def forked_map(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """`list(map(function, items))` for a function without side effects, on two cores where forking is safe.

    What the copy fails to deliver is done here after all, so an error is raised as it would be without it.
    """
    results = _shared(function, items) if 1 < len(items) <= _MOST_ITEMS and _may_fork() else {}
    return [results[number] if number in results else function(item) for number, item in enumerate(items)]


def _may_fork() -> bool:
    """Only with one thread, counting those of libraries: a lock that another holds would stay locked in the copy."""
    with suppress(OSError):  # Only Linux has this folder.
        return usable_processes() > 1 and len(os.listdir("/proc/self/task")) == 1  # noqa: PTH208
    return False


def _shared(function: Callable[[Item], Result], items: Sequence[Item]) -> dict[int, Result]:
    queue, filling = os.pipe()
    os.write(filling, bytes(range(len(items))))
    os.close(filling)
    reading, writing = os.pipe()

    def work() -> dict[int, Result]:
        """Each process takes the next item when it is free."""
        return {number[0]: function(items[number[0]]) for number in iter(lambda: os.read(queue, 1), b"")}

    with open(queue, "rb"), open(reading, "rb") as replies, open(writing, "wb") as reply:  # noqa: PTH123
        try:
            copy = os.fork()
        except OSError:
            return {}
        if copy == 0:
            try:
                replies.close()
                send(reply, MessageKind.RESULT, work())
            finally:
                os._exit(0)
        try:
            reply.close()
            results = work()
            with suppress(EOFError):
                results |= pickle.loads(receive(replies)[1])
            return results
        finally:
            os.kill(copy, signal.SIGKILL)
            os.waitpid(copy, 0)
