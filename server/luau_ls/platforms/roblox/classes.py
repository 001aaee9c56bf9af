"""Roblox's classes, services and enums, as the loaded definition files describe them."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Final

from luau_ls.types.terms import Alias, Extern, follow

if TYPE_CHECKING:
    from luau_ls.checker.global_scope import GlobalScope
    from luau_ls.checker.globals.environment import Environment

INSTANCE: Final = "Instance"
ENUM: Final = "Enum"
ENUM_ITEM: Final = "EnumItem"
# The alias for the type of the global `Enum`.
ENUM_LIST: Final = "ENUM_LIST"
VECTOR: Final = "vector"
VECTOR3: Final = "Vector3"
# The lists on the first line of globalTypes.d.luau.
SERVICES: Final = "SERVICES"
CREATABLE: Final = "CREATABLE_INSTANCES"
# The prefix of `Function.intrinsic` for each function that has a rule in methods.py.
PREFIX: Final = "Instance."
# The methods that move through the tree.
TREE_METHODS: Final = ("WaitForChild", "FindFirstChild", "FindFirstAncestor", "GetService", "FindService")

_ROOTS: Final = (INSTANCE, "Object")
# The items of `Enum.Material` have the class `EnumMaterial`. The enum's class has that name with this suffix.
_CONTAINER_SUFFIX: Final = "_INTERNAL"
_ENUM_CLASS: Final = rf"{ENUM}(\w+?)(?:{_CONTAINER_SUFFIX})?"


def class_named(environment: GlobalScope, name: str) -> Extern | None:
    meaning = environment.type_named(name)
    found = follow(meaning.apply([])) if isinstance(meaning, Alias) and not meaning.parameters else None
    return found if isinstance(found, Extern) else None


def is_a(extern: Extern, class_name: str) -> bool:
    current: Extern | None = extern
    while current is not None and current.name != class_name:
        current = current.parent
    return current is not None


def join_vectors(environment: GlobalScope, extern: Extern) -> None:
    """Makes `Vector3` and Luau's `vector` assignable to each other, since on Roblox they are the same values."""
    if extern.name == VECTOR3 and extern.parent is None and environment.type_named(INSTANCE) is not None:
        extern.parent, extern.is_soft = class_named(environment, VECTOR), True


def enum_named(environment: GlobalScope, name: str) -> Extern | None:
    """The type of the items of `Enum.name`."""
    found = class_named(environment, ENUM + name)
    return found if found is not None and found.parent is not None and found.parent.name == ENUM_ITEM else None


def enum_declared_by(name: str, parent: str) -> str:
    """The enum that a class belongs to, or the empty string. Both classes of `Enum.Material` give `Material`."""
    match = re.fullmatch(_ENUM_CLASS, name) if parent in (ENUM, ENUM_ITEM) else None
    return "" if match is None else match[1]


def shown_name(name: str, parent: str) -> str:
    """A class's name as scripts write it."""
    enum = enum_declared_by(name, parent)
    if not enum:
        return name
    return f"{ENUM}.{enum}" if parent == ENUM_ITEM else f"typeof({ENUM}.{enum})"


def listed(environment: Environment, key: str) -> list[str] | None:
    """The names in a metadata list, such as SERVICES. It is None if no definition file has that list."""
    for scope in environment.scopes:
        found = scope.index.metadata(key)
        if found:
            return found
    return None


def service_names(environment: Environment) -> list[str]:
    return listed(environment, SERVICES) or class_names(environment)


def creatable_names(environment: Environment) -> list[str]:
    return listed(environment, CREATABLE) or class_names(environment)


def class_names(environment: Environment) -> list[str]:
    """The names of `Instance`, `Object` and all their subclasses. They come from the index, so nothing is parsed."""
    parents = _parents(environment)
    found: dict[str, None] = {name: None for name in _ROOTS if name in parents}
    count = 0
    while count < len(found):
        count = len(found)
        found.update({name: None for name, parent in parents.items() if parent in found})
    return list(found)


def enum_names(environment: Environment) -> list[str]:
    names = [enum_declared_by(name, parent) for name, parent in _parents(environment).items() if parent == ENUM_ITEM]
    return [name for name in names if name]


def _parents(environment: Environment) -> dict[str, str]:
    return {
        name: declaration.parent_name()
        for scope in environment.scopes
        for name, declaration in scope.index.types.items()
    }
