"""BuiltinGlobalWrite: an assignment to a global that the environment provides."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.variables import Variable
from luau_ls.metered import metered


def check(variable: Variable, context: Context) -> None:
    if variable.symbol.writes and context.is_builtin(variable.name):
        for write in metered(variable.writes()):
            context.report(write, f"this overwrites the built-in `{variable.name}`", "use a local, or another name")
