"""The edits that keep requires working when files move."""
