"""What Luau code from a project may spend while it is being analysed."""

from __future__ import annotations

from typing import Final, NamedTuple, final

from luau_ls.meter import Meter
from luau_ls.typefunctions.user import UserFunction

# The long runs of one file share this many whole budgets.
RUNS_PER_FILE: Final = 10
# A run is short if it takes no more than this share of its budget of steps. Nearly all are.
_SHORT_SHARE: Final = 25
_SHORT_SECONDS_SHARE: Final = 10


class Budget(NamedTuple):
    """The limits of one run."""

    # Calls, returns and loop iterations. The count is the same on every machine, so the verdict is too.
    steps: int = 5_000_000
    # In bytes.
    memory: int = 64 * 1024 * 1024
    # A backstop for work that takes few steps, such as sorting a huge array again and again.
    seconds: float = 2.0


def short_budget(budget: Budget) -> Budget:
    return Budget(max(budget.steps // _SHORT_SHARE, 1), budget.memory, budget.seconds / _SHORT_SECONDS_SHARE)


@final
class Allowance:
    """What the applications in one file have left between them. Short runs cost nothing, and are never refused."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.steps = budget.steps * RUNS_PER_FILE
        self.seconds = budget.seconds * RUNS_PER_FILE
        # How many runs are in progress, each inside the one before.
        self.nesting = 0
        # The functions that used up a whole budget in some use, each with the reason. They get short runs only.
        self.runaways: dict[UserFunction, str] = {}
        self._paid: set[int] = set()

    @property
    def is_spent(self) -> bool:
        return self.steps <= 0 or self.seconds <= 0

    @property
    def is_untouched(self) -> bool:
        return not self._paid

    def charge(self, application: int, steps: int, seconds: float, has_run: bool) -> None:
        """An application costs its steps once, whether it ran or was remembered. Time really spent always counts."""
        is_new = application not in self._paid
        self._paid.add(application)
        if is_new:
            self.steps -= steps
        if is_new or has_run:
            self.seconds -= seconds


def allowance_of(meter: Meter) -> Allowance:
    """Reductions happen wherever a type is looked at, so the file being checked leaves its allowance on the meter."""
    allowance = meter.allowance
    if not isinstance(allowance, Allowance):
        allowance = meter.allowance = Allowance(Budget())
    return allowance
