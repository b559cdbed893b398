"""Asking both query engines."""

from collections import Counter
from contextlib import closing
from dataclasses import replace
from unittest.mock import patch

from mdto_graph.catalog import queries
from mdto_graph.catalog.catalog import Catalog


class Engines:
    def __init__(self, settings):
        self.catalog = Catalog(settings)
        self.reference = Catalog(replace(settings, query_engine="oxigraph"))

    def close(self):
        with closing(self.catalog), closing(self.reference):
            pass

    def fast(self, text, *dataset):
        """The table from DuckDB if that can answer, also for a look-up."""
        with patch.object(queries, "_is_quick_on_oxigraph", return_value=False):
            return queries.tabulate(self.catalog, queries.Query(text, *dataset), None)

    def only_fast(self, text):
        """DuckDB's table, or None. Oxigraph is not asked instead, as it aborts on some orders."""
        with patch.object(queries, "_on_store", return_value=iter(())):
            table = self.fast(text)
        return table if table.engine == queries.DUCKDB else None

    def compare(self, table, text, *dataset, is_ordered=False):
        other, rows = self.oxigraph(text, *dataset), list if is_ordered else Counter
        assert (table.variables, table.boolean) == (other.variables, other.boolean), text
        assert rows(table.rows) == rows(other.rows), text

    def oxigraph(self, text, *dataset):
        return queries.tabulate(self.reference, queries.Query(text, *dataset), None)

    def agreed(self, text, *dataset, is_ordered=False):
        """DuckDB's table, after checking that it is Oxigraph's too."""
        table = self.fast(text, *dataset)
        assert table.engine == queries.DUCKDB, text
        self.compare(table, text, *dataset, is_ordered=is_ordered)
        return table
