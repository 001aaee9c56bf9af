"""Finds the fields, indexers and metamethods of a type, through metatables, parents and intersections."""

from __future__ import annotations

from typing import Final

from luau_ls.meter import Meter, current_meter
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import intersect, intersected, intersection_of, union_members, union_of
from luau_ls.types.terms import (
    ANY,
    NIL,
    STRING,
    UNKNOWN,
    Extern,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    TypeVariable,
    Union,
    follow,
    is_dynamic,
)
from luau_ls.types.truthiness import without_nil

# The VM gives up on a chain of `__index` tables at this length too.
LONGEST_INDEX_CHAIN: Final = 100
# An alias that grows can have new metatables without end, so a list of fields looks through this many.
_MOST_METATABLES: Final = 1000

DYNAMIC_PROPERTY: Final = Property(ANY, ANY)


def string_library() -> Type:
    """The `__index` of every string: the `string` library of the environment that is being checked against."""
    library = current_meter().string_library
    return library if isinstance(library, Type) else ANY


def first_of(pack: Pack) -> Type:
    """The type of a pack's first value, as an expression sees it."""
    return value_at(pack, 0) or NIL


def value_at(pack: Pack, index: int) -> Type | None:
    """None where the pack has certainly ended."""
    if index < len(pack.head):
        return pack.head[index]
    if pack.generic is None:
        return pack.rest
    # The caller chooses the values of a written pack, so nothing is known of them.
    return ANY if pack.generic.inferred else UNKNOWN


def key_accepts(key: Type, name: str) -> bool:
    """Whether an indexer with this key covers a field's name."""
    if key is STRING:
        return True
    meter = current_meter()
    for part in union_members(key):
        meter.tick()
        target = follow(part)
        if isinstance(target, Singleton) and not target.soft:
            if target.value == name:
                return True
        elif isinstance(target, Generic) and not target.inferred:
            continue
        elif kinds_of(target) & kinds.STRING and union_members(intersect(Singleton(name), part)):
            return True
    return False


def _from_indexer(indexer: Indexer | None, name: str) -> Property | None:
    if indexer is None or not key_accepts(indexer.key, name):
        return None
    return Property(indexer.value, None if indexer.read_only else indexer.value)


def find_property(owner: Type, name: str, raw: bool = False, depth: int = 0) -> Property | None:
    """What `owner.name` reads and writes. A union has it if each case does. With `raw`, `__index` is ignored."""
    owner = follow(owner)
    meter = current_meter()
    if isinstance(owner, Table):
        meter.tick()
        # An inferred shape lists only the fields that one function reads, so any other may exist too.
        return owner.properties.get(name) or (DYNAMIC_PROPERTY if owner.guessed else _from_indexer(owner.indexer, name))
    if isinstance(owner, Extern):
        current: Extern | None = owner
        while current is not None:
            meter.tick()
            found = current.properties.get(name)
            if found is not None:
                return found
            current = current.parent
        return _from_indexer(find_indexer(owner), name)
    if isinstance(owner, (Metatable, Intersection, Union)):
        if not meter.enter():
            return DYNAMIC_PROPERTY
        try:
            return _of_compound(owner, name, raw, depth)
        finally:
            meter.leave()
    if is_dynamic(owner) or isinstance(owner, TypeVariable):
        return DYNAMIC_PROPERTY
    if not raw and kinds_of(owner) == kinds.STRING:
        return find_property(string_library(), name)
    return None


def _of_compound(owner: Type, name: str, raw: bool, depth: int) -> Property | None:
    """`depth` counts the `__index` tables passed so far."""
    if isinstance(owner, Metatable):
        return _of_metatable(owner, name, raw, depth)
    if isinstance(owner, Intersection):
        return _of_intersection(owner, name, raw, depth)
    each = [find_property(part, name, raw, depth) for part in union_members(owner)]
    present = [found for found in each if found is not None]
    return merge_cases(present) if present and len(present) == len(each) else None


