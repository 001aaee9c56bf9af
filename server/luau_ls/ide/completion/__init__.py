"""Completion. `dispatch` decides what kind of place the cursor is in, and the other files add the items for it."""
