"""Finds the bundled definitions: inside the package in a wheel, and at the top of a checkout."""

from __future__ import annotations

import os
from typing import Final

from luau_ls.file_guard import MEGABYTE, Unreadable, read_file

_LARGEST_BUNDLED: Final = 16 * MEGABYTE


def defs_folder() -> str:
    package = os.path.dirname(os.path.abspath(__file__))
    installed = os.path.join(package, "defs")
    if os.path.isdir(installed):
        return installed
    return os.path.join(os.path.dirname(os.path.dirname(package)), "defs")


def read_bundled(path: str) -> bytes:
    """A file that is installed with the package."""
    try:
        return read_file(path, _LARGEST_BUNDLED)
    except Unreadable as refusal:
        raise OSError(f"the installation is damaged: {path} {refusal}") from None
