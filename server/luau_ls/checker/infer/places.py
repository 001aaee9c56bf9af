"""Finds the Place that an expression names, if the flow can track it."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.flow.state import Place
from luau_ls.syntax import ast as nodes

# A cast is a step of a path, since what is known of a value under one type need not suit another.
_CAST: Final = object()


def bare(node: nodes.Expr) -> nodes.Expr:
    while isinstance(node, nodes.Group):
        node = node.inner
    return node


def uncast(node: nodes.Expr) -> nodes.Expr:
    while isinstance(node, (nodes.Group, nodes.Cast)):
        node = node.inner if isinstance(node, nodes.Group) else node.value
    return node


def _key(cx: Context, key: nodes.Expr, create: bool) -> object:
    if isinstance(key, nodes.String):
        return key.value
    if isinstance(key, nodes.Number):
        return (key.text,)
    return place_of(cx, key, create)


def place_of(cx: Context, node: nodes.Expr, create: bool) -> Place | None:
    """Without `create`, a path that nothing has tested or assigned has none."""
    key: object
    if isinstance(node, nodes.Name):
        return cx.variable(cx.symbols[node]) or cx.module.globals.get(cx.symbols[node])
    if isinstance(node, nodes.Field):
        owner, key = node.owner, node.name.text
    elif isinstance(node, nodes.Index):
        owner, key = node.owner, _key(cx, node.key, create)
    elif isinstance(node, nodes.Cast):
        owner, key = node.value, _CAST
    else:
        return place_of(cx, node.inner, create) if isinstance(node, nodes.Group) else None
    parent = None if key is None else place_of(cx, owner, create)
    if parent is None:
        return None
    if create:
        return parent.child(key)
    return None if parent.children is None else parent.children.get(key)


def _below(place: Place | None, key: object) -> Place | None:
    return None if place is None or place.children is None else place.children.get(key)


def field_place(cx: Context, owner: nodes.Expr, name: str) -> Place | None:
    return _below(place_of(cx, owner, False), name)


def is_cast(place: Place) -> bool:
    """Whether its path goes through a cast."""
    while place.parent is not None and _below(place.parent, _CAST) is not place:
        place = place.parent
    return place.parent is not None


def cast_twin(cx: Context, node: nodes.Expr) -> Place | None:
    """For `x.name`, the place of `(x :: T).name`."""
    if not isinstance(node, nodes.Field):
        return None
    return _below(_below(place_of(cx, node.owner, False), _CAST), node.name.text)
