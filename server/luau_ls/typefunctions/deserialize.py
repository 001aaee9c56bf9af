"""Turns the records that leave the VM into types. serialize.py describes them."""

from __future__ import annotations

from typing import Any, Final, final

from luau_ls.meter import current_meter
from luau_ls.typefunctions.machine import from_bytes, readable
from luau_ls.typefunctions.serialize import Encoder, table_of
from luau_ls.types.substitution import Substitution, open_terms
from luau_ls.types.terms import (
    ANY,
    BOOLEAN,
    BUFFER,
    FALSE,
    NEVER,
    NIL,
    NUMBER,
    STRING,
    THREAD,
    TRUE,
    UNKNOWN,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Negation,
    Pack,
    Property,
    Singleton,
    Table,
    Type,
    TypeOrPack,
    Union,
    follow,
)

# Luau's own limit.
MAX_TYPES: Final = 100_000
# Unions, intersections and negations directly inside one another. Tables and functions do not count: they recur anyway.
MAX_OPERATOR_DEPTH: Final = 100

_PRIMITIVES: Final[dict[bytes, Type]] = {
    term.name.encode(): term for term in (ANY, BOOLEAN, BUFFER, NEVER, NIL, NUMBER, STRING, THREAD, UNKNOWN)
}

Scope = frozenset[Generic]


class Malformed(Exception):
    """The records describe no type. The message completes "a type that"."""


