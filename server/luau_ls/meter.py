"""The one meter that all analysis draws on. It counts steps, polls for cancellation, and limits work on types.

Steps are counted and never timed, so a limit falls at the same place on every machine. There are two kinds:

- `tick` is for a pass that is linear in its input, such as lowering a file. It can be cancelled, and has no limit.
- `enter` and `spend` are for work that a small input can make huge, such as comparing types. They also draw on a
  budget. Once that is exhausted, such work gives its most lenient answer at once, and nobody may cache that answer.

The checker gives each statement a budget with `begin`, and reports `too-complex` if it runs out. Elsewhere, each
outermost operation gets a budget of its own.
"""

from __future__ import annotations

from contextvars import ContextVar
from typing import Final, final

from luau_ls.cancellation import CancelToken

# A step takes a few microseconds, so this polls about once in a millisecond.
STEPS_BETWEEN_POLLS: Final = 256
# Far more than hand-written code needs, and still a fraction of a second.
FULL_BUDGET: Final = 400_000
# Compiled recursion crashes where Python's would raise. This many levels fit the stack that stack.py provides.
DEEPEST_NESTING: Final = 8_000


@final
class Meter:
    def __init__(self, token: CancelToken | None = None) -> None:
        self.token = token or CancelToken()
        # All the steps so far, of both kinds.
        self.steps = 0
        self.budget = FULL_BUDGET
        # How many budgets and operations are open, each inside the one before.
        self.depth = 0
        # Types are worked out lazily, far from any checker, so a check leaves here what that work needs of it:
        # its file's allowance for the Luau VM, and the type of the `string` library.
        self.allowance: object = None
        self.string_library: object = None
        self._next_poll = STEPS_BETWEEN_POLLS

    @property
    def is_exhausted(self) -> bool:
        return self.budget < 0 and self.depth > 0

    def poll(self) -> None:
        """Raises Cancelled if the work is stale. For use around a step that is long by itself, such as a read."""
        self._next_poll = self.steps + STEPS_BETWEEN_POLLS
        self.token.poll()

    def poll_soon(self) -> None:
        """Makes the next step poll."""
        self._next_poll = self.steps

    def tick(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps >= self._next_poll:
            self.poll()

    def spend(self, steps: int = 1) -> bool:
        """False if the budget is exhausted."""
        self.tick(steps)
        self.budget -= steps
        return not self.is_exhausted

    def enter(self, steps: int = 1) -> bool:
        """Starts one level of an operation, unless the budget is exhausted. After True, a `finally` must `leave`."""
        self.tick(steps)
        if self.depth == 0:
            self.budget = FULL_BUDGET
        self.budget = self.budget - steps if self.depth < DEEPEST_NESTING else -1
        if self.budget < 0:
            return False
        self.depth += 1
        return True

    def exhaust(self) -> None:
        self.budget = -1

    def leave(self) -> None:
        self.depth -= 1

    def begin(self, budget: int = FULL_BUDGET) -> int:
        """Sets the present budget aside for a new one. A `finally` must pass the result to `end`."""
        outer, self.budget = self.budget, budget
        self.depth += 1
        return outer

    def end(self, outer: int) -> None:
        self.budget = outer
        self.depth -= 1

    def renew(self, budget: int) -> None:
        """Tops up a budget that is not exhausted, so that a long statement is no worse off than many short ones."""
        self.tick()
        if self.budget >= 0:
            self.budget = budget


_current: Final[ContextVar[Meter | None]] = ContextVar("meter", default=None)
# Compiled code would look the method up by name at every call.
_get_current: Final = _current.get


def current_meter() -> Meter:
    """The meter of the analysis that this thread is running. A hot loop should look it up once."""
    meter = _get_current()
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


@final
class OwnBudget:
    """`with OwnBudget():` is for a result that is cached, and so must not suffer from its first user's budget."""

    def __init__(self) -> None:
        self._meter = current_meter()
        self._outer = 0

    def __enter__(self) -> Meter:
        self._outer = self._meter.begin()
        return self._meter

    def __exit__(self, _kind: object, _error: object, _traceback: object) -> None:
        self._meter.end(self._outer)
