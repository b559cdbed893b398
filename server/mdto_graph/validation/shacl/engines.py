"""Runs a shapes graph on the fast engine, and falls back to pySHACL for what that does not support."""

from typing import NamedTuple

from mdto_graph.errors import UsageError
from mdto_graph.i18n import OR, Text, listing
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
        message = Text("Er is geen engine {name!r}: kies {known}.", "There is no engine {name!r}: choose {known}.")
        raise UsageError(message.format(name=engine, known=listing(ENGINES, OR)))
    notices = []
    if engine == "auto":
        try:
            return EngineResult(native.evaluate(data, shapes), [])
        except Unsupported as error:
            notices.append(_FELL_BACK.format(construct=error.construct))
    from mdto_graph.validation.shacl import pyshacl_engine

    return EngineResult(pyshacl_engine.evaluate(data, shapes), notices)
