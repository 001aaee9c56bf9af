"""Collects a file's diagnostics, and applies ignore comments and severities."""
