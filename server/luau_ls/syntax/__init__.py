"""Text, parsing, and our own syntax nodes. Knows nothing of types."""
