"""Finds the bundled definitions: inside the package in a wheel, and at the top of a checkout."""

from __future__ import annotations

import os


def defs_folder() -> str:
    package = os.path.dirname(os.path.abspath(__file__))
    installed = os.path.join(package, "defs")
    if os.path.isdir(installed):
        return installed
    return os.path.join(os.path.dirname(os.path.dirname(package)), "defs")
