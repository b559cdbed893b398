"""Begrippenlijsten and registers: their versions, resolving a begrip in them, and linking metadata to them."""
