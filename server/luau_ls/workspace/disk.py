"""The only code that reads a project's files. It remembers each answer, so a keystroke never touches the disk."""

from __future__ import annotations

import os
import stat
from typing import Final, final

from luau_ls.cancellation import CancelToken
from luau_ls.syntax.faults import MAX_FILE_BYTES
from luau_ls.workspace.decoding import Text, decode
from luau_ls.workspace.paths import ancestry

MISSING: Final = 0
FILE: Final = 1
FOLDER: Final = 2

MEGABYTE: Final = 1024 * 1024

# What shows that a file or a folder's listing has changed, without reading it.
Stamp = tuple[int, int, int]
_NO_STAMP: Final[Stamp] = (0, -1, 0)


@final
class Disk:
    def __init__(self) -> None:
        self._kinds: dict[str, int] = {}
        self._listings: dict[str, dict[str, int]] = {}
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
            self._stamps[folder] = _stamp(folder)
            found = self._listings[folder] = _list(folder)
        return found

    def read(self, path: str, limit: int = MAX_FILE_BYTES) -> Text:
        found = self._texts.get(path)
        if found is None or (found.failure and limit > self._limits[path]):
            self._stamps[path] = _stamp(path)
            self._limits[path] = limit
            found = self._texts[path] = _read(path, limit)
        return found

    def supply(self, path: str, text: Text) -> None:
        """Stands a text in for a file, as for standard input."""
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
        """The same file by a path that enters no folder twice, or a link loop would make endless modules."""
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
        """Looks again at some paths and all under them. Says whether anything came or went, and which texts differ."""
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
                listing = self._listings.pop(path)
                moved |= self.listing(path) != listing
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

    def outdated(self, token: CancelToken) -> list[str]:
        """The paths that are no longer as they were seen."""
        found: list[str] = []
        for path, stamp in self._stamps.items():
            token.poll()
            if _stamp(path) != stamp:
                found.append(path)
        for path, kind in self._kinds.items():
            token.poll()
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
    except (OSError, ValueError):
        return MISSING


def _is_link(path: str) -> bool:
    try:
        status = os.lstat(path)
    except (OSError, ValueError):
        return False
    # A Windows junction is a link in all but name.
    return stat.S_ISLNK(status.st_mode) or bool(getattr(status, "st_reparse_tag", 0))


def _stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return _NO_STAMP
    return status.st_mtime_ns, status.st_size, status.st_ctime_ns


def _list(folder: str) -> dict[str, int]:
    kinds: dict[str, int] = {}
    try:
        with os.scandir(folder) as entries:
            for entry in entries:
                kinds[entry.name] = _kind(entry.path) if entry.is_symlink() else FOLDER if entry.is_dir() else FILE
    except (OSError, ValueError):
        return {}
    return dict(sorted(kinds.items()))


def _read(path: str, limit: int) -> Text:
    try:
        status = os.stat(path)
        # Opening a pipe or a device could wait for ever.
        if not stat.S_ISREG(status.st_mode):
            return Text(b"", failure="is not a regular file")
        if status.st_size > limit:
            return too_large(limit)
        with open(path, "rb") as file:
            data = file.read(status.st_size + 1)
            if len(data) > status.st_size:
                # It has grown, or it is one of the system's files that have no size and no end.
                data += file.read(limit)
        return too_large(limit) if len(data) > limit else decode(data)
    except OSError as error:
        return Text(b"", failure=f"cannot be read: {(error.strerror or 'unknown cause').lower()}")
    except ValueError:
        return Text(b"", failure="has a name that the system does not allow")


def too_large(limit: int) -> Text:
    return Text(b"", failure=f"is over the limit of {limit // MEGABYTE} MB")
