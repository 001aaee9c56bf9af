"""Checks many files once, as `luau-ls check` does: with a cache of results, and on several processes."""
