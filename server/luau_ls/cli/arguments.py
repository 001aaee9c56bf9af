"""Paths from the command line."""

from __future__ import annotations

import os

from luau_ls.cli.terminal import WrongCall
from luau_ls.spelling import did_you_mean
from luau_ls.workspace.disk import Disk


def existing(path: str, what: str) -> str:
    """The absolute form of a path from the command line."""
    # No shell expands the `~` in `--definitions=~/x`.
    found = os.path.abspath(path if os.path.lexists(path) else os.path.expanduser(path))
    if not os.path.lexists(found):
        folder, name = os.path.split(found)
        help = did_you_mean(name, list(Disk().listing(folder)))
        raise WrongCall(f"there is no {what} `{path}`" + (f"; {help}" if help else ""))
    return found
