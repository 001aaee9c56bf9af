"""GlobalUsedAsLocal: a global that never carries a value from one function to another."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import insert_before
from luau_ls.lints.unit_index import Usage
from luau_ls.lints.variables import Variable
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(variable: Variable, context: Context) -> None:
    name = variable.name
    if not variable.symbol.writes or name == "_" or context.is_builtin(name) or not variable.writes():
        return
    first = variable.first_use()
    usages = [usage for usage in variable.usages.values() if usage.routine is not None]
    routine = usages[0].routine if len(usages) == 1 else None
    if first is None:
        return
    if routine is not None and routine.function is not None:
        diagnostic = context.report(first, f"the global `{name}` is only used in the function", "make it a local")
        diagnostic.cite(routine.function.signature, "the only function that uses it")
        for statement in metered(routine.body.statements):
            if _could_declare(statement, first, usages[0]):
                diagnostic.add_fix(f"Make `{name}` a local", [insert_before(statement, "local ")])
    elif not any(usage.carries_value for usage in usages):
        context.report(first, f"every function sets the global `{name}` before reading it", "make it a local in each")


def _could_declare(statement: ast.Stat, first: ast.Name, usage: Usage) -> bool:
    if isinstance(statement, ast.FunctionStat):
        return statement.target is first and not statement.function.attributes
    if isinstance(statement, ast.Assign) and len(statement.targets) == 1 and statement.targets[0] is first:
        # A local is not in scope in its own value.
        return not any(first.start < name.start < statement.end for name in usage.reads + usage.writes)
    return False
