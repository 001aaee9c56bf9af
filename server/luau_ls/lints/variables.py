"""Each variable's uses across the module, kept by unit so that an edit touches only the variables of one body."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import GLOBAL, LOOP_VARIABLE, SANDBOX_NAME, Symbol
from luau_ls.lints.unit_index import Usage
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import file_start


@final
class Variable:
    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol
        self.name = symbol.name
        self.usages: dict[Unit, Usage] = {}
        # The `local` statement that declares it, if one does.
        self.statement: ast.Local | None = None

    def is_read(self) -> bool:
        for usage in self.usages.values():
            if usage.is_read:
                return True
        return False

    def is_used(self) -> bool:
        """Luau counts `function name()` as a use of a local."""
        for usage in self.usages.values():
            if usage.is_read or usage.definitions:
                return True
        return False

    def reads(self) -> list[ast.Name]:
        return [name for usage in self.usages.values() for name in usage.reads]

    def writes(self) -> list[ast.Name]:
        return [name for usage in self.usages.values() for name in usage.writes]

    def first_use(self) -> ast.Name | None:
        firsts = [name for usage in self.usages.values() for name in usage.reads[:1] + usage.writes[:1]]
        return min(firsts, key=file_start) if firsts else None


@final
class Variables:
    def __init__(self) -> None:
        self.by_symbol: dict[Symbol, Variable] = {}
        self.globals: dict[str, Variable] = {}
        self._locals: dict[str, dict[Variable, None]] = {}
        self._by_unit: dict[Unit, list[Variable]] = {}
        # Those whose lints must run again. One with no usages is gone.
        self.stale: dict[Variable, None] = {}
        # Names that came into the module or left it.
        self._changed_names: set[str] = set()

    def has_name(self, name: str) -> bool:
        return name in self._locals or name in self.globals

    def add(self, unit: Unit, usages: dict[Symbol, Usage]) -> None:
        mentioned = self._by_unit[unit] = []
        for symbol, usage in metered(usages.items()):
            variable = self.by_symbol.get(symbol)
            if variable is None:
                if symbol.kind == SANDBOX_NAME or not symbol.name:
                    continue
                variable = self._enter(symbol)
            variable.usages[unit] = usage
            if usage.statement is not None:
                variable.statement = usage.statement
            mentioned.append(variable)
            self.stale[variable] = None

    def remove(self, unit: Unit) -> None:
        """It also takes back an `add` that was cancelled."""
        meter, mentioned = current_meter(), self._by_unit.get(unit, [])
        while mentioned:
            meter.tick()
            variable = mentioned.pop()
            del variable.usages[unit]
            self.stale[variable] = None
            if not variable.usages:
                self._leave(variable)

    def spread_staleness(self) -> None:
        """Also marks related variables as stale.

        A local's diagnostics depend on what it shadows, and its fix on whether `_name` is taken.
        """
        names = [name[1:] for name in self._changed_names if name.startswith("_")]
        for variable in metered(self.stale):
            symbol = variable.symbol
            if symbol.kind == GLOBAL or (symbol.kind == LOOP_VARIABLE and symbol.function is None):
                names.append(variable.name)
        for name in metered(set(names)):
            if name in self._locals:
                self.stale.update(self._locals[name])
            if name in self.globals:
                self.stale[self.globals[name]] = None
        self._changed_names.clear()

    def _enter(self, symbol: Symbol) -> Variable:
        variable = self.by_symbol[symbol] = Variable(symbol)
        name = symbol.name
        if symbol.kind == GLOBAL:
            self.globals[name] = variable
        elif name in self._locals:
            self._locals[name][variable] = None
            return variable
        else:
            self._locals[name] = {variable: None}
        self._changed_names.add(name)
        return variable

    def _leave(self, variable: Variable) -> None:
        name = variable.name
        del self.by_symbol[variable.symbol]
        if variable.symbol.kind == GLOBAL:
            del self.globals[name]
        else:
            del self._locals[name][variable]
            if self._locals[name]:
                return
            del self._locals[name]
        self._changed_names.add(name)
