"""Where triples are kept and queried."""
