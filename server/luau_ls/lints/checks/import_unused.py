"""ImportUnused: a required module whose value and types are never used."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.layout import precedes_parenthesis, removal
from luau_ls.lints.unused import is_lone_import, is_unused_local, report_unused
from luau_ls.lints.variables import Variable


def check(variable: Variable, context: Context) -> None:
    statement = variable.statement
    if statement is not None and is_unused_local(variable) and is_lone_import(variable, statement):
        diagnostic = report_unused(variable, statement.bindings[0], "import", context)
        if not variable.symbol.writes and not precedes_parenthesis(statement):
            diagnostic.add_fix(f"Remove the import `{variable.name}`", [removal(statement)])
