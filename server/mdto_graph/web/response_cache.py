"""The response cache, and large response bodies that are sent in pieces."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

Key: TypeAlias = tuple[str | None, ...]

_CACHE_BYTES = 32_000_000
_ENTRY_BYTES = 2_000  # beside key and body
_PIECE = 1 << 18


class Reply(NamedTuple):
    status: str
    headers: list[tuple[str, str]]
    body: Iterable[bytes]  # a list of at most one, unless it streams
    etag: str | None = None


class ResponseCache:
    """Replies for one state of the data, up to a total size."""

    def __init__(self, version: str = "") -> None:
        self.version = version
        self.replies: dict[Key, Reply] = {}
        self._size = 0

    def keep(self, key: Key, reply: Reply) -> None:
        size = _ENTRY_BYTES + sum(map(len, reply.body)) + sum(len(part or "") for part in key)
        if size > _CACHE_BYTES / 16:
            return
        if self._size + size > _CACHE_BYTES:
            self.replies, self._size = {}, 0
        self.replies[key] = reply
        self._size += size


class Download:
    """A response body in pieces. It calls `done` once, when it has been sent or the client has gone."""

    def __init__(self, body: Iterable[bytes], done: Callable[[], None]) -> None:
        self._body = body
        self._done: Callable[[], None] | None = done

    def __iter__(self) -> Iterator[bytes]:
        for part in self._body:
            for start in range(0, len(part), _PIECE):
                yield part[start : start + _PIECE]

    def close(self) -> None:
        done, self._done = self._done, None
        if done:
            done()
            close(self._body)

    __del__ = close


def read(body: Iterable[bytes]) -> bytes:
    try:
        return b"".join(body)
    finally:
        close(body)


def close(body: Iterable[bytes]) -> None:
    if hasattr(body, "close"):
        body.close()
