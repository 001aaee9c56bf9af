"""Roblox's rules, as the hooks that the checker calls."""

from __future__ import annotations

from typing import final

from luau_ls.checker.context import Context, ModuleState
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.formatting import suggest
from luau_ls.checker.extensions import Platform
from luau_ls.checker.global_scope import GlobalScope
from luau_ls.checker.globals.environment import environment_of
from luau_ls.checker.resolver import Import
from luau_ls.platforms.roblox import classes, instance_types, methods
from luau_ls.platforms.roblox.instances import InstanceNode, InstanceResolver
from luau_ls.syntax import ast
from luau_ls.types.terms import Extern, Property, Type, follow


@final
class Roblox(Platform):
    """Every environment has it. Its rules apply only to Roblox's own types, so other projects never meet them."""

    def global_declared(self, name: str, declared: Type) -> None:
        if name == classes.INSTANCE:
            methods.mark_constructors(declared)

    def extern_created(self, scope: GlobalScope, extern: Extern) -> None:
        classes.join_vectors(scope, extern)

    def members_declared(self, extern: Extern, members: dict[str, Property]) -> None:
        methods.mark(extern.name, members)

    def display_name(self, name: str, parent: str | None) -> str:
        if parent is not None:
            return classes.shown_name(name, parent)
        return f"typeof({classes.ENUM})" if name == classes.ENUM_LIST else name

    def global_type(self, module: ModuleState, name: str, declared: Type) -> Type:
        return instance_types.global_type(module, name, declared)

    def missing_member(self, cx: Context, extern: Extern, name: str) -> Type | None:
        return instance_types.child(cx, extern, name)

    def member_advice(self, owner: Type) -> str:
        return instance_types.advice(owner)

    def has_namespace(self, cx: Context, prefix: str) -> bool:
        if prefix != classes.ENUM:
            return False
        environment = cx.module.environment
        return environment.type_named(classes.ENUM_ITEM) is not None or environment.lacks_types(cx.module.settings)

    def qualified_type(self, cx: Context, prefix: str, name: ast.Identifier) -> object:
        environment = environment_of(cx.module)
        if classes.enum_named(environment, name.text) is not None:
            return environment.type_named(classes.ENUM + name.text)
        if not environment.lacks_types(cx.module.settings):
            diagnostic = cx.report(messages.UNKNOWN_TYPE, name, f"{classes.ENUM}.{name.text}")
            suggest(diagnostic, name.text, classes.enum_names(environment))
        return None

    def resolve_require(self, cx: Context, value: Type) -> Import | None:
        target, resolver = follow(value), cx.module.resolver
        instance = target.instance if isinstance(target, Extern) else None
        if isinstance(instance, InstanceNode) and isinstance(resolver, InstanceResolver):
            return resolver.require_instance(instance)
        return None

    def require_called(self, cx: Context, call: ast.Call) -> None:
        instance_types.note_unplaced(cx, call)
