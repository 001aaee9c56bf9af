"""Reads `.luaurc`, `.config.luau` and `luau-ls.toml`, and decides which settings apply where."""
