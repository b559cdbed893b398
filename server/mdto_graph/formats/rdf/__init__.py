"""Read and write Turtle, N-Triples, JSON-LD and RDF/XML."""
