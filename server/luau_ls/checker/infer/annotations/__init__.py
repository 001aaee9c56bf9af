"""Turns annotations and type declarations into types."""
