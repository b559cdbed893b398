"""The two SHACL engines: a fast one of our own, and pySHACL as the reference."""
