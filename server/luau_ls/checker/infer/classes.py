"""Classes as Luau programs write them: a table of methods, and constructors that make it a metatable."""

from __future__ import annotations

from luau_ls.meter import current_meter
from luau_ls.types.members import first_of, metamethod, overloads_of
from luau_ls.types.simplify import union_members
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import AliasType, Metatable, Table, Type, follow


def class_of(instance: Type) -> Table | None:
    """The table that holds an instance's methods."""
    target = follow(instance)
    if not isinstance(target, Metatable):
        return None
    return plain_table(metamethod(target, "__index") or target.metatable)


def instances_of(owner: Type) -> list[Type]:
    """The types that the class's constructors return."""
    table = plain_table(owner)
    if table is None:
        return []
    meter = current_meter()
    found: list[Type] = []
    for name, member in table.properties.items():
        meter.tick()
        for function in [] if member.read is None else overloads_of(member.read):
            made = [] if function.takes_self else union_members(first_of(function.returns))
            meter.tick(1 + len(made))
            found.extend([case for case in made if _is_instance(case, table, name)])
    return list(dict.fromkeys(found))


def _is_instance(made: Type, table: Table, maker: str) -> bool:
    methods = class_of(made)
    if methods is not None:
        # A generic constructor's result has a copy of the table.
        return methods.origin is table.origin
    # Many constructors cast their result to a type that is written out.
    return isinstance(made, AliasType) and (maker == "new" or made.alias.name == table.name)
