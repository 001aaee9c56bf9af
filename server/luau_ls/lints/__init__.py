"""Luau's lints. Each is a file in `checks`, with a line in `registry` and a Rule in `rules.lints`."""
