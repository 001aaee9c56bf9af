"""Which function bodies may change the module's top-level state, judging by their syntax."""

from __future__ import annotations

from luau_ls.binder.symbols import GLOBAL, Symbol, UnitBindings
from luau_ls.checker.context import Context
from luau_ls.syntax import nodes
from luau_ls.types.table_subtyping import plain_table
from luau_ls.types.terms import NIL, SOFT_FALSE, Table


def open_tables(top: Context) -> dict[Symbol, dict[str, bool]]:
    """The top-level variables that hold a table still being built, with whether each of its fields is settled."""
    found: dict[Symbol, dict[str, bool]] = {}
    for symbol, variable in top.variables.items():
        table = None if variable.captured is None else plain_table(variable.captured)
        if table is not None and table.builder is not None and (table.indexer is None or table.indexer.inferred):
            found[symbol] = {name: _is_settled(own.read) for name, own in table.properties.items()}
    return found


def _is_settled(value: object) -> bool:
    is_empty = isinstance(value, Table) and value.exact and not value.properties
    return not is_empty and value is not NIL and value is not SOFT_FALSE


def has_effects(top: Context, tables: dict[Symbol, dict[str, bool]], body: UnitBindings) -> bool:
    for symbol in body.captured_writes:
        variable = top.variables.get(symbol)
        if variable is not None and variable.annotation is None:
            return True
    for target in body.field_writes:
        first = target
        while isinstance(first, (nodes.Field, nodes.Index)) and not isinstance(first.owner, nodes.Name):
            first = first.owner
        fields = tables.get(body.symbols[first.owner]) if isinstance(first, (nodes.Field, nodes.Index)) else None
        if fields is not None and not (
            first is target and isinstance(first, nodes.Field) and fields.get(first.name.text)
        ):
            return True
    # A call such as `table.insert` may give an empty table its indexer.
    return any(symbol in tables and not tables[symbol] for symbol in body.reads)


def outer_writes(body: UnitBindings) -> set[Symbol]:
    """The variables of the top level that a body assigns. Every other body's reading of them depends on this."""
    return {symbol for symbol in body.captured_writes if symbol.function is None or symbol.kind == GLOBAL}
