"""Finds the Place that an expression names, if the flow can track it."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.flow import Place
from luau_ls.syntax import nodes


def bare(node: nodes.Expr) -> nodes.Expr:
    while isinstance(node, nodes.Group):
        node = node.inner
    return node


def _key(cx: Context, key: nodes.Expr) -> object:
    if isinstance(key, nodes.String):
        return key.value
    if isinstance(key, nodes.Number):
        return (key.text,)
    if isinstance(key, nodes.Name) and not cx.symbols[key].writes:
        return cx.symbols[key]
    return None


def place_of(cx: Context, node: nodes.Expr, create: bool) -> Place | None:
    """Without `create`, a path that nothing has tested or assigned has none."""
    key: object
    if isinstance(node, nodes.Name):
        return cx.variable(cx.symbols[node]) or cx.module.globals.get(cx.symbols[node])
    if isinstance(node, nodes.Field):
        owner, key = node.owner, node.name.text
    elif isinstance(node, nodes.Index):
        owner, key = node.owner, _key(cx, node.key)
    else:
        return place_of(cx, node.inner, create) if isinstance(node, nodes.Group) else None
    parent = None if key is None else place_of(cx, owner, create)
    if parent is None:
        return None
    if create:
        return parent.child(key)
    return None if parent.children is None else parent.children.get(key)
