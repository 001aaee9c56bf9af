"""Runtime sets, the `_RUNTIME` union, and its specification."""
