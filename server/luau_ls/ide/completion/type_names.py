"""Completes the names of types."""

from __future__ import annotations

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList
from luau_ls.ide.completion.scope import offer_imports
from luau_ls.ide.semantics import roblox
from luau_ls.ide.semantics.type_definition import definition_of_type, exported_by, primitive_names
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.typefunctions.builtin import BUILTIN_FUNCTIONS
from luau_ls.types.terms import TypeFunction


def offer_types(completions: CompletionList) -> None:
    cursor, environment = completions.cursor, completions.cursor.module.environment
    found: dict[str, tuple[str, int]] = {}
    for name, node in cursor.visible_types().items():
        if isinstance(node, ast.GenericParameter):
            found[name + "..." if node.is_pack else name] = items.GENERIC, items.NEAR
        else:
            found[name] = items.FUNCTION if isinstance(node, ast.TypeFunction) else items.TYPE, items.NEAR
    if cursor.type_function() is not None:
        found.update(dict.fromkeys(environment.sandbox.index.types, (items.TYPE, items.NEAR)))
    found.update(dict.fromkeys(primitive_names(), (items.KEYWORD, items.NEAR)))
    for name in roblox.unprefixed_type_names(cursor.module):
        current_meter().tick()
        found.setdefault(name, (items.CLASS, items.FAR))
    for name in BUILTIN_FUNCTIONS:
        found.setdefault(name, (items.FUNCTION, items.UNLIKELY))
    for name in completions.narrowed([name for name in found if name]):
        kind, rank = found[name]
        completions.add(
            name, kind, rank, None if kind in (items.KEYWORD, items.GENERIC) else definition_of_type(name, None, None)
        )
    visible = cursor.visible_symbols()
    for name, symbol in visible.items():
        if symbol.is_import and name not in found:
            completions.add(name, items.MODULE, items.NEAR)
    completions.keywords("typeof true false")
    offer_imports(completions, {*found, *visible})


def offer_exported_types(completions: CompletionList, prefix: ast.Name) -> None:
    exported = exported_by(completions.model, prefix)
    for name, meaning in exported.items():
        kind = items.FUNCTION if isinstance(meaning, TypeFunction) else items.TYPE
        completions.add(name, kind, items.NEAR, definition_of_type(f"{prefix.name}.{name}", meaning, None))
    if not exported:
        enums = roblox.types_after_prefix(completions.cursor.module, prefix.name)
        for name in completions.narrowed(list(enums)):
            completions.add(name, items.CLASS, items.NEAR, definition_of_type(enums[name], None, None))
