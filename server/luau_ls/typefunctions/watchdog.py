"""Gives up on a VM that is stuck inside one step, where nothing can stop it.

So runs take place on other threads. One that is left behind is cut off from Python, and ends at its next step.
"""

from __future__ import annotations

import threading
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, Final, final

from luau_ls.stack import start_deep_thread

if TYPE_CHECKING:
    from collections.abc import Callable

    from luau_ls.typefunctions.machine import Ending, VmCallbacks

# Each keeps a core busy until its step ends.
MOST_STUCK_RUNS: Final = 4
# A healthy run is heard from every 10 ms. Silence is counted in waits, so a suspended machine fails nobody's code.
_WAIT_SECONDS: Final = 0.1
_FEWEST_WAITS: Final = 5


@final
class _Worker:
    """Starting a thread would double the cost of a short run, so each serves many."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[Callable[[], None]] = SimpleQueue()
        # Released as each job ends.
        self.done = threading.Lock()
        self.done.acquire()
        self.thread = start_deep_thread(self._serve)

    def begin(self, job: Callable[[], None]) -> None:
        self._jobs.put(job)

    def _serve(self) -> None:
        while True:
            self._jobs.get()()
            self.done.release()


_idle: Final[list[_Worker]] = []
_stuck: Final[list[_Worker]] = []


def _idle_worker() -> _Worker:
    while _idle:
        worker = _idle.pop()
        # A forked process has none of its parent's threads.
        if worker.thread.is_alive():
            return worker
    return _Worker()


def is_saturated() -> bool:
    for worker in list(_stuck):
        if not worker.thread.is_alive() or worker.done.acquire(blocking=False):
            _stuck.remove(worker)
            _idle.append(worker)
    return len(_stuck) >= MOST_STUCK_RUNS


@final
class Watchdog:
    """Stands between a run and its callbacks."""

    def __init__(self, callbacks: VmCallbacks, work: Callable[[Watchdog], Ending]) -> None:
        self.callbacks = callbacks
        self._work = work
        # Held while the run is in a callback, and for good once it is left behind.
        self._line = threading.Lock()
        self._calls = 0
        self._ending: Ending | None = None
        self._failure: BaseException | None = None

    def ask(self, question: Any) -> object:
        self._enter()
        try:
            return self.callbacks.ask(question)
        finally:
            self._line.release()

    def poll(self) -> bool:
        self._enter()
        try:
            return self.callbacks.poll()
        finally:
            self._line.release()

    def _enter(self) -> None:
        self._calls += 1
        if not self._line.acquire(blocking=False):
            raise TimeoutError

    def run(self, seconds: float) -> Ending | None:
        """None if the run has been silent for that long."""
        worker = _idle_worker()
        worker.begin(self._run)
        calls, silent_waits = 0, 0
        while not worker.done.acquire(timeout=_WAIT_SECONDS):
            silent_waits = silent_waits + 1 if calls == self._calls and not self._line.locked() else 0
            calls = self._calls
            if silent_waits >= max(seconds / _WAIT_SECONDS, _FEWEST_WAITS) and self._line.acquire(blocking=False):
                _stuck.append(worker)
                return None
        _idle.append(worker)
        if self._failure is not None:
            raise self._failure
        return self._ending

    def _run(self) -> None:
        try:
            self._ending = self._work(self)
        except BaseException as failure:  # noqa: BLE001
            self._failure = failure
