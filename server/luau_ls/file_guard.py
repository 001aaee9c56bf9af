"""The one way to read a file. It refuses devices, pipes and files past a size, so a read always ends."""

from __future__ import annotations

import os
import stat
from typing import Final

MEGABYTE: Final = 1024 * 1024

# A path can become a pipe after we have looked at it, and a few of the system's regular files wait for data too.
_OPEN_FLAGS: Final[int] = (
    os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_NOCTTY", 0) | getattr(os, "O_BINARY", 0)
)
_SMALLEST_READ: Final = 64 * 1024


class Unreadable(Exception):
    """The message is a phrase that follows "this file"."""


def read_file(path: str, limit: int) -> bytes:
    """The whole of a regular file of at most `limit` bytes. Raises Unreadable for anything else."""
    return _read(path, limit, must_fit=True)


def read_start(path: str, limit: int) -> bytes:
    """Like `read_file`, but a longer file is cut short."""
    return _read(path, limit, must_fit=False)


def _read(path: str, limit: int, must_fit: bool) -> bytes:
    try:
        # Merely opening a device can have effects.
        size = _size_of_regular(os.stat(path))
        if must_fit and size > limit:
            raise Unreadable(over_limit(limit))
        descriptor = os.open(path, _OPEN_FLAGS)
        try:
            data = _read_past(descriptor, limit)
        finally:
            os.close(descriptor)
    except (OSError, ValueError) as error:
        raise Unreadable(failure_phrase(error)) from None
    if must_fit and len(data) > limit:
        raise Unreadable(over_limit(limit))
    return data[:limit]


def _size_of_regular(status: os.stat_result) -> int:
    if not stat.S_ISREG(status.st_mode):
        raise Unreadable("is not a regular file")
    return status.st_size


def _read_past(descriptor: int, limit: int) -> bytes:
    """Reads to the end, or a little past the limit. A file may grow, and some of the system's have no size or end."""
    expected = min(_size_of_regular(os.fstat(descriptor)), limit)
    chunks: list[bytes] = []
    total = 0
    while total <= limit and (chunk := os.read(descriptor, max(expected - total, _SMALLEST_READ))):
        total += len(chunk)
        chunks.append(chunk)
    return b"".join(chunks)


def over_limit(limit: int) -> str:
    return f"is over the limit of {limit // MEGABYTE} MB"


def failure_phrase(error: Exception) -> str:
    """Why the system refused a file or a folder."""
    if isinstance(error, OSError):
        return f"cannot be read: {(error.strerror or 'unknown cause').lower()}"
    return "has a name that the system does not allow"
