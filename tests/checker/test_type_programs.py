"""Type-level code cannot hang the checker. LUAU_LS_TEST_SCALE multiplies the number of programs."""

import os
import re

import pytest

from checker.type_programs import program
from luau_ls.cancellation import Cancelled, CancelToken
from luau_ls.ide.hover import hover
from luau_ls.ide.semantics.position import cursor_at
from luau_ls.meter import FULL_BUDGET, Meter, Metering
from luau_ls.stack import run_with_deep_stack

PROGRAMS_PER_BATCH = 10 * int(os.environ.get("LUAU_LS_TEST_SCALE", "1"))
BATCHES = 8
# A program has up to about a hundred statements, and only a few of them are able to use up a budget.
MOST_STEPS = 100 * FULL_BUDGET
CONFIG = "[type-functions]\nsteps = 200_000\n"


class StepLimit(CancelToken):
    """Ends a check that would otherwise hang the suite."""

    meter = None

    def poll(self):
        if self.meter.steps > MOST_STEPS:
            raise Cancelled


def check(project, text):
    """The diagnostics and the count of steps. There are no diagnostics if the limit was passed."""
    project.write({"luau-ls.toml": CONFIG, "main.luau": text})
    token = StepLimit()
    token.meter = meter = Meter(token)

    def run():
        with Metering(meter):
            try:
                workspace, path = project.cold(token), project.path("main.luau")
                diagnostics = workspace.diagnostics(path)
                for last in list(re.finditer(r"\bv\d", text))[-1:]:
                    assert hover(cursor_at(workspace, path, last.start())) is not None
                return diagnostics
            except Cancelled:
                return []

    return run_with_deep_stack(run), meter.steps


@pytest.mark.parametrize("batch", range(BATCHES))
def test_generated_programs_end_within_the_limits(project, batch):
    for seed in range(batch, BATCHES * PROGRAMS_PER_BATCH, BATCHES):
        diagnostics, steps = check(project, program(seed))
        assert 0 < steps <= MOST_STEPS, f"seed {seed}"
        assert not {"internal-error", "syntax-error"} & {each.code for each in diagnostics}, f"seed {seed}"
