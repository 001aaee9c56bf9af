"""The edits that keep requires working when files or folders move. They apply to the files as they are before."""

from __future__ import annotations

import os
import re
from typing import Final, NamedTuple, final

from luau_ls.binder.symbols import Symbol
from luau_ls.diagnostics import TextEdit
from luau_ls.ide.code_actions.edits import chains_to, names_of, text_of
from luau_ls.ide.code_actions.evaluation_order import builtin_name
from luau_ls.ide.file_rename.aliases import MovedAliases, after
from luau_ls.ide.file_rename.instances import MovedInstances, instance_name
from luau_ls.ide.imports.require_path import aliased_require, located_aliases, module_place, relative_require
from luau_ls.ide.semantics.model import SemanticModel, Site, semantic_model_of
from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.text import printable
from luau_ls.syntax.visitor import nodes_under, skip_casts
from luau_ls.types.display import quote
from luau_ls.workspace.resolver.require_tracer import LONGEST_ROUTE
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, is_within, locate
from luau_ls.workspace.workspace import Workspace

_WORD: Final = re.compile(r"[\w-]+")
# The functions that can call `require` for the script, each with the index of the path among its arguments.
_CALLERS: Final = {"pcall": 1, "xpcall": 2}


class MovePlan(NamedTuple):
    edits: dict[str, list[TextEdit]]
    # The requires that the move breaks or may break, and that no edit can fix.
    left_behind: list[Site]


def plan_moves(workspace: Workspace, moves: dict[str, str]) -> MovePlan:
    """`moves` has the new path for each old one."""
    return _Planner(workspace, moves).plan()


@final
class _Planner:
    def __init__(self, workspace: Workspace, moves: dict[str, str]) -> None:
        self._workspace = workspace
        self._moves = moves
        self._aliases = MovedAliases(workspace, moves)
        self._instances = MovedInstances(moves)
        self._known = list(dict.fromkeys([*workspace.source_files(), *workspace.modules().nodes]))
        self._moved = [path for path in self._known if after(moves, path) != path]
        # A require that cannot be followed is suspect if it has the name of something that moves.
        names = [instance_name(module_place(old)) for old in moves]
        self._words = {word for name in names for word in _WORD.findall(name)}
        self._left: list[Site] = []

    def plan(self) -> MovePlan:
        edits = {path: sorted(found) for path, found in self._aliases.edits.items()}
        for path in self._affected():
            current_meter().poll()
            model = semantic_model_of(self._workspace, path) if path.endswith(SOURCE_SUFFIXES) else None
            found = [] if model is None else self._edits_in(model)
            if found:
                edits[path] = sorted(set(found))
        return MovePlan(edits, sorted(set(self._left)))

    def _affected(self) -> list[str]:
        """The files that may need edits.

        Requires that are cast or computed are not in the graph, so text is searched too.
        """
        workspace = self._workspace
        found = self._moved + [importer for path in self._moved for importer in workspace.importers(path)]
        folders = [os.path.dirname(old) for old in self._moves]
        stems = [instance_name(module_place(path)) for path in [*self._moved, *folders]]
        words = self._words | {word for stem in stems for word in _WORD.findall(stem)}
        for path in self._known:
            current_meter().poll()
            source = workspace.source(path)
            if source is not None and b"require" in source.data:
                aliased = {name for name, place in workspace.aliases(path).items() if self._touches(place)}
                is_neighbour = os.path.dirname(path) in folders
                if is_neighbour or not (words | aliased).isdisjoint(_WORD.findall(printable(source.data))):
                    found.append(path)
        return list(dict.fromkeys(found))

    def _touches(self, place: str) -> bool:
        """Whether something moves at a place, above it or below it."""
        return any(is_within(place, module_place(old)) or is_within(old, place) for old in self._moves)

    def _edits_in(self, model: SemanticModel) -> list[TextEdit]:
        edits: list[TextEdit] = []
        arguments = _required(model)
        shared = _used_otherwise(model, arguments)
        for argument in arguments:
            current_meter().tick()
            value = _constant_value(model, argument)
            if isinstance(value, ast.String):
                found = self._string_edits(model, value)
                if found and value is not argument and not _holds_only_a_path(model, argument, shared):
                    found = None
            elif self._instances.knows(model, argument):
                found = self._instances.edits(model, argument)
            else:
                found = None if self._is_suspect(model, value) else []
            if found is None:
                self._left.append(Site(model.module.path, argument.file_start, argument.file_end))
            edits += found or []
        return edits

    def _is_suspect(self, model: SemanticModel, value: ast.Expr) -> bool:
        """Whether the moves may break an unresolved require: a computed path, or an instance in no sourcemap."""
        path, inside = model.module.path, nodes_under(value)
        prefix = _leading_text(value)
        if prefix.startswith(("./", "../")):
            home = os.path.dirname(module_place(path))
            folder = locate(prefix.rpartition("/")[0], home)
            moved_folder = locate(prefix.rpartition("/")[0], os.path.dirname(module_place(after(self._moves, path))))
            leaves = any(os.path.dirname(module_place(old)) == folder for old in self._moves if old != path)
            return leaves or after(self._moves, folder) != moved_folder
        texts = [prefix, *[spelling_of(node) for node in inside if not isinstance(node, ast.Name)]]
        if any(not self._words.isdisjoint(_WORD.findall(text)) for text in texts):
            return True
        is_from_script = any(isinstance(node, ast.Name) and node.name == "script" for node in inside)
        leaves_folder = os.path.dirname(self._moves.get(path, path)) != os.path.dirname(path)
        return is_from_script and leaves_folder

    def _string_edits(self, model: SemanticModel, argument: ast.String) -> list[TextEdit] | None:
        """The edits for a string path. None if it cannot be fixed."""
        path, text = model.module.path, argument.value
        target = self._workspace.resolve_require(path, text)
        if target is None:
            return None if self._is_suspect(model, argument) and text.startswith("@game/") else []
        source, goal = after(self._moves, path), after(self._moves, target)
        if (source, goal) == (path, target):
            return []
        alias = text.partition("/")[0]
        if alias == "@game" and "game" not in self._workspace.aliases(path):
            new = self._instances.game_path(model, target)
        elif not goal.endswith(SOURCE_SUFFIXES):
            new = None
        elif alias.startswith("@") and alias != "@self":
            new = self._aliased(path, text, target)
        else:
            new = relative_require(source, goal)
            new = text if new == relative_require(path, target) else new
        if new is None:
            return None
        if new == text:
            return []
        start, end, data = argument.file_start, argument.file_end, argument.unit.source.data
        is_plain = quote(new) == f'"{new}"' and set(new).isdisjoint("'`{") and data[start] != ord("[")
        return [TextEdit(start + 1, end - 1, new) if is_plain else TextEdit(start, end, quote(new))]

    def _aliased(self, path: str, text: str, target: str) -> str:
        source, goal = after(self._moves, path), after(self._moves, target)
        alias, _, rest = text.partition("/")
        aliases = located_aliases(self._aliases.seen_from(path))
        if not any(name.lower() == alias[1:].lower() for name in aliases):
            # The alias belongs to a runtime, so no move changes it.
            return text
        aliases = {name: place for name, place in aliases.items() if self._aliases.reaches(name, path, source)}
        used = {name: place for name, place in aliases.items() if name.lower() == alias[1:].lower()}
        if used and module_place(goal) == module_place(locate(rest, next(iter(used.values())))):
            return text
        return aliased_require(used, goal) or aliased_require(aliases, goal) or relative_require(source, goal)


