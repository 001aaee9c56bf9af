"""Finds the types that runtimes have installed on this machine."""

from __future__ import annotations

import os
import re
from typing import Final, final

from luau_ls.workspace.vfs.disk import FOLDER, MISSING, Disk
from luau_ls.workspace.vfs.paths import ancestry, locate

ANY_VERSION: Final = "*"


@final
class Installed:
    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self._found: dict[tuple[str, str], str] = {}

    def reset(self) -> None:
        self._found.clear()

    def find(self, location: str, near: str) -> str:
        """The path of one of a Runtime's locations, or the empty string if it does not exist.

        A relative location is looked for in the folder `near` and in those above it.
        """
        if location.startswith("~") or os.path.isabs(location):
            return self._at(location, "")
        for folder in ancestry(near) if near else ():
            if found := self._at(location, folder):
                return found
        return ""

    def _at(self, location: str, folder: str) -> str:
        found = self._found.get((location, folder))
        if found is None:
            found = self._found[location, folder] = self._newest(locate(location, folder))
        return found

    def _newest(self, pattern: str) -> str:
        folder, star, rest = pattern.partition(os.sep + ANY_VERSION)
        candidates = [pattern]
        if star:
            versions = [name for name, kind in self._disk.listing(folder).items() if kind == FOLDER]
            versions.sort(key=_version_order, reverse=True)
            candidates = [os.path.join(folder, name) + rest for name in versions]
        return next((path for path in candidates if self._disk.kind(path) != MISSING), "")


def _version_order(name: str) -> tuple[list[int], bool, list[int]]:
    """By number, with a release after its pre-releases."""
    release, dash, rest = name.partition("-")
    return _numbers(release), not dash, _numbers(rest)


def _numbers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall("[0-9]+", text)]
