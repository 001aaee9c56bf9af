"""DuplicateLocal: one name twice in a `local` statement or a parameter list."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(unit_index: UnitIndex, context: Context) -> None:
    for local in metered(unit_index.locals):
        _check_names(local.bindings, "variable", context)
    for function in metered(unit_index.functions):
        parameters = function.signature.parameters
        _check_names(parameters, "parameter", context)
        if function.is_method:
            for parameter in parameters:
                if parameter.name == "self":
                    context.report(parameter, "a method already has `self`", "remove it, or define this with `.`")
                    break


def _check_names(bindings: list[ast.Binding], noun: str, context: Context) -> None:
    if len(bindings) <= 1:
        return
    seen: dict[str, ast.Binding] = {}
    for binding in bindings:
        name = binding.name
        if name in seen and name not in ("", "_"):
            diagnostic = context.report(binding, f"the {noun} `{name}` is already in this list", "rename one of them")
            diagnostic.cite(seen[name], f"the earlier `{name}`")
        seen[name] = binding
