"""The one meter that all analysis draws on. It counts steps, polls for cancellation, and limits work on types.

Steps are counted and never timed, so a limit falls at the same place on every machine. There are two kinds:

- `tick` is for a pass that is linear in the input, such as lowering a file. It can be cancelled, and has no limit.
- `spend` is for work that a small input can make huge, such as comparing types. It also draws on the budget of the
  place that is being checked, and raises TooComplex when that is used up.
"""

from __future__ import annotations

from contextvars import ContextVar
from typing import Final, final

from luau_ls.cancellation import CancelToken

# A step takes a few microseconds, so this polls about once in a millisecond.
STEPS_BETWEEN_POLLS: Final = 256
UNLIMITED: Final = 1 << 60


class TooComplex(Exception):
    """The work on types for one place has used up its budget."""


@final
class Meter:
    def __init__(self, token: CancelToken | None = None) -> None:
        self.token = token or CancelToken()
        # All the steps so far, of both kinds.
        self.steps = 0
        # What the current place may still spend.
        self.budget = UNLIMITED
        self._next_poll = STEPS_BETWEEN_POLLS

    def poll(self) -> None:
        """Raises Cancelled if the work is stale. For use around a step that is long by itself, such as a read."""
        self._next_poll = self.steps + STEPS_BETWEEN_POLLS
        self.token.poll()

    def tick(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps >= self._next_poll:
            self.poll()

    def spend(self, steps: int = 1) -> None:
        self.budget -= steps
        if self.budget < 0:
            raise TooComplex
        self.tick(steps)


_current: Final[ContextVar[Meter | None]] = ContextVar("meter", default=None)


def current_meter() -> Meter:
    """The meter of the analysis that this thread is running. A hot loop should look it up once."""
    meter = _current.get()
    if meter is None:
        meter = Meter()
        _current.set(meter)
    return meter


@final
class Metering:
    """`with Metering(meter):` runs a block's analysis on that meter."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._outer: Meter | None = None

    def __enter__(self) -> Meter:
        self._outer = _current.get()
        _current.set(self._meter)
        return self._meter

    def __exit__(self, _kind: object, _error: object, _traceback: object) -> None:
        _current.set(self._outer)
