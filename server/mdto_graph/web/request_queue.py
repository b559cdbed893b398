"""A queue that runs short requests one at a time.

They only compute, so they gain nothing by running at once, and threads that compete for the interpreter's lock halve
the number of answers a second.
"""

import threading
import time
from collections.abc import Callable
from typing import TypeVar

_Result = TypeVar("_Result")


class RequestQueue:
    def __init__(self, patience: float = 0.05) -> None:
        """Nobody waits longer than `patience` seconds, and nobody waits for work that has already taken that long."""
        self._lock = threading.Lock()
        self._patience = patience
        self._since = 0.0

    def run(self, work: Callable[[], _Result]) -> _Result:
        wait = max(self._since + self._patience - time.monotonic(), 0)
        if not self._lock.acquire(timeout=wait):
            return work()
        try:
            self._since = time.monotonic()
            return work()
        finally:
            self._lock.release()