def _required(model: SemanticModel) -> list[ast.Expr]:
    """The argument of each `require`, and what follows it in `pcall(require, path)`."""
    module = model.module
    symbol = module.bindings.globals.get("require")
    found: list[ast.Expr] = []
    for chain in [] if symbol is None else chains_to(module.document, names_of(module.bindings, symbol)):
        calls = [node for node in chain if isinstance(node, ast.Call)]
        if not calls:
            continue
        call = calls[-1]
        index = 0 if skip_casts(call.callee) is chain[-1] else _CALLERS.get(builtin_name(model, call.callee), -1)
        if 0 <= index < len(call.arguments) and (index == 0 or skip_casts(call.arguments[0]) is chain[-1]):
            found.append(skip_casts(call.arguments[index]))
    return found


def _constant_value(model: SemanticModel, value: ast.Expr) -> ast.Expr:
    """Looks through locals that are never assigned again."""
    for _ in range(LONGEST_ROUTE):
        symbol = model.module.bindings.symbol(value)
        initial = None if symbol is None or symbol.writes else model.initial_value(symbol)
        if initial is None:
            break
        value = skip_casts(initial)
    return value


def _used_otherwise(model: SemanticModel, arguments: list[ast.Expr]) -> set[Symbol]:
    """The variables that are used anywhere other than as one of these arguments."""
    required, found = set(arguments), set[Symbol]()
    for unit in model.module.bindings.units.values():
        current_meter().tick(1 + len(unit.symbols))
        found.update(
            [symbol for node, symbol in unit.symbols.items() if isinstance(node, ast.Name) and node not in required]
        )
    return found


def _holds_only_a_path(model: SemanticModel, name: ast.Expr, used_otherwise: set[Symbol]) -> bool:
    """Whether a local is a string that is used only in requires. One with any other use must keep its text."""
    symbol = model.module.bindings.symbol(name)
    initial = None if symbol is None or symbol in used_otherwise else model.initial_value(symbol)
    return initial is not None and isinstance(skip_casts(initial), ast.String)


def _leading_text(value: ast.Expr) -> str:
    """What a computed string is known to start with."""
    while isinstance(value, ast.Binary) and value.operator == "..":
        value = skip_casts(value.left)
    if isinstance(value, ast.Interpolated):
        return text_of(value)[1:].partition("{")[0]
    return value.value if isinstance(value, ast.String) else ""
