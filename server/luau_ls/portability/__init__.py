"""Tracks which runtimes may be running, and reports what some of them lack."""