def _of_metatable(owner: Metatable, name: str, raw: bool, depth: int) -> Property | None:
    table = follow(owner.table)
    direct = find_property(table, name, raw, depth)
    is_nil = direct is not None and direct.read is NIL
    if raw or (
        direct is not None
        and not is_nil
        and (direct.origin is not None or (isinstance(table, Table) and name in table.properties))
    ):
        return direct if raw or direct is None else _with_default(owner, name, direct, depth)
    fallback = _read(find_property(owner.metatable, "__index", True, depth))
    if fallback is None or depth >= LONGEST_INDEX_CHAIN:
        return direct
    target = follow(fallback)
    if not kinds_of(target) & ~kinds.FUNCTION:
        value = union_of([_computed(overload) for overload in overloads_of(target)] or [ANY])
        return Property(value, value) if direct is None or is_nil else direct
    inherited = None if target is owner else find_property(_present(fallback), name, False, depth + 1)
    # A method is more specific than an indexer that also covers its name.
    return inherited if direct is None or (inherited is not None and inherited.origin is not None) else direct


def _with_default(owner: Metatable, name: str, direct: Property, depth: int) -> Property:
    """Where an optional field is nil, a read gives the field of the same name in the `__index` table."""
    read = direct.read
    if read is None or not isinstance(follow(read), Union) or not kinds_of(read) & kinds.NIL:
        return direct
    fallback = _read(find_property(owner.metatable, "__index", True, depth))
    if fallback is None or depth >= LONGEST_INDEX_CHAIN or follow(fallback) is owner:
        return direct
    inherited = find_property(fallback, name, False, depth + 1)
    # An indexer, which has no origin, need not have this key.
    if inherited is None or inherited.read is None or inherited.origin is None:
        return direct
    merged = Property(union_of([without_nil(read), inherited.read]), direct.write, direct.origin)
    merged.alias = direct.alias
    return merged


def _computed(fallback: Function) -> Type:
    """What an `__index` function gives. One that returns nothing is there to raise an error."""
    return value_at(fallback.returns, 0) or ANY


def _present(term: Type) -> Type:
    return union_of([part for part in union_members(term) if follow(part) is not NIL] or [term])


def _read(found: Property | None) -> Type | None:
    return None if found is None else found.read


def _of_intersection(owner: Intersection, name: str, raw: bool, depth: int) -> Property | None:
    present: list[Property] = []
    declared: list[Property] = []
    for member in intersected(owner):
        found = find_property(member, name, raw, depth)
        if found is not None:
            present.append(found)
            if found.origin is not None:
                declared.append(found)
    present = declared or present
    if len(present) <= 1:
        return present[0] if present else None
    reads = [found.read for found in present if found.read is not None]
    writes = [found.write for found in present if found.write is not None]
    read = intersection_of(reads) if reads else None
    merged = Property(read, read if reads == writes else intersection_of(writes) if writes else None, present[0].origin)
    merged.alias = next((found.alias for found in present if found.alias is not None), None)
    return merged


def merge_cases(cases: list[Property]) -> Property:
    """The property of a union whose cases have these."""
    if len(cases) == 1:
        return cases[0]
    reads = [found.read for found in cases if found.read is not None]
    writes = [found.write for found in cases if found.write is not None]
    return Property(
        union_of(reads) if len(reads) == len(cases) else None,
        Intersection(writes) if len(writes) == len(cases) else None,
        cases[0].origin,
    )


def find_indexers(owner: Type, depth: int = 0) -> list[Indexer]:
    """The indexers that one case of a type has or inherits, nearest first."""
    owner = follow(owner)
    if isinstance(owner, Table):
        return [] if owner.indexer is None else [owner.indexer]
    if isinstance(owner, Extern):
        current: Extern | None = owner
        while current is not None and current.indexer is None:
            current = current.parent
        return [] if current is None or current.indexer is None else [current.indexer]
    if not isinstance(owner, (Metatable, Intersection)):
        return [Indexer(ANY, ANY)] if is_dynamic(owner) or isinstance(owner, TypeVariable) else []
    meter = current_meter()
    if not meter.enter():
        return [Indexer(ANY, ANY)]
    try:
        if isinstance(owner, Metatable):
            return _indexers_of_metatable(owner, depth)
        return [indexer for member in intersected(owner) for indexer in find_indexers(member, depth)]
    finally:
        meter.leave()


