"""Long work that a cancellation only pauses, so that a stream of messages cannot keep it from ending.

The work has a thread of its own, which serves only to hold its stack: that thread and its caller never run at once.
Other analysis runs during a pause, so the work may pause only where it has nothing half done that another can see.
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
# Starting a thread, or freeing a tree in slices, would double the cost of a keystroke in a file shorter than this.
HUGE_BYTES: Final = 512 * 1024
# How far work goes on in search of a place to pause, before it is ended instead.
_MOST_STEPS_TO_A_PAUSE: Final = 4000

_Result = TypeVar("_Result")


@final
class Resumable(Generic[_Result]):
    """Holds one piece of work at a time, between a cancellation and the next attempt."""

    def __init__(self, expects_cancellation: bool = False) -> None:
        """With `expects_cancellation`, even the first attempt at large work gets a thread."""
        self._paused: _Run | None = None
        self._was_cancelled = expects_cancellation
        self._results: list[_Result] = []

    @property
    def is_paused(self) -> bool:
        return self._paused is not None

    def run(self, size: int, work: Callable[[], _Result], can_pause: Callable[[], bool] | None = None) -> _Result:
        """Goes on with the paused work, or else starts `work`, whose input has `size` bytes.

        Large work gets a thread only once it has been cancelled, and huge work at once. Without `can_pause`, it may
        pause at any step.
        """
        was_cancelled, self._was_cancelled = self._was_cancelled, True
        result = self._attempt(size >= (LARGE_BYTES if was_cancelled else HUGE_BYTES), work, can_pause)
        self._was_cancelled = False
        return result

    def _attempt(
        self, needs_thread: bool, work: Callable[[], _Result], can_pause: Callable[[], bool] | None
    ) -> _Result:
        run, self._paused = self._paused, None
        if run is None:
            if not needs_thread:
                return work()
            run = _Run(lambda: self._results.append(work()), can_pause)
        if not run.advance():
            self._paused = run
            raise Cancelled
        return self._results.pop()

    def abandon(self) -> BaseException | None:
        """Ends the paused work, whose input has changed. Returns its Cancelled, which holds the half-built results."""
        self._was_cancelled = False
        run, self._paused = self._paused, None
        return None if run is None else run.abandon()


def is_in_long_work() -> bool:
    """Whether this thread is one that holds pausable work."""
    return isinstance(current_meter().token, _Run)


@final
class _Run(CancelToken):
    def __init__(self, work: Callable[[], None], can_pause: Callable[[], bool] | None) -> None:
        self._can_pause = can_pause
        # After a cancellation is requested: the step by which the work must have paused.
        self._last_step = -1
        self._work: Callable[[], None] | None = work
        self._meter = Meter(self)
        # The token of whoever is waiting for the work.
        self.waiting = CancelToken()
        self._thread: threading.Thread | None = None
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
        if self._thread is not None:
            self._works_turn.release()
        else:
            start_deep_thread(self._run)
        self._callers_turn.acquire()

    def _run(self) -> None:
        self._thread = threading.current_thread()
        try:
            with Metering(self._meter):
                if self._work is not None:
                    self._work()
        except BaseException as failure:  # noqa: BLE001
            self._failure = failure
        self._work = self._can_pause = None
        self._callers_turn.release()

    def poll(self) -> None:
        if self._work is None:
            # What the work has made may still hold its meter.
            return
        if not self._is_abandoned and (self._last_step >= 0 or self._is_stale()):
            if self._can_pause is None or self._can_pause():
                self._last_step = -1
                self._callers_turn.release()
                self._works_turn.acquire()
            else:
                self._seek_pause()
        if self._is_abandoned:
            raise Cancelled

    def _seek_pause(self) -> None:
        if self._last_step < 0:
            self._last_step = self._meter.steps + _MOST_STEPS_TO_A_PAUSE
        # The VM polls from a thread of its own, seldom and without taking steps.
        if self._meter.steps > self._last_step or threading.current_thread() is not self._thread:
            self._is_abandoned = True
        self._meter.poll_soon()

    def _is_stale(self) -> bool:
        try:
            self.waiting.poll()
        except Cancelled:
            return True
        return False
