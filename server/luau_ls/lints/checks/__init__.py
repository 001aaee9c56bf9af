"""One file for each lint."""
