"""Chooses the engine for a shapes graph."""

from typing import NamedTuple

from mdto_graph.errors import UsageError
from mdto_graph.model.findings import ShaclResult
from mdto_graph.model.graph import Graph
from mdto_graph.validation import fast
from mdto_graph.validation.unsupported import Unsupported

ENGINES = ("auto", "pyshacl")


class Outcome(NamedTuple):
    results: list[ShaclResult]
    notices: list[str]


def run_shapes(data: Graph, shapes: Graph, engine: str = "auto") -> Outcome:
    if engine not in ENGINES:
        raise UsageError(f"There is no engine {engine!r}: choose {' or '.join(ENGINES)}.")
    notices = []
    if engine == "auto":
        try:
            return Outcome(fast.evaluate(data, shapes), [])
        except Unsupported as construct:
            notices.append(f"The shapes use {construct}, so pySHACL checked them, which is slower.")
    from mdto_graph.validation import reference

    return Outcome(reference.evaluate(data, shapes), notices)
