"""Folders of sidecars: one metadata file beside each object."""
