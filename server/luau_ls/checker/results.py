"""The types and other results that checking a unit records for its nodes. Lints and editor features read them."""

from __future__ import annotations

from typing import final

from luau_ls.checker.resolver import Import
from luau_ls.syntax import ast
from luau_ls.types.terms import Function, Type


@final
class InferenceResult:
    def __init__(self) -> None:
        # For each expression and Binding; a method call's name; each TypeName; and each type declaration.
        self.types: dict[ast.Node, Type] = {}
        # The contextual type of each expression that has one.
        self.expected: dict[ast.Node, Type] = {}
        # The overload that a call chose, with its generics filled in.
        self.calls: dict[ast.Node, Function] = {}
        self.imports: dict[ast.Node, Import] = {}
        # The runtimes that may run a guarded Block or operand, or that go on past a statement such as an `assert`.
        self.runtimes: dict[ast.Node, int] = {}
        # For the node of an unportable access: the text of a condition that would make it safe.
        self.guards: dict[ast.Node, str] = {}
        # For the same node: the runtimes on which it fails.
        self.failing: dict[ast.Node, int] = {}
        self.deprecations: list[tuple[ast.Node, ast.Attribute]] = []
