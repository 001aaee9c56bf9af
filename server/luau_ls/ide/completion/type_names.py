"""The names of types."""

from __future__ import annotations

from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList
from luau_ls.ide.completion.scope import offer_imports
from luau_ls.ide.semantics import roblox
from luau_ls.ide.semantics.type_definition import exported_by, primitive_names, type_subject
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.typefunctions.builtin import BUILTIN_FUNCTIONS
from luau_ls.types.terms import TypeFunction


def offer_types(offer: CompletionList) -> None:
    cursor, environment = offer.cursor, offer.cursor.module.environment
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
    for name in offer.narrowed([name for name in found if name]):
        kind, rank = found[name]
        offer.add(name, kind, rank, None if kind in (items.KEYWORD, items.GENERIC) else type_subject(name, None, None))
    visible = cursor.visible_symbols()
    for name, symbol in visible.items():
        if symbol.is_import and name not in found:
            offer.add(name, items.MODULE, items.NEAR)
    offer.keywords("typeof true false")
    offer_imports(offer, {*found, *visible})


def offer_exported_types(offer: CompletionList, prefix: ast.Name) -> None:
    exported = exported_by(offer.lookup, prefix)
    for name, meaning in exported.items():
        kind = items.FUNCTION if isinstance(meaning, TypeFunction) else items.TYPE
        offer.add(name, kind, items.NEAR, type_subject(f"{prefix.name}.{name}", meaning, None))
    if not exported:
        enums = roblox.types_after_prefix(offer.cursor.module, prefix.name)
        for name in offer.narrowed(list(enums)):
            offer.add(name, items.CLASS, items.NEAR, type_subject(enums[name], None, None))
