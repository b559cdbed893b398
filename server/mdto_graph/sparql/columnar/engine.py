"""Running a query on DuckDB."""

import io
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import pyoxigraph as ox

from mdto_graph.model.terms import Term
from mdto_graph.sparql.algebra import ParsedQuery, UnsupportedError
from mdto_graph.sparql.columnar import modifiers
from mdto_graph.sparql.columnar.layout import CONTENTS, Columns, path_pattern
from mdto_graph.sparql.columnar.relations import Statement
from mdto_graph.sparql.columnar.scans import ActiveGraph
from mdto_graph.sparql.columnar.scope import needing_text, relies_on_inner_order
from mdto_graph.sparql.columnar.translator import Translator

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_LEAST_MEGABYTES = 300  # loading DuckDB takes about a third of this
_BATCH = 2_048
_LONGEST_SQL = 1_000_000
# The translator orders the joins, as it knows the size of each predicate and DuckDB only that of each file.
_DISABLED_OPTIMIZERS = (
    "join_order,build_side_probe_side,compressed_materialization,common_subplan,late_materialization,in_clause"
)


@contextmanager
def answer(
    query: ParsedQuery, columns: Columns, graphs: Mapping[Term, bool], megabytes: int
) -> Iterator[ox.QuerySolutions | ox.QueryBoolean]:
    """The results, which are read while the block runs. `graphs` tells which are part of the default graph.

    Raises UnsupportedError, possibly on leaving the block: all that was read must then be thrown away.
    """
    if megabytes < _LEAST_MEGABYTES:
        raise UnsupportedError("too little memory")
    sql, parameters = to_sql(query, columns, graphs)
    import duckdb

    try:
        with closing(_database(columns.path(CONTENTS).parent, megabytes).cursor()) as cursor:
            cursor.execute(sql, parameters)
            if query.is_ask:
                verdict = "true" if cursor.fetchone() else "false"
                yield ox.parse_query_results(verdict, ox.QueryResultsFormat.TSV)
            else:
                lines = _Lines("\t".join(query.select.variables), cursor)
                yield ox.parse_query_results(cast(Any, lines), ox.QueryResultsFormat.TSV)
                lines.raise_failure()
    except (duckdb.Error, SyntaxError) as error:
        raise UnsupportedError(str(error)) from error


def to_sql(query: ParsedQuery, columns: Columns, graphs: Mapping[Term, bool]) -> tuple[str, dict[str, str]]:
    default, named = [name for name, is_part in graphs.items() if is_part], list(graphs)
    if query.default_graphs or query.named_graphs:
        default, named = list(query.default_graphs), list(query.named_graphs)
        if len(set(named) & graphs.keys()) < len(named):
            raise UnsupportedError("a named graph that is listed twice, or does not exist")
    if not (query.is_ask or query.select.variables):
        raise UnsupportedError("no variables")
    if relies_on_inner_order(query.select):
        raise UnsupportedError("the order of a subquery")
    statement = Statement(needing_text(query.select))
    try:
        sql = modifiers.result_lines(Translator(statement, columns, ActiveGraph(tuple(default)), named), query.select)
    except RecursionError:
        raise UnsupportedError("deep nesting") from None
    sql = f"SELECT 1 FROM ({sql}) LIMIT 1" if query.is_ask else sql
    sql = f"WITH RECURSIVE {', '.join(statement.tables)} {sql}" if statement.tables else sql
    if len(sql) > _LONGEST_SQL:
        raise UnsupportedError("very long SQL")
    used = set(re.findall(r"CAST\(\$(p\d+) AS VARCHAR\)", sql))
    return sql, {name: text for text, name in statement.parameters.names.items() if name in used}


@lru_cache(maxsize=1)
def _database(folder: Path, megabytes: int) -> "DuckDBPyConnection":
    """A database that can read the files in this folder and nothing else, and leaves room for the result."""
    import duckdb

    settings: Any = {
        "memory_limit": f"{max(megabytes * 6 // 10, 1)}MB",
        "threads": min(os.cpu_count() or 1, 8),
        "async_threads": 0,
        "temp_directory": "",
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "python_enable_replacements": False,
        "disabled_optimizers": _DISABLED_OPTIMIZERS,
    }
    database = duckdb.connect(config=settings)
    database.execute("SET GLOBAL parquet_metadata_cache = true")
    database.execute("SET allowed_directories = $folders", {"folders": list({str(folder), path_pattern(folder)})})
    database.execute("SET enable_external_access = false; SET lock_configuration = true")
    return database


class _Lines(io.RawIOBase):
    """The rows of a cursor as a file. Oxigraph would disguise an error in reading it, so that is kept for later."""

    def __init__(self, header: str, cursor: "DuckDBPyConnection") -> None:
        self._cursor = cursor
        self._buffer = io.BytesIO(f"{header}\n".encode())
        self._failure: Exception | None = None

    def read(self, size: int = -1) -> bytes:
        if data := self._buffer.read(size):
            return data
        try:
            rows = [] if self._failure else self._cursor.fetchmany(_BATCH)
        except Exception as error:
            self._failure, rows = error, []
        self._buffer = io.BytesIO("".join([f"{line}\n" for (line,) in rows]).encode())
        return self._buffer.read(size)

    def raise_failure(self) -> None:
        if self._failure:
            raise self._failure
