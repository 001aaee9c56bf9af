"""Built-in type functions, and the bridge to the Luau VM that runs users' own."""
