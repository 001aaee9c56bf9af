"""What Roblox adds to the types of its definitions: the instance tree, and methods typed by a class name."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.host import InstanceNode
from luau_ls.types.terms import Extern, Type


def child(cx: Context, owner: Extern, name: str) -> Type | None:
    """The child of that name, for an instance of the sourcemap."""
    instance = owner.instance
    if isinstance(instance, InstanceNode) and any(own.name == name for own in instance.children):
        return owner.parent
    return None
