"""Begrippenlijsten: lists, their versions, and resolving a begrip."""
