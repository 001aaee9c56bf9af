"""Reads the command line, and the paths on it."""

from __future__ import annotations

import argparse
import os
import re
from typing import Final

from luau_ls.cli.terminal import UsageError
from luau_ls.file_guard import failure_phrase
from luau_ls.spelling import did_you_mean
from luau_ls.workspace.vfs.disk import Disk

_HELP_WIDTH: Final = 100


def new_parser(command: str, description: str, epilog: str | None = None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        f"luau-ls {command}", description=description, epilog=epilog, formatter_class=_formatter, allow_abbrev=False
    )


def _formatter(prog: str) -> argparse.HelpFormatter:
    """Sets the width, since argparse would import shutil and three compression libraries to find it."""
    return argparse.HelpFormatter(prog, width=_HELP_WIDTH)


def parse_with_paths(parser: argparse.ArgumentParser, arguments: list[str]) -> argparse.Namespace:
    """Flags and `paths` may come in any order, and all that follows `--` is a path."""
    split = arguments.index("--") if "--" in arguments else len(arguments)
    given, unknown = parser.parse_known_intermixed_args(arguments[:split])
    if unknown:
        flag = unknown[0].partition("=")[0]
        help = did_you_mean(flag, re.findall(r"--[\w-]+", parser.format_usage()))
        raise UsageError(f"there is no option `{flag}`; " + (help or f"`{parser.prog} --help` lists them"))
    given.paths = [*given.paths, *arguments[split + 1 :]]
    return given


def runtime_names(values: list[str]) -> tuple[str, ...]:
    """Each `--runtime` may hold a list."""
    return tuple(dict.fromkeys([name for value in values for name in value.replace(",", " ").split()]))


def existing_file(path: str, what: str) -> str:
    found = existing(path, what)
    if os.path.isdir(found):
        raise UsageError(f"`{path}` is a folder, not a {what}")
    return found


def existing(path: str, what: str) -> str:
    """The absolute form of a path from the command line."""
    # No shell expands the `~` in `--definitions=~/x`.
    found = os.path.abspath(path if os.path.lexists(path) else os.path.expanduser(path))
    # An empty path is an unset variable in a script, and does not mean the working folder.
    if not path or not os.path.exists(found):
        _refuse_if_out_of_reach(path, found)
        folder, name = os.path.split(found)
        help = did_you_mean(name, list(Disk().listing(folder)))
        raise UsageError(f"there is no {what} `{path}`" + (f"; {help}" if help else ""))
    return found


def _refuse_if_out_of_reach(written: str, path: str) -> None:
    """A file in a folder that we may not enter looks as if it were missing."""
    try:
        os.stat(path)
    except (OSError, ValueError) as error:
        if isinstance(error, PermissionError):
            raise UsageError(f"`{written}` {failure_phrase(error)}") from None
