"""The kinds of run-time value that a type may hold, as bits. Types with no kind in common are disjoint."""

from __future__ import annotations

from typing import Final

from luau_ls.meter import Meter, current_meter
from luau_ls.types import terms
from luau_ls.types.terms import (
    Extern,
    Function,
    Intersection,
    Metatable,
    Negation,
    Primitive,
    Singleton,
    Table,
    Type,
    TypeVariable,
    Union,
    follow,
)

NIL: Final = 1
FALSE: Final = 2
TRUE: Final = 4
NUMBER: Final = 8
STRING: Final = 16
THREAD: Final = 32
BUFFER: Final = 64
TABLE: Final = 128
FUNCTION: Final = 256
EXTERN: Final = 512
BOOLEAN: Final = 6
FALSY: Final = 3
EVERY: Final = 1023
TRUTHY: Final = 1020

# Disjoint types that together hold every value.
ATOMS: Final[list[Type]] = [
    terms.NIL,
    terms.FALSE,
    terms.TRUE,
    terms.NUMBER,
    terms.STRING,
    terms.THREAD,
    terms.BUFFER,
    terms.TABLE,
    terms.FUNCTION,
    terms.EXTERN,
]
_OF_PRIMITIVE: Final[dict[Type, int]] = {
    **{atom: 1 << index for index, atom in enumerate(ATOMS)},
    terms.BOOLEAN: BOOLEAN,
    terms.NEVER: 0,
}


# A type's summary is its kinds, then its whole kinds shifted by this, then the flags below.
_WHOLE_SHIFT: Final = 10
_ACCEPTS_NIL: Final = 1 << 20
# It is a table or a function, or an intersection of those.
_IS_SHAPE: Final = 1 << 21
# No part of it waits to be inferred or reduced, so the summary can be cached.
_IS_SETTLED: Final = 1 << 22
_UNKNOWN_YET: Final = EVERY | _ACCEPTS_NIL


def kinds_of(term: Type) -> int:
    """The kinds of which the type holds some value."""
    term = follow(term)
    if isinstance(term, Primitive):
        return _OF_PRIMITIVE.get(term, EVERY)
    if isinstance(term, (Table, Metatable)):
        return TABLE
    if isinstance(term, Singleton):
        if term.base is terms.STRING:
            return STRING
        return BOOLEAN if term.soft else TRUE if term.value else FALSE
    if isinstance(term, (Union, Intersection, Negation)):
        return _summary(term, None) & EVERY
    if isinstance(term, Function):
        return FUNCTION
    return EXTERN if isinstance(term, Extern) else EVERY


def whole_kinds(term: Type) -> int:
    """The kinds of which the type holds every value."""
    term = follow(term)
    if isinstance(term, Primitive):
        return EVERY if term is terms.UNKNOWN else _OF_PRIMITIVE.get(term, 0)
    if isinstance(term, Singleton):
        return kinds_of(term) if term.soft or term.base is terms.BOOLEAN else 0
    if isinstance(term, (Union, Intersection, Negation)):
        return _summary(term, None) >> _WHOLE_SHIFT & EVERY
    return 0


def accepts_nil(term: Type) -> bool:
    """Whether a value of this type may be left out."""
    term = follow(term)
    if isinstance(term, (Union, Intersection, Negation)):
        return bool(_summary(term, None) & _ACCEPTS_NIL)
    return term is terms.NIL or term is terms.UNKNOWN or terms.is_dynamic(term) or isinstance(term, TypeVariable)


def is_shape(term: Type) -> bool:
    """Whether it is a table or a function, or an intersection of those."""
    term = follow(term)
    if isinstance(term, Intersection):
        return bool(_summary(term, None) & _IS_SHAPE)
    return isinstance(term, (Table, Metatable, Function))


def _summary(term: Type, seen: dict[Type, int] | None) -> int:
    """For a union, an intersection or a negation. `seen` holds the unsettled ones that this walk has met."""
    if isinstance(term, (Union, Intersection)) and term.summary:
        return term.summary
    if seen is None:
        seen = {}
    elif term in seen:
        return seen[term]
    meter = current_meter()
    if not meter.enter():
        return _UNKNOWN_YET
    try:
        if isinstance(term, Union):
            summary = _of_union(term, seen, meter)
        elif isinstance(term, Intersection):
            summary = _of_intersection(term, seen, meter)
        else:
            summary = _of_negation(term, seen)
    finally:
        meter.leave()
    if summary & _IS_SETTLED and isinstance(term, (Union, Intersection)):
        term.summary = summary
    else:
        seen[term] = summary
    return summary


def _of_member(member: Type, seen: dict[Type, int]) -> int:
    term = follow(member)
    if isinstance(term, (Union, Intersection, Negation)):
        return _summary(term, seen)
    summary = kinds_of(term) | whole_kinds(term) << _WHOLE_SHIFT
    summary |= _ACCEPTS_NIL if accepts_nil(term) else 0
    summary |= _IS_SHAPE if is_shape(term) else 0
    return summary | _IS_SETTLED if terms.is_settled(member, term) else summary


def _of_union(union: Union, seen: dict[Type, int], meter: Meter) -> int:
    in_some, in_all = 0, _IS_SETTLED
    for member in union.members:
        meter.tick()
        summary = _of_member(member, seen)
        in_some |= summary
        in_all &= summary
    return in_some & ~(_IS_SHAPE | _IS_SETTLED) | in_all


def _of_intersection(term: Intersection, seen: dict[Type, int], meter: Meter) -> int:
    kinds, has_table = EVERY, False
    in_all = EVERY << _WHOLE_SHIFT | _IS_SHAPE | _IS_SETTLED
    for member in term.members:
        meter.tick()
        summary = _of_member(member, seen)
        in_all &= summary
        if summary & EVERY == TABLE:
            has_table = True
        else:
            kinds &= summary
    if has_table and kinds != 0:
        # Beside a table type, another kind is a brand or a callable table, as people write them.
        kinds = TABLE if kinds & TABLE else (kinds & TRUTHY) | TABLE
    return kinds | in_all | (_ACCEPTS_NIL if in_all >> _WHOLE_SHIFT & NIL else 0)


def _of_negation(term: Type, seen: dict[Type, int]) -> int:
    assert isinstance(term, Negation)
    inner = _of_member(term.inner, seen)
    kinds, whole = EVERY & ~(inner >> _WHOLE_SHIFT), EVERY & ~inner
    return kinds | whole << _WHOLE_SHIFT | inner & _IS_SETTLED | (_ACCEPTS_NIL if whole & NIL else 0)
