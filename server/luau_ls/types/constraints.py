"""The constraints that a comparison puts on the generics being inferred, and their solution."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.types.members import value_at
from luau_ls.types.simplify import intersection_of, is_suppressed, union_of
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    NIL,
    UNKNOWN,
    Function,
    Generic,
    Indexer,
    Pack,
    Table,
    Type,
    TypeOrPack,
    TypeVariable,
    follow,
)

# The generic must hold the term, be the term, or fit in the term.
LOWER: Final = 0
EXACT: Final = 1
UPPER: Final = 2


class Constraint:
    """Something that must be so for a comparison to hold."""


@final
class Bound(Constraint):
    def __init__(self, generic: Generic, side: int, term: TypeOrPack) -> None:
        self.generic = generic
        self.side = side
        self.term = term


@final
class UpperBound(Constraint):
    """An unannotated parameter is used as this type."""

    def __init__(self, variable: TypeVariable, expected: Type) -> None:
        self.variable = variable
        self.expected = expected


@final
class IndexerConstraint(Constraint):
    """A table that is still being built is used as one with this indexer."""

    def __init__(self, table: Table, indexer: Indexer) -> None:
        self.table = table
        self.indexer = indexer


@final
class Instantiated(Constraint):
    """A generic function is used with these generics, so the type functions in its signature must reduce."""

    def __init__(self, function: Function, chosen: dict[Generic, TypeOrPack]) -> None:
        self.function = function
        self.chosen = chosen


def solve(constraints: list[Constraint], prefer_exact: bool = True) -> dict[Generic, TypeOrPack]:
    """A type or pack for each generic that has bounds."""
    grouped: dict[Generic, list[Bound]] = {}
    current_meter().tick(len(constraints))
    for constraint in constraints:
        if isinstance(constraint, Bound):
            grouped.setdefault(constraint.generic, []).append(constraint)
    chosen: dict[Generic, TypeOrPack] = {}
    for generic, bounds in grouped.items():
        if len(bounds) == 1:
            chosen[generic] = bounds[0].term
        else:
            chosen[generic] = _choose_pack(bounds) if generic.is_pack else _choose_type(bounds, prefer_exact)
    return chosen


def _choose_type(bounds: list[Bound], prefer_exact: bool) -> Type:
    lower: list[Type] = []
    upper: list[Type] = []
    for bound in bounds:
        term = bound.term
        if not isinstance(term, Type):
            continue
        if bound.side == EXACT and prefer_exact:
            return term
        if bound.side != UPPER:
            lower.append(term)
        elif follow(term) is not UNKNOWN and not is_suppressed(term):
            upper.append(term)
    if upper and (not lower or not prefer_exact):
        return intersection_of(upper)
    return union_of(lower) if lower else ANY


def _choose_pack(bounds: list[Bound]) -> Pack:
    lower: list[Pack] = []
    upper: list[Pack] = []
    for bound in bounds:
        if isinstance(bound.term, Pack):
            if bound.side == EXACT:
                return bound.term
            (lower if bound.side == LOWER else upper).append(bound.term)
    # A callback may ignore values, so the longest list of parameters is the most complete.
    longest: Pack | None = None
    for pack in upper:
        if longest is None or len(pack.head) > len(longest.head):
            longest = pack
    if longest is not None and (longest.head or longest.is_finite or not lower):
        return longest
    return join_packs(lower)


def join_packs(packs: list[Pack]) -> Pack:
    """A pack that holds each of these. A value that one of them lacks is nil there."""
    if len(packs) == 1:
        return packs[0]
    head: list[Type] = []
    for index in range(max([len(pack.head) for pack in packs])):
        head.append(union_of([value_at(pack, index) or NIL for pack in packs]))
    generics = {pack.generic for pack in packs if pack.generic is not None}
    rests = [pack.rest for pack in packs if pack.rest is not None]
    if generics:
        return Pack(head, None, generics.pop()) if len(generics) == 1 and not rests else Pack(head, ANY)
    return Pack(head, union_of(rests) if rests else None)


def fill(chosen: dict[Generic, TypeOrPack], generics: list[Generic]) -> dict[Generic, TypeOrPack]:
    """Nothing is known of a generic with no bounds, so it is `any`."""
    for generic in generics:
        if generic not in chosen:
            chosen[generic] = ANY_PACK if generic.is_pack else ANY
    return chosen
