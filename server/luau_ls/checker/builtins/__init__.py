"""The standard library's functions whose types depend on their arguments."""
