"""Chooses the runtimes that a file is meant for."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.runtimes.catalog import PATH, Marker
from luau_ls.runtimes.detect import ProjectSigns, detect_targets
from luau_ls.runtimes.targets import FROM_COMMENT, Targets
from luau_ls.workspace.config.luau_ls_toml import PROJECT_CONFIG
from luau_ls.workspace.definitions.loader import Definitions
from luau_ls.workspace.project import ROBLOX_PLATFORM, Place, Project
from luau_ls.workspace.rojo.sourcemap import SOURCEMAP
from luau_ls.workspace.vfs.disk import MISSING
from luau_ls.workspace.vfs.paths import child, relative

_ALWAYS_PRESENT: Final = (Marker(PATH, os.curdir),)


def targets_of(project: Project, place: Place, data: bytes, commented: list[str]) -> Targets:
    """The targets of one file. An unknown runtime name is left out, since it is reported where it is written."""
    options = project.options
    definitions = project.definitions(place)
    for written, reason in (
        ([] if options.force_runtimes else commented, FROM_COMMENT),
        (list(options.runtimes), "`--runtime`"),
        (place.config.runtimes, PROJECT_CONFIG),
    ):
        names = tuple([name for name in dict.fromkeys(written) if name in definitions.known])
        if names:
            return Targets(names, True, reason)
    if place.detected is not None:
        return place.detected
    signs = _Signs(project, place, data)
    detected = _detect(signs, definitions, place.root)
    if not signs.has_shown_text:
        place.detected = detected
    return detected


def _detect(signs: _Signs, definitions: Definitions, root: str) -> Targets:
    named = definitions.targets
    known = dict(definitions.known)
    for name in named:
        known[name] = known[name]._replace(markers=_ALWAYS_PRESENT)
    detected = detect_targets(signs, known)
    # A game's definition files say nothing about its build scripts, which plainly require another runtime.
    if not any(name in named for name in detected.names):
        return detected
    files = " and ".join([f"`{relative(path, root)}`" for path in dict.fromkeys(named.values())])
    return Targets(tuple(sorted(named)), False, f"the definitions in {files}")


@final
class _Signs(ProjectSigns):
    def __init__(self, project: Project, place: Place, data: bytes) -> None:
        self._project = project
        self._place = place
        self._data = data
        self.has_shown_text = False

    def aliases(self) -> list[str]:
        return list(self._place.luau.aliases)

    def has_path(self, name: str) -> bool:
        if name == SOURCEMAP:
            return bool(self._place.sourcemaps) or self._project.options.platform == ROBLOX_PLATFORM
        disk = self._project.files.disk
        return any(disk.kind(child(folder, name)) != MISSING for folder in self._place.folders)

    def pesde_environment(self) -> str:
        return self._project.pesde_environment(self._place)

    def text(self) -> bytes:
        self.has_shown_text = True
        return self._data
