"""The engine for questions about whole archives: SPARQL as SQL, run by DuckDB on a Parquet copy of the graphs.

`engine.answer` is the entry point. Whatever it cannot answer with certainty raises `UnsupportedError`, before or while
the SQL runs, and the caller asks Oxigraph instead.

    kinds, layout      what the files hold (`store.columns` writes them)
    routing            which queries are look-ups, and quicker on Oxigraph; `early_stop` does that for LIMIT and ASK
    translator         graph patterns, from `scans`, `paths` and `relations`
    modifiers          grouping, ordering and slicing
    expressions        expressions, from `values`, `operators`, `functions` and `regex`
"""
