"""What the checker knows about particular platforms."""
