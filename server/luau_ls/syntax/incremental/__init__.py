"""Units, and how an edit parses and lowers as few of them as it can."""
