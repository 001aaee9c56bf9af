"""A Rojo sourcemap: the tree of instances in a Roblox project, and the file behind each script."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.platforms.roblox.instances import PLAYER_CONTAINERS, InstanceNode
from luau_ls.workspace.config.reader import ConfigText
from luau_ls.workspace.json_text import read_json
from luau_ls.workspace.rojo.paths import RojoPaths, folders_below
from luau_ls.workspace.vfs.canonical_case import composed
from luau_ls.workspace.vfs.disk import MEGABYTE, Disk
from luau_ls.workspace.vfs.overlay import Files
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, child, locate

SOURCEMAP: Final = "sourcemap.json"
# It may list every part of a large place.
LARGEST_SOURCEMAP: Final = 256 * MEGABYTE
MODULE_CLASS: Final = "ModuleScript"
# Rojo turns these into modules that return the data.
DATA_SUFFIXES: Final = (".json", ".jsonc", ".toml", ".yaml", ".yml")

# The steps of a route through the tree. The last two are followed by a name.
TO_PARENT: Final = ".."
TO_CHILD: Final = "/"
TO_ANCESTOR: Final = "^"

_TO_PLAYER: Final = [TO_CHILD + "Players", TO_CHILD + "LocalPlayer"]
_PROJECT_SUFFIXES: Final = (".project.json", ".project.jsonc")
_NOT_MODULES: Final = (*_PROJECT_SUFFIXES, ".meta.json", ".meta.jsonc", ".model.json", ".model.jsonc")
# Enough for `places/lobby/default.project.json`.
_LEVELS_SEARCHED_FOR_PROJECT: Final = 3
_HOW_TO_MAKE: Final = "make it again with `rojo sourcemap --output sourcemap.json`"


@final
class Sourcemap:
    def __init__(self, root: InstanceNode, scripts: dict[str, InstanceNode], disk: Disk) -> None:
        self.game = root if root.is_game else None
        self.scripts = scripts
        self._disk = disk
        self._by_real_path: dict[str, InstanceNode] | None = None

    def script(self, path: str) -> InstanceNode | None:
        """The instance made from a file, through whichever linked folders it is reached."""
        found = self.scripts.get(path)
        if found is not None:
            return found
        if self._by_real_path is None:
            self._by_real_path = {self._real(listed): node for listed, node in metered(self.scripts.items())}
        return self._by_real_path.get(self._real(path))

    def _real(self, path: str) -> str:
        folder, name = os.path.split(path)
        return child(self._disk.real(folder), name)


def read_sourcemap(text: ConfigText, folders: list[str], files: Files) -> Sourcemap | None:
    """Parses a sourcemap.

    Its paths start from the folder of Rojo's project file, which is one of `folders` or a folder below them.
    """
    import json

    source = text.data.decode("utf-8-sig", errors="replace")
    try:
        top = read_json(source)
    except json.JSONDecodeError as error:
        offset = len(source[: error.pos].encode())
        message = f"this is not valid JSON: {error.msg[:1].lower()}{error.msg[1:].removesuffix(' at')}"
        text.report("config-syntax", (offset, offset), message, _HOW_TO_MAKE)
        return None
    except (ValueError, RecursionError):
        text.report("config-syntax", (0, 0), "a value here is too large or too deeply nested", _HOW_TO_MAKE)
        return None
    if top is None:
        # What Rojo writes for a project with no script.
        return None
    roots: list[InstanceNode] = []
    scripts: list[InstanceNode] = []
    is_whole = True
    pending: list[tuple[object, InstanceNode | None]] = [(top, None)]
    meter = current_meter()
    while pending:
        meter.tick()
        value, parent = pending.pop()
        fields = value if isinstance(value, dict) else {}
        name, class_name = fields.get("name"), fields.get("className")
        if not isinstance(name, str) or not isinstance(class_name, str):
            is_whole = False
            continue
        node = InstanceNode(name, class_name, parent, [], _script_path(fields, class_name))
        (parent.children if parent else roots).append(node)
        if node.path:
            scripts.append(node)
        children = fields.get("children")
        if isinstance(children, list):
            pending.extend([(each, node) for each in reversed(children)])
    if not is_whole:
        message = "each instance in a sourcemap must have a `name` and a `className`"
        text.report("invalid-setting", (0, 0), message, _HOW_TO_MAKE)
    paths = RojoPaths(folders, files.disk)
    folder = _starting_folder(top, scripts, folders, paths, files)
    for node in scripts:
        meter.poll()
        node.path = paths.locate(node.path, folder)
        if not node.path.isascii():
            _compose_names(node)
    return Sourcemap(roots[0], {node.path: node for node in reversed(scripts)}, files.disk) if roots else None


def _compose_names(node: InstanceNode) -> None:
    """Composes the accents in the names of a node and its ancestors.

    A sourcemap made on macOS may store an accent as a separate mark, where this disk and the code use one character.
    """
    for each in node.lineage():
        if composed(each.name) in node.path:
            each.name = composed(each.name)


def _starting_folder(
    top: object, scripts: list[InstanceNode], folders: list[str], paths: RojoPaths, files: Files
) -> str:
    """The folder of Rojo's project file.

    A sourcemap does not say where that file is, but its root gives the file's name.
    """
    found = _first_with_a_script(list(dict.fromkeys(folders)), scripts, paths, files)
    names = [path for path in _file_paths(top) if path.endswith(_PROJECT_SUFFIXES)]
    level = folders
    for _ in range(_LEVELS_SEARCHED_FOR_PROJECT if names and scripts else 0):
        if found and files.is_file(locate(names[-1], found)):
            break
        level = folders_below(level, files.disk)
        holders = [folder for folder in level if files.is_file(locate(names[-1], folder))]
        found = _first_with_a_script(holders, scripts, paths, files) or found
    return found or folders[0]


def _first_with_a_script(folders: list[str], scripts: list[InstanceNode], paths: RojoPaths, files: Files) -> str:
    for node in scripts:
        current_meter().poll()
        for folder in folders:
            if files.is_file(paths.locate(node.path, folder)):
                return folder
    return ""


def _file_paths(instance: object) -> list[str]:
    paths = instance.get("filePaths") if isinstance(instance, dict) else None
    return [path for path in paths if isinstance(path, str)] if isinstance(paths, list) else []


def _script_path(instance: object, class_name: str) -> str:
    written = _file_paths(instance)
    found = [path for path in written if path.endswith(SOURCE_SUFFIXES)]
    if not found and class_name == MODULE_CLASS:
        found = [path for path in written if path.endswith(DATA_SUFFIXES) and not path.endswith(_NOT_MODULES)]
    return found[0] if found else ""


def follow(node: InstanceNode | None, steps: list[str]) -> InstanceNode | None:
    if node is not None and node.is_game and steps[:2] == _TO_PLAYER and "".join(steps[2:3])[1:] in PLAYER_CONTAINERS:
        node, steps = node.template_of(steps[2][1:]), steps[3:]
    for step in steps:
        if node is None:
            break
        if step == TO_PARENT:
            node = node.parent
        elif step.startswith(TO_CHILD):
            node = _child(node, step[1:])
        else:
            node = node.ancestor(step[1:])
    return node


def _child(node: InstanceNode, name: str) -> InstanceNode | None:
    # `GetService` goes by class, and a service may have been renamed.
    return node.by_name().get(name) or (node.of_class(name) if node.is_game else None)
