"""Completion. `dispatch` decides what kind of place the cursor is in, and each other file fills one kind."""
