"""Arithmetic on absolute paths. Nothing here touches the disk."""

from __future__ import annotations

import os
from functools import lru_cache
from typing import Final

SOURCE_SUFFIXES: Final = (".luau", ".lua")

_FOLDERS_REMEMBERED: Final = 256


def is_within(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder if folder.endswith(os.sep) else folder + os.sep)


def child(folder: str, name: str) -> str:
    """`os.path.join` for a plain name, several times as fast."""
    return folder + name if folder.endswith(os.sep) else folder + os.sep + name


@lru_cache(maxsize=_FOLDERS_REMEMBERED)
def ancestry(folder: str) -> tuple[str, ...]:
    """The folder, and then each one above it."""
    folders = [folder]
    while (parent := os.path.dirname(folders[-1])) != folders[-1]:
        folders.append(parent)
    return tuple(folders)


def locate(written: str, folder: str) -> str:
    """The path that a config file in `folder` means. It may use either kind of slash, and `~`."""
    written = written.replace("\\", "/")
    if written == "~" or written.startswith("~/"):
        written = os.path.expanduser("~") + written[1:]
    return os.path.normpath(os.path.join(folder, written))


def relative(path: str, folder: str) -> str:
    """The way from a folder to a path, with forward slashes. On another drive there is none, so the path stays."""
    if path.startswith(folder + os.sep):
        return path[len(folder) + 1 :].replace(os.sep, "/")
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:
        return path
