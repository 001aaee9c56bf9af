"""Follows a move of files in requires such as `script.Parent.Shared`, by where Rojo will put each instance."""

from __future__ import annotations

import os
from typing import Final, final

from luau_ls.checker.host import InstanceNode
from luau_ls.checker.places import uncast
from luau_ls.diagnostics import TextEdit
from luau_ls.ide.links import instance_of
from luau_ls.ide.mentions import name_node, name_span, spelling_of
from luau_ls.ide.resolution import Lookup
from luau_ls.syntax import nodes
from luau_ls.types.printing import is_identifier, quote
from luau_ls.workspace.paths import ancestry, relative
from luau_ls.workspace.sourcemap import Sourcemap

_CHILD_METHODS: Final = ("WaitForChild", "FindFirstChild")
_PARENT: Final = "Parent"

# The names from the root to an instance.
Position = tuple[str, ...]


def _position(node: InstanceNode) -> Position:
    return tuple([own.name for own in reversed(node.lineage())])


def _instance_name(path: str) -> str:
    """Rojo drops the extension, and the `.server` or `.client` before it."""
    return os.path.splitext(os.path.basename(path))[0].removesuffix(".server").removesuffix(".client")


@final
class _Tree:
    """The instance tree as it will be."""

    def __init__(self, sourcemap: Sourcemap, moves: dict[str, str]) -> None:
        self._folders: dict[str, InstanceNode] = {}
        for path, script in sourcemap.scripts.items():
            folder, node = os.path.dirname(path), script if _instance_name(path) == "init" else script.parent
            # Where the names differ, the project file has put the instance in its place, and not the folder above.
            while node is not None and folder not in self._folders:
                self._folders[folder] = node
                folder, node = os.path.dirname(folder), node.parent if node.name == os.path.basename(folder) else None
        self._moves: dict[Position, Position] = {}
        for old, new in moves.items():
            is_file = old in sourcemap.scripts
            moved = sourcemap.scripts.get(old) or self._folders.get(old)
            home = self._of_folder(os.path.dirname(new))
            if moved is not None and home and moved.name == (_instance_name(old) if is_file else os.path.basename(old)):
                name = _instance_name(new) if is_file else os.path.basename(new)
                self._moves[_position(moved)] = home if is_file and name == "init" else (*home, name)

    def _of_folder(self, folder: str) -> Position:
        for above in ancestry(folder):
            if above in self._folders:
                below = [] if above == folder else relative(folder, above).split("/")
                return (*_position(self._folders[above]), *below)
        return ()

    def position(self, node: InstanceNode) -> Position:
        now = _position(node)
        for old, new in self._moves.items():
            if now[: len(old)] == old:
                return new + now[len(old) :]
        return now


def instance_edits(lookup: Lookup, arguments: list[nodes.Expr], moves: dict[str, str]) -> list[TextEdit]:
    """Also follows each local that such a path starts from."""
    sourcemap = lookup.module.host.sourcemap
    paths = [argument for argument in arguments if not isinstance(argument, nodes.String)]
    if sourcemap is None or not paths:
        return []
    tree = _Tree(sourcemap, moves)
    edits: list[TextEdit] = []
    done = 0
    while done < len(paths):
        steps = _steps(paths[done])
        done += 1
        symbol = lookup.module.bindings.symbol(steps[0])
        value = None if symbol is None else lookup.initial_value(symbol)
        if value is not None and uncast(value) not in paths:
            paths.append(uncast(value))
        instances = [own for own in [instance_of(lookup.type_of(step)) for step in steps] if own is not None]
        if len(instances) == len(steps):
            edits.extend(_path_edits(steps, [tree.position(own) for own in instances]))
    return edits


def _steps(path: nodes.Expr) -> list[nodes.Expr]:
    """For `a.b.c`: `a`, `a.b` and `a.b.c`."""
    steps = [path]
    while _name_in(steps[-1]) is not None:
        step = steps[-1]
        if isinstance(step, (nodes.Field, nodes.Index, nodes.Call)):
            steps.append(step.callee if isinstance(step, nodes.Call) else step.owner)
    return steps[::-1]


def _name_in(step: nodes.Expr) -> nodes.Node | None:
    """What names the child, or the parent, that a step goes to."""
    if isinstance(step, nodes.Call):
        is_search = step.method is not None and step.method.text in _CHILD_METHODS and bool(step.arguments)
        return step.arguments[0] if is_search and isinstance(step.arguments[0], nodes.String) else None
    return name_node(step) if isinstance(step, (nodes.Field, nodes.Index)) and spelling_of(step) else None


def _path_edits(steps: list[nodes.Expr], positions: list[Position]) -> list[TextEdit]:
    """Keeps the steps that still lead where they did, and finds a new way from the last of them."""
    edits: list[TextEdit] = []
    for index in range(1, len(steps)):
        before, here, step = positions[index - 1], positions[index], steps[index]
        named = _name_in(step) or step
        name = spelling_of(named)
        if name == _PARENT and here == before[:-1]:
            continue
        if name == _PARENT or here[:-1] != before:
            ways = [_way(position, positions[-1]) for position in positions[:index]]
            best = min(range(index), key=[len(way) for way in ways].__getitem__)
            start = steps[best].file_end
            kept = [edit for edit in edits if edit.end <= start]
            return [*kept, TextEdit(start, steps[-1].file_end, "".join(ways[best]))]
        if here[-1] == name:
            continue
        if is_identifier(here[-1]):
            start, end = name_span(named, name)
            edits.append(TextEdit(start, end, here[-1]))
        elif isinstance(named, nodes.String):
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
