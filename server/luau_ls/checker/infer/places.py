"""Finds the Place that an expression names, if the flow can track it."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.flow.state import Place
from luau_ls.syntax import ast

# A cast counts as a step in a path, since a refinement under one type need not hold under another.
_CAST: Final = object()


def _key(cx: Context, key: ast.Expr, create: bool) -> object:
    if isinstance(key, ast.String):
        return key.value
    if isinstance(key, ast.Number):
        return (key.text,)
    return place_of(cx, key, create)


def place_of(cx: Context, node: ast.Expr, create: bool) -> Place | None:
    """Without `create`, it returns None for a path that has never been tested or assigned."""
    key: object
    if isinstance(node, ast.Name):
        return cx.variable(cx.symbols[node]) or cx.module.globals.get(cx.symbols[node])
    if isinstance(node, ast.Field):
        owner, key = node.owner, node.name.text
    elif isinstance(node, ast.Index):
        owner, key = node.owner, _key(cx, node.key, create)
    elif isinstance(node, ast.Cast):
        owner, key = node.value, _CAST
    else:
        return place_of(cx, node.inner, create) if isinstance(node, ast.Group) else None
    parent = None if key is None else place_of(cx, owner, create)
    if parent is None:
        return None
    if create:
        return parent.child(key)
    return None if parent.children is None else parent.children.get(key)


def _below(place: Place | None, key: object) -> Place | None:
    return None if place is None or place.children is None else place.children.get(key)


def field_place(cx: Context, owner: ast.Expr, name: str) -> Place | None:
    return _below(place_of(cx, owner, False), name)


def is_cast(place: Place) -> bool:
    """Whether its path goes through a cast."""
    while place.parent is not None and _below(place.parent, _CAST) is not place:
        place = place.parent
    return place.parent is not None


def cast_twin(cx: Context, node: ast.Expr) -> Place | None:
    """For `x.name`, the place of `(x :: T).name`."""
    if not isinstance(node, ast.Field):
        return None
    return _below(_below(place_of(cx, node.owner, False), _CAST), node.name.text)
