"""Turns types into the flat records in which they enter the VM.

A record is a tuple: a type's id, its tag, and then

    singleton                      value
    union, intersection, negation  (member, ...)
    table                          (name, read, write, ...), key, result, is read-only, metatable
    function                       (generic, ...), (parameter, ...), tail, (return, ...), tail
    generic                        name, is named, is a pack
    extern                         the id of the term behind any alias, name

Parts are ids, so cycles need nothing special, and 0 means none. Records come back in the same form, with two changes.
A new type's id is minus its position, from 1, and its first field is the id of the type that it was made from.
A table ends with the id of the table that each property's key was read from.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.typefunctions.machine import to_bytes
from luau_ls.types.terms import (
    ANY,
    ERROR,
    EXTERN,
    FUNCTION,
    NEVER,
    TABLE,
    UNKNOWN,
    AliasType,
    Extern,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Negation,
    Pack,
    Primitive,
    Singleton,
    Table,
    Type,
    TypeFunctionCall,
    Union,
    follow,
)

Record = tuple[object, ...]
Page = tuple[Record, ...]

# Most arguments fit in one page. Of a larger or endless one, a run pays only for the part that it looks at.
PAGE_RECORDS: Final = 256
# Metatables set one over another.
_MAX_METATABLE_LAYERS: Final = 100

# The `type` API has no words for these, so each crosses as its nearest structure.
_STAND_INS: Final[dict[Type, Type]] = {
    TABLE: Table({}, Indexer(UNKNOWN, UNKNOWN)),
    FUNCTION: Function([], Pack([], NEVER), Pack([], UNKNOWN), []),
    EXTERN: Extern("userdata", None),
}


@final
class Encoder:
    """Numbers the types of one run. An id comes back as the very term that it was given to."""

    def __init__(self) -> None:
        self.terms: list[Type] = [ANY]
        # For each id, the generics of the functions around the place where it was first met.
        self.scopes: list[tuple[Generic, ...]] = [()]
        # Whether a type that is already in error crossed, as `any`.
        self.met_error = False
        self._ids: dict[Type, int] = {}
        self._sent: set[int] = set()
        self._next_unsent = 1
        # The ids that were first met in a function's signature, and whether the record being made is of one.
        self._in_signatures: set[int] = set()
        self._is_in_signature = False

    def number(self, term: Type | None, scope: tuple[Generic, ...]) -> int:
        if term is None:
            return 0
        if isinstance(term, Singleton) and term.soft:
            term = term.base
        number = self._ids.get(term)
        if number is None:
            number = len(self.terms)
            self._ids[term] = number
            self.terms.append(term)
            self.scopes.append(scope)
            if self._is_in_signature:
                self._in_signatures.add(number)
        return number

    def page(self, first: int = 0) -> Page:
        """The record of `first`, then of the types that have waited longest."""
        records = [self._record(first)] if first else []
        while self._next_unsent < len(self.terms) and len(records) < PAGE_RECORDS:
            if self._next_unsent not in self._sent and not self._waits_to_be_asked(self._next_unsent):
                records.append(self._record(self._next_unsent))
            self._next_unsent += 1
        self._is_in_signature = False
        return tuple(records)

    def _waits_to_be_asked(self, number: int) -> bool:
        """The methods of a builder lead to new applications without end, and most runs never look at them."""
        term = self.terms[number]
        return (
            number in self._in_signatures and isinstance(term, (AliasType, TypeFunctionCall)) and bool(term.arguments)
        )

    def binding_name(self, generic: Generic) -> str:
        """The VM tells generics apart by name, so an inferred one, which has none of the user's, goes by its id."""
        return str(self.number(generic, ())) if generic.inferred else generic.name

    def _all(self, terms: list[Type], scope: tuple[Generic, ...]) -> tuple[int, ...]:
        current_meter().tick(len(terms))
        return tuple([self.number(term, scope) for term in terms])

    def _tail(self, pack: Pack, scope: tuple[Generic, ...]) -> int:
        return self.number(pack.rest if pack.generic is None else pack.generic, scope)

    def _record(self, number: int) -> Record:
        self._sent.add(number)
        scope = self.scopes[number]
        term = _shape(self.terms[number])
        self._is_in_signature = number in self._in_signatures or isinstance(term, Function)
        current_meter().spend()
        if isinstance(term, Singleton):
            return (number, "singleton", to_bytes(term.value) if isinstance(term.value, str) else term.value)
        if isinstance(term, Union):
            return (number, "union", self._all(term.members, scope))
        if isinstance(term, Intersection):
            return (number, "intersection", self._all(term.members, scope))
        if isinstance(term, Negation):
            return (number, "negation", (self.number(term.inner, scope),))
        if isinstance(term, Table | Metatable):
            return self._table(number, term, scope)
        if isinstance(term, Function):
            return self._function(number, term, scope)
        if isinstance(term, Generic):
            return (number, "generic", to_bytes(self.binding_name(term)), not term.inferred, term.is_pack)
        if isinstance(term, Extern):
            return (number, "extern", self.number(term, ()), to_bytes(term.name))
        if term is ERROR or not isinstance(term, Primitive):
            self.met_error = True
            return (number, "any")
        return (number, term.name)

    def _table(self, number: int, term: Type, scope: tuple[Generic, ...]) -> Record:
        table = table_of(term)
        fields: list[object] = []
        meter = current_meter()
        for name, member in table.properties.items():
            meter.tick()
            fields += (to_bytes(name), self.number(member.read, scope), self.number(member.write, scope))
        metatable = self.number(term.metatable, scope) if isinstance(term, Metatable) else 0
        indexer = table.indexer
        if indexer is None:
            return (number, "table", tuple(fields), 0, 0, False, metatable)
        key, result = self.number(indexer.key, scope), self.number(indexer.value, scope)
        return (number, "table", tuple(fields), key, result, indexer.read_only, metatable)

    def _function(self, number: int, term: Function, outer: tuple[Generic, ...]) -> Record:
        scope = outer + tuple(term.generics)
        return (
            number,
            "function",
            tuple([self.number(generic, scope) for generic in term.generics]),
            self._all(term.parameters.head, scope),
            self._tail(term.parameters, scope),
            self._all(term.returns.head, scope),
            self._tail(term.returns, scope),
        )


def table_of(term: Type) -> Table:
    """The table under a type's metatables, or an empty one."""
    for _ in range(_MAX_METATABLE_LAYERS):
        term = follow(term)
        if not isinstance(term, Metatable):
            break
        term = term.table
    return term if isinstance(term, Table) else Table({})


def _shape(term: Type) -> Type:
    """What the VM is to see. The type of a literal that nobody annotated is its base."""
    term = follow(term)
    if isinstance(term, Union):
        members = [_widen(member) for member in term.members]
        if members != term.members:
            members = list(dict.fromkeys(members))
            return Union(members) if len(members) > 1 else members[0]
    return _STAND_INS.get(term) or _widen(term)


def _widen(term: Type) -> Type:
    return term.base if isinstance(term, Singleton) and term.soft else term
