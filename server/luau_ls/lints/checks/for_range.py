"""ForRange: a numeric loop with no step whose bounds look wrong."""

from __future__ import annotations

import math

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, across, insert_after
from luau_ls.lints.expressions import is_unary, number_value
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(unit_index: UnitIndex, context: Context) -> None:
    for loop in metered(unit_index.numeric_loops):
        if loop.step is None:
            _check_bounds(loop, context)


def _check_bounds(loop: ast.NumericFor, context: Context) -> None:
    first, last = number_value(loop.first), number_value(loop.last)
    place = across(loop.first, loop.last)
    from_length = is_unary(loop.first, "#")
    if (from_length and last == 1) or (first is not None and last is not None and first > last):
        diagnostic = context.report(place, "this loop counts up, but its bounds go down", "give it a step of `-1`")
        diagnostic.add_fix("Add a step of `-1`", [insert_after(loop.last, ", -1")])
    elif from_length and last == 0:
        diagnostic = context.report(
            place, "this loop counts up, but its bounds go down", "give it a step of `-1`, and end at 1 as arrays do"
        )
        diagnostic.add_fix("Count down to 1", [Edit(loop.last, "1, -1")])
    elif first == 0 and is_unary(loop.last, "#"):
        diagnostic = context.report(place, "this loop starts at 0, but arrays start at 1")
        diagnostic.add_fix("Start at 1", [Edit(loop.first, "1")])
    elif first is not None and last is not None and math.isfinite(last):
        reached = first + math.floor(last - first)
        if reached != last:
            context.report(place, f"this loop stops at {reached:g} and never reaches {last:g}", "give it a step")
