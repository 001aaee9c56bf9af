"""The parts of a type that pass and fail a test of truth, or of `nil`."""

from __future__ import annotations

from luau_ls.meter import current_meter
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import intersect, rebuilt, subtract, union_members
from luau_ls.types.terms import (
    ANY,
    ERROR,
    FALSE,
    FALSY,
    NEVER,
    NIL,
    TRUE,
    Deferred,
    Generic,
    Intersection,
    Type,
    follow,
)


def truthy(term: Type) -> Type:
    return _without(term, kinds.FALSY, FALSY)


def without_nil(term: Type) -> Type:
    return _without(term, kinds.NIL, NIL)


def _without(term: Type, unwanted: int, removed: Type) -> Type:
    if not kinds_of(term) & unwanted:
        return term
    before = union_members(term)
    after: list[Type] = []
    meter = current_meter()
    for part in before:
        meter.tick()
        target = follow(part)
        part_kinds = kinds_of(target)
        # A generic keeps its plain name: nothing but a negation could tell the difference.
        if (
            not part_kinds & unwanted
            or isinstance(target, Deferred)
            or (isinstance(target, Generic) and not target.inferred)
        ):
            after.append(part)
        elif part_kinds == kinds.BOOLEAN:
            after.append(TRUE)
        elif part_kinds & ~unwanted:
            after.append(subtract(part, removed))
    return rebuilt(term, before, after)


def falsy(term: Type) -> Type:
    if not kinds_of(term) & kinds.FALSY:
        return NEVER
    before = union_members(term)
    after: list[Type] = []
    meter = current_meter()
    for part in before:
        meter.tick()
        target = follow(part)
        part_kinds = kinds_of(target)
        if not part_kinds & kinds.TRUTHY or target is ANY or target is ERROR:
            after.append(part)
        elif part_kinds == kinds.BOOLEAN:
            after.append(FALSE)
        elif isinstance(target, Generic) and not target.inferred:
            # People test a `T?` to learn whether it is nil, and do not mean a `T` that is false.
            if NIL not in before:
                after.append(Intersection([part, FALSY]))
        elif part_kinds & kinds.FALSY:
            after.append(ANY if isinstance(target, Deferred) else intersect(part, FALSY))
    return rebuilt(term, before, after)
