#!/usr/bin/env python3
"""Measures what Roblox's definitions add to the time to first diagnostics, and prints a Markdown table."""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median

from client import Editor, Stopwatch
from rows import Row, table

GOAL = 1.2
_FILE = "main.luau"
# It uses about thirty classes. Only the definitions show that its last line is wrong.
_SCRIPT = """--!strict
local Players = game:GetService("Players")
local TweenService = game:GetService("TweenService")
local trap = Instance.new("Part")
trap.Size = Vector3.new(4, 1, 2)
trap.Material = Enum.Material.Neon
trap.CFrame = CFrame.new(0, 5, 0)
trap.Parent = workspace
trap.Touched:Connect(function(hit: BasePart)
    local character = hit:FindFirstAncestorOfClass("Model")
    local humanoid = character and character:FindFirstChildOfClass("Humanoid")
    if character and humanoid and Players:GetPlayerFromCharacter(character) then
        humanoid:TakeDamage(10)
        TweenService:Create(trap, TweenInfo.new(1), { Color = Color3.new(1, 0, 0) }):Play()
    end
end)
trap.Anchored = "yes"
"""

# Gives the milliseconds, and whether the mistake was found.
Measure = Callable[[str, Path], tuple[float, bool]]


def _editor(program: str, root: Path) -> tuple[float, bool]:
    watch = Stopwatch()
    with closing(Editor([program, "--stdio"], root, _FILE)) as editor:
        lines = editor.error_lines()
        return watch.milliseconds(), lines == {_SCRIPT.count("\n")}


def _cached_check(program: str, root: Path, *flags: str) -> tuple[float, bool]:
    watch = Stopwatch()
    done = subprocess.run([program, "check", *flags], cwd=root, capture_output=True, check=False)
    return watch.milliseconds(), done.returncode == 1


def _cold_check(program: str, root: Path) -> tuple[float, bool]:
    return _cached_check(program, root, "--no-cache")


def _compare(title: str, measure: Measure, program: str, typed: Path, untyped: Path, runs: int) -> Row:
    """The two projects take turns, and the first turn only fills caches."""
    times: dict[Path, list[float]] = {typed: [], untyped: []}
    for root in [typed, untyped] * (runs + 1):
        milliseconds, is_found = measure(program, root)
        assert is_found == (root is typed), f"{title}: the wrong verdict in {root.name}"
        times[root].append(milliseconds)
    goal = None if measure is _cold_check else GOAL
    return Row("a Roblox script", title, "ms", median(times[typed][1:]), median(times[untyped][1:]), goal)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("definitions", type=Path, help="globalTypes.d.luau")
    parser.add_argument("--ours", default="luau-ls", metavar="PROGRAM", help="a compiled install (default: luau-ls)")
    parser.add_argument("--runs", type=int, default=15, metavar="N", help="the median of this many (default: 15)")
    given = parser.parse_args()
    program = shutil.which(given.ours)
    if program is None or not given.definitions.is_file():
        parser.error(f"there is no `{given.definitions if program else given.ours}`")
    measures: dict[str, Measure] = {
        "editor, start to first diagnostics": _editor,
        "`check`, cached": _cached_check,
        "`check --no-cache`": _cold_check,
    }
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        os.environ.update(HOME=str(scratch / "home"), LUAU_LS_CACHE=str(scratch / "cache"))
        typed, untyped = scratch / "typed", scratch / "untyped"
        for root in (typed, untyped):
            root.mkdir()
            (root / "default.project.json").write_text("{}")
            (root / _FILE).write_text(_SCRIPT)
        shutil.copy(given.definitions, typed / "globalTypes.d.luau")
        program = os.path.abspath(program)
        rows = [_compare(title, measure, program, typed, untyped, given.runs) for title, measure in measures.items()]
    print(table(rows, "With definitions", "Without"))


if __name__ == "__main__":
    main()
