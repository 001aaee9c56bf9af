"""Frees large trees a little at a time.

Dropping the last reference to a tree would free all of it in one long step, which cannot be cancelled.
"""

from __future__ import annotations

import gc
import sys
from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.syntax.ast import Node
from luau_ls.syntax.cst import CstNode

# A node that spans no more text than this is freed whole.
_SMALL_BYTES: Final = 2048
_ITEMS_AT_ONCE: Final = 256


@final
class Garbage:
    """Holds discarded values until there is time to free them. A value that is still in use is left intact."""

    def __init__(self) -> None:
        self._pending: list[object] = []

    @property
    def is_empty(self) -> bool:
        return not self._pending

    def add(self, value: object) -> None:
        self._pending.append(value)

    def sweep(self, most_steps: int = sys.maxsize) -> None:
        """Frees what has been added. If it is cancelled, the next call continues from there."""
        meter, pending = current_meter(), self._pending
        unshared = _references_to_last([object()])
        while pending and most_steps > 0:
            most_steps -= 1
            meter.tick()
            if _references_to_last(pending) > unshared:
                pending.pop()
            else:
                _take_apart(pending)


def _references_to_last(values: list[object]) -> int:
    return sys.getrefcount(values[-1])


def _take_apart(pending: list[object]) -> None:
    """Replaces the last value, which nothing else holds, with its parts."""
    value = pending.pop()
    if isinstance(value, Node):
        if value.end - value.start > _SMALL_BYTES:
            pending += gc.get_referents(value)
    elif isinstance(value, CstNode):
        if value.end - value.start > _SMALL_BYTES:
            pending.append(value.children)
    elif type(value) is list and len(value) > _ITEMS_AT_ONCE:
        pending.append(value)
        pending += value[-_ITEMS_AT_ONCE:]
        del value[-_ITEMS_AT_ONCE:]
    elif type(value) is dict and len(value) > _ITEMS_AT_ONCE:
        pending.append(value)
        for _ in range(_ITEMS_AT_ONCE):
            pending.extend(value.popitem())
    else:
        pending += gc.get_referents(value)
