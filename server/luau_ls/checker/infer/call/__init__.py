"""Calls: arguments, overloads and the choice of generics."""
