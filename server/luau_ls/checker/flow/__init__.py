"""The flow state: what is known about each place at one point of a function."""
