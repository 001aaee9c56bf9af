"""MisleadingAndOr: `a and b or c` where `b` is `false` or `nil`."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, between, insert_before
from luau_ls.lints.expressions import is_boolean
from luau_ls.lints.layout import text_of
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(unit_index: UnitIndex, context: Context) -> None:
    for binary in metered(unit_index.binaries):
        left = binary.left
        if not isinstance(left, ast.Binary) or left.operator != "and" or binary.operator != "or":
            continue
        is_nil = isinstance(left.right, ast.Nil)
        if not is_nil and not is_boolean(left.right, False):
            continue
        value = "nil" if is_nil else "false"
        diagnostic = context.report(
            binary,
            f"this always gives the value after `or`, because the one before it is `{value}`",
            f"write `if ... then {value} else ...`",
        )
        gaps = [between(left.left, left.right), between(left, binary.right)]
        before, after = text_of(gaps[0]), text_of(gaps[1])
        if before.strip() == b"and" and after.strip() == b"or":
            edits = [
                insert_before(binary, "if "),
                Edit(gaps[0], before.decode().replace("and", "then")),
                Edit(gaps[1], after.decode().replace("or", "else")),
            ]
            diagnostic.add_fix("Change to an if-expression", edits)
