"""The checker's diagnostics as data, and their wording."""
