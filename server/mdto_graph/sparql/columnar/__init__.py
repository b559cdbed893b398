"""The engine for questions about whole archives: SPARQL as SQL, run by DuckDB on a Parquet copy of the graphs.

`engine.answer` is the entry point. Whatever it cannot answer with certainty raises `UnsupportedError`, before or while
the SQL runs, and the caller asks Oxigraph instead.

    kinds, layout          what the files hold (`store.columns` writes them)
    routing, early_stop    which queries are quicker on Oxigraph
    translator             graph patterns, built from `scans`, `paths` and `relations`, with what `scope` finds out
    modifiers              grouping and slicing, with `aggregates` and `ordering`
    expressions/           operators and functions
"""
