"""Updates requires such as `script.Parent.Shared` when files move, by predicting where Rojo will put each instance."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import name_node, name_span, spelling_of
from luau_ls.ide.semantics.roblox import InstanceNode, instance_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_casts
from luau_ls.types.display import is_identifier, quote
from luau_ls.workspace.resolver.require_tracer import LONGEST_ROUTE
from luau_ls.workspace.rojo.sourcemap import Sourcemap
from luau_ls.workspace.vfs.paths import ancestry, relative

_CHILD_METHODS: Final = ("WaitForChild", "FindFirstChild")
_PARENT: Final = "Parent"

# The names from the root to an instance.
Position = tuple[str, ...]


def _position(node: InstanceNode) -> Position:
    return tuple([ancestor.name for ancestor in reversed(node.lineage())])


def instance_name(path: str) -> str:
    """The name that Rojo gives a file's instance: without the extension, and without `.server` or `.client`."""
    return os.path.splitext(os.path.basename(path))[0].removesuffix(".server").removesuffix(".client")


@final
class _Tree:
    """The instance tree as it will be after the moves."""

    def __init__(self, sourcemap: Sourcemap, moves: dict[str, str]) -> None:
        self._folders: dict[str, InstanceNode] = {}
        for path, script in sourcemap.scripts.items():
            current_meter().tick()
            folder, node = os.path.dirname(path), script if instance_name(path) == "init" else script.parent
            # Stop where the names differ: there the project file placed the instance, so the folder above is not its
            # parent.
            while node is not None and folder not in self._folders:
                self._folders[folder] = node
                folder, node = os.path.dirname(folder), node.parent if node.name == os.path.basename(folder) else None
        self._moves: dict[Position, Position] = {}
        # The instances whose new places are unknown, since only the Rojo project could tell.
        self._lost: list[Position] = []
        for old, new in moves.items():
            is_file = old in sourcemap.scripts
            moved = sourcemap.scripts.get(old) or self._folders.get(old)
            home = self._of_folder(os.path.dirname(new))
            if moved is not None and home and moved.name == (instance_name(old) if is_file else os.path.basename(old)):
                name = instance_name(new) if is_file else os.path.basename(new)
                self._moves[_position(moved)] = home if is_file and name == "init" else (*home, name)
            elif moved is not None:
                self._lost.append(_position(moved))

    def _of_folder(self, folder: str) -> Position:
        for above in ancestry(folder):
            if above in self._folders:
                below = [] if above == folder else relative(folder, above).split("/")
                return (*_position(self._folders[above]), *below)
        return ()

    def is_lost(self, node: InstanceNode) -> bool:
        now = _position(node)
        return any(now[: len(lost)] == lost for lost in self._lost)

    def position(self, node: InstanceNode) -> Position:
        now = _position(node)
        for old, new in self._moves.items():
            if now[: len(old)] == old:
                return new + now[len(old) :]
        return now


@final
class MovedInstances:
    def __init__(self, moves: dict[str, str]) -> None:
        self._moves = moves
        self._trees: dict[Sourcemap, _Tree] = {}

    def _tree(self, sourcemap: Sourcemap) -> _Tree:
        if sourcemap not in self._trees:
            self._trees[sourcemap] = _Tree(sourcemap, self._moves)
        return self._trees[sourcemap]

    def knows(self, model: SemanticModel, path: ast.Expr) -> bool:
        return _instances(model, _steps(path)) is not None

    def edits(self, model: SemanticModel, path: ast.Expr) -> list[TextEdit] | None:
        """The edits for an instance path, and for each local that it starts from. None if it cannot be fixed."""
        sourcemap = model.module.resolver.sourcemap
        if sourcemap is None:
            return None
        tree = self._tree(sourcemap)
        edits: list[TextEdit] = []
        for _ in range(LONGEST_ROUTE):
            steps = _steps(path)
            instances = _instances(model, steps)
            if instances is None:
                break
            # Instances whose new place is unknown still move together, so only a path that mixes them with others
            # fails.
            if len({tree.is_lost(instance) for instance in instances}) > 1:
                return None
            found = _path_edits(steps, [tree.position(instance) for instance in instances])
            if found is None:
                return None
            edits += found
            symbol = model.module.bindings.symbol(skip_casts(steps[0]))
            value = None if symbol is None else model.initial_value(symbol)
            if value is None:
                is_named = symbol is not None or tree.position(instances[0]) == _position(instances[0])
                return edits if is_named else None
            path = skip_casts(value)
        return edits

    def game_path(self, model: SemanticModel, file: str) -> str | None:
        """The string that will lead to a module from `@game`."""
        sourcemap = model.module.resolver.sourcemap
        instance = None if sourcemap is None else sourcemap.script(file)
        if sourcemap is None or instance is None or self._tree(sourcemap).is_lost(instance):
            return None
        return "/".join(["@game", *self._tree(sourcemap).position(instance)[1:]])


