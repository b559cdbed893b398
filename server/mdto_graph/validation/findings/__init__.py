"""Turn SHACL results into findings: one for each mistake, with its place and a hint."""
