"""Infers and checks expressions and statements. Only these files may call each other in a circle."""
