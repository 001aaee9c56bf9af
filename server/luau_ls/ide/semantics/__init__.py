"""What the code at a position means. The editor features are built on it."""