@final
class Rebuilder:
    """Rebuilds the types of one run.

    As in Luau, a function binds its generics by name. So each name has one new Generic, which also takes the place of
    the arguments' own generics in any part of their signatures that is used.
    """

    def __init__(self, encoder: Encoder) -> None:
        self._encoder = encoder
        self._meter = current_meter()
        self._generics: dict[tuple[str, bool, bool], Generic] = {}
        self._records: Any = ()
        self._built: dict[int, Type] = {}
        self._strings: dict[bytes, Type] = {}
        self._heights: dict[Type, int] = {}
        self._unfilled: list[tuple[Type, Any, Scope]] = []
        self._checks_scope = False

    @property
    def generics(self) -> tuple[Generic, ...]:
        return tuple(self._generics.values())

    def rebuild(self, graph: Any, checks_scope: bool) -> list[Type]:
        """The roots of a graph. With `checks_scope`, each generic must be inside a function that declares it."""
        roots, self._records = graph
        if len(self._records) > MAX_TYPES:
            raise Malformed(f"is made of more than {MAX_TYPES:,} types")
        self._built, self._strings, self._heights, self._unfilled = {}, {}, {}, []
        self._checks_scope = checks_scope
        terms = self._all(roots, frozenset(), 0)
        while self._unfilled:
            term, record, scope = self._unfilled.pop()
            if isinstance(term, Function):
                self._fill_function(term, record, scope)
            else:
                self._fill_table(term, record, scope)
        return terms

    def _all(self, numbers: Any, scope: Scope, depth: int) -> list[Type]:
        return [self._type(number, scope, depth) for number in numbers]

    def _type(self, number: int, scope: Scope, depth: int = 0) -> Type:
        term = self._type_or_pack(number, scope, depth)
        if isinstance(term, Generic) and term.is_pack:
            raise Malformed(f"has the generic pack `{term.name}...` where a single type belongs")
        return term

    def _optional(self, number: int, scope: Scope) -> Type | None:
        return self._type(number, scope) if number else None

    def _type_or_pack(self, number: int, scope: Scope, depth: int) -> Type:
        self._meter.tick()
        generic = self._generic(number)
        if generic is not None:
            self._check_scope(generic, scope)
            return generic
        term = self._built.get(number)
        if term is None:
            term = self._given(number, scope) if number > 0 else self._new(self._records[-number - 1], scope, depth)
            self._built[number] = term
        return term

    def _generic(self, number: int) -> Generic | None:
        """None for any other type, and for a generic that was declared outside the arguments."""
        if number < 0:
            record = self._records[-number - 1]
            return self._named(readable(record[2]), not record[3], record[4], "") if record[1] == b"generic" else None
        scope = self._encoder.scopes[number]
        term = follow(self._encoder.terms[number]) if scope else None
        return self._renamed(term) if isinstance(term, Generic) and term in scope else None

    def _renamed(self, original: Generic) -> Generic:
        return self._named(self._encoder.binding_name(original), original.inferred, original.is_pack, original.name)

    def _named(self, name: str, inferred: bool, is_pack: bool, shown: str) -> Generic:
        generic = self._generics.get((name, inferred, is_pack))
        if generic is None:
            generic = Generic(shown or name, is_pack, inferred)
            self._generics[name, inferred, is_pack] = generic
        return generic

    def _check_scope(self, generic: Generic, scope: Scope) -> None:
        if self._checks_scope and generic not in scope:
            dots = "..." if generic.is_pack else ""
            raise Malformed(f"uses the generic `{generic.name}{dots}` outside any function that declares it")

    def _given(self, number: int, scope: Scope) -> Type:
        term = self._encoder.terms[number]
        originals = self._encoder.scopes[number]
        if not originals:
            return term
        renaming: dict[Generic, TypeOrPack] = {}
        for original in open_terms(term):
            if isinstance(original, Generic) and original in originals:
                generic = self._renamed(original)
                self._check_scope(generic, scope)
                renaming[original] = generic.as_argument()
        return Substitution(renaming, simplify=False).type(term) if renaming else term

    def _new(self, record: Any, scope: Scope, depth: int) -> Type:
        """Tables and functions are filled later, which breaks every cycle."""
        tag: bytes = record[1]
        term: Type
        if tag == b"singleton":
            return self._singleton(record[2])
        if tag == b"table":
            term = Metatable(Table({}), ANY) if record[6] else Table({})
        elif tag == b"function":
            term = Function([], Pack([]), Pack([]), [])
        else:
            return _PRIMITIVES.get(tag) or self._operator(tag, record[2], scope, depth + 1)
        self._unfilled.append((term, record, scope))
        return term

    def _singleton(self, value: bytes | bool) -> Type:
        if isinstance(value, bool):
            return TRUE if value else FALSE
        return self._strings.setdefault(value, Singleton(from_bytes(value)))

    def _operator(self, tag: bytes, numbers: Any, scope: Scope, depth: int) -> Type:
        _check_depth(depth)
        members = list(dict.fromkeys(self._all(numbers, scope, depth)))
        term: Type
        if tag == b"negation":
            term = Negation(members[0])
        elif len(members) == 1:
            return members[0]
        else:
            term = Union(members) if tag == b"union" else Intersection(members)
        # A member that was built earlier brings its own depth, which the recursion did not see.
        self._heights[term] = 1 + max([self._heights.get(member, 0) for member in members])
        _check_depth(self._heights[term])
        return term

    def _fill_table(self, term: Type, record: Any, scope: Scope) -> None:
        base, _, fields, key, result, read_only, metatable, owners = record
        table = table_of(term)
        for index, owner in enumerate(owners):
            name = from_bytes(fields[index * 3])
            read, write = self._optional(fields[index * 3 + 1], scope), self._optional(fields[index * 3 + 2], scope)
            source = table_of(self._encoder.terms[owner]).properties.get(name) if owner else None
            table.properties[name] = Property(read, write, source.origin if source is not None else None)
        if key:
            table.indexer = Indexer(self._type(key, scope), self._type(result, scope), read_only)
        if base:
            table.origin = table_of(self._encoder.terms[base]).origin
        if isinstance(term, Metatable):
            term.metatable = self._type(metatable, scope)

    def _fill_function(self, term: Function, record: Any, outer: Scope) -> None:
        base, _, declared, head, tail, returned_head, returned_tail = record
        generics: dict[str, Generic] = {}
        for number in declared:
            generic = self._generic(number)
            if generic is None:
                raise Malformed("declares a generic that belongs to the code around it")
            name = f"{generic.name} {len(generics)}" if generic.inferred else generic.name
            if name in generics:
                raise Malformed(f"declares the generic `{name}` twice")
            generics[name] = generic
        scope = outer.union(generics.values()) if generics else outer
        parameters = self._pack(head, tail, scope)
        term.define(list(generics.values()), parameters, self._pack(returned_head, returned_tail, scope))
        original = follow(self._encoder.terms[base])
        if isinstance(original, Function):
            term.origin = original.origin
            if len(original.parameters.head) == len(parameters.head):
                term.names = list(original.names)

    def _pack(self, head: Any, tail: int, scope: Scope) -> Pack:
        rest = self._type_or_pack(tail, scope, 0) if tail else None
        if isinstance(rest, Generic) and rest.is_pack:
            return Pack(self._all(head, scope, 0), None, rest)
        return Pack(self._all(head, scope, 0), rest)


def _check_depth(depth: int) -> None:
    if depth > MAX_OPERATOR_DEPTH:
        raise Malformed(f"nests unions, intersections and negations more than {MAX_OPERATOR_DEPTH} deep")
