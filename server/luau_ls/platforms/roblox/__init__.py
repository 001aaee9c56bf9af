"""Roblox's instance tree, classes and enums, and the methods that take their names."""
