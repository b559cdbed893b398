"""Chooses the engine for a shapes graph."""

from typing import NamedTuple

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.findings import ShaclResult
from mdto_graph.model.graph import Graph
from mdto_graph.validation.shacl import native
from mdto_graph.validation.shacl.unsupported import Unsupported

ENGINES = ("auto", "pyshacl")

_FELL_BACK = Text(
    "De shapes zijn gecontroleerd met het tragere pySHACL, vanwege: {construct}.",
    "The shapes use {construct}, so pySHACL checked them, which is slower.",
)


class EngineResult(NamedTuple):
    results: list[ShaclResult]
    notices: list[Text]


def run_shapes(data: Graph, shapes: Graph, engine: str = "auto") -> EngineResult:
    if engine not in ENGINES:
        raise UsageError(f"There is no engine {engine!r}: choose {' or '.join(ENGINES)}.")
    notices = []
    if engine == "auto":
        try:
            return EngineResult(native.evaluate(data, shapes), [])
        except Unsupported as construct:
            notices.append(_FELL_BACK.format(construct=construct))
    from mdto_graph.validation.shacl import pyshacl_engine

    return EngineResult(pyshacl_engine.evaluate(data, shapes), notices)
