"""References to extern types in a definition file. The declaration is not parsed until the type is used.

One Roblox class refers to dozens of others, and the global `Enum` to some six hundred.
"""

from __future__ import annotations

from typing import final

from luau_ls.checker.context import Context
from luau_ls.checker.global_scope import Declarations
from luau_ls.syntax import ast
from luau_ls.types.terms import ERROR, Alias, Deferred, Type


@final
class _Mention(Deferred):
    def __init__(self, scope: Declarations, name: str) -> None:
        self.scope = scope
        self.name = name
        self.target: Type | None = None

    def resolve(self) -> Type:
        if self.target is None:
            meaning = self.scope.type_named(self.name)
            self.target = meaning.apply([]) if isinstance(meaning, Alias) else ERROR
        return self.target


def mention(cx: Context, node: ast.TypeName) -> Type | None:
    """For a plain name. None unless it is an extern type that is declared elsewhere in the same definition file."""
    scope = cx.module.definitions
    if scope is None or node in cx.bindings.type_declarations:
        return None
    return _Mention(scope, node.name.text) if scope.declares_extern(node.name.text) else None
