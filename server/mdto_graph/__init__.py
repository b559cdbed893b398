"""A linked-data server for MDTO. The names in `__all__` are its public Python API; all else may change."""

from typing import TYPE_CHECKING

from mdto_graph.errors import MdtoGraphError, NotFoundError, RefusedError, UnreadableError, UsageError

if TYPE_CHECKING:
    from mdto_graph.api import Begrip, Finding, Report, import_delivery, query, resolve, validate

__all__ = [
    "Begrip",
    "Finding",
    "MdtoGraphError",
    "NotFoundError",
    "RefusedError",
    "Report",
    "UnreadableError",
    "UsageError",
    "import_delivery",
    "query",
    "resolve",
    "validate",
]


def __getattr__(name: str) -> object:
    """The API is imported on first use, as every command and worker process passes through this module."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from mdto_graph import api

    return getattr(api, name)
