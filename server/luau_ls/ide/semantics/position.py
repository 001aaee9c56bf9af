"""What is at one offset of a file: its unit, the nodes around it, the names in scope, and their types."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import Symbol
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import path_at
from luau_ls.types.terms import Type
from luau_ls.workspace.graph.module import Module
from luau_ls.workspace.workspace import Workspace


@final
class Cursor:
    """An offset in a module, valid until the next edit.

    Making one checks nothing. Asking for a node's type checks only the unit that contains the node.
    """

    def __init__(self, workspace: Workspace, module: Module, offset: int) -> None:
        self.workspace = workspace
        self.module = module
        self.offset = offset
        self.data = module.document.source.data
        self.unit = module.document.unit_at(offset)
        # The nodes around the offset, outermost first, from the top level's block. A node that ends at the offset
        # counts.
        self.chain = path_at(module.document.top, offset)
        self.node = self.chain[-1]

    def above(self, levels: int = 1) -> ast.Node | None:
        """The parent of `node`, or a further ancestor."""
        return self.chain[-1 - levels] if levels < len(self.chain) else None

    def check_unit(self) -> None:
        """Checks the code around the cursor. An outermost function's parameters have no types until then."""
        self.module.check.facts(self.unit)

    def type_of(self, node: ast.Node) -> Type | None:
        """The type of a node of this module, if `InferenceResult.types` records one."""
        return self.module.check.facts(node.unit).types.get(node)

    def symbol_of(self, node: ast.Node) -> Symbol | None:
        """The variable that a Name or a Binding of this module stands for."""
        return self.module.bindings.symbol(node)

    def visible_symbols(self) -> dict[str, Symbol]:
        return self.module.bindings.visible_symbols(self.offset)

    def visible_types(self) -> dict[str, ast.Node]:
        return self.module.bindings.visible_types(self.offset)

    def type_function(self) -> ast.TypeFunction | None:
        """The type function whose signature or body holds the offset."""
        for node in self.chain:
            if isinstance(node, ast.TypeFunction) and self.offset > node.name.file_end:
                return node
        return None


def cursor_at(workspace: Workspace, path: str, offset: int) -> Cursor | None:
    """None for a file that is missing, unreadable or a config."""
    module = workspace.module(path)
    return None if module is None else Cursor(workspace, module, offset)
