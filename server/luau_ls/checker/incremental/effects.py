"""Summarises, from syntax alone, how a function body can affect the rest of its module."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import GLOBAL, Symbol, UnitBindings
from luau_ls.checker.context import Context
from luau_ls.checker.infer.functions import FunctionBody
from luau_ls.syntax import ast
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import NIL, SOFT_FALSE, Table


@final
class BodySummary:
    """All that the first phase learns of a body without checking it."""

    def __init__(self, function: FunctionBody, tables: dict[Symbol, dict[str, bool]]) -> None:
        body = self.body = function.bindings
        # The functions inside a split function are all checked when it ends, so their effects need no ordering.
        self.has_effects = function.parent is function.cx.module.top and _has_effects(function.cx, tables, body)
        self.needs_inference = function.needs_inference()
        self.has_results = function.node in body.functions_with_results
        # The variables outside it that it assigns.
        self.writes = {symbol for symbol in body.captured_writes if _is_outer(symbol, body)}

    def can_replace(self, old: BodySummary, written: set[Symbol]) -> bool:
        """`written` has the variables that some body assigned when the first phase read the top level."""
        for symbol in self.writes ^ old.writes:
            # A global is declared by the body that assigns it, unless there are two.
            if symbol.kind == GLOBAL or (symbol in written) != (symbol.captured_writes > 0):
                return False
        return (
            self.has_effects == old.has_effects
            and self.needs_inference == old.needs_inference
            and self.has_results == old.has_results
        )

    def outer_types(self) -> set[ast.Node]:
        """The declarations of the top level's types that it names."""
        return {node for node in self.body.type_declarations.values() if node.unit.is_top}


def _is_outer(symbol: Symbol, body: UnitBindings) -> bool:
    return symbol.declaration is None or (symbol.declaration.unit.is_top and symbol.function is not body.function)


def open_tables(top: Context) -> dict[Symbol, dict[str, bool]]:
    """The top-level variables that hold an unsealed table, with whether each field already has its final type."""
    found: dict[Symbol, dict[str, bool]] = {}
    for symbol, variable in top.variables.items():
        table = None if variable.captured is None else plain_table(variable.captured)
        if table is not None and table.builder is not None and (table.indexer is None or table.indexer.inferred):
            found[symbol] = {name: _is_settled(member.read) for name, member in table.properties.items()}
    return found


def _is_settled(value: object) -> bool:
    is_empty = isinstance(value, Table) and value.exact and not value.properties
    return not is_empty and value is not NIL and value is not SOFT_FALSE


def _has_effects(top: Context, tables: dict[Symbol, dict[str, bool]], body: UnitBindings) -> bool:
    for symbol in body.captured_writes:
        variable = top.variables.get(symbol)
        if variable is not None and variable.annotation is None:
            return True
    for target in body.field_writes:
        first = target
        while isinstance(first, (ast.Field, ast.Index)) and not isinstance(first.owner, ast.Name):
            first = first.owner
        fields = tables.get(body.symbols[first.owner]) if isinstance(first, (ast.Field, ast.Index)) else None
        if fields is not None and not (
            first is target and isinstance(first, ast.Field) and fields.get(first.name.text)
        ):
            return True
    # A call such as `table.insert` may give an empty table its indexer.
    return any(symbol in tables and not tables[symbol] for symbol in body.reads)
