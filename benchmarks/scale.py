"""How time and memory grow when the input is ten times as large."""

from __future__ import annotations

import shutil
from pathlib import Path
from statistics import median

from batch import cost, middle
from keystrokes import Spot, session
from rows import Row

GROWTH = 10
_MOST_GROWTH = 12
_FUNCTION = """\
function shapes.make{n}(width: number, label: string?): Shape
    local shape = {{ sides = {{ width, {n} }}, label = label or "shape {n}" }}
    for index, side in shape.sides do
        if side > LIMIT then
            shape.sides[index] = math.min(side, #shape.label)
        end
    end
    return shape
end

"""
_HEADER = "--!strict\ntype Shape = { sides: { number }, label: string }\nlocal LIMIT = 9\nlocal shapes = {}\n"
_UNION_USES = """
local function name(event: Event): string
    if event.kind == "k0" then
        return tostring(event.field0)
    end
    return event.kind
end
local function copy(event: Event): Event?
    return if event.kind ~= "k1" then event else nil
end
return name({ kind = "k7", field7 = 1 }), copy
"""


def long_file(lines: int) -> str:
    functions = [_FUNCTION.format(n=n) for n in range(lines // _FUNCTION.count("\n"))]
    return _HEADER + "".join(functions) + "return shapes\n"


def wide_union(members: int) -> str:
    options = [f'\n    | {{ kind: "k{n}", field{n}: number }}' for n in range(members)]
    return "--!strict\ntype Event =" + "".join(options) + _UNION_USES


def measure(ours: list[str], project: Path, spot: Spot, scratch: Path, runs: int) -> list[Row]:
    check, server = [*ours, "check", "--no-cache", "--jobs", "1"], [*ours, "--stdio"]
    sizes = (1, GROWTH)
    for size in sizes:
        for copy in range(size):
            shutil.copytree(project, scratch / f"project{size}" / f"copy{copy}")
        for name, text in (("file", long_file(4_000 * size)), ("union", wide_union(200 * size))):
            (scratch / f"{name}{size}").mkdir()
            (scratch / f"{name}{size}" / "main.luau").write_text(text)
    rows = []
    for name, subject, place in (
        ("project", f"{project.name}, 1 to {GROWTH} copies", (f"copy0/{spot.file}", spot.line, spot.table)),
        ("file", "a file of 4,000 to 40,000 lines", ("main.luau", 2_006, "math")),
        ("union", "a union of 200 to 2,000 members", None),
    ):
        # The sizes take turns, so that a slow moment of the machine falls on both alike.
        folders = [scratch / f"{name}{size}" for size in sizes]
        costs = [[cost(check, folder) for folder in folders] for _ in range(runs)]
        small, large = [middle([pair[side] for pair in costs]) for side in (0, 1)]
        rows.append(Row(subject, "cold check", "ms", large.milliseconds, small.milliseconds, _MOST_GROWTH))
        rows.append(Row(subject, "peak memory", "MB", large.megabytes, small.megabytes, _MOST_GROWTH))
        if place is not None:
            pairs = [[session(server, folder, *place) for folder in folders] for _ in range(runs)]
            for each in ("diagnostics", "hover", "completion"):
                before, after = [median([pair[side][each] for pair in pairs]) for side in (0, 1)]
                rows.append(Row(subject, each, "ms", after, before, 2))
    return rows
