"""Reads the command line, and the paths on it."""

from __future__ import annotations

import argparse
import os
from typing import Final

from luau_ls.cli.terminal import WrongCall
from luau_ls.spelling import did_you_mean
from luau_ls.workspace.disk import Disk

_HELP_WIDTH: Final = 100


def new_parser(command: str, description: str, epilog: str | None = None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        f"luau-ls {command}", description=description, epilog=epilog, formatter_class=_formatter, allow_abbrev=False
    )


def _formatter(prog: str) -> argparse.HelpFormatter:
    """Left to find a width itself, argparse imports shutil and three compression libraries in every run."""
    return argparse.HelpFormatter(prog, width=_HELP_WIDTH)


def existing(path: str, what: str) -> str:
    """The absolute form of a path from the command line."""
    # No shell expands the `~` in `--definitions=~/x`.
    found = os.path.abspath(path if os.path.lexists(path) else os.path.expanduser(path))
    if not os.path.lexists(found):
        folder, name = os.path.split(found)
        help = did_you_mean(name, list(Disk().listing(folder)))
        raise WrongCall(f"there is no {what} `{path}`" + (f"; {help}" if help else ""))
    return found
