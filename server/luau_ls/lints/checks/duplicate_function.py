"""DuplicateFunction: two function statements of one name in one block."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(unit_index: UnitIndex, context: Context) -> None:
    if len(unit_index.functions) <= 1:
        return
    for block in metered(unit_index.blocks):
        seen: dict[str, ast.Node] = {}
        for statement in metered(block.statements):
            place: ast.Node
            if isinstance(statement, ast.LocalFunction):
                name, place = statement.binding.name, statement.binding
            elif isinstance(statement, ast.FunctionStat):
                name, place = _path(statement.target), statement.target
            else:
                continue
            first = seen.setdefault(name, place)
            if name and first is not place:
                diagnostic = context.report(place, f"the function `{name}` is already defined", "rename or remove one")
                diagnostic.cite(first, "the first definition")


def _path(target: ast.Expr) -> str:
    """Empty if a part is missing."""
    if isinstance(target, ast.Field):
        owner = _path(target.owner)
        return f"{owner}.{target.name.text}" if owner and target.name.text else ""
    return target.name if isinstance(target, ast.Name) else ""
