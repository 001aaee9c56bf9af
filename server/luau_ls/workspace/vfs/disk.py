"""The only code that reads a project's files. It remembers each answer, so a keystroke never touches the disk."""

from __future__ import annotations

import os
import stat
from typing import Final, final

from luau_ls import file_guard
from luau_ls.diagnostics import Diagnostic
from luau_ls.meter import current_meter
from luau_ls.syntax.errors import MAX_FILE_BYTES
from luau_ls.workspace.vfs.encoding import Text, decode
from luau_ls.workspace.vfs.paths import ancestry

MISSING: Final = 0
FILE: Final = 1
FOLDER: Final = 2

MEGABYTE: Final = file_guard.MEGABYTE

# What shows that a file or a folder's listing has changed, without reading it.
Stamp = tuple[int, int, int]
_NO_STAMP: Final[Stamp] = (0, -1, 0)


@final
class Disk:
    def __init__(self) -> None:
        self._kinds: dict[str, int] = {}
        self._listings: dict[str, dict[str, int]] = {}
        # Why each folder that could not be listed was refused.
        self._refusals: dict[str, str] = {}
        self._texts: dict[str, Text] = {}
        self._limits: dict[str, int] = {}
        self._stamps: dict[str, Stamp] = {}
        self._real: dict[str, str] = {}
        self._unlooped: dict[str, str] = {}

    def kind(self, path: str) -> int:
        found = self._kinds.get(path)
        if found is None:
            found = self._kinds[path] = _kind(path)
        return found

    def listing(self, folder: str) -> dict[str, int]:
        """The kind of each entry, in order of name. A link counts as what it points to."""
        found = self._listings.get(folder)
        if found is None:
            self._stamps[folder] = stamp_of(folder)
            self._refusals.pop(folder, None)
            try:
                found = _list(folder)
            except (OSError, ValueError) as error:
                found = {}
                if not isinstance(error, (FileNotFoundError, NotADirectoryError)):
                    self._refusals[folder] = file_guard.failure_phrase(error)
            self._listings[folder] = found
        return found

    def folder_diagnostics(self, path: str) -> list[Diagnostic]:
        """The error for a folder whose listing was asked for and refused."""
        refusal = self._refusals.get(path)
        return [] if refusal is None else [Diagnostic("unreadable-file", 0, 0, f"this folder {refusal}")]

    def read(self, path: str, limit: int = MAX_FILE_BYTES) -> Text:
        found = self._texts.get(path)
        if found is None or (found.failure and limit > self._limits[path]):
            self._stamps[path] = stamp_of(path)
            self._limits[path] = limit
            found = self._texts[path] = _read(path, limit)
        return found

    def supply(self, path: str, text: Text) -> None:
        """Uses a text in place of a file, as for standard input."""
        self._kinds[path] = FILE
        self._texts[path] = text
        self._limits[path] = MAX_FILE_BYTES

    def real(self, folder: str) -> str:
        """The folder's path with every link followed."""
        found = self._real.get(folder)
        if found is None:
            parent, name = os.path.split(folder)
            if parent in self._real and not _is_link(folder):
                found = os.path.join(self._real[parent], name)
            else:
                found = os.path.realpath(folder)
            self._real[folder] = found
        return found

    def without_loops(self, path: str) -> str:
        """The same file, by a path that enters no folder twice.

        Otherwise, a loop of links would give one file endless paths, and each would be a module.
        """
        folder, name = os.path.split(path)
        found = self._unlooped.get(folder)
        if found is None:
            kept: list[str] = []
            for step in reversed(ancestry(folder)):
                kept.append(os.path.join(kept[-1], os.path.basename(step)) if kept else step)
                reals = [self.real(each) for each in kept]
                del kept[reals.index(reals[-1]) + 1 :]
            found = self._unlooped[folder] = kept[-1]
        return path if found == folder else os.path.join(found, name)

    def refresh(self, paths: list[str]) -> tuple[bool, list[str]]:
        """Reads some paths again, and everything under them.

        Returns whether any file or folder appeared or disappeared, and the files whose text has changed.
        """
        affected = {folder for path in paths for folder in ancestry(path)}
        trees = tuple([os.path.join(path, "") for path in paths if not self._is_still_a_file(path)])
        if trees:
            affected.update([path for path in [*self._kinds, *self._stamps] if path.startswith(trees)])
        moved = False
        changed: list[str] = []
        for path in sorted(affected):
            if path in self._kinds:
                kind = self._kinds.pop(path)
                moved |= self.kind(path) != kind
            if path in self._listings:
                listing, refusal = self._listings.pop(path), self._refusals.get(path)
                moved |= self.listing(path) != listing or self._refusals.get(path) != refusal
            if path in self._texts:
                text = self._texts.pop(path)
                if self.read(path, self._limits[path]).same_as(text):
                    self._texts[path] = text
                else:
                    changed.append(path)
            if path in self._real:
                moved |= self._real[path] != os.path.realpath(path)
        if moved:
            self._real.clear()
            self._unlooped.clear()
        return moved, changed

    def forget(self, path: str) -> None:
        """Lets go of a text that nothing uses any more."""
        if self._texts.pop(path, None) is not None and path not in self._listings:
            del self._stamps[path]
        self._limits.pop(path, None)

    def outdated(self) -> list[str]:
        """The paths that are no longer as they were seen."""
        found: list[str] = []
        for path, stamp in self._stamps.items():
            current_meter().poll()
            if stamp_of(path) != stamp:
                found.append(path)
        for path, kind in self._kinds.items():
            current_meter().poll()
            # A file that comes or goes changes the stamp of its folder, so a listing that agrees is enough.
            folder, name = os.path.split(path)
            listing = self._listings.get(folder)
            if (listing is None or listing.get(name, MISSING) != kind) and _kind(path) != kind:
                found.append(path)
        return list(dict.fromkeys(found))

    def _is_still_a_file(self, path: str) -> bool:
        known = self._texts.get(path)
        return known is not None and not known.failure and _kind(path) == FILE


def _kind(path: str) -> int:
    try:
        return FOLDER if stat.S_ISDIR(os.stat(path).st_mode) else FILE
    except PermissionError:
        # A link into a folder that we may not enter is not dangling, and reading it says what is wrong.
        return FILE if _is_link(path) else MISSING
    except (OSError, ValueError):
        return MISSING


def _is_link(path: str) -> bool:
    try:
        status = os.lstat(path)
    except (OSError, ValueError):
        return False
    # A Windows junction acts as a link, but is not reported as one.
    return stat.S_ISLNK(status.st_mode) or bool(getattr(status, "st_reparse_tag", 0))


def stamp_of(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return _NO_STAMP
    return status.st_mtime_ns, status.st_size, status.st_ctime_ns


def _list(folder: str) -> dict[str, int]:
    # Permission to list a folder is not permission to reach what is in it.
    os.stat(os.path.join(folder, os.curdir))
    kinds: dict[str, int] = {}
    with os.scandir(folder) as entries:
        for entry in entries:
            kinds[entry.name] = _kind(entry.path) if entry.is_symlink() else FOLDER if entry.is_dir() else FILE
    return dict(sorted(kinds.items()))


def _read(path: str, limit: int) -> Text:
    try:
        return decode(file_guard.read_file(path, limit))
    except file_guard.Unreadable as refusal:
        return Text(b"", failure=str(refusal))


def too_large(limit: int) -> Text:
    return Text(b"", failure=file_guard.over_limit(limit))
