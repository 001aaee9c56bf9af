"""Inference, narrowing and checking. Knows nothing of files or the protocol."""
