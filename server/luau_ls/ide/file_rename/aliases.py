"""The edits that keep the aliases of `.luaurc` and `.config.luau` pointing at files and folders that move."""

from __future__ import annotations

import os
from typing import final

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.imports.require_path import module_place
from luau_ls.meter import current_meter
from luau_ls.workspace.config.luaurc import CONFIG_LUAU, LUAURC, RequireAlias
from luau_ls.workspace.config.reader import ConfigText
from luau_ls.workspace.vfs.paths import ancestry, is_within, locate, relative
from luau_ls.workspace.workspace import Workspace


def after(moves: dict[str, str], path: str) -> str:
    """Where a path will be after the moves. `moves` maps each old path to its new one."""
    for above in ancestry(path):
        if above in moves:
            return moves[above] + path[len(above) :]
    return path


@final
class MovedAliases:
    def __init__(self, workspace: Workspace, moves: dict[str, str]) -> None:
        self._workspace = workspace
        self._project = workspace.project()
        self._moves = moves
        self.edits: dict[str, list[TextEdit]] = {}
        # Where each alias will lead, if that is known to differ from its value.
        self._places: dict[RequireAlias, str] = {}
        for path in workspace.config_files():
            current_meter().tick()
            text = self._project.config_text(path)
            if text is not None and os.path.basename(path) in (LUAURC, CONFIG_LUAU):
                for alias in self._project.place(path).luau.aliases.values():
                    if alias.owner.folder == os.path.dirname(path) and not alias.value.startswith("@"):
                        self._follow(path, text, alias)

    def seen_from(self, path: str) -> dict[str, str]:
        """What `Workspace.aliases` will give once the edits are made."""
        visible = self._project.place(path).luau.aliases.values()
        moved = {alias.name: self._places[alias] for alias in visible if alias in self._places}
        return self._workspace.aliases(path) | moved

    def reaches(self, name: str, path: str, new_path: str) -> bool:
        """Whether a file that moves will still be under the config that gives it an alias."""
        alias = self._project.place(path).luau.aliases.get(name.lower())
        if alias is None:
            return True
        configs = [after(self._moves, os.path.join(alias.owner.folder, config)) for config in (LUAURC, CONFIG_LUAU)]
        return all(is_within(new_path, os.path.dirname(config)) for config in configs)

    def _follow(self, path: str, text: ConfigText, alias: RequireAlias) -> None:
        folder = os.path.dirname(after(self._moves, path))
        goal = self._goal(locate(alias.value, alias.owner.folder))
        self._places[alias] = locate(alias.value, folder)
        if self._places[alias] == goal:
            return
        route = ("aliases", alias.name) if os.path.basename(path) == LUAURC else ("luau", "aliases", alias.name)
        start, end = text.value_span(route, alias.value)
        way = goal.replace(os.sep, "/") if os.path.isabs(alias.value) else relative(goal, folder)
        if not os.path.isabs(way) and way.partition("/")[0] not in (".", ".."):
            way = "./" + way
        # A computed value is left alone. So is a path that would need an escape, since `.luaurc` has none.
        if text.data[start + 1 : end - 1] == alias.value.encode() and chr(text.data[start]) not in way:
            self._places[alias] = goal
            slash = "/" if alias.value.endswith("/") else ""
            self.edits.setdefault(path, []).append(TextEdit(start + 1, end - 1, way + slash))

    def _goal(self, place: str) -> str:
        """Where an alias's target will be.

        An alias may name a file without its extension. An alias of a folder stays when only the folder's `init` file
        moves.
        """
        for old, new in self._moves.items():
            if old != place and os.path.splitext(old)[0] == place and self._project.files.is_file(old):
                return module_place(new)
        return after(self._moves, place)
