"""Worker processes for the web server: queries and validations under limits, and writes one at a time."""

import io
import tempfile
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text
from mdto_graph.processes.pool import MEGABYTE, Limits, Pool, Result, WorkLimitError
from mdto_graph.settings import Settings

QUEUE = 24  # callers that may wait for a process
_TOO_LARGE = Text(
    "Het resultaat is groter dan de limiet van {megabytes} MB (--max-result-mb). Vraag minder tegelijk.",
    "The result is larger than the size limit of {megabytes} MB (--max-result-mb). Ask for less at a time.",
)


class Jobs:
    """Each method calls `function(catalog, *arguments)` in another process, so the function must be a module's own."""

    def __init__(self, settings: Settings) -> None:
        self._settings = replace(settings, data=settings.data.absolute(), token=None)
        self._readers = Pool(max(settings.query_processes, 1), queue=QUEUE)
        self._writers = Pool(1, queue=8, patience=None, reuse=False)

    def query(self, function: Callable[..., Result], *arguments: Any) -> Result:
        settings = self._settings
        limits = Limits(
            Text("De query", "The query"), settings.query_timeout, "--query-timeout", settings.query_memory_mb
        )
        return self._readers.run(limits, partial(_read, settings, function, *arguments))

    def validate(self, function: Callable[..., Result], *arguments: Any) -> Result:
        settings = self._settings
        work = Text("De controle", "The validation")
        limits = Limits(work, settings.validate_timeout, "--validate-timeout", settings.query_memory_mb)
        # A process that is killed leaves its temporary files, and those may quote the upload.
        with tempfile.TemporaryDirectory(prefix="mdto-job-", ignore_cleanup_errors=True) as scratch:
            return self._readers.run(limits, partial(_read_in, scratch, settings, function, *arguments))

    def write(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """One at a time and without limits, as only the holder of the token gets here."""
        return self._writers.run(
            Limits(Text("De wijziging", "The change")), partial(_write, self._settings, function, *arguments)
        )

    def close(self) -> None:
        self._readers.close()
        self._writers.close()

    def __enter__(self) -> "Jobs":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class LimitedOutput(io.BytesIO):
    """A buffer for a job's result that raises past --max-result-mb, so that no client gets half an answer."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._megabytes = settings.max_result_mb

    def write(self, data: Any) -> int:
        self.allow(self.tell() + len(data))
        return super().write(data)

    def allow(self, size: int) -> None:
        if size > self._megabytes * MEGABYTE:
            raise WorkLimitError(_TOO_LARGE.format(megabytes=self._megabytes))


def refresh_in_background(catalog: Catalog) -> threading.Event:
    """Look at the data every second until the event is set, so that an idle process lets go of a replaced state."""
    stop = threading.Event()

    def look() -> None:
        while not stop.wait(1):
            with suppress(MdtoGraphError, OSError):
                catalog.view()

    if not catalog.settings.store_url:
        threading.Thread(target=look, name="refresh-view", daemon=True).start()
    return stop


def _read(settings: Settings, function: Callable[..., Result], *arguments: Any) -> Result:
    return function(_catalog(settings), *arguments)


def _read_in(scratch: str, settings: Settings, function: Callable[..., Result], *arguments: Any) -> Result:
    usual, tempfile.tempdir = tempfile.tempdir, scratch
    try:
        return _read(settings, function, *arguments)
    finally:
        tempfile.tempdir = usual


def _write(settings: Settings, function: Callable[..., Result], *arguments: Any) -> Result:
    with closing(Catalog(settings)) as catalog:
        return function(catalog, *arguments)


@cache
def _catalog(settings: Settings) -> Catalog:
    """A process keeps its store open from one job to the next."""
    catalog = Catalog(settings)
    refresh_in_background(catalog)
    return catalog
