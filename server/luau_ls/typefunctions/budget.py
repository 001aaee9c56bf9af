"""What Luau code from a project may spend while it is being analysed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final, final

# A file may spend this many whole budgets, so a few runaways leave its other applications alone.
RUNS_PER_FILE: Final = 10


@dataclass(frozen=True)
class Budget:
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
