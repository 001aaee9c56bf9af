"""Turns the paths that Rojo lists into those that the editor and `check` use for the same files."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.workspace.vfs.canonical_case import as_on_disk
from luau_ls.workspace.vfs.disk import FOLDER, Disk
from luau_ls.workspace.vfs.paths import ancestry, child, is_within, locate

# Enough for `places/lobby/src/shared`.
_LEVELS_SEARCHED_FOR_LINKS: Final = 4


@final
class RojoPaths:
    """Rojo resolves symbolic links, both above a project and inside it.

    The editor does not, so this puts the links back into each path.
    """

    def __init__(self, folders: list[str], disk: Disk) -> None:
        self._folders = folders
        self._disk = disk
        self._links: dict[str, str] | None = None

    def locate(self, written: str, folder: str) -> str:
        disk = self._disk
        real = disk.real(folder)
        path = locate(written, real)
        if not path.isascii():
            path = as_on_disk(path, real, disk)
        plain = path
        for step in ancestry(folder) if real != folder else ():
            if is_within(path, disk.real(step)):
                plain = os.path.normpath(os.path.join(step, os.path.relpath(path, disk.real(step))))
                break
        if not any(is_within(plain, searched) for searched in self._folders):
            links = self._linked_folders()
            for step in ancestry(path):
                if step in links:
                    return links[step] + path[len(step) :]
        return plain

    def _linked_folders(self) -> dict[str, str]:
        """The linked folders in the project, by their real paths."""
        if self._links is None:
            disk, level = self._disk, self._folders
            self._links = {}
            for _ in range(_LEVELS_SEARCHED_FOR_LINKS):
                level = folders_below(level, disk)
                for path in level:
                    parent, name = os.path.split(path)
                    if child(disk.real(parent), name) != disk.real(path):
                        self._links.setdefault(disk.real(path), path)
        return self._links


def folders_below(folders: list[str], disk: Disk) -> list[str]:
    return [
        child(folder, name)
        for folder in dict.fromkeys(folders)
        for name, kind in disk.listing(folder).items()
        if kind == FOLDER and name[0] != "." and name != "node_modules"
    ]
