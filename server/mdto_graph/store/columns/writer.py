"""Follows the changes of one transaction, and leaves Parquet files that hold the same triples as the graphs."""

import secrets
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Protocol

from mdto_graph.model.terms import Term, Triple
from mdto_graph.sparql.columnar.layout import CONTENTS, FOLDER, ColumnFile, Contents, term_id
from mdto_graph.store import ntriples
from mdto_graph.store.columns.parquet import ParquetWriter
from mdto_graph.store.protocols import Content

_FILE_BYTES = 64 << 20  # of N-Triples; converting takes about four times that in memory
_PIECE_ROWS = 2_000
# Every file costs a query some time, so small ones are merged when there are this many.
_SMALL_ROWS = 50_000
_MOST_SMALL_FILES = 6
_MOST_TOMBSTONE_FILES = 16


class ParquetFiles(Protocol):
    """The derived files of the generation that is being written."""

    def names(self, prefix: str) -> Collection[str]: ...

    def path(self, name: str) -> Path: ...

    def create(self, name: str) -> Path: ...

    def drop(self, name: str) -> None: ...


class _Spool:
    """Rows that wait, as text, to become one Parquet file."""

    def __init__(self, files: ParquetFiles) -> None:
        self.name = f"{FOLDER}{secrets.token_hex(8)}.tsv"
        self.path = files.create(self.name)
        self.graphs: set[Term] = set()
        self.size = 0
        self.longest = 0  # no line is longer

    def append(self, graph: Term, lines: bytes) -> None:
        with self.path.open("ab") as out:
            out.write(lines)
        self.graphs.add(graph)
        self.size += len(lines)
        self.longest = max(self.longest, len(lines))


