"""Finds the files in a project, and tells the user's own from those that are only read for their types."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable
from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.runtimes.catalog import DEFINITIONS_SUFFIX, bundled_runtimes
from luau_ls.workspace.config.hierarchy import CONFIG_NAMES, GIT_FOLDER, ConfigHierarchy
from luau_ls.workspace.vfs.disk import FILE, FOLDER, MISSING, Disk
from luau_ls.workspace.vfs.gitignore import Patterns
from luau_ls.workspace.vfs.overlay import Files
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, ancestry, is_within

GITIGNORE: Final = ".gitignore"
# The project of a file opened on its own may be a whole home folder. The folders nearest the root are searched first.
MOST_FOLDERS_SEARCHED_FOR_DEFINITIONS: Final = 20_000

_PACKAGE_FOLDERS: Final = ("node_modules", ".pesde", "_Index")
# People give their own folders such names too, so each counts only beside its package manager's manifest.
_WALLY_FOLDERS: Final = ("Packages", "ServerPackages", "DevPackages")
_PESDE_SUFFIX: Final = "_packages"
# Cargo and other build tools put this file in folders that hold only their output.
_CACHE_TAG: Final = "CACHEDIR.TAG"


@final
class Discovery:
    def __init__(self, files: Files, folders: ConfigHierarchy, ignore: Patterns) -> None:
        self._files = files
        self._folders = folders
        self._ignore = ignore
        self._gitignores: dict[str, list[Patterns]] = {}

    def reset(self) -> None:
        self._gitignores.clear()

    def definition_files(self, root: str, unsaved: list[str]) -> list[str]:
        """Every `*.d.luau`, ignored or not: Roblox's is usually downloaded, and so ignored by git."""
        found = _walk(self._files.disk, root, None, MOST_FOLDERS_SEARCHED_FOR_DEFINITIONS)
        named = {path for path in found + unsaved if path.endswith(DEFINITIONS_SUFFIX)}
        return sorted([path for path in named if not self._files.disk.folder_diagnostics(path)])

    def reported_files(self, folder: str) -> list[str]:
        """The sources and configs under a folder that the user has named, apart from those that are not theirs.

        A folder that cannot be listed stands in for the files in it, since there is that to report.
        """
        # Naming an ignored folder overrules the patterns that were written above it.
        floor = folder if self._is_ignored_from_above(folder) else ""

        def is_skipped(path: str, is_folder: bool) -> bool:
            is_wanted = is_folder or path.endswith(SOURCE_SUFFIXES) or os.path.basename(path) in CONFIG_NAMES
            return not is_wanted or self._is_skipped(path, is_folder, floor)

        return _walk(self._files.disk, folder, is_skipped, -1)

    def is_in_package(self, path: str, root: str) -> bool:
        return any(step != root and is_within(step, root) and self._is_package(step) for step in ancestry(path)[1:])

    def _is_ignored_from_above(self, folder: str) -> bool:
        return any(self._is_skipped(step, True, "") for step in ancestry(folder)[:-1])

    def _is_skipped(self, path: str, is_folder: bool, floor: str) -> bool:
        folder = os.path.dirname(path)
        if (is_folder and self._is_package(path)) or self._ignore.verdict(path, is_folder):
            return True
        config = self._folders.get(folder).config
        if config is not None and len(config.folder) >= len(floor) and config.exclude.verdict(path, is_folder):
            return True
        for patterns in self._gitignores_of(folder):
            verdict = patterns.verdict(path, is_folder) if len(patterns.folder) >= len(floor) else None
            if verdict is not None:
                return verdict
        return is_folder and any(path.endswith(ending) for ending in _INSTALLED_ENDINGS)

    def _is_package(self, path: str) -> bool:
        folder, name = os.path.split(path)
        if name in _WALLY_FOLDERS:
            return self._has(folder, "wally.toml") or self._has(path, "_Index")
        if name.endswith(_PESDE_SUFFIX):
            return self._has(folder, "pesde.toml") or self._has(path, ".pesde")
        return name in _PACKAGE_FOLDERS

    def _has(self, folder: str, name: str) -> bool:
        return self._files.disk.kind(os.path.join(folder, name)) != MISSING

    def _gitignores_of(self, folder: str) -> list[Patterns]:
        """Nearest first, up to the top of the repository."""
        if folder not in self._gitignores:
            for step in reversed(ancestry(folder)):
                if step not in self._gitignores:
                    self._gitignores[step] = self._read_gitignores(step)
        return self._gitignores[folder]

    def _read_gitignores(self, folder: str) -> list[Patterns]:
        is_top = self._has(folder, GIT_FOLDER)
        names = [GITIGNORE, os.path.join(GIT_FOLDER, "info", "exclude")] if is_top else [GITIGNORE]
        patterns = [
            Patterns(folder, self._files.read(os.path.join(folder, name)).data.decode(errors="replace").splitlines())
            for name in names
            if self._has(folder, name)
        ]
        return patterns if is_top else patterns + self._gitignores.get(os.path.dirname(folder), [])


def _installed_endings() -> tuple[str, ...]:
    """The endings of the paths at which runtimes install their types inside a project."""
    locations: list[str] = []
    for runtime in bundled_runtimes():
        locations += [location for _, location in runtime.module_folders]
        locations += [location.rpartition("/")[0] for location in runtime.definition_files]
    return tuple([os.sep + os.path.normpath(each) for each in locations if each and not each.startswith("~")])


_INSTALLED_ENDINGS: Final = _installed_endings()


def _walk(disk: Disk, top: str, is_skipped: Callable[[str, bool], bool] | None, most_folders: int) -> list[str]:
    """The files under a folder and the folders that cannot be listed, in order.

    Each real folder is entered once, by its own name in preference to a link.
    """
    meter = current_meter()
    found: list[str] = []
    real_top = disk.real(top)
    seen = set(ancestry(real_top)[1:])
    direct = deque([top])
    linked: deque[str] = deque()
    while (direct or linked) and most_folders != 0:
        current_meter().poll()
        most_folders -= 1
        folder = (direct or linked).popleft()
        real = disk.real(folder)
        listing = {} if real in seen else disk.listing(folder)
        if real not in seen and disk.folder_diagnostics(folder):
            found.append(folder)
        seen.add(real)
        if _CACHE_TAG in listing and folder != top:
            continue
        prefix = os.path.join(folder, "")
        for name, kind in listing.items():
            meter.tick()
            path = prefix + name
            if name == GIT_FOLDER or (is_skipped is not None and is_skipped(path, kind == FOLDER)):
                continue
            if kind == FILE:
                found.append(path)
            elif kind == FOLDER:
                (direct if disk.real(path) == os.path.join(real, name) else linked).append(path)
    return sorted(found)
