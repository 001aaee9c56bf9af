"""Turns the paths on a command line into projects, each with the files to report on."""

from __future__ import annotations

import os
from typing import final

from luau_ls.diagnostics import Diagnostic
from luau_ls.workspace.config.hierarchy import root_around
from luau_ls.workspace.config.options import Options
from luau_ls.workspace.project import Project
from luau_ls.workspace.vfs.overlay import Files, file_diagnostics
from luau_ls.workspace.vfs.paths import is_within


@final
class Selection:
    def __init__(self, root: str, project: Project) -> None:
        self.root = root
        self.project = project
        self.sources: list[str] = []
        # The configs that were named, and those that apply to the sources.
        self.configs: list[str] = []
        # The error for each folder that cannot be listed, and for each named definition file that cannot be read.
        self.unreadable: dict[str, list[Diagnostic]] = {}


def select(paths: list[str], working_folder: str, options: Options, files: Files | None = None) -> list[Selection]:
    """Groups the paths by project. They must be absolute, and exist."""
    files = files or Files()
    selections: dict[str, Selection] = {}
    for path in paths:
        is_folder = files.is_folder(path)
        root = working_folder
        if not is_within(path, working_folder):
            root = root_around(path if is_folder else os.path.dirname(path), files)
        if root not in selections:
            selections[root] = Selection(root, Project(root, options, files))
        selection = selections[root]
        project = selection.project
        for file in project.files_under(path) if is_folder else [] if project.ignore.covers(path) else [path]:
            if diagnostics := files.disk.folder_diagnostics(file):
                selection.unreadable[file] = diagnostics
            else:
                (selection.configs if project.is_config(file) else selection.sources).append(file)
    for selection in selections.values():
        selection.sources = sorted(set(selection.sources))
        applying = [config for source in selection.sources for config in selection.project.place(source).config_files]
        selection.configs = sorted({*selection.configs, *applying})
        for named in options.definitions:
            if not options.syntax_only and files.is_file(named) and files.read(named).failure:
                selection.unreadable[named] = file_diagnostics(files.read(named), False)
    return list(selections.values())
