"""Completes the next segment of the path inside `require("...")`."""

from __future__ import annotations

import os
from typing import Final

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, Item, mark_unavailable
from luau_ls.ide.imports.require_path import is_init, located_aliases, module_place
from luau_ls.ide.semantics import roblox
from luau_ls.meter import current_meter
from luau_ls.runtimes.catalog import DEFINITIONS_SUFFIX
from luau_ls.syntax.text import decode
from luau_ls.types.display import quote
from luau_ls.workspace.rojo.sourcemap import MODULE_CLASS
from luau_ls.workspace.vfs.disk import FOLDER
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES

_SELF: Final = "@self"
_GAME: Final = "@game"
_INIT: Final = "init"


def offer_paths(completions: CompletionList, span: tuple[int, int]) -> None:
    """`span` is the string's content."""
    cursor = completions.cursor
    start = max(cursor.data.rfind(b"/", span[0], cursor.offset) + 1, span[0])
    end = cursor.data.find(b"/", cursor.offset, span[1])
    written = decode(cursor.data[span[0] : start])
    steps: dict[str, Item] = {}
    if written:
        _add_entries(completions, written, steps)
        _add_instances(completions, written, steps)
    else:
        _add_starts(completions, steps)
    _add_built_in(completions, written, steps)
    for item in steps.values():
        if quote(item.label)[1:-1] == item.label and "'" not in item.label:
            item.span = start, span[1] if end < 0 else end
            completions.items.append(item)


def _add_starts(completions: CompletionList, steps: dict[str, Item]) -> None:
    cursor, path = completions.cursor, completions.cursor.module.path
    starts = ["./", "../", *["@" + name for name in cursor.workspace.aliases(path)]]
    if is_init(path):
        starts.append(_SELF)
    if cursor.module.resolver.game() is not None:
        starts.append(_GAME)
    for start in starts:
        steps[start] = Item(start, items.FOLDER, items.NEAR)


def _folder(completions: CompletionList, written: str) -> str:
    """The folder that a path leads to, or the empty string."""
    path = completions.cursor.module.path
    first, _, rest = written.partition("/")
    base = os.path.dirname(path) if is_init(path) else module_place(path)
    if first in (".", "..") or first.lower() == _SELF:
        return os.path.normpath(os.path.join(base, rest if first.startswith("@") else "../" + written))
    for name, place in located_aliases(completions.cursor.workspace.aliases(path)).items():
        if "@" + name.lower() == first.lower():
            return os.path.normpath(os.path.join(place, rest))
    return ""


def _add_entries(completions: CompletionList, written: str, steps: dict[str, Item]) -> None:
    folder, current_file = _folder(completions, written), completions.cursor.module.path
    if not folder:
        return
    if not written.replace("../", ""):
        steps[".."] = Item("..", items.FOLDER, items.FAR)
    files = completions.cursor.workspace.project().files
    for name, kind in files.disk.listing(folder).items():
        current_meter().tick()
        stem = os.path.splitext(name)[0]
        if kind == FOLDER:
            steps.setdefault(name, Item(name, items.FOLDER, items.UNLIKELY if name.startswith(".") else items.NEAR))
        elif _is_module(name) and stem != _INIT and os.path.join(folder, name) != current_file:
            steps[stem] = Item(stem, items.FILE, items.NEAR)
            steps[stem].detail = name


def _is_module(name: str) -> bool:
    return name.endswith(SOURCE_SUFFIXES) and not name.endswith(DEFINITIONS_SUFFIX) and not name.startswith(".")


def _add_instances(completions: CompletionList, written: str, steps: dict[str, Item]) -> None:
    first, _, rest = written.partition("/")
    if first.lower() != _GAME:
        return
    for name, child in roblox.children_under_game(completions.cursor.module, rest.split("/")[:-1]).items():
        current_meter().tick()
        if child.class_name == MODULE_CLASS or child.children:
            steps[name] = Item(name, items.FILE if child.class_name == MODULE_CLASS else items.FOLDER, items.NEAR)
            steps[name].detail = child.class_name


def _add_built_in(completions: CompletionList, written: str, steps: dict[str, Item]) -> None:
    for module in completions.runtimes.module_names():
        current_meter().tick()
        step, slash, _ = module[len(written) :].partition("/")
        if not module.startswith(written) or step in ("", "*"):
            continue
        lacking = completions.runtimes.module_availability(module).lacking
        # A folder counts as available if any module in it is.
        if step not in steps or not slash or (steps[step].remark and not lacking):
            steps[step] = Item(step, items.FOLDER if slash else items.MODULE, items.NEAR)
            mark_unavailable(steps[step], lacking)
