#!/usr/bin/env python3
"""The worst wait for a hover while the server checks a large closed file, for several shapes of file."""

from __future__ import annotations

import argparse
import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median

from client import Editor, Stopwatch

# Each shape is a start, a part that is repeated with a rising number, and an end.
SHAPES = {
    "rows of data": (
        "return {\n",
        '{{ id = {0}, name = "item {0}", tags = {{ "a", "b" }}, at = {{ x = {0}.5 }} }},\n',
        "}",
    ),
    "one function": ("return function(a: number)\n", 'do local b = a + {0}\n  print(b, "some text") end\n', "end"),
    "many functions": ("local M = {}\n", "function M.f{0}(a: number): number\n  return a + {0}\nend\n", "return M"),
    "broken syntax": ("local function f(a)\n", "  print(a, = ) if a then {0} end\n", ""),
    "one line": ("return {", "{0},", "}"),
    "comments": ("", "-- note {0}\n", "return 1"),
}
# Long enough for background work to start again.
_PAUSE_SECONDS = 0.3


def text_of(shape: str, size: int) -> str:
    start, part, end = SHAPES[shape]
    count = size // len(part.format(size // len(part)))
    return start + "".join(part.format(index) for index in range(count)) + end


def waits(server: list[str], text: str, pause: float, most_seconds: float) -> tuple[list[float], float | None]:
    """The milliseconds of each hover, and the seconds that the check took if it ended."""
    times: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        (root / "large.luau").write_text(text)
        (root / "main.luau").write_text("local size = 1\nreturn size\n")
        with closing(Editor(server, root, "main.luau")) as editor:
            editor.error_lines()
            editor.hover(1, 7)
            asked, whole = editor.request("workspace/diagnostic", previousResultIds=[]), Stopwatch()
            while asked in editor.pending and whole.milliseconds() < most_seconds * 1000:
                time.sleep(pause)
                watch = Stopwatch()
                editor.hover(1, 7)
                times.append(watch.milliseconds())
            return times, None if asked in editor.pending else whole.milliseconds() / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--ours", default="luau-ls", metavar="PROGRAM", help="a compiled install (default: luau-ls)")
    add("--megabytes", type=float, default=9, metavar="N", help="the size of each file (default: 9)")
    add("--pause", type=float, default=_PAUSE_SECONDS, metavar="SECONDS", help="between hovers (default: 0.3)")
    add("--most", type=float, default=120, metavar="SECONDS", help="when to give up on a check (default: 120)")
    add("--only", action="append", choices=list(SHAPES), help="one shape; may be repeated")
    given = parser.parse_args()
    print("| Closed file | Hovers | Median | Worst | Its check ended after |\n| --- |" + " ---: |" * 4)
    for shape in given.only or SHAPES:
        text = text_of(shape, int(given.megabytes * 1e6))
        times, seconds = waits([given.ours, "--stdio"], text, given.pause, given.most)
        ended = "never" if seconds is None else f"{seconds:.0f} s"
        print(f"| {shape} | {len(times)} | {median(times):.1f} ms | {max(times):.0f} ms | {ended} |", flush=True)


if __name__ == "__main__":
    main()
