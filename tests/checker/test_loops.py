"""The work that loops take to reach a fixpoint."""

from luau_ls.meter import Meter, Metering
from luau_ls.stack import run_with_deep_stack


def check_nested(project, depth):
    """Every level changes a variable of its own, so each needs trial passes."""
    opening = "".join(f"local v{level} = 1\nfor _ = 1, 2 do\n" for level in range(depth))
    closing = "".join(f"v{level} = nil\nend\n" for level in reversed(range(depth)))
    project.write({"main.luau": f"{opening}print(v0 + 1)\nprint(v{depth - 1} + 1)\n{closing}"})
    meter = Meter()

    def run():
        with Metering(meter):
            project.workspace.diagnostics(project.path("main.luau"))

    run_with_deep_stack(run)
    assert [code for _, code in project.found("main.luau")].count("possibly-nil") == 2
    return meter.steps


def test_nested_loops_take_polynomial_work(project):
    check_nested(project, 2)
    assert check_nested(project, 32) < 12 * check_nested(project, 16)
