"""Moves the collection of garbage cycles away from keystrokes.

A collection cannot be interrupted, and takes time in proportion to what it searches. So what survives until a
pause is frozen, which hides it from Python's own collections, and is searched again only when memory has grown.
"""

from __future__ import annotations

import gc
import sys
from typing import Final

from luau_ls.lsp.scheduler import NEVER, Scheduler

# Analysis makes many objects that live long, and by default Python searches after every 700.
_ALLOCATIONS_BETWEEN_COLLECTIONS: Final = 50_000
_ALLOCATIONS_WORTH_FREEZING: Final = 2_000
_GROWTH_WORTH_A_SEARCH: Final = 1.5
_LONG_PAUSE_SECONDS: Final = 1.5


def start_collecting() -> None:
    """Call it once the imports, which leave no garbage, are done."""
    gc.freeze()
    # A check that an edit has replaced is old garbage, so the old generations get their turn as soon as Python allows.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 0, 0)
    gc.enable()


class Freezer:
    """A chore whose step is short, since it searches only the newest objects."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler

    def due(self) -> float:
        allocations, collections, _ = gc.get_count()
        return self._scheduler.next_pause() if collections or allocations > _ALLOCATIONS_WORTH_FREEZING else NEVER

    def step(self) -> None:
        gc.collect(0)
        gc.freeze()


class Collector:
    """A chore whose step is long and rare."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._blocks = sys.getallocatedblocks()
        self._pause_seen = 0.0

    def due(self) -> float:
        pause = self._scheduler.next_pause()
        return NEVER if pause == self._pause_seen else pause + _LONG_PAUSE_SECONDS

    def step(self) -> None:
        self._pause_seen = self._scheduler.next_pause()
        if sys.getallocatedblocks() > self._blocks * _GROWTH_WORTH_A_SEARCH:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._blocks = sys.getallocatedblocks()
