"""Path patterns in the syntax of `.gitignore`.

The pathspec library does this too, but importing it takes longer than a whole cached run may.
"""

from __future__ import annotations

import os
import re
from fnmatch import fnmatchcase
from typing import Final, final

_ANY_DEPTH: Final = "**"


@final
class Pattern:
    def __init__(self, line: str) -> None:
        self.is_negated = line.startswith("!")
        self.wants_folder = line.endswith("/")
        line = line.removeprefix("!").removesuffix("/")
        # With no slash, a pattern is for a name at any depth.
        self.is_anchored = "/" in line
        self.steps = [_for_fnmatch(step) for step in line.removeprefix("./").split("/") if step]
        if self.is_anchored and self.steps[-1:] == [_ANY_DEPTH]:
            self.steps.append("*")

    def matches(self, names: list[str], is_folder: bool) -> bool:
        if not self.steps or (self.wants_folder and not is_folder) or not fnmatchcase(names[-1], self.steps[-1]):
            return False
        if not self.is_anchored:
            return True
        # The numbers of names that the steps so far can have matched.
        used = [0]
        for step in self.steps:
            if step == _ANY_DEPTH:
                used = list(range(used[0], len(names) + 1))
            else:
                used = [count + 1 for count in used if count < len(names) and fnmatchcase(names[count], step)]
            if not used:
                return False
        return used[-1] == len(names)


@final
class Patterns:
    """The patterns of one file or setting, which are relative to one folder."""

    def __init__(self, folder: str, lines: list[str]) -> None:
        self.folder = folder
        self._prefix = os.path.join(folder, "")
        trimmed = [line if line.endswith("\\ ") else line.rstrip() for line in lines]
        self._last_first = [Pattern(line) for line in reversed(trimmed) if line and not line.startswith("#")]

    def verdict(self, path: str, is_folder: bool) -> bool | None:
        """Whether the last matching pattern excludes the path, or None if none matches.

        The folders above the path are not tested.
        """
        if not self._last_first or not path.startswith(self._prefix):
            return None
        names = path[len(self._prefix) :].split(os.sep)
        for pattern in self._last_first:
            if pattern.matches(names, is_folder):
                return not pattern.is_negated
        return None

    def covers(self, path: str) -> bool:
        """Whether a file is left out, by itself or with a folder above it."""
        is_folder = False
        while len(path) > len(self._prefix):
            if self.verdict(path, is_folder):
                return True
            path, is_folder = os.path.dirname(path), True
        return False


def _for_fnmatch(step: str) -> str:
    """fnmatch has no backslash escapes, and negates a class only with `!`."""
    step = step.replace("[^", "[!")
    return re.sub(r"\\([*?[])|\\(.)", _unescape, step) if "\\" in step else step


def _unescape(match: re.Match[str]) -> str:
    return f"[{match[1]}]" if match[1] else match[2]
