"""Stored lists: publish them, resolve begrippen in them, and link archives to them."""
