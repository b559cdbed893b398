"""A request body with a deadline.

Granian's own stream waits for ever, and cannot be interrupted. So a thread of its own does the reading, and the
request stops waiting for that thread. The read itself only ends when the connection does. Until then the request must
not return to Granian, which would wait for the read while it holds the interpreter's lock, and so stop the worker.
"""

import io
import threading
from queue import Empty, SimpleQueue
from typing import IO, Any

from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text

#: Granian's read waits until it has all that was asked for, so this much must arrive within the time.
PIECE = 1 << 15

_STALLED = Text(
    "Het verzoek is afgebroken: de rest kwam niet binnen {seconds:g} s aan (--body-timeout).",
    "The request was broken off: the rest did not arrive within {seconds:g} s (--body-timeout).",
)


class StalledBodyError(MdtoGraphError):
    http_status = 408


class TimedBody(io.RawIOBase):
    def __init__(self, source: IO[bytes], seconds: float) -> None:
        self._source = source
        self._seconds = seconds
        self._sizes: SimpleQueue[int] = SimpleQueue()
        self._pieces: SimpleQueue[bytes | Exception] = SimpleQueue()
        self._reader: threading.Thread | None = None
        self.stalled = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        target = memoryview(buffer)
        if not len(target):
            return 0
        if self._reader is None:
            self._reader = threading.Thread(target=self._read_on_demand, name="request-body", daemon=True)
            self._reader.start()
        self._sizes.put(min(len(target), PIECE))
        try:
            piece = self._pieces.get(timeout=0 if self.stalled else self._seconds)
        except Empty:
            self.stalled = True
            raise StalledBodyError(_STALLED.format(seconds=self._seconds)) from None
        if isinstance(piece, Exception):
            raise piece
        target[: len(piece)] = piece
        return len(piece)

    def close(self) -> None:
        self._sizes.put(0)
        super().close()

    def wait(self) -> None:
        """After `close`: wait until the last read has ended."""
        if self._reader:
            self._reader.join()

    def _read_on_demand(self) -> None:
        while size := self._sizes.get():
            try:
                self._pieces.put(self._source.read(size))
            except Exception as error:  # The request's own thread raises it.
                self._pieces.put(error)
