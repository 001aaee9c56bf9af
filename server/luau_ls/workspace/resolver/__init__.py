"""Finds a module's requires, and resolves each to a file."""
