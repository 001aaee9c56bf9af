"""Classes as Luau programs write them: a table of methods, and constructors that make it a metatable."""

from __future__ import annotations

from luau_ls.types.combine import parts
from luau_ls.types.members import first_of, metamethod, overloads_of
from luau_ls.types.table_subtyping import plain_table
from luau_ls.types.terms import Metatable, Table, Type, follow


def class_of(instance: Type) -> Table | None:
    """The table that holds an instance's methods."""
    target = follow(instance)
    if not isinstance(target, Metatable):
        return None
    return plain_table(metamethod(target, "__index") or target.metatable)


def instances_of(owner: Type) -> list[Type]:
    """What the class's own functions return that has its methods."""
    table = plain_table(owner)
    found: list[Type] = []
    for member in [] if table is None else table.properties.values():
        for function in [] if member.read is None else overloads_of(member.read):
            if function.names[:1] != ["self"]:
                made = parts(first_of(function.returns))
                found.extend([case for case in made if _has_methods_of(case, table) and case not in found])
    return found


def _has_methods_of(instance: Type, table: Table | None) -> bool:
    methods = class_of(instance)
    # A generic constructor's result has a copy of the table.
    return methods is not None and table is not None and methods.origin is table.origin
