"""Files, config, requires, definitions and invalidation. It knows nothing of the protocol."""
