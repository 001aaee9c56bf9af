"""The graph of modules, and what an edit invalidates in it."""
