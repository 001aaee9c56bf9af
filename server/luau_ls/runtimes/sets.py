"""A runtime set is an int with one bit for each runtime name.

A negative set also holds every runtime that has no bit yet, so `~bit(name)` is every other runtime.
Bits are handed out as names are first seen, and never change, so all workspaces can share one table of them.
They mean nothing outside this process: use `spell` for anything that is stored.
"""

from __future__ import annotations

from collections.abc import Iterable
from threading import Lock
from typing import Final

ALL: Final = -1
NONE: Final = 0

_BITS: Final[dict[str, int]] = {}
_LOCK: Final = Lock()


def bit(name: str) -> int:
    found = _BITS.get(name)
    if found is None:
        with _LOCK:
            found = _BITS.setdefault(name, 1 << len(_BITS))
    return found


def set_of(names: Iterable[str]) -> int:
    runtimes = NONE
    for name in names:
        runtimes |= bit(name)
    return runtimes


def is_open(runtimes: int) -> bool:
    """Whether the set holds the runtimes that nobody has named."""
    return runtimes < 0


def names_of(runtimes: int) -> list[str]:
    """The sorted names in a closed set. For an open one, ask what it leaves out: `names_of(~runtimes)`."""
    with _LOCK:
        return sorted([name for name, runtime_bit in _BITS.items() if runtime_bit & runtimes])


def spell(runtimes: int) -> str:
    """Text that is equal for equal sets in every process."""
    if is_open(runtimes):
        return "~" + ",".join(names_of(~runtimes))
    return ",".join(names_of(runtimes))
