"""Finds and loads definition files and API documentation."""
