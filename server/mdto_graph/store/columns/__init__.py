"""Keeping the Parquet copy of the graphs, which `sparql.columnar` reads, equal to the graphs themselves."""
