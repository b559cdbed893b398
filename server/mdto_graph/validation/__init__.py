"""SHACL engines, findings and reports."""
