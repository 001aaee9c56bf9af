"""Remembers runs, by everything that they learnt from outside the VM."""

from __future__ import annotations

import threading
from collections import OrderedDict
from typing import Final, final

from luau_ls.typefunctions.machine import Ending
from luau_ls.typefunctions.session import Exchange

# By the native module's estimate of what crossed.
MAX_BYTES: Final = 64 * 1024 * 1024


@final
class Recording:
    """A run would end the same way again if each of its questions got the same reply."""

    def __init__(self, exchanges: tuple[Exchange, ...], ending: Ending) -> None:
        self.exchanges = exchanges
        self.ending = ending


@final
class Memo:
    """Holds plain data and no terms, so it keeps no stale module alive. The least recently used go first."""

    def __init__(self, max_bytes: int = MAX_BYTES) -> None:
        self._max_bytes = max_bytes
        self._bytes = 0
        self._recordings: OrderedDict[object, Recording] = OrderedDict()
        self._lock = threading.Lock()
        # How many runs it was given.
        self.runs = 0

    def get(self, key: object) -> Recording | None:
        with self._lock:
            recording = self._recordings.get(key)
            if recording is not None:
                self._recordings.move_to_end(key)
            return recording

    def put(self, key: object, recording: Recording) -> None:
        with self._lock:
            self.runs += 1
            replaced = self._recordings.pop(key, None)
            self._recordings[key] = recording
            self._bytes += recording.ending.size - (replaced.ending.size if replaced is not None else 0)
            while self._bytes > self._max_bytes:
                self._bytes -= self._recordings.popitem(last=False)[1].ending.size

    def clear(self) -> None:
        with self._lock:
            self._recordings.clear()
            self._bytes = 0


MEMO: Final = Memo()
