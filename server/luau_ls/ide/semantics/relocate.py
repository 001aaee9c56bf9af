"""Finds today's node for the `origin` of a type.

An edit that leaves a module's interface alone spares its importers a check, so the types that they hold can still
point at nodes from before the edit.
"""

from __future__ import annotations

from typing import final

from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import nodes_in_unit, units_of
from luau_ls.workspace.workspace import Workspace


@final
class CurrentNodes:
    """It holds until the next edit."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._nodes: dict[Unit, dict[ast.Node, None]] = {}
        self._alike: dict[Unit, dict[tuple[type, str], list[ast.Node]]] = {}
        self._found: dict[ast.Node, ast.Node | None] = {}

    def of(self, origin: object) -> ast.Node | None:
        if not isinstance(origin, ast.Node):
            return None
        current_meter().tick()
        if origin not in self._found:
            self._found[origin] = self._find(origin)
        return self._found[origin]

    def _find(self, node: ast.Node) -> ast.Node | None:
        unit = node.unit
        entry = self._workspace.modules().nodes.get(unit.source.path)
        bound_file = None if entry is None else entry.bound_file
        # Any edit of a definition file has everything checked again.
        if bound_file is None or bound_file.document.is_definition or unit is bound_file.document.top:
            return node
        is_kept = unit in bound_file.bindings.units
        if is_kept and node in self._of_unit(unit):
            return node
        if unit.is_top:
            before, after = self._twins(node, [unit]), self._twins(node, [bound_file.document.top])
            if node in before and len(before) == len(after):
                return after[before.index(node)]
        twins = self._twins(node, [unit] if is_kept else units_of(bound_file.document.top))
        distances = [abs(twin.file_start - node.file_start) for twin in twins]
        return twins[distances.index(min(distances))] if twins else None

    def _of_unit(self, unit: Unit) -> dict[ast.Node, None]:
        if unit not in self._nodes:
            self._nodes[unit] = dict.fromkeys(nodes_in_unit(unit))
        return self._nodes[unit]

    def _twins(self, node: ast.Node, units: list[Unit]) -> list[ast.Node]:
        """The nodes of the same kind and name, in order."""
        key = type(node), spelling_of(node)
        found = [twin for unit in units for twin in self._by_kind_and_name(unit).get(key, [])]
        current_meter().tick(len(units) + len(found))
        return found

    def _by_kind_and_name(self, unit: Unit) -> dict[tuple[type, str], list[ast.Node]]:
        if unit not in self._alike:
            meter = current_meter()
            groups: dict[tuple[type, str], list[ast.Node]] = {}
            for node in self._of_unit(unit):
                meter.tick()
                groups.setdefault((type(node), spelling_of(node)), []).append(node)
            self._alike[unit] = groups
        return self._alike[unit]
