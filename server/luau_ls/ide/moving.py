"""The edits that keep requires working when files or folders move. They apply to the files as they are before."""

from __future__ import annotations

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.links import require_arguments
from luau_ls.ide.moving_aliases import MovedAliases, after
from luau_ls.ide.moving_instances import instance_edits
from luau_ls.ide.require_paths import aliased_require, located_aliases, module_place, relative_require
from luau_ls.ide.resolution import Lookup
from luau_ls.syntax import nodes
from luau_ls.types.printing import quote
from luau_ls.workspace.paths import SOURCE_SUFFIXES, locate
from luau_ls.workspace.workspace import Workspace


def edits_for_moves(workspace: Workspace, moves: dict[str, str]) -> dict[str, list[TextEdit]]:
    """`moves` has the new path for each old one."""
    known = list(dict.fromkeys([*workspace.source_files(), *workspace.modules().entries]))
    moved = [path for path in known if after(moves, path) != path]
    aliases = MovedAliases(workspace, moves)
    edits = {path: sorted(found) for path, found in aliases.edits.items()}
    for path in dict.fromkeys(moved + [importer for each in moved for importer in workspace.importers(each)]):
        workspace.token.poll()
        module = workspace.module(path) if path.endswith(SOURCE_SUFFIXES) else None
        if module is not None:
            arguments = require_arguments(module)
            found = instance_edits(Lookup(workspace, module), arguments, moves)
            for argument in arguments:
                if isinstance(argument, nodes.String):
                    found.extend(_string_edit(workspace, path, argument, moves, aliases))
            if found:
                edits[path] = sorted(found)
    return edits


def _string_edit(
    workspace: Workspace, path: str, argument: nodes.String, moves: dict[str, str], moved: MovedAliases
) -> list[TextEdit]:
    text = argument.value
    target = workspace.resolve_require(path, text)
    if target is None:
        return []
    source, goal = after(moves, path), after(moves, target)
    if (source, goal) == (path, target) or not goal.endswith(SOURCE_SUFFIXES):
        return []
    alias, _, rest = text.partition("/")
    if alias.startswith("@") and alias != "@self":
        aliases = located_aliases(moved.seen_from(path))
        own = {name: place for name, place in aliases.items() if name.lower() == alias[1:].lower()}
        if not own or module_place(goal) == module_place(locate(rest, next(iter(own.values())))):
            return []
        new = aliased_require(own, goal) or aliased_require(aliases, goal) or relative_require(source, goal)
    elif relative_require(source, goal) == relative_require(path, target):
        return []
    else:
        new = relative_require(source, goal)
    start, end = argument.file_start, argument.file_end
    is_plain = quote(new) == f'"{new}"' and set(new).isdisjoint("'`{") and argument.unit.source.data[start] != ord("[")
    return [TextEdit(start + 1, end - 1, new) if is_plain else TextEdit(start, end, quote(new))]
