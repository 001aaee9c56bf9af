"""Finds how the disk spells a path, so that one file is one module however its name is written.

macOS may store an accent as a mark of its own after the letter, and some disks ignore letter case.
"""

from __future__ import annotations

import os
import unicodedata

from luau_ls.meter import current_meter
from luau_ls.workspace.vfs.disk import MISSING, Disk
from luau_ls.workspace.vfs.paths import SOURCE_SUFFIXES, ancestry, child, is_within


def composed(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def may_ignore_case(folder: str, disk: Disk) -> bool:
    parent, name = os.path.split(folder)
    return disk.kind(child(parent, name.swapcase())) != MISSING


def as_on_disk(path: str, near: str, disk: Disk) -> str:
    """The path as the disk spells it.

    It may lack its extension. The part that it shares with `near` is left alone, since the editor may spell that part
    differently.
    """
    found = ""
    for step in reversed(ancestry(path)):
        if not found or is_within(near, step):
            found = step
        else:
            found = child(found, _listed_name(found, os.path.basename(step), disk))
    return found


def _listed_name(folder: str, name: str, disk: Disk) -> str:
    entries = disk.listing(folder)
    suffixes = ("", *SOURCE_SUFFIXES)
    if any(name + suffix in entries for suffix in suffixes):
        return name
    sought = composed(name)
    for entry in entries:
        current_meter().tick()
        for suffix in suffixes:
            stem = entry.removesuffix(suffix)
            if composed(stem) == sought:
                return stem
            is_alike = entry.endswith(suffix) and composed(stem).casefold() == sought.casefold()
            if is_alike and disk.kind(child(folder, name + suffix)) != MISSING:
                return stem
    return name
