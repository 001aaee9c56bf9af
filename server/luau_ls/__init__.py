"""A Luau language server that knows where code runs."""

__version__ = "0.1.0"
