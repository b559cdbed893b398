"""Many questions about begrippen at once."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

from mdto_graph.catalog.lists import resolver
from mdto_graph.errors import LimitError
from mdto_graph.i18n import Text
from mdto_graph.web import context

_Result = TypeVar("_Result")

MOST = 1_000
_FEW = 10
_TOO_MANY = Text("Stuur er hooguit {most} tegelijk.", "Send at most {most} at a time.")


def check_size(size: int) -> None:
    if size > MOST:
        raise LimitError(_TOO_MANY.format(most=MOST))


def answered(function: Callable[..., _Result], questions: Sequence[object], *more: Any) -> _Result:
    """`function(registry, questions, *more)`. Near misses take time, so more than a few go to a process with limits."""
    if len(questions) <= _FEW:
        return function(context.view().registry, questions, *more)
    return cast(_Result, context.jobs().query(resolver.with_registry, function, questions, *more))
