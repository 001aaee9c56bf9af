"""Finds what a unit requires from its syntax alone, so that the module graph is known before anything is checked.

That is what makes cycles come out the same in any order of checking. A `require` that cannot be traced gives `any`.
"""

from __future__ import annotations

import re
from typing import Final, final

from luau_ls.binder.module import ModuleBindings
from luau_ls.binder.symbols import GLOBAL, LOCAL, Symbol
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import path_at
from luau_ls.workspace.resolver.resolve import CAST, FROM_GAME, FROM_SCRIPT, STEP
from luau_ls.workspace.rojo.sourcemap import TO_ANCESTOR, TO_CHILD, TO_PARENT

# How many fields, calls and locals a path to an instance may go through.
LONGEST_ROUTE: Final = 200

_STARTS: Final = {
    "script": FROM_SCRIPT,
    "game": FROM_GAME,
    "Game": FROM_GAME,
    "workspace": FROM_GAME + STEP + TO_CHILD + "Workspace",
    "Workspace": FROM_GAME + STEP + TO_CHILD + "Workspace",
}
_METHODS: Final = {
    "GetService": TO_CHILD,
    "FindService": TO_CHILD,
    "WaitForChild": TO_CHILD,
    "FindFirstChild": TO_CHILD,
    "FindFirstAncestor": TO_ANCESTOR,
}
# A quick test of the text after a call, so that most calls need no search for a cast around them.
_CAST_MAY_FOLLOW: Final = re.compile(rb"[^\n]{0,200}?\n?[\s)]{0,40}::")


@final
class RequireTracer:
    """Traces the requires of one module. It is replaced whenever the module's top level is."""

    def __init__(self, bindings: ModuleBindings) -> None:
        self._bindings = bindings
        self._top_values = _initial_values(bindings.top.unit.block.statements)

    def requests(self, unit: Unit) -> list[str]:
        found: list[str] = []
        for call in self._bindings.of(unit).requires:
            current_meter().tick()
            request = self._request(call.arguments[0]) if len(call.arguments) == 1 else None
            if request is not None:
                found.append(CAST + request if self._is_cast(call) else request)
        return found

    def _is_cast(self, call: ast.Call) -> bool:
        """As in Luau, `require(path) :: any` is no dependency. That is how a cycle is broken on purpose."""
        if _CAST_MAY_FOLLOW.match(call.unit.source.data, call.file_end) is None:
            return False
        is_cast = False
        for node in path_at(self._bindings.top.unit, call.file_start + 1):
            if isinstance(node, ast.Cast | ast.Function):
                is_cast = isinstance(node, ast.Cast)
        return is_cast

    def _request(self, argument: ast.Expr) -> str | None:
        steps: list[str] = []
        node: ast.Expr | None = argument
        while node is not None and len(steps) < LONGEST_ROUTE:
            step = ""
            if isinstance(node, ast.String):
                return node.value if not any(steps) and node.value[:1] not in (CAST, STEP) else None
            if isinstance(node, ast.Name):
                symbol = self._bindings.symbol(node)
                if symbol is not None and symbol.kind == GLOBAL and node.name in _STARTS:
                    return STEP.join([_STARTS[node.name], *[each for each in reversed(steps) if each]])
                node = self._value(symbol) if symbol is not None else None
            elif isinstance(node, ast.Field):
                step, node = _to(node.name.text), node.owner
            elif isinstance(node, ast.Index) and isinstance(node.key, ast.String):
                step, node = _to(node.key.value), node.owner
            elif isinstance(node, ast.Call):
                step, node = self._through_call(node)
            else:
                node = node.inner if isinstance(node, ast.Group) else None
            steps.append(step)
        return None

    def _through_call(self, call: ast.Call) -> tuple[str, ast.Expr | None]:
        first = call.arguments[0] if call.arguments else None
        if call.method is None:
            return "", first if isinstance(call.callee, ast.Name) and call.callee.name == "assert" else None
        if call.method.text in _METHODS and isinstance(first, ast.String):
            return _METHODS[call.method.text] + first.value, call.callee
        return "", None

    def _value(self, symbol: Symbol) -> ast.Expr | None:
        binding = symbol.declaration
        if binding is None or symbol.kind != LOCAL:
            return None
        if binding in self._top_values:
            return self._top_values[binding]
        return _initial_values(path_at(self._bindings.top.unit, binding.file_start)).get(binding)


def _initial_values(among: list[ast.Stat] | list[ast.Node]) -> dict[ast.Node, ast.Expr]:
    values: dict[ast.Node, ast.Expr] = {}
    for node in among:
        current_meter().tick()
        if isinstance(node, ast.Local):
            for index in range(min(len(node.bindings), len(node.values))):
                values[node.bindings[index]] = node.values[index]
    return values


def _to(name: str) -> str:
    return TO_PARENT if name == "Parent" else TO_CHILD + name
