"""Subtyping as Luau defines it, which is what `issubtypeof` answers in a type function.

relation.py decides whether to report a mismatch, so it forgives much: `any`, dropped results, and wider fields of a
constructor. A type function computes with the answer, and must get the one that Luau would give.
"""

from __future__ import annotations

from typing import final

from luau_ls.meter import current_meter
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexer, find_property
from luau_ls.types.simplify import intersected, union_members, union_of
from luau_ls.types.subtyping.functions import instantiate
from luau_ls.types.subtyping.relation import Relation, is_subtype
from luau_ls.types.terms import (
    ANY,
    ERROR,
    NEVER,
    NIL,
    STRING,
    UNKNOWN,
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
    Union,
    follow,
)


def is_exact_subtype(sub: Type, sup: Type) -> bool:
    return _ExactRelation().subtype(sub, sup)


def _plain(term: Type) -> Type:
    """The type that a type function sees, in which an unannotated literal has its base type."""
    target = follow(term)
    return target.base if isinstance(target, Singleton) and target.soft else target


@final
class _ExactRelation:
    def __init__(self) -> None:
        # Pairs that hold, or that are assumed to while their parts are compared. Ordered, so that a failure can undo.
        self.assumed: dict[tuple[Type, Type], None] = {}
        self.refuted: set[tuple[Type, Type]] = set()
        self.meter = current_meter()

    def subtype(self, left: Type, right: Type) -> bool:
        sub, sup = _plain(left), _plain(right)
        if sub is sup or sub is NEVER or sub is ERROR or sup is ANY or sup is UNKNOWN or sup is ERROR:
            return True
        pair = (sub, sup)
        if pair in self.assumed:
            return True
        if pair in self.refuted:
            return False
        if not self.meter.enter():
            return True
        known = len(self.assumed)
        self.assumed[pair] = None
        try:
            holds = self._structure(UNKNOWN if sub is ANY else sub, sup)
        finally:
            self.meter.leave()
        if not holds:
            self.refuted.add(pair)
            while len(self.assumed) > known:
                self.assumed.popitem()
        return holds

    def _equivalent(self, left: Type, right: Type) -> bool:
        return self.subtype(left, right) and self.subtype(right, left)

    def _structure(self, sub: Type, sup: Type) -> bool:
        if isinstance(sub, (Union, Intersection)):
            cases = sub.members if isinstance(sub, Union) else union_members(sub)
            self.meter.tick(len(cases))
            if len(cases) != 1 or cases[0] is not sub:
                return all(self.subtype(case, sup) for case in cases)
        if isinstance(sup, Intersection):
            self.meter.tick(len(sup.members))
            return all(self.subtype(sub, member) for member in sup.members)
        if isinstance(sup, Union):
            self.meter.tick(len(sup.members))
            if any(self.subtype(sub, member) for member in sup.members):
                return True
        if isinstance(sub, Intersection) and any(self.subtype(member, sup) for member in intersected(sub)):
            return True
        if isinstance(sup, Function):
            return isinstance(sub, Function) and self._function(sub, sup)
        if isinstance(sup, Metatable):
            return (
                isinstance(sub, Metatable)
                and self.subtype(sub.table, sup.table)
                and self.subtype(sub.metatable, sup.metatable)
            )
        if isinstance(sup, Table):
            return self._table(sub, sup)
        if isinstance(sub, Generic) or isinstance(sup, Generic):
            return False
        # What is left is a question about sets of plain values, such as whether `boolean` is a `true | false`.
        # The checker's relation forgives nothing there.
        options = [case for case in map(_plain, union_members(sup)) if not _has_structure(case)]
        return is_subtype(sub, union_of(options) if options else NEVER)

    def _function(self, sub: Function, sup: Function) -> bool:
        if sub.generics:
            sub = instantiate(Relation([]), sub, sup)
        return self._pack(sup.parameters, sub.parameters) and self._pack(sub.returns, sup.returns)

    def _pack(self, sub: Pack, sup: Pack) -> bool:
        """No value is dropped, and none is filled in with nil."""
        for index in range(max(len(sub.head), len(sup.head))):
            self.meter.tick()
            actual = sub.head[index] if index < len(sub.head) else sub.rest
            expected = sup.head[index] if index < len(sup.head) else sup.rest
            if actual is None or expected is None or not self.subtype(actual, expected):
                return False
        if sup.rest is not None:
            return self.subtype(UNKNOWN if sub.generic is not None else sub.rest or NEVER, sup.rest)
        return sub.rest is None and sub.generic is sup.generic

    def _table(self, sub: Type, sup: Table) -> bool:
        sub_kinds = kinds_of(sub)
        is_table = sub_kinds == kinds.TABLE and isinstance(sub, (Table, Metatable, Intersection))
        if not is_table and sub_kinds != kinds.EXTERN and not (sub_kinds == kinds.STRING and sup.properties):
            return False
        indexer, fields = find_indexer(sub), all_properties(sub)
        for name, expected in sup.properties.items():
            self.meter.tick()
            is_present = name in fields or (indexer is not None and self.subtype(STRING, indexer.key))
            actual = find_property(sub, name) if is_present else None
            # A missing field reads as nil, and cannot be written.
            if not self._property(actual or Property(NIL, None), expected):
                return False
        return sup.indexer is None or (indexer is not None and self._indexer(indexer, sup.indexer))

    def _property(self, actual: Property, expected: Property) -> bool:
        if expected.read is not None and (actual.read is None or not self.subtype(actual.read, expected.read)):
            return False
        return expected.write is None or (actual.write is not None and self.subtype(expected.write, actual.write))

    def _indexer(self, actual: Indexer, expected: Indexer) -> bool:
        if not self._equivalent(actual.key, expected.key):
            return False
        if expected.read_only:
            return self.subtype(actual.value, expected.value)
        return not actual.read_only and self._equivalent(actual.value, expected.value)


def _has_structure(case: Type) -> bool:
    parts = intersected(case) if isinstance(case, Intersection) else [case]
    return any(isinstance(follow(part), (Table, Metatable, Function, Generic)) for part in parts)
