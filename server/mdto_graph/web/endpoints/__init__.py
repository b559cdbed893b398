"""Standard protocols: linked data, SPARQL, Skosmos, reconciliation, health and VoID."""
