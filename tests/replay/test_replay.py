import math
from pathlib import Path

from lsp.harness import SERVER
from replay.run import copy_project, replay

CHECKOUT = Path(__file__).parents[2]


def test_typing_in_the_projects_own_files_meets_no_fault(tmp_path):
    root = tmp_path.resolve() / "project"
    for folder in ("examples", "server/luau_ls"):
        copy_project(CHECKOUT / folder, root / folder)
    counts, faults = replay(SERVER, root, 0, 600, math.inf)
    assert not faults, f"the evidence is in {tmp_path}"
    assert counts["edits"] >= 600 and counts["comparisons"] >= 50
