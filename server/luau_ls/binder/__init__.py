"""Scopes and symbols. Knows nothing of types."""
