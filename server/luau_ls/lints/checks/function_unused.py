"""FunctionUnused: a local or global function that nothing uses."""

from __future__ import annotations

from luau_ls.binder.symbols import LOCAL_FUNCTION
from luau_ls.lints.context import Context
from luau_ls.lints.unused import is_unused_local, report_unused
from luau_ls.lints.variables import Variable
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import file_start


def check_local(variable: Variable, context: Context) -> None:
    symbol = variable.symbol
    if symbol.kind == LOCAL_FUNCTION and symbol.declaration is not None and is_unused_local(variable):
        report_unused(variable, symbol.declaration, "function", context)


def check_global(variable: Variable, context: Context) -> None:
    if variable.is_read() or variable.name.startswith("_"):
        return
    definitions: list[ast.Name] = []
    for usage in variable.usages.values():
        # Luau counts a plain assignment as a use.
        if usage.last_definition is None or usage.definitions < len(usage.writes):
            return
        definitions.append(usage.last_definition)
    report_unused(variable, max(definitions, key=file_start), "function", context)
