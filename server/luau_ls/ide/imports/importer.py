"""The modules and Roblox services that a file could import, and the edits that import one."""

from __future__ import annotations

import os
from functools import lru_cache
from typing import Final, NamedTuple, final

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.code_actions.edits import newline_of
from luau_ls.ide.file_rename.instances import child_step
from luau_ls.ide.imports.insert import ImportBlock
from luau_ls.ide.imports.require_path import aliased_require, module_place, relative_require
from luau_ls.ide.imports.style import ImportStyle, style_of
from luau_ls.ide.semantics import roblox
from luau_ls.ide.semantics.roblox import InstanceNode
from luau_ls.ide.semantics.runtimes import modules_of_targets
from luau_ls.meter import current_meter
from luau_ls.types.display import is_identifier
from luau_ls.workspace.graph.module import Module
from luau_ls.workspace.project import Place, Project
from luau_ls.workspace.resolver.resolve import paths_in
from luau_ls.workspace.rojo.sourcemap import MODULE_CLASS, Sourcemap
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES
from luau_ls.workspace.workspace import Workspace

_FILE: Final = "file"
# The kind of a candidate that is already a path for `require`: an alias or a built-in module.
_WRITTEN: Final = "written"
_SERVICE: Final = "service"

_FOLDERS_REMEMBERED: Final = 8
# Package managers keep the real files in these folders, and put a forwarding module for each package outside them.
_PACKAGE_STORES: Final = ("_Index", ".pesde")
_SERVER_ONLY: Final = ("ServerScriptService", "ServerStorage")


class Candidate(NamedTuple):
    # The name of the local that would hold the import.
    name: str
    kind: str
    # A file's path, the text to require, or a service's class.
    target: str


@final
class Importable:
    def __init__(self, name: str, source: str, edits: list[TextEdit]) -> None:
        self.name = name
        # The value of the new local, as Luau.
        self.source = source
        self.edits = edits


def imports_named(workspace: Workspace, module: Module, name: str, offset: int) -> list[Importable]:
    """Each way to bring `name` into scope at an offset."""
    importer = Importer(workspace, module, offset)
    found = [importer.importable(candidate) for candidate in importer.candidates() if candidate.name == name]
    return [importable for importable in found if importable is not None]


