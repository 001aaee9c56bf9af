"""How a file writes its requires, or else how the files around it do."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.workspace.resolver.resolve import CAST, FROM_GAME, FROM_SCRIPT
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, ancestry, is_within
from luau_ls.workspace.workspace import Workspace

# Completion waits for these files to be read, and for those with a `require` to be parsed, so both are limited.
_MOST_FILES_READ: Final = 40
_MOST_FILES_PARSED: Final = 8


@final
class ImportStyle:
    """How many requires have each form. A runtime's built-in modules have only one form, so they do not count."""

    def __init__(self) -> None:
        # `script.Parent.x`.
        self.from_script = 0
        # `ReplicatedStorage.x`, and `"@game/ReplicatedStorage/x"`.
        self.from_service = 0
        self.game_paths = 0
        # `"./x"` or `"@self/x"`, `"../x"`, and `"@alias/x"`.
        self.near_paths = 0
        self.upward_paths = 0
        self.aliased_paths = 0

    @property
    def strings(self) -> int:
        return self.near_paths + self.upward_paths + self.aliased_paths + self.game_paths

    @property
    def instances(self) -> int:
        return self.from_script + self.from_service

    def count(self, workspace: Workspace, path: str) -> None:
        bound_file = workspace.bound_file(path)
        aliases = {"@" + name.lower() for name in workspace.aliases(path)}
        for request in [] if bound_file is None else bound_file.requests:
            current_meter().tick()
            text = request.removeprefix(CAST)
            head = text.partition("/")[0].lower()
            self.from_script += text.startswith(FROM_SCRIPT)
            self.from_service += text.startswith(FROM_GAME)
            self.game_paths += head == "@game" and head not in aliases
            self.near_paths += head in (".", "@self")
            self.upward_paths += head == ".."
            self.aliased_paths += head in aliases


def style_of(workspace: Workspace, path: str) -> ImportStyle:
    """The style of a file's requires. If it has none, the style of the nearest folder whose files have some."""
    style = ImportStyle()
    style.count(workspace, path)
    if style.strings or style.instances or workspace.root is None:
        return style
    project, read, parsed = workspace.project(), {path}, 0
    sources = [file for file in project.files_under(workspace.root) if file.endswith(SOURCE_SUFFIXES)]
    for folder in ancestry(os.path.dirname(path)):
        if style.strings or style.instances or not is_within(folder, workspace.root):
            break
        current_meter().tick(len(sources))
        for file in sorted([file for file in sources if is_within(file, folder) and file not in read], key=_depth):
            if len(read) > _MOST_FILES_READ or parsed == _MOST_FILES_PARSED:
                return style
            read.add(file)
            if b"require" in project.files.read(file).data:
                parsed += 1
                style.count(workspace, file)
    return style


def _depth(path: str) -> int:
    return path.count(os.sep)
