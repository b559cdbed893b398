"""Passes a transaction's changes on to the Parquet copy of the graphs."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from mdto_graph.model.terms import Term, Triple
from mdto_graph.sparql.columnar.layout import FOLDER
from mdto_graph.store.columns.writer import ColumnsWriter
from mdto_graph.store.damage import DamagedError
from mdto_graph.store.embedded.derived import DerivedFiles
from mdto_graph.store.protocols import Content


class ColumnHook:
    """Changes that are in memory anyway wait until `finish`, which runs while RocksDB merges on another core."""

    def __init__(self, files: DerivedFiles) -> None:
        self._files = files
        files.drop_damaged()
        self._writer = ColumnsWriter(files)
        self._waiting: list[Callable[[], None]] = []

    def clear(self, graph: Term) -> None:
        self._waiting.append(partial(self._writer.clear, graph))

    def change(self, graph: Term, removed: list[Triple], added: Iterable[Triple]) -> None:
        self._waiting += [partial(self._writer.remove, graph, removed), partial(self._writer.add, graph, added)]

    def load(self, graph: Term, lines: bytes) -> None:
        self._catch_up()
        self._writer.load(graph, lines)

    def finish(self, source: Content, graphs: Mapping[Term, bool], *, rebuild: bool, compact: bool) -> None:
        self._catch_up()
        try:
            self._writer.finish(source, graphs, rebuild=rebuild, compact=compact)
        except DamagedError:  # Queries do without the copy, and the write that may mend the damage goes ahead.
            for name in self._files.names(FOLDER):
                self._files.drop(name)

    def close(self) -> None:
        self._waiting.clear()
        self._writer.close()

    def _catch_up(self) -> None:
        while self._waiting:
            self._waiting.pop(0)()
