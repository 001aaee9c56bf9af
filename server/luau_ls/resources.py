"""Finds the data folders: inside the package in a wheel, and at the top of a checkout."""

from __future__ import annotations

import os


def defs_folder() -> str:
    return _folder("defs")


def queries_folder() -> str:
    return _folder("queries")


def _folder(name: str) -> str:
    package = os.path.dirname(os.path.abspath(__file__))
    installed = os.path.join(package, name)
    if os.path.isdir(installed):
        return installed
    return os.path.join(os.path.dirname(os.path.dirname(package)), name)
