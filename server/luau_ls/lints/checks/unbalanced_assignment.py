"""UnbalancedAssignment: more values than variables, or fewer."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import insert_after
from luau_ls.lints.expressions import may_give_several
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.text_format import counted


def check(unit_index: UnitIndex, context: Context) -> None:
    for local in metered(unit_index.locals):
        _check_counts(local, len(local.bindings), local.values, context)
    for assignment in metered(unit_index.assignments):
        _check_counts(assignment, len(assignment.targets), assignment.values, context)


def _check_counts(statement: ast.Stat, target_count: int, values: list[ast.Expr], context: Context) -> None:
    given = len(values)
    if given in (0, target_count):
        return
    last = values[-1]
    counts = f"{counted(given, 'value')} for {counted(target_count, 'variable')}"
    if given > target_count:
        context.report(statement, f"this assignment has {counts}, so the extra values are lost")
    elif not may_give_several(last) and not isinstance(last, ast.Nil):
        diagnostic = context.report(
            statement, f"this assignment has {counts}, so the rest become `nil`", "if that is meant, end it with `nil`"
        )
        diagnostic.add_fix("Add the missing `nil`", [insert_after(last, ", nil" * (target_count - given))])
