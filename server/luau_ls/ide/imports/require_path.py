"""Spells the path by which one file requires another."""

from __future__ import annotations

import os
from typing import Final

from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, is_within, locate, relative

_INIT: Final = "init"


def module_place(path: str) -> str:
    """Where `require` sees a file: at its path without the extension, or for an `init` file at its folder."""
    stem = os.path.splitext(path)[0] if path.endswith(SOURCE_SUFFIXES) else path
    return os.path.dirname(stem) if os.path.basename(stem) == _INIT else stem


def is_init(path: str) -> bool:
    """Whether a file stands for its folder."""
    return os.path.basename(path).startswith(_INIT + ".")


def relative_require(source: str, target: str) -> str:
    source_place, target_place = module_place(source), module_place(target)
    if is_init(source):
        source_place = os.path.dirname(source)
        if target_place != source_place and is_within(target_place, source_place):
            return "@self/" + relative(target_place, source_place)
    # A folder that holds the source is reached from above, since a path must end in a name.
    way = relative(os.path.dirname(target_place), os.path.dirname(source_place))
    name = os.path.basename(target_place)
    return f"{way}/{name}" if way.partition("/")[0] in (".", "..") else f"./{way}/{name}"


def aliased_require(aliases: dict[str, str], target: str) -> str | None:
    """The path through the alias that leads nearest to the target. `aliases` is the result of `Workspace.aliases`."""
    place = module_place(target)
    best: tuple[int, str] | None = None
    for name, location in sorted(aliases.items()):
        start = module_place(location)
        if not location.startswith("@") and is_within(place, start) and (best is None or len(start) > best[0]):
            best = len(start), f"@{name}" if place == start else f"@{name}/{relative(place, start)}"
    return None if best is None else best[1]


def located_aliases(aliases: dict[str, str]) -> dict[str, str]:
    """Resolves the aliases that refer to other aliases, and leaves out those that lead to no folder."""
    found = {name: place for name, place in aliases.items() if not place.startswith("@")}
    for _ in aliases:
        for name, value in aliases.items():
            first, _, rest = value.partition("/")
            for other in [alias for alias in found if name not in found and "@" + alias.lower() == first.lower()]:
                found[name] = locate(rest, found[other])
    return found
