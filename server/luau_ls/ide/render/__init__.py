"""Writes declarations, types and documentation for people to read."""
