"""Publishes the diagnostics of open files and of whole folders."""
