"""The globals and types that definition files declare."""
