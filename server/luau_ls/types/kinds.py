"""The kinds of run-time value that a type may hold, as bits. Types with no kind in common are disjoint."""

from __future__ import annotations

from typing import Final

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
    if isinstance(term, Union):
        kinds = 0
        for member in term.members:
            kinds |= kinds_of(member)
        return kinds
    if isinstance(term, Function):
        return FUNCTION
    if isinstance(term, Extern):
        return EXTERN
    if isinstance(term, Intersection):
        return _of_intersection(term)
    if isinstance(term, Negation):
        return EVERY & ~whole_kinds(term.inner)
    return EVERY


def _of_intersection(term: Intersection) -> int:
    kinds, has_shape = EVERY, False
    for member in term.members:
        own = kinds_of(member)
        if own == TABLE:
            has_shape = True
        else:
            kinds &= own
    if not has_shape or kinds == 0:
        return kinds
    # Beside a table type, another kind is a brand or a callable table, as people write them.
    return TABLE if kinds & TABLE else (kinds & TRUTHY) | TABLE


def whole_kinds(term: Type) -> int:
    """The kinds of which the type holds every value."""
    term = follow(term)
    if isinstance(term, Primitive):
        return EVERY if term is terms.UNKNOWN else _OF_PRIMITIVE.get(term, 0)
    if isinstance(term, Singleton):
        return kinds_of(term) if term.soft or term.base is terms.BOOLEAN else 0
    if isinstance(term, Union):
        kinds = 0
        for member in term.members:
            kinds |= whole_kinds(member)
        return kinds
    if isinstance(term, Intersection):
        kinds = EVERY
        for member in term.members:
            kinds &= whole_kinds(member)
        return kinds
    if isinstance(term, Negation):
        return EVERY & ~kinds_of(term.inner)
    return 0


def accepts_nil(term: Type) -> bool:
    """Whether a value of this type may be left out."""
    term = follow(term)
    if isinstance(term, Union):
        for member in term.members:
            if accepts_nil(member):
                return True
        return False
    return bool(whole_kinds(term) & NIL) or terms.is_wild(term) or isinstance(term, terms.Free)
