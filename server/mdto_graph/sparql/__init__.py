"""SPARQL text: its syntax, and the guard on SERVICE."""
