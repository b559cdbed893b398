"""Resolve a batch of begrippen within the server's limits."""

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


def answered(function: Callable[..., _Result], queries: Sequence[object], *more: Any) -> _Result:
    """`function(registry, queries, *more)`. Near misses take time, so more than a few go to a process with limits."""
    if len(queries) <= _FEW:
        return function(context.view().registry, queries, *more)
    return cast(_Result, context.jobs().query(resolver.with_registry, function, queries, *more))
