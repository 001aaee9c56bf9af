"""The virtual file system: the disk, editors' buffers, encodings and paths."""
