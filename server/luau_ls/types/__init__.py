"""Type terms and their algebra. Knows nothing of syntax."""
