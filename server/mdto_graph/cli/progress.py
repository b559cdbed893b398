"""A progress bar, on a terminal and for long work only."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from mdto_graph.cli.base import message_language
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.i18n import Text

if TYPE_CHECKING:
    import rich.progress

_SHOW_AFTER_SECONDS = 0.5


class _Bar:
    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._started = time.monotonic()
        self._display: rich.progress.Progress | None = None
        self._stage: Text | None = None

    def __call__(self, stage: Text, done: int, total: int | None) -> None:
        if self._display is None:
            if time.monotonic() - self._started < _SHOW_AFTER_SECONDS:
                return
            from rich.console import Console
            from rich.progress import Progress as Display

            display = Display(
                console=Console(file=sys.__stderr__), transient=True, redirect_stdout=False, redirect_stderr=False
            )
            self._display = self._stack.enter_context(display)
        if stage != self._stage:
            self._stage = stage
            for task in self._display.task_ids:
                self._display.remove_task(task)
            self._display.add_task(stage.say(message_language()), total=total)
        self._display.update(self._display.task_ids[0], completed=done, total=total)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    with ExitStack() as stack:
        yield _Bar(stack) if sys.stderr.isatty() else no_progress
