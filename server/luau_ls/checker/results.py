"""What checking a unit learnt about its nodes, for the lints and the editor features."""

from __future__ import annotations

from typing import final

from luau_ls.checker.resolver import Import
from luau_ls.syntax import ast as nodes
from luau_ls.types.terms import Function, Type


@final
class UnitFacts:
    def __init__(self) -> None:
        # For each expression and Binding; a method call's name; each TypeName; and each type declaration.
        self.types: dict[nodes.Node, Type] = {}
        # What the place of an expression asks for, where it asks for something.
        self.expected: dict[nodes.Node, Type] = {}
        # The overload that a call chose, with its generics filled in.
        self.calls: dict[nodes.Node, Function] = {}
        self.imports: dict[nodes.Node, Import] = {}
        # The runtimes that may run a guarded Block or operand, or that go on past a statement such as an `assert`.
        self.runtimes: dict[nodes.Node, int] = {}
        # For the node of an unportable access: the text of a condition that would make it safe.
        self.guards: dict[nodes.Node, str] = {}
        # For the same node: the runtimes on which it fails.
        self.failing: dict[nodes.Node, int] = {}
        self.deprecations: list[tuple[nodes.Node, nodes.Attribute]] = []
