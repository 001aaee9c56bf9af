"""Long work that a cancellation only pauses, so that a stream of messages cannot keep it from ending.

The work has a thread of its own, which serves only to hold its stack: that thread and its caller never run at once.
Other analysis runs during a pause, so the work must keep nothing half done that another can see.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Final, Generic, TypeVar, final

from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.meter import Meter, Metering, current_meter
from luau_ls.stack import start_deep_thread

# Work on less text than this fits between two keystrokes, so it needs no thread and simply starts again.
LARGE_BYTES: Final = 32 * 1024

_Result = TypeVar("_Result")


@final
class Resumable(Generic[_Result]):
    """Holds one piece of work at a time, between a cancellation and the next attempt."""

    def __init__(self) -> None:
        self._paused: _Run | None = None
        self._results: list[_Result] = []

    @property
    def is_paused(self) -> bool:
        return self._paused is not None

    def run(self, size: int, work: Callable[[], _Result]) -> _Result:
        """Goes on with the paused work, or else starts `work`, whose input has `size` bytes."""
        run, self._paused = self._paused, None
        if run is None:
            if size < LARGE_BYTES:
                return work()
            run = _Run(lambda: self._results.append(work()))
        if not run.advance():
            self._paused = run
            raise Cancelled
        return self._results.pop()

    def abandon(self) -> BaseException | None:
        """Ends the paused work, whose input has changed. Gives the Cancelled that ended it, with its remains."""
        run, self._paused = self._paused, None
        return None if run is None else run.abandon()


@final
class _Run(CancelToken):
    def __init__(self, work: Callable[[], None]) -> None:
        self._work: Callable[[], None] | None = work
        self._meter = Meter(self)
        # The token of whoever is waiting for the work.
        self.waiting = CancelToken()
        self._has_started = False
        self._is_abandoned = False
        self._failure: BaseException | None = None
        # Each is released to give that side its turn.
        self._works_turn = threading.Semaphore(0)
        self._callers_turn = threading.Semaphore(0)

    def advance(self) -> bool:
        """Whether the work has ended. Raises what it raised."""
        meter, steps = current_meter(), self._meter.steps
        token = meter.token
        self.waiting = token.waiting if isinstance(token, _Run) else token
        self._take_turn()
        meter.steps += self._meter.steps - steps
        if self._failure is not None:
            raise self._take_failure()
        return self._work is None

    def abandon(self) -> BaseException:
        self._is_abandoned = True
        self._take_turn()
        return self._take_failure()

    def _take_failure(self) -> BaseException:
        failure, self._failure = self._failure, None
        return failure or Cancelled()

    def _take_turn(self) -> None:
        if self._has_started:
            self._works_turn.release()
        else:
            self._has_started = True
            start_deep_thread(self._run)
        self._callers_turn.acquire()

    def _run(self) -> None:
        try:
            with Metering(self._meter):
                if self._work is not None:
                    self._work()
        except BaseException as failure:  # noqa: BLE001
            self._failure = failure
        self._work = None
        self._callers_turn.release()

    def poll(self) -> None:
        if not self._is_abandoned and self._is_stale():
            self._callers_turn.release()
            self._works_turn.acquire()
        if self._is_abandoned:
            raise Cancelled

    def _is_stale(self) -> bool:
        try:
            self.waiting.poll()
        except Cancelled:
            return True
        return False
