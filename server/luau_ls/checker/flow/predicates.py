"""The tests that narrow a value. Each computes the type that remains when it passes or fails."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.types import kinds, terms
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import intersect, is_suppressed, rebuilt, subtract, suppressed, union_members
from luau_ls.types.subtyping.relation import are_disjoint
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NEVER,
    NIL,
    STRING,
    AliasType,
    Deferred,
    Extern,
    Generic,
    Intersection,
    Metatable,
    Primitive,
    Singleton,
    Table,
    Type,
    TypeVariable,
    follow,
)
from luau_ls.types.truthiness import falsy, truthy, without_nil

# What `type` and `typeof` return for values that are not of an extern type.
TYPE_NAMES: Final[dict[str, Type]] = {
    primitive.name: primitive
    for primitive in [NIL, terms.BOOLEAN, terms.NUMBER, STRING, terms.THREAD, terms.BUFFER, terms.TABLE, terms.FUNCTION]
}


class Predicate:
    def apply(self, known: Type, holds: bool) -> Type:
        """What a value of type `known` may be, where the test gave `holds`."""
        raise NotImplementedError


@final
class Truth(Predicate):
    def apply(self, known: Type, holds: bool) -> Type:
        return truthy(known) if holds else falsy(known)


@final
class Equals(Predicate):
    def __init__(self, value: Type) -> None:
        self.value = follow(value)

    def apply(self, known: Type, holds: bool) -> Type:
        value = self.value
        if value is NIL:
            return _only_nil(known) if holds else without_nil(known)
        before = union_members(known)
        if isinstance(value, Singleton) and not value.soft:
            return rebuilt(known, before, [_literal(case, value, holds) for case in before])
        if not holds or len(before) == 1 or is_suppressed(value):
            return known
        return rebuilt(known, before, [case for case in before if not are_disjoint(case, value)] or before)


def _only_nil(known: Type) -> Type:
    return known if is_suppressed(known) else NIL if kinds_of(known) & kinds.NIL else NEVER


def _literal(case: Type, value: Singleton, holds: bool) -> Type:
    current_meter().tick()
    target = follow(case)
    case_kinds = kinds_of(target)
    if not case_kinds & kinds_of(value):
        return NEVER if holds else case
    if target is ANY or target is ERROR or isinstance(target, Deferred):
        return case
    if isinstance(target, Singleton) and not target.soft:
        return case if (target.value == value.value) == holds else NEVER
    if isinstance(target, (TypeVariable, Generic)):
        return Intersection([case, value]) if holds else case
    if value.base is not STRING:
        return intersect(value, case) if holds else subtract(case, value)
    # The literal is widening, so that a variable or a table made from it can still hold other strings.
    return case if not holds else Singleton(value.value, True) if union_members(intersect(value, case)) else NEVER


@final
class HasType(Predicate):
    """`type(x) == name` or `typeof(x) == name`."""

    def __init__(self, tested: Type, is_exhaustive: bool = True) -> None:
        self.tested = tested
        # False if values of the tested type can also fail the test.
        self.is_exhaustive = is_exhaustive

    def apply(self, known: Type, holds: bool) -> Type:
        if self.tested is NIL:
            return _only_nil(known) if holds else without_nil(known)
        if not holds and not self.is_exhaustive:
            return known
        before = union_members(known)
        return rebuilt(known, before, [self._passing(case) if holds else self._failing(case) for case in before])

    def _passing(self, case: Type) -> Type:
        current_meter().tick()
        target, tested = follow(case), self.tested
        if target is ERROR or target is ANY or isinstance(target, Deferred):
            is_vague = tested is terms.TABLE or tested is terms.FUNCTION or tested is terms.EXTERN
            if target is ERROR or is_vague:
                return case
            # A value of an extern class may be of a subclass, with more members.
            return tested if target is ANY and isinstance(tested, Primitive) else suppressed(tested)
        case_kinds = kinds_of(target)
        if not case_kinds & kinds_of(tested):
            return NEVER
        is_shape = isinstance(target, (Table, Metatable, Intersection)) and not isinstance(follow(tested), Extern)
        return case if is_shape and case_kinds & kinds.TRUTHY != kinds.TRUTHY else intersect(case, tested)

    def _failing(self, case: Type) -> Type:
        target = follow(case)
        if isinstance(target, Deferred) or (isinstance(target, Generic) and not target.inferred):
            return case
        case_kinds = kinds_of(target)
        if isinstance(target, Intersection) and case_kinds & ~kinds.TABLE == kinds_of(self.tested) != kinds.EXTERN:
            return NEVER
        return subtract(case, self.tested)


@final
class IsOfClass(Predicate):
    """A platform's test of a class, such as `IsA`. A value that fails it keeps its type, with no negation added."""

    def __init__(self, tested: Type) -> None:
        self.tested = tested

    def apply(self, known: Type, holds: bool) -> Type:
        if self.tested is ERROR:
            return suppressed(known) if holds else known
        if holds:
            return HasType(self.tested).apply(known, True)
        before = union_members(known)
        return rebuilt(known, before, [case for case in before if union_members(subtract(case, self.tested))])


@final
class HasTypeName(Predicate):
    """`typeof(x) == name`, where no extern type has that name. It matches the cases that are an alias of that name."""

    def __init__(self, name: str) -> None:
        self.name = name

    def apply(self, known: Type, holds: bool) -> Type:
        before = union_members(known)
        named: list[Type] = [case for case in before if isinstance(case, AliasType) and case.alias.name == self.name]
        if holds:
            return rebuilt(known, before, named) if named else ANY
        return rebuilt(known, before, [case for case in before if case not in named])