def _instances(model: SemanticModel, steps: list[ast.Expr]) -> list[InstanceNode] | None:
    """The instance that each step leads to. After a cast to `any` there is no type, so the sourcemap is followed."""
    found: list[InstanceNode] = []
    for step in steps:
        instance = instance_of(model.type_of(skip_casts(step)))
        if instance is None and found:
            name = spelling_of(_name_in(skip_casts(step)) or step)
            instance = found[-1].parent if name == _PARENT else found[-1].by_name().get(name)
        if instance is None:
            return None
        found.append(instance)
    return found


def _steps(path: ast.Expr) -> list[ast.Expr]:
    """The prefixes of a path. For `a.b.c` they are `a`, `a.b` and `a.b.c`."""
    steps = [path]
    while _name_in(skip_casts(steps[-1])) is not None:
        current_meter().tick()
        step = skip_casts(steps[-1])
        if isinstance(step, (ast.Field, ast.Index, ast.Call)):
            steps.append(step.callee if isinstance(step, ast.Call) else step.owner)
    return steps[::-1]


def _name_in(step: ast.Expr) -> ast.Node | None:
    """What names the child, or the parent, that a step goes to."""
    if isinstance(step, ast.Call):
        is_search = step.method is not None and step.method.text in _CHILD_METHODS and bool(step.arguments)
        return step.arguments[0] if is_search and isinstance(step.arguments[0], ast.String) else None
    return name_node(step) if isinstance(step, (ast.Field, ast.Index)) and spelling_of(step) else None


def _path_edits(steps: list[ast.Expr], positions: list[Position]) -> list[TextEdit] | None:
    """Keeps the steps that still lead where they did, and writes a new path from the last of them."""
    edits: list[TextEdit] = []
    for index in range(1, len(steps)):
        before, here, step = positions[index - 1], positions[index], skip_casts(steps[index])
        named = _name_in(step) or step
        name = spelling_of(named)
        if name == _PARENT and here == before[:-1]:
            continue
        if name == _PARENT or here[:-1] != before:
            # The text that is replaced must not close a parenthesis that stays open.
            first = max([0, *[at for at, expression in enumerate(steps) if expression is not skip_casts(expression)]])
            if first >= index:
                return None
            ways = [_way(position, positions[-1]) for position in positions[:index]]
            best = min(range(first, index), key=[len(way) for way in ways].__getitem__)
            start = steps[best].file_end
            kept = [edit for edit in edits if edit.end <= start]
            return [*kept, TextEdit(start, steps[-1].file_end, "".join(ways[best]))]
        if here[-1] == name:
            continue
        if is_identifier(here[-1]):
            start, end = name_span(named, name)
            edits.append(TextEdit(start, end, here[-1]))
        elif isinstance(named, ast.String):
            edits.append(TextEdit(named.file_start, named.file_end, quote(here[-1])))
        else:
            edits.append(TextEdit(steps[index - 1].file_end, step.file_end, child_step(here[-1])))
    return edits


def _way(start: Position, goal: Position) -> list[str]:
    shared = 0
    while shared < min(len(start), len(goal)) and start[shared] == goal[shared]:
        shared += 1
    return [f".{_PARENT}"] * (len(start) - shared) + [child_step(name) for name in goal[shared:]]


def child_step(name: str) -> str:
    return f".{name}" if is_identifier(name) else f"[{quote(name)}]"
