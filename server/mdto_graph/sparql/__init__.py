"""SPARQL queries: their syntax and algebra, the guard on SERVICE, hints, and the engine that runs them as SQL."""
