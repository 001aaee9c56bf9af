"""Auto-import: what a file could require, and the edit that adds it."""
