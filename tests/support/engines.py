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

    def oxigraph(self, text, *dataset):
        return queries.tabulate(self.reference, queries.Query(text, *dataset), None)

    def agreed(self, text, *dataset, is_ordered=False):
        """The table, after checking that it is Oxigraph's too."""
        table = self.fast(text, *dataset)
        if table.engine == queries.DUCKDB:
            other, rows = self.oxigraph(text, *dataset), list if is_ordered else Counter
            assert (table.variables, table.boolean) == (other.variables, other.boolean), text
            assert rows(table.rows) == rows(other.rows), text
        return table
