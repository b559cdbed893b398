"""SPARQL expressions as SQL. Start at `values`, which says how a term is represented; `evaluator` is the way in."""
