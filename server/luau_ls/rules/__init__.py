"""The catalogue of rules: each diagnostic code with its kind, severity, reason and example."""
