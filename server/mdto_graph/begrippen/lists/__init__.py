"""Read a list from SKOS or a table, check it, and make its next version."""
