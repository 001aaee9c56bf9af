"""The bindings of a whole module, kept by unit so that one body can be bound again alone."""

from __future__ import annotations

from typing import final

from luau_ls.binder.bind import Binder
from luau_ls.binder.symbols import Symbol, UnitBindings
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit


@final
class ModuleBindings:
    def __init__(self, top: Unit) -> None:
        self.top = UnitBindings(top, None)
        self.units: dict[Unit, UnitBindings] = {top: self.top}
        self.globals: dict[str, Symbol] = {}
        Binder(self.top, self.units, self.globals).block(top.block)

    def of(self, unit: Unit) -> UnitBindings:
        return self.units[unit]

    def symbol(self, node: ast.Node) -> Symbol | None:
        """The variable that a Name or a Binding stands for."""
        return self.units[node.unit].symbols.get(node)

    def type_declaration(self, node: ast.Node) -> ast.Node | None:
        """The alias, type function or generic of this module that a TypeName or GenericPack names."""
        return self.units[node.unit].type_declarations.get(node)

    def rebind(self, body: Unit) -> None:
        """Binds one body again. If it is cancelled it must be called again, and then undoes the first call's counts."""
        old = self.units[body]
        for name in old.writes:
            symbol = old.symbols[name]
            symbol.writes -= 1
            if symbol.function is old.function:
                symbol.last_write = -1
        for symbol in old.captured_writes:
            symbol.captured_writes -= 1
        new = self.units[body] = UnitBindings(body, old.function)
        new.last_outer_symbol, new.outer_types = old.last_outer_symbol, old.outer_types
        new.outer_imports = old.outer_imports
        Binder(new, self.units, self.globals).block(body.block)

    def release(self) -> None:
        """Frees most of the bindings now. A finished interface reads only what type functions and aliases declare."""
        self.units.clear()
        self.units[self.top.unit] = self.top
        self.top.symbols.clear()
        # Break the chain. Otherwise a symbol that is still referenced would keep all the earlier ones alive.
        for symbol in self.top.declared:
            symbol.previous = None

    def around(self, offset: int) -> list[UnitBindings]:
        """The top level, and then the body that holds a file offset, if one does."""
        unit = self.top.unit.unit_at(offset)
        return [self.top] if unit.is_top else [self.top, self.units[unit]]

    def visible_symbols(self, offset: int) -> dict[str, Symbol]:
        """The locals in scope at a file offset."""
        found: dict[str, Symbol] = {}
        for bindings in self.around(offset):
            at = bindings.unit.relative(offset)
            first = 0
            for function in bindings.sandbox_names:
                # A type function cannot reach the locals around it.
                if function.start < at < function.end:
                    first, found = function.name.end, {}
            for symbol in bindings.declared:
                if first <= symbol.scope_start <= at <= symbol.scope_end:
                    found[symbol.name] = symbol
        return found

    def visible_types(self, offset: int) -> dict[str, ast.Node]:
        """The module's own types in scope at a file offset, each by its declaration."""
        found: dict[str, ast.Node] = {}
        for bindings in self.around(offset):
            at = bindings.unit.relative(offset)
            for scope in bindings.type_scopes:
                if scope.node.start <= at <= scope.node.end:
                    found.update(scope.names)
        return found


def bind_alone(statement: ast.Stat) -> dict[Unit, UnitBindings]:
    """Binds one declaration of a definition file. Names that it does not declare itself are treated as globals."""
    bindings = UnitBindings(statement.unit, None)
    units = {statement.unit: bindings}
    Binder(bindings, units, {}).statement(statement)
    return units
