"""Bytes to triples with source positions, and back."""
