"""What editor features ask about runtimes: which may be running at a cursor, and what exists on them."""

from __future__ import annotations

from typing import final

from luau_ls.checker.flow.per_runtime import cases_of, covered
from luau_ls.ide.semantics.position import Cursor
from luau_ls.portability import availability
from luau_ls.portability.availability import Availability
from luau_ls.runtimes.sets import bit, set_of
from luau_ls.syntax import ast
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Type
from luau_ls.workspace.graph.module import Module


@final
class RuntimeScope:
    """The globals, fields and built-in modules of the runtimes that may be running at a cursor."""

    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._check = cursor.module.check
        self._known_runtimes: int | None = None

    def _runtimes(self) -> int:
        """Computed on first use, because it needs a check of each function around the cursor."""
        if self._known_runtimes is None:
            self._known_runtimes = availability.runtimes_at(self._check, self._cursor.chain, self._cursor.offset)
        return self._known_runtimes

    def global_names(self) -> list[str]:
        return availability.global_names(self._check, self._runtimes())

    def global_type(self, name: str) -> Type | None:
        return availability.global_type(self._check, name, self._runtimes())

    def global_availability(self, name: str) -> Availability:
        return availability.of_global(self._check, name, self._runtimes())

    def global_declarations(self, name: str) -> list[ast.Stat]:
        """The declarations that apply at the cursor come first."""
        return availability.global_origins(self._check, name, self._runtimes())

    def field_availability(self, owner: Type, name: str) -> Availability:
        return availability.of_field(self._check, owner, name, self._runtimes())

    def field_declarations(self, owner: Type, name: str) -> list[ast.Node]:
        """Empty unless the owner's type varies by runtime."""
        return availability.field_origins(self._check, owner, name)

    def module_names(self) -> list[str]:
        return availability.module_names(self._check, self._runtimes())

    def module_availability(self, path: str) -> Availability:
        return availability.of_module(self._check, path, self._runtimes())

    def possible_names(self, value: Type) -> list[str]:
        """The names that `_RUNTIME.name` can have here, if `value` is its type. Empty for any other type.

        A runtime that does not set `_RUNTIME` yet has no case in the type, and is listed all the same.
        """
        if not availability.is_runtime_name(value):
            return []
        module, running = self._cursor.module, self._runtimes()
        named = covered([case for case in cases_of(value) if union_members(case.value)])
        unset = set_of([name for name, runtime in module.environment.runtimes.items() if not runtime.sets_runtime])
        return [name for name in known_runtime_names(module) if bit(name) & running & (named | unset)]


def known_runtime_names(module: Module) -> list[str]:
    """The module's targets, and then every other runtime that has definitions."""
    return availability.runtime_names(module.check)


def modules_of_targets(module: Module) -> list[str]:
    """The built-in modules of the runtimes that a module targets. Empty if it has no targets."""
    targets = module.settings.targets.names
    return availability.module_names(module.check, set_of(targets)) if targets else []


def displayed_type(module: Module, value: Type) -> Type:
    """The type to show for a value, with its per-runtime cases merged."""
    return availability.for_display(module.check, value)
