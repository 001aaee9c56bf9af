"""The next step of the path inside `require("...")`."""

from __future__ import annotations

import os
from typing import Final

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, Item, mark_lacking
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


def offer_paths(offer: CompletionList, span: tuple[int, int]) -> None:
    """`span` is the string's content."""
    cursor = offer.cursor
    start = max(cursor.data.rfind(b"/", span[0], cursor.offset) + 1, span[0])
    end = cursor.data.find(b"/", cursor.offset, span[1])
    written = decode(cursor.data[span[0] : start])
    steps: dict[str, Item] = {}
    if written:
        _add_entries(offer, written, steps)
        _add_instances(offer, written, steps)
    else:
        _add_starts(offer, steps)
    _add_built_in(offer, written, steps)
    for item in steps.values():
        if quote(item.label)[1:-1] == item.label and "'" not in item.label:
            item.span = start, span[1] if end < 0 else end
            offer.items.append(item)


def _add_starts(offer: CompletionList, steps: dict[str, Item]) -> None:
    cursor, path = offer.cursor, offer.cursor.module.path
    starts = ["./", "../", *["@" + name for name in cursor.workspace.aliases(path)]]
    if is_init(path):
        starts.append(_SELF)
    if cursor.module.host.game() is not None:
        starts.append(_GAME)
    for start in starts:
        steps[start] = Item(start, items.FOLDER, items.NEAR)


def _folder(offer: CompletionList, written: str) -> str:
    """The folder that a path leads to, or the empty string."""
    path = offer.cursor.module.path
    first, _, rest = written.partition("/")
    own = os.path.dirname(path) if is_init(path) else module_place(path)
    if first in (".", "..") or first.lower() == _SELF:
        return os.path.normpath(os.path.join(own, rest if first.startswith("@") else "../" + written))
    for name, place in located_aliases(offer.cursor.workspace.aliases(path)).items():
        if "@" + name.lower() == first.lower():
            return os.path.normpath(os.path.join(place, rest))
    return ""


def _add_entries(offer: CompletionList, written: str, steps: dict[str, Item]) -> None:
    folder, own = _folder(offer, written), offer.cursor.module.path
    if not folder:
        return
    if not written.replace("../", ""):
        steps[".."] = Item("..", items.FOLDER, items.FAR)
    files = offer.cursor.workspace.project().files
    for name, kind in files.disk.listing(folder).items():
        current_meter().tick()
        stem = os.path.splitext(name)[0]
        if kind == FOLDER:
            steps.setdefault(name, Item(name, items.FOLDER, items.UNLIKELY if name.startswith(".") else items.NEAR))
        elif _is_module(name) and stem != _INIT and os.path.join(folder, name) != own:
            steps[stem] = Item(stem, items.FILE, items.NEAR)
            steps[stem].detail = name


def _is_module(name: str) -> bool:
    return name.endswith(SOURCE_SUFFIXES) and not name.endswith(DEFINITIONS_SUFFIX) and not name.startswith(".")


def _add_instances(offer: CompletionList, written: str, steps: dict[str, Item]) -> None:
    first, _, rest = written.partition("/")
    if first.lower() != _GAME:
        return
    for name, child in roblox.children_under_game(offer.cursor.module, rest.split("/")[:-1]).items():
        current_meter().tick()
        if child.class_name == MODULE_CLASS or child.children:
            steps[name] = Item(name, items.FILE if child.class_name == MODULE_CLASS else items.FOLDER, items.NEAR)
            steps[name].detail = child.class_name


def _add_built_in(offer: CompletionList, written: str, steps: dict[str, Item]) -> None:
    for module in offer.runtimes.module_names():
        current_meter().tick()
        step, slash, _ = module[len(written) :].partition("/")
        if not module.startswith(written) or step in ("", "*"):
            continue
        lacking = offer.runtimes.module_availability(module).lacking
        # A folder is as usable as the best that is in it.
        if step not in steps or not slash or (steps[step].remark and not lacking):
            steps[step] = Item(step, items.FOLDER if slash else items.MODULE, items.NEAR)
            mark_lacking(steps[step], lacking)