@final
class Importer:
    """Writes imports in the style of the file's existing ones, or else in the style of its neighbours."""

    def __init__(self, workspace: Workspace, module: Module, offset: int) -> None:
        self._workspace = workspace
        self._module = module
        self._aliases = workspace.aliases(module.path)
        self._linked = set(paths_in(module.resolver.links))
        self._block = ImportBlock(module.document, offset)
        self._known_style: ImportStyle | None = None

    @property
    def _style(self) -> ImportStyle:
        if self._known_style is None:
            self._known_style = style_of(self._workspace, self._module.path)
        return self._known_style

    def candidates(self) -> list[Candidate]:
        module, project = self._module, self._workspace.project()
        found = list(_files_by_name(project, project.place(module.path), module.resolver.sourcemap))
        written = ["@" + name for name in self._aliases] + modules_of_targets(module)
        found += [
            Candidate(_local_name(text[1:].rpartition("/")[2]), _WRITTEN, text) for text in dict.fromkeys(written)
        ]
        return found + [Candidate(name, _SERVICE, name) for name in roblox.importable_services(module)]

    def importable(self, candidate: Candidate) -> Importable | None:
        """None for what is imported already, or is out of this file's reach."""
        name, target, module = candidate.name, candidate.target, self._module
        if not is_identifier(name):
            return None
        if candidate.kind == _SERVICE:
            source = self._block.service_source(target)
            return Importable(name, source, [self._block.insertion(name, source, True)])
        if candidate.kind == _FILE and (target == module.path or target in self._linked):
            return None
        script = module.resolver.script()
        if candidate.kind == _FILE and script is not None and (not self._style.strings or self._uses_instances()):
            return self._by_instance(name, script, target)
        text = target if candidate.kind == _WRITTEN else self._path_to(target)
        is_folder = candidate.kind == _WRITTEN and text[1:] in self._aliases and self._file_of(text) is None
        if not text or is_folder or text in module.resolver.links:
            return None
        source = f"require({self._block.quoted(text)})"
        return Importable(name, source, [self._block.insertion(name, source, False)])

    def _uses_instances(self) -> bool:
        style = self._style
        return style.instances >= style.strings or (style.game_paths > 0 and not style.aliased_paths)

    def _file_of(self, text: str) -> str | None:
        return self._workspace.resolve_require(self._module.path, text)

    def _path_to(self, target: str) -> str:
        near, aliased = relative_require(self._module.path, target), aliased_require(self._aliases, target)
        if aliased is not None and "/" not in aliased:
            # The alias is offered by its own name.
            return "" if aliased[1:] == os.path.basename(module_place(target)) else aliased
        style = self._style
        if near.startswith("../"):
            is_aliased = style.aliased_paths > 0 or not style.upward_paths
        else:
            is_aliased = style.aliased_paths > 0 and not style.near_paths and self._aliases_neighbours()
        return aliased if aliased is not None and is_aliased else near

    def _aliases_neighbours(self) -> bool:
        """Whether the file goes through an alias even for a module that `./` would reach."""
        path = self._module.path
        return not self._linked or any(not relative_require(path, other).startswith("../") for other in self._linked)

    def _by_instance(self, name: str, script: InstanceNode, path: str) -> Importable | None:
        sourcemap = self._module.resolver.sourcemap
        target = None if sourcemap is None else sourcemap.script(path)
        if target is None or target.class_name != MODULE_CLASS:
            return None
        start, goal = script.lineage()[::-1], target.lineage()[::-1]
        shared = 0
        while shared < min(len(start), len(goal)) and start[shared] is goal[shared]:
            shared += 1
        is_in_game = goal[0].is_game and len(goal) > 1
        service = goal[1].class_name if is_in_game else ""
        if service in _SERVER_ONLY and len(start) > 1 and start[1].class_name not in _SERVER_ONLY:
            return None
        edits: list[TextEdit] = []
        is_relative = not is_in_game or self._starts_from_script(start, shared, service)
        if self._style.strings > self._style.instances:
            from_game = "/".join(["@game", *[node.name for node in goal[1:]]])
            text = relative_require(self._module.path, path) if is_relative else from_game
            source = f"require({self._block.quoted(text)})"
            return Importable(name, source, [self._block.insertion(name, source, False)])
        if is_relative:
            way = "script" + ".Parent" * (len(start) - shared)
        else:
            shared, way = 2, self._block.local_of_service(service)
            if not way:
                way, edits = service, [self._block.insertion(service, self._block.service_source(service), True)]
        source = f"require({way}{''.join([child_step(node.name) for node in goal[shared:]])})"
        edit = self._block.insertion(name, source, False)
        if edits and edits[0].start == edit.start:
            newline = newline_of(self._module.document.source.data)
            edit = TextEdit(edit.start, edit.end, edits.pop().text.rstrip() + newline + edit.text)
        return Importable(name, source, [*edits, edit])

    def _starts_from_script(self, start: list[InstanceNode], shared: int, service: str) -> bool:
        """Whether to write the path from `script` and not from a service.

        `start` is the instances from the root to this file, and `shared` is how many of them lead to the module too.
        """
        style = self._style
        # Instances under a Starter service are copied elsewhere at run time, so only a relative path finds the copy.
        if shared > 1 and service.startswith("Starter"):
            return True
        if shared >= len(start) - 1:
            has_relative = style.from_script or style.near_paths or style.upward_paths
            return bool(has_relative) or not style.from_service or not self._requires_a_sibling(start)
        return shared > 1 and style.from_script + style.upward_paths > 0 and not style.from_service + style.game_paths

    def _requires_a_sibling(self, start: list[InstanceNode]) -> bool:
        """Whether the file requires a sibling, or nothing.

        Otherwise its requires do not show how it would name a sibling.
        """
        sourcemap = self._module.resolver.sourcemap
        required = [] if sourcemap is None else [sourcemap.script(path) for path in self._linked]
        return not required or any(node is not None and node.parent is start[-1].parent for node in required)


def _local_name(name: str) -> str:
    return name.replace("-", "_").replace(" ", "_")


@lru_cache(maxsize=_FOLDERS_REMEMBERED)
def _files_by_name(project: Project, place: Place, sourcemap: Sourcemap | None) -> tuple[Candidate, ...]:
    """The project's importable files. `place` is only a cache key: there is a new Place whenever files come or go."""
    names = {
        path: os.path.basename(module_place(path))
        for path in ([] if project.root is None else project.files_under(project.root))
        if path.endswith(SOURCE_SUFFIXES)
    }
    for path, node in ({} if sourcemap is None else sourcemap.scripts).items():
        current_meter().tick()
        if not any(ancestor.name in _PACKAGE_STORES for ancestor in node.lineage()):
            names[path] = node.name
    # A dot marks a script, a test or a definition file.
    return tuple([Candidate(_local_name(name), _FILE, path) for path, name in names.items() if "." not in name])
