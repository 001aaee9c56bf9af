"""Checks an edited function again without checking the rest of its module."""
