"""BuiltinGlobalWrite: an assignment to a global that the environment provides."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.variables import Variable


def check(variable: Variable, context: Context) -> None:
    if variable.symbol.writes and context.is_builtin(variable.name):
        for write in variable.writes():
            context.report(write, f"this overwrites the built-in `{variable.name}`", "use a local, or another name")