def _indexers_of_metatable(owner: Metatable, depth: int) -> list[Indexer]:
    found = find_indexers(owner.table, depth)
    fallback = metamethod(owner, "__index")
    if found or fallback is None or depth >= LONGEST_INDEX_CHAIN:
        return found
    target = follow(fallback)
    if isinstance(target, Function):
        # A computed key may pick one of the table's own fields.
        return [Indexer(ANY, ANY if all_properties(owner.table, raw=True) else _computed(target))]
    return find_indexers(target, depth + 1)


def find_indexer(owner: Type) -> Indexer | None:
    found = find_indexers(owner)
    return found[0] if found else None


def metamethod(owner: Type, name: str) -> Type | None:
    """A metamethod of one case of a type."""
    owner = follow(owner)
    if isinstance(owner, Metatable):
        found = _read(find_property(owner.metatable, name, True))
        return None if found is None else _present(found)
    if isinstance(owner, Extern):
        declared = None if owner.metatable is None else _read(owner.metatable.properties.get(name))
        return declared if declared is not None or owner.parent is None else metamethod(owner.parent, name)
    if isinstance(owner, Intersection):
        for member in intersected(owner):
            found = metamethod(member, name)
            if found is not None:
                return found
    return None


def overloads_of(term: Type) -> list[Function]:
    """The signatures of a function or of an intersection of functions, in order."""
    term = follow(term)
    if isinstance(term, Function):
        return [term]
    found: list[Function] = []
    if isinstance(term, Intersection):
        for member in intersected(term):
            target = follow(member)
            if isinstance(target, Function):
                found.append(target)
    return found


def is_set_by_method(owner: Type, name: str) -> bool:
    """Whether a method with no annotation on `self` assigns the field, as an `init` does."""
    for member in all_properties(owner).values():
        method = member.read
        if isinstance(method, Function) and method.guessed and method.takes_self:
            written = all_properties(method.parameters.head[0]).get(name)
            if written is not None and written.write is ANY:
                return True
    return False


def all_properties(owner: Type, raw: bool = False) -> dict[str, Property]:
    """Every named field that some case of a type has or inherits."""
    target = follow(owner)
    meter = current_meter()
    if isinstance(target, Table):
        meter.tick(len(target.properties))
        return dict(target.properties)
    if not meter.enter():
        return {}
    try:
        return _gather_properties(target, raw, meter)
    finally:
        meter.leave()


def _gather_properties(owner: Type, raw: bool, meter: Meter) -> dict[str, Property]:
    found: dict[str, Property] = {}
    pending, seen = [owner], set[Type]()
    metatables = 0
    while pending:
        meter.tick()
        current = follow(pending.pop())
        if current in seen:
            continue
        seen.add(current)
        if isinstance(current, (Table, Extern)):
            meter.tick(len(current.properties))
            for name, member in current.properties.items():
                found.setdefault(name, member)
            if isinstance(current, Extern) and current.parent is not None:
                pending.append(current.parent)
        elif isinstance(current, Metatable):
            metatables += 1
            if metatables > _MOST_METATABLES:
                continue
            fallback = None if raw else metamethod(current, "__index")
            pending.extend([current.table] if fallback is None else [fallback, current.table])
        elif isinstance(current, (Union, Intersection)):
            pending.extend(reversed(current.members))
        elif isinstance(current, TypeVariable):
            pending.extend(current.upper if current.shape is None else [*current.upper, current.shape])
        elif not raw and kinds_of(current) == kinds.STRING:
            pending.append(string_library())
    return found
