"""UninitializedLocal: a local that is read but never given a value."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import insert_after
from luau_ls.lints.expressions import may_give_several
from luau_ls.lints.variables import Variable
from luau_ls.syntax import ast


def check(variable: Variable, context: Context) -> None:
    statement, binding = variable.statement, variable.symbol.declaration
    if statement is None or not isinstance(binding, ast.Binding):
        return
    values = statement.values
    if len(values) >= len(statement.bindings) or (values and may_give_several(values[-1])):
        return
    if statement.bindings.index(binding) < len(values) or variable.writes():
        return
    use = variable.first_use()
    if use is not None:
        diagnostic = context.report(
            use,
            f"`{variable.name}` is always `nil`, because nothing sets it after its declaration",
            "give it a value, or write `= nil` if that is meant",
        )
        diagnostic.cite(binding, "declared with no value")
        if len(statement.bindings) == 1:
            diagnostic.add_fix(
                f"Set `{variable.name}` to `nil`", [insert_after(binding.annotation or binding, " = nil")]
            )
