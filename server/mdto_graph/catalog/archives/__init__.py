"""Stored archives: their records, reports and removal."""
