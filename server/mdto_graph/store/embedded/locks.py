"""Locks between processes. The system lets go of them when their holder dies."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path

if sys.platform != "win32":
    import fcntl


def hold(path: Path) -> FileIO:
    """Open a file, and keep `unheld` from succeeding on it until it is closed."""
    file = FileIO(path)
    try:
        if sys.platform != "win32":
            fcntl.flock(file, fcntl.LOCK_SH)
        path.stat()  # It may have been removed just before the lock was ours.
    except OSError:
        file.close()
        raise
    return file


@contextmanager
def unheld(path: Path) -> Iterator[None]:
    """Lock a file in order to remove it, or raise OSError if it is held. Windows refuses to remove an open file."""
    if sys.platform == "win32" or not path.exists():
        yield
    else:
        with FileIO(path) as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield


@contextmanager
def exclusive(path: Path) -> Iterator[None]:
    """Wait until no other process or thread has this lock. Its holder may remove the file and its folder."""
    if sys.platform == "win32":
        from filelock import FileLock

        with FileLock(path):
            yield
    else:
        # Not filelock here: it does not notice that the file it waited for has been removed.
        while True:
            path.parent.mkdir(parents=True, exist_ok=True)
            with FileIO(path, "a") as file:
                fcntl.flock(file, fcntl.LOCK_EX)
                if _is_at(file, path):
                    try:
                        yield
                    finally:
                        fcntl.flock(file, fcntl.LOCK_UN)  # A forked child may still have the file open.
                    return


def _is_at(file: FileIO, path: Path) -> bool:
    with suppress(FileNotFoundError):
        return os.path.samestat(os.fstat(file.fileno()), path.stat())
    return False
