"""The keys of enums in Roblox's API documentation, which names them unlike the classes that declare them."""

from __future__ import annotations

from luau_ls.platforms.roblox.classes import ENUM, ENUM_ITEM, ENUM_LIST, enum_declared_by


def enum_key(name: str, parent: str, members: list[str], is_method: bool) -> str:
    """The key of a declared type, or of a member of it. It is empty unless the type is part of `Enum`."""
    enum = enum_declared_by(name, parent)
    if enum and parent != ENUM_ITEM and is_method:
        # Every enum declares methods such as `GetEnumItems` again, but they are documented once.
        return "globaltype/" + ".".join([ENUM, *members])
    if enum:
        return "enum/" + ".".join([enum, *members])
    return "enum/" + ".".join(members) if name == ENUM_LIST else ""


def normalized_key(key: str) -> str:
    """A database may list an enum as `enum/Material` or as `global/Enum.Material`. This gives the former."""
    return key.replace(f"global/{ENUM}.", "enum/")
