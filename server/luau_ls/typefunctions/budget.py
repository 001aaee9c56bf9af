"""What Luau code from a project may spend while it is being analysed."""

from __future__ import annotations

from typing import Final, NamedTuple, final

# A file may spend this many whole budgets, so a few runaways leave its other applications alone.
RUNS_PER_FILE: Final = 10


class Budget(NamedTuple):
    """The limits of one run."""

    # Calls, returns and loop iterations. The count is the same on every machine, so the verdict is too.
    steps: int = 5_000_000
    # In bytes.
    memory: int = 64 * 1024 * 1024
    # A backstop for work that takes few steps, such as sorting a huge array again and again.
    seconds: float = 2.0


@final
class Allowance:
    """What the applications in one file have left between them."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.steps = budget.steps * RUNS_PER_FILE
        self.seconds = budget.seconds * RUNS_PER_FILE
        self._paid: set[int] = set()

    @property
    def is_spent(self) -> bool:
        return self.steps <= 0 or self.seconds <= 0

    def charge(self, application: int, steps: int, seconds: float, has_run: bool) -> None:
        """An application costs its steps once, whether it ran or was remembered. Time really spent always counts."""
        is_new = application not in self._paid
        self._paid.add(application)
        if is_new:
            self.steps -= steps
        if is_new or has_run:
            self.seconds -= seconds
