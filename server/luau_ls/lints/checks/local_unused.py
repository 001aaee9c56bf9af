"""LocalUnused: a local that nothing reads."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.unused import is_lone_import, is_unused_local, report_unused
from luau_ls.lints.variables import Variable
from luau_ls.syntax import ast


def check(variable: Variable, context: Context) -> None:
    statement, declaration = variable.statement, variable.symbol.declaration
    if statement is None or declaration is None:
        return
    if not is_unused_local(variable) or is_lone_import(variable, statement):
        return
    if not any(isinstance(value, ast.BrokenExpr) for value in statement.values):
        report_unused(variable, declaration, "variable", context)
