"""Readers and writers of every file format: MDTO-XML, RDF, tables and TMLO."""