class ColumnsWriter:
    """Is told of every change to a graph, in order. The files cover all graphs, or there are none."""

    def __init__(self, files: ParquetFiles) -> None:
        self._files = files
        stored = self._stored_contents()
        self._is_complete = stored is not None
        self._contents = stored or Contents()
        self._spools: dict[bool, _Spool] = {}  # by whether they hold tombstones
        self._new: set[str] = set()
        self._cleared: set[Term] = set()
        self._is_changed = False

    def clear(self, graph: Term) -> None:
        """Take all of a graph's triples off the disk."""
        self._cleared.add(graph)
        if any(graph in spool.graphs for spool in self._spools.values()):
            self._flush()
        for file in [file for file in self._contents.files if term_id(graph) in file.graphs]:
            self._rewrite([file], dropped={term_id(graph)})

    def add(self, graph: Term, triples: Iterable[Sequence[Term]]) -> None:
        self._spool(graph, triples, self._next_step())

    def load(self, graph: Term, lines: bytes) -> None:
        self.add(graph, ntriples.split(lines))

    def remove(self, graph: Term, triples: Iterable[Triple]) -> None:
        self._spool(graph, triples, self._next_step(), is_tombstones=True)

    def finish(self, source: Content, graphs: Mapping[Term, bool], *, rebuild: bool, compact: bool) -> None:
        """Write what is missing. `source` is the state before the changes, and `graphs` are those after them.

        Where the source has no files, they are made from its graphs if `rebuild` allows the time for that.
        With `compact`, removed triples leave the disk.
        """
        if not self._is_complete:
            missing = [graph for graph in source.graphs if graph in graphs and graph not in self._cleared]
            if missing and not rebuild:
                self._keep_only(())
                return
            for graph in missing:
                source.dump(graph, partial(self._spool_source, graph))
        self._flush()
        for graph in source.graphs.keys() - graphs.keys():
            self.clear(graph)
        self._tidy(compact)
        if self._is_changed or not self._is_complete:
            self._inspect_new_files()
            self._keep_only({file.name for file in self._contents.files})
            self._files.create(CONTENTS).write_text(self._contents.to_json(), encoding="utf-8")
        self.close()

    def close(self) -> None:
        if parquet := vars(self).pop("_parquet", None):
            parquet.close()

    @cached_property
    def _parquet(self) -> ParquetWriter:
        return ParquetWriter()

    def _stored_contents(self) -> Contents | None:
        names = set(self._files.names(FOLDER))
        contents = Contents.from_json(self._files.path(CONTENTS).read_bytes()) if CONTENTS in names else None
        return contents if contents and all(file.name in names for file in contents.files) else None

    def _next_step(self) -> int:
        self._contents.steps += 1
        return self._contents.steps

    def _spool_source(self, graph: Term, lines: bytes) -> None:
        self._spool(graph, ntriples.split(lines), step=0)

    def _spool(self, graph: Term, triples: Iterable[Sequence[Term]], step: int, is_tombstones: bool = False) -> None:
        start, remaining = f"{term_id(graph)}\t{step}\t", iter(triples)
        while text := f"\n{start}".join(map("\t".join, islice(remaining, _PIECE_ROWS))):
            if is_tombstones not in self._spools:
                self._spools[is_tombstones] = _Spool(self._files)
            spool = self._spools[is_tombstones]
            spool.append(graph, f"{start}{text}\n".encode())
            if spool.size >= _FILE_BYTES:
                self._flush()

    def _flush(self) -> None:
        while self._spools:
            is_tombstones, spool = self._spools.popitem()
            name, target = self._create()
            self._list(ColumnFile(name, self._parquet.convert(spool.path, spool.longest, target), is_tombstones))
            self._files.drop(spool.name)

    def _create(self) -> tuple[str, Path]:
        name = f"{FOLDER}{secrets.token_hex(8)}.parquet"
        return name, self._files.create(name)

    def _list(self, file: ColumnFile) -> None:
        self._is_changed = True
        if file.rows:
            self._contents.files.append(file)
            self._new.add(file.name)

    def _tidy(self, compact: bool) -> None:
        tombstones = [file for file in self._contents.files if file.is_tombstones]
        stored = [file for file in self._contents.files if not file.is_tombstones]
        is_littered = sum(file.rows for file in tombstones) * 4 > sum(file.rows for file in stored)
        if tombstones and (compact or is_littered):
            for file in stored:
                if self._parquet.has_hidden_rows(self._files.path(file.name), self._paths(tombstones)):
                    self._rewrite([file], tombstones)
            self._unlist(tombstones)
        elif len(tombstones) > _MOST_TOMBSTONE_FILES:
            self._rewrite(tombstones)
        small = [file for file in self._contents.files if not file.is_tombstones and file.rows < _SMALL_ROWS]
        if len(small) > (1 if compact else _MOST_SMALL_FILES):
            self._rewrite(small)

    def _rewrite(
        self, files: list[ColumnFile], tombstones: Sequence[ColumnFile] = (), dropped: Collection[int] = ()
    ) -> None:
        """Replace the files by one, without the rows that these tombstones hide or these graphs hold."""
        if any(file.graphs.difference(dropped) for file in files):
            name, target = self._create()
            names = {term_id(predicate): predicate for file in files for predicate in file.predicates}
            predicates = self._parquet.merge(self._paths(files), self._paths(tombstones), dropped, names, target)
            self._list(ColumnFile(name, predicates, files[0].is_tombstones))
        self._unlist(files)

    def _unlist(self, files: list[ColumnFile]) -> None:
        self._is_changed = True
        self._contents.files = [file for file in self._contents.files if file not in files]

    def _inspect_new_files(self) -> None:
        stored = [file for file in self._contents.files if not file.is_tombstones]
        if not (new := [file for file in stored if file.name in self._new]):
            return
        paths = self._paths(new), self._paths(file for file in stored if file.name not in self._new)
        self._contents.has_collision |= self._parquet.has_collision(*paths)
        repeated = self._parquet.repeated(*paths)
        for file in new:
            for predicate, statistics in file.predicates.items():
                statistics.repeated = repeated.get(term_id(predicate), [])

    def _paths(self, files: Iterable[ColumnFile]) -> list[Path]:
        return [self._files.path(file.name) for file in files]

    def _keep_only(self, names: Collection[str]) -> None:
        for name in set(self._files.names(FOLDER)).difference(names):
            self._files.drop(name)
