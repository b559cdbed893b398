"""The messages between a parent and its worker process: each a kind, a length and a pickle."""

import pickle
from enum import IntEnum
from typing import IO, NamedTuple


class MessageKind(IntEnum):
    JOB = 1  # to the worker: a function, its arguments and a time limit
    STARTED = 2  # the job's modules are loaded, so its clock may start
    UPDATE = 3  # a part of the result, while the job goes on
    RESULT = 4
    FAILURE = 5


class RemoteError(NamedTuple):
    """An exception in parts. Pickling one whole would call its constructor, with arguments that it may not take."""

    kind: type[BaseException]
    arguments: tuple[object, ...]
    attributes: dict[str, object]

    def exception(self) -> BaseException:
        error = self.kind.__new__(self.kind)
        error.args = self.arguments
        vars(error).update(self.attributes)
        return error


def send(pipe: IO[bytes], kind: MessageKind, value: object = None) -> None:
    body = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    pipe.write(bytes([kind]) + len(body).to_bytes(8, "big"))
    pipe.write(body)
    pipe.flush()


def receive(pipe: IO[bytes]) -> tuple[MessageKind, bytes]:
    """The next message, still pickled. Raises EOFError if the other side has gone."""
    head = pipe.read(9)
    size = int.from_bytes(head[1:], "big")
    if len(head) < 9 or len(body := pipe.read(size)) < size:
        raise EOFError
    return MessageKind(head[0]), body
