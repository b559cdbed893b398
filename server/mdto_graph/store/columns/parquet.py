"""The SQL that makes and inspects the Parquet files. `sparql.columnar.layout` describes them."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from mdto_graph.model.terms import XSD, Term, literal, value_of
from mdto_graph.sparql.columnar.kinds import Kind, kind_of, kind_sql
from mdto_graph.sparql.columnar.layout import (
    MOST_REPEATED,
    PredicateStatistics,
    parquet_sql,
    path_pattern,
    surviving_sql,
)
from mdto_graph.store import ntriples

# Zstandard would save a third of the disk, and make queries a quarter slower.
_FORMAT = "FORMAT parquet, COMPRESSION lz4, ROW_GROUP_SIZE 32768, WRITE_BLOOM_FILTER false, USE_TMP_FILE false"
_SPOOL = """read_csv($spool, delim = '\t', quote = '', escape = '', new_line = '\\n', header = false,
    auto_detect = false, hive_partitioning = false, max_line_size = $longest, buffer_size = $buffer,
    columns = {g: 'UBIGINT', step: 'UINTEGER', s: 'VARCHAR', p: 'VARCHAR', o: 'VARCHAR'})"""
# The escapes in canonical N-Triples are all JSON's too.
_ROWS = f"""
    SELECT g, step, md5_number(s) AS s_hash, p AS predicate, md5_number(o) AS o_hash,
        CASE WHEN prefix(s, '<') THEN s[2:-2] ELSE s END AS subject, object,
        {kind_sql("o", "object", "suffix")} AS kind
    FROM (
        SELECT *, CASE WHEN prefix(o, '<<') THEN o WHEN prefix(o, '<') THEN o[2:-2] WHEN prefix(o, '_') THEN o
            WHEN contains(o, '\\') THEN CAST(o[:-1 - length(suffix)] AS JSON) ->> '$'
            ELSE o[2:-2 - length(suffix)] END AS object
        FROM (
            SELECT *, CASE WHEN prefix(o, '"') AND NOT suffix(o, '"') THEN split_part(o, '"', -1) ELSE '' END AS suffix
            FROM {{source}}))"""


class ParquetWriter:
    """A connection to DuckDB. Its errors come as RuntimeError, like Oxigraph's."""

    def __init__(self) -> None:
        import duckdb

        self._error = duckdb.Error
        settings: Any = {"threads": min(os.cpu_count() or 1, 4), "temp_directory": "", "autoload_known_extensions": 0}
        self._database = duckdb.connect(config=settings)
        self._run("SET enable_progress_bar = false")

    def close(self) -> None:
        self._database.close()

    def convert(self, spool: Path, longest_line: int, target: Path) -> dict[Term, PredicateStatistics]:
        """Write lines of graph id, step and three terms, separated by tabs, as a Parquet file."""
        sizes = {"longest": longest_line + 1, "buffer": max(2 * longest_line + 2, 4 << 20)}
        self._run(
            f"CREATE OR REPLACE TABLE quads AS {_ROWS.replace('{source}', _SPOOL)}", spool=path_pattern(spool), **sizes
        )
        self._respell()
        predicates = self._run(
            "SELECT predicate, md5_number_lower(predicate) FROM (SELECT DISTINCT predicate FROM quads)"
        )
        rows = """SELECT g, step, (s_hash >> 64)::UBIGINT AS s, id AS p, (o_hash >> 64)::UBIGINT AS o,
            subject, object, kind FROM quads
            JOIN (SELECT predicate, md5_number_lower(predicate) AS id FROM (SELECT DISTINCT predicate FROM quads))
            USING (predicate)"""
        hashes = """SELECT s_hash AS hash FROM quads UNION SELECT o_hash FROM quads
            UNION SELECT md5_number(predicate) FROM (SELECT DISTINCT predicate FROM quads)"""
        terms = f"SELECT (hash >> 64)::UBIGINT AS s, (hash & 4294967295)::UBIGINT AS o FROM ({hashes})"
        self._write(rows, terms, target)
        self._run("DROP TABLE quads")
        return self._statistics(target, {id_: predicate for predicate, id_ in predicates})

    def _respell(self) -> None:
        """Give literals the spelling that the store gives them: `007` is `7` there."""
        suspects = self._run(
            "SELECT DISTINCT object, kind FROM quads WHERE NOT suffix(kind, '#anyURI>') "
            "AND (prefix(kind, 'rare ') OR prefix(kind, 'double ') OR prefix(kind, $other))",
            other=f"other <{XSD}",
        )
        terms = (literal(text, Kind.parse(kind).detail) for text, kind in suspects)
        if changes := ntriples.respellings(terms):
            self._run(
                """UPDATE quads SET o_hash = md5_number(spelt), object = text, kind = new_kind
                FROM (SELECT unnest($old) given, unnest($new) spelt, unnest($texts) AS text, unnest($kinds) new_kind)
                WHERE o_hash = md5_number(given)""",
                old=list(changes),
                new=list(changes.values()),
                texts=[value_of(term) for term in changes.values()],
                kinds=[str(kind_of(term)) for term in changes.values()],
            )

    def merge(
        self,
        sources: Sequence[Path],
        tombstones: Sequence[Path],
        dropped: Collection[int],
        predicates: dict[int, Term],
        target: Path,
    ) -> dict[Term, PredicateStatistics]:
        """Write the files as one, without the rows that are hidden or in a dropped graph."""
        stored = parquet_sql(sources)
        kept = surviving_sql(stored, parquet_sql(tombstones)) if tombstones else stored
        unwanted = "".join(f" AND g <> {graph}" for graph in dropped)
        self._run(f"CREATE OR REPLACE TABLE quads AS FROM {kept} WHERE p <> 0{unwanted}")
        used = "SELECT s FROM quads UNION SELECT p FROM quads UNION SELECT o FROM quads"
        self._write("FROM quads", f"SELECT DISTINCT s, o FROM {stored} WHERE p = 0 AND s IN ({used})", target)
        self._run("DROP TABLE quads")
        return self._statistics(target, predicates)

    def has_hidden_rows(self, file: Path, tombstones: Sequence[Path]) -> bool:
        rows = f"{parquet_sql([file])} SEMI JOIN {parquet_sql(tombstones)} USING (g, s, p, o)"
        return bool(self._run(f"SELECT 1 FROM {rows} LIMIT 1"))

    def repeated(self, new: Sequence[Path], old: Sequence[Path]) -> dict[int, list[int]]:
        """By predicate, the objects of the triples in the new files that occur twice, in those or in all the files."""
        triples = f"SELECT s, p, o FROM {parquet_sql(new)} WHERE p <> 0"
        query = f"SELECT DISTINCT p, o FROM ({triples}) GROUP BY s, p, o HAVING count(*) > 1"
        if old:
            query += f" UNION SELECT p, o FROM {parquet_sql(old)} SEMI JOIN ({triples}) USING (s, p, o)"
        return dict(self._run(f"SELECT p, min(o, {MOST_REPEATED + 1}) FROM ({query}) GROUP BY p"))

    def has_collision(self, new: Sequence[Path], old: Sequence[Path]) -> bool:
        """Whether a term in the new files has the id of another term."""
        terms = f"SELECT s, o FROM {parquet_sql(new)} WHERE p = 0"
        if old:
            terms += f" UNION ALL SELECT s, o FROM {parquet_sql(old)} SEMI JOIN ({terms}) USING (s) WHERE p = 0"
        return bool(self._run(f"SELECT s FROM ({terms}) GROUP BY s HAVING min(o) <> max(o) LIMIT 1"))

    def _write(self, rows: str, terms: str, target: Path) -> None:
        everything = f"({rows}) UNION ALL BY NAME (SELECT *, 0::UBIGINT AS p FROM ({terms}))"
        self._run(f"COPY (FROM ({everything}) ORDER BY p, o, s) TO $target ({_FORMAT})", target=str(target))

    def _statistics(self, file: Path, predicates: dict[int, Term]) -> dict[Term, PredicateStatistics]:
        found = self._run(
            f"""SELECT p, count(*), approx_count_distinct(s), approx_count_distinct(o), list(DISTINCT kind),
            bool_or(prefix(subject, '_')), list(DISTINCT g) FROM {parquet_sql([file])} WHERE p <> 0 GROUP BY p"""
        )
        return {predicates[row[0]]: PredicateStatistics(*row[1:]) for row in found}

    def _run(self, sql: str, **parameters: object) -> list[Any]:
        try:
            return self._database.execute(sql, parameters or None).fetchall()
        except self._error as error:
            raise RuntimeError(str(error)) from error
