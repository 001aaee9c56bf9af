"""Editor features, in paths, byte offsets and plain values."""
