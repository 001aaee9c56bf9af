"""Moves the collection of garbage cycles away from keystrokes.

A collection cannot be interrupted, and takes time in proportion to the objects that it scans. So objects that survive
until a pause, or in great number, are frozen with `gc.freeze`. That hides them from Python's own collections, and they
are scanned again only when memory has grown and the user is idle.
"""

from __future__ import annotations

import gc
import sys
from typing import Final

from luau_ls.lsp.scheduler import NEVER, Scheduler
from luau_ls.lsp.workspace_folders import Folders
from luau_ls.resumable import is_in_long_work
from luau_ls.syntax.garbage import Garbage

# Analysis makes many objects that live long, and by default Python scans after every 700. At half this figure, most
# edits to the top level of a long file would include a scan.
_ALLOCATIONS_BETWEEN_COLLECTIONS: Final = 60_000
_ALLOCATIONS_WORTH_FREEZING: Final = 2_000
# These bound what one of Python's collections scans, to about 25 ms of work.
_MOST_SURVIVORS: Final = 20_000
_MOST_UNFROZEN: Final = 40_000
_GROWTH_WORTH_A_SEARCH: Final = 1.5
_LONG_PAUSE_SECONDS: Final = 1.5
# A scan of this many blocks takes about 0.4 s. One of more waits for a longer pause, in proportion.
_LARGE_HEAP_BLOCKS: Final = 1_500_000


def start_collecting() -> None:
    """Call it once the imports, which leave no garbage, are done."""
    gc.freeze()
    # A check that an edit has replaced is old garbage, so the old generations get their turn as soon as Python allows.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 0, 0)
    gc.callbacks.append(freeze_survivors)
    gc.enable()


def freeze_survivors(phase: str, _details: dict[str, int]) -> None:
    """A callback of the collector's. Without it, each scan during a huge parse is longer than the last.

    It leaves ordinary work alone, since the next keystroke makes garbage of that, and frozen garbage stays in memory.
    """
    if phase == "stop" and is_in_long_work() and len(gc.get_objects()) > _MOST_SURVIVORS:
        gc.freeze()


def collect_if_crowded() -> None:
    """For long work to call now and then.

    Python triggers a collection on allocations minus frees, so it misses work that does much of both.
    """
    if is_in_long_work() and len(gc.get_objects()) > _MOST_UNFROZEN:
        gc.collect()


class Sweeper:
    """A background task that frees the large trees and checks which changes have replaced."""

    def __init__(self, folders: Folders, scheduler: Scheduler) -> None:
        self._folders = folders
        self._scheduler = scheduler

    def _garbage(self) -> list[Garbage]:
        return [folder.workspace.garbage for folder in self._folders.all() if folder.is_in_use]

    def due(self) -> float:
        return NEVER if all(garbage.is_empty for garbage in self._garbage()) else self._scheduler.next_pause()

    def step(self) -> None:
        for garbage in self._garbage():
            garbage.sweep()


class Freezer:
    """A background task that freezes the newest objects. Its step is short, since it scans only those."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler

    def due(self) -> float:
        allocations, collections, _ = gc.get_count()
        return self._scheduler.next_pause() if collections or allocations > _ALLOCATIONS_WORTH_FREEZING else NEVER

    def step(self) -> None:
        gc.collect(0)
        gc.freeze()


class Collector:
    """A background task that scans the whole heap once it has grown. Its step is long, so it runs rarely."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._blocks = sys.getallocatedblocks()
        self._pause_seen = 0.0
        self._wait = _LONG_PAUSE_SECONDS
        self._has_excused_growth = False

    def due(self) -> float:
        pause = self._scheduler.next_pause()
        return NEVER if pause == self._pause_seen else pause + self._wait

    def step(self) -> None:
        self._pause_seen = self._scheduler.next_pause()
        blocks = sys.getallocatedblocks()
        if blocks <= self._blocks * _GROWTH_WORTH_A_SEARCH:
            return
        if blocks > _LARGE_HEAP_BLOCKS and not self._has_excused_growth:
            # Most likely a large project has been read, and a scan would find nothing.
            self._has_excused_growth = True
        else:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            # Python spaces its full collections by the size of the last one, so that must be a small one.
            gc.collect()
        self._blocks = sys.getallocatedblocks()
        self._wait = _LONG_PAUSE_SECONDS * max(1.0, self._blocks / _LARGE_HEAP_BLOCKS)
