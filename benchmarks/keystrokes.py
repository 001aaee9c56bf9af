"""What a person waits for while typing."""

from __future__ import annotations

import time
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import NamedTuple

from client import Editor, Stopwatch
from rows import Row

KEYSTROKES = 20
EDITS_OF_A_LONG_SESSION = 10_000
# Longer than the pause after which the server takes up background work.
_PAUSE_SECONDS = 0.3


class Spot(NamedTuple):
    """A line that starts a statement, and a table that is in scope there."""

    project: str
    file: str
    line: int
    table: str
    title: str
    # For diagnostics and hover.
    goal: float
    # Start-up and memory are the same wherever in a file one types, so each file shows them once.
    is_main: bool = False


_TOML, _JECS, _PARSER = "batteries/toml.luau", "src/jecs.luau", "src/scripts/libraries/LuauParser/Parser/init.luau"
SPOTS = (
    Spot("lute", _TOML, 362, "string", "toml.luau, in a function", 0.5, is_main=True),
    Spot("lute", _TOML, 85, "string", "toml.luau, top level", 1),
    Spot("jecs", _JECS, 977, "world", "jecs.luau, in a function", 0.2, is_main=True),
    Spot("jecs", _JECS, 3358, "table", "jecs.luau, in `world_new`", 1),
    Spot("jecs", _JECS, 2720, "table", "jecs.luau, top level", 1),
    Spot("seal", _PARSER, 2477, "table", "Parser/init.luau, in a function", 0.2, is_main=True),
    Spot("seal", _PARSER, 2475, "table", "Parser/init.luau, top level", 1),
)


def session(command: list[str], root: Path, file: str, line: int, table: str) -> dict[str, float]:
    """Each time runs from an edit to the answer, and each answer is checked."""
    times = defaultdict(list)
    watch = Stopwatch()
    with closing(Editor(command, root, file)) as editor:
        editor.error_lines()
        times["start"].append(watch.milliseconds())
        for count in range(KEYSTROKES):
            watch = Stopwatch()
            editor.type(line, f"local _probe: string = {count}")
            assert line in editor.error_lines(), f"{command} missed the mistake in {file}"
            times["diagnostics"].append(watch.milliseconds())
            watch, text = Stopwatch(), f"local _probe{count} = {table}."
            editor.type(line, text)
            assert editor.completions(line, len(text)), f"{command} offered nothing in {file}"
            times["completion"].append(watch.milliseconds())
            watch, text = Stopwatch(), text.removesuffix(".")
            editor.type(line, text)
            assert editor.hover(line, len(text) - 1), f"{command} showed nothing in {file}"
            times["hover"].append(watch.milliseconds())
        return {"memory": editor.megabytes("VmHWM"), **{name: median(each) for name, each in times.items()}}


def compare(ours: list[str], peer: list[str], root: Path, spot: Spot, runs: int) -> list[Row]:
    pairs = [[session(each, root, spot.file, spot.line, spot.table) for each in (ours, peer)] for _ in range(runs)]

    def row(name: str, measure: str, unit: str, goal: float | None) -> Row:
        value, base = [median([pair[side][name] for pair in pairs]) for side in (0, 1)]
        return Row(spot.title, measure, unit, value, base, goal)

    rows = [row("diagnostics", "diagnostics", "ms", spot.goal), row("hover", "hover", "ms", spot.goal)]
    rows.append(row("completion", "completion", "ms", 5 if spot.is_main else None))
    if spot.is_main:
        rows += [row("start", "start to first diagnostics", "ms", 6), row("memory", "peak memory", "MB", 2.5)]
    return rows


def long_session(command: list[str], root: Path, spot: Spot) -> Row:
    """One edit in a hundred is at the top level, and so replaces the module's whole check."""
    memory = []
    with closing(Editor(command, root, spot.file)) as editor:
        editor.type(2, "")
        for count in range(1, EDITS_OF_A_LONG_SESSION + 1):
            editor.type(spot.line + 1 if count % 100 else 2, f"local _probe{count}: string = {count}")
            editor.error_lines()
            if count % 10 == 0:
                memory.append(editor.megabytes("VmRSS"))
    tenth = len(memory) // 10
    subject = f"{EDITS_OF_A_LONG_SESSION // 10:,} to {EDITS_OF_A_LONG_SESSION:,} edits"
    return Row(subject, "most memory in use", "MB", max(memory), max(memory[:tenth]), 1.1)


def waits_during_background_check(command: list[str], root: Path, spot: Spot) -> list[float]:
    """The time of each hover that came while the server was checking every file of the workspace."""
    times = []
    with closing(Editor(command, root, spot.file)) as editor:
        text = f"local _probe = {spot.table}"
        editor.type(spot.line, text)
        editor.error_lines()
        asked = editor.request("workspace/diagnostic", previousResultIds=[])
        while asked in editor.pending:
            time.sleep(_PAUSE_SECONDS)
            watch = Stopwatch()
            editor.hover(spot.line, len(text) - 1)
            times.append(watch.milliseconds())
    # The last one also waited for the report itself to be read.
    return times[:-1] or times
