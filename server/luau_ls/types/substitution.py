"""Replaces generics with types and packs, and finds which ones a type mentions."""

from __future__ import annotations

from typing import Final, final

from luau_ls.types.combine import intersection_of, union_of
from luau_ls.types.terms import (
    ANY,
    Applied,
    Deferred,
    Free,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Named,
    Negation,
    Pack,
    Primitive,
    Property,
    Singleton,
    Table,
    Term,
    Type,
    Union,
)

# Only generated types nest this deep. What lies below becomes `any`.
DEEPEST_SUBSTITUTION: Final = 400


@final
class Substitution:
    """What nothing changes in keeps its identity. Aliases are not opened: their arguments are replaced."""

    def __init__(self, mapping: dict[Generic, Term], simplify: bool = True) -> None:
        self.mapping = mapping
        # Simplifying opens aliases, which the expansion of an alias must not do.
        self.simplify = simplify
        self.copies: dict[Type, Type] = {}
        # The uses of type functions that got new arguments.
        self.applications: list[Applied] = []
        self.depth = 0

    def type(self, term: Type) -> Type:
        if isinstance(term, (Primitive, Singleton)):
            return term
        if isinstance(term, Generic):
            found = self.mapping.get(term)
            return found if isinstance(found, Type) else term
        copy = self.copies.get(term)
        if copy is not None:
            return copy
        if self.depth > DEEPEST_SUBSTITUTION:
            return ANY
        self.depth += 1
        copy = self.copies[term] = self._composite(term)
        self.depth -= 1
        return copy

    def _composite(self, term: Type) -> Type:
        if isinstance(term, Named):
            if not term.alias.closed:
                target = term.resolve()
                copy = self.type(target)
                return term if copy is target else copy
            arguments = self._arguments(term.arguments)
            return term if arguments is term.arguments else term.alias.apply(arguments)
        if isinstance(term, Table):
            return term if term.closed else self._table(term)
        if isinstance(term, Function):
            return term if term.closed else self._function(term)
        if isinstance(term, Union):
            members = self.types(term.members)
            if members is term.members:
                return term
            return union_of(members) if self.simplify and term.runtimes is None else Union(members, term.runtimes)
        if isinstance(term, Intersection):
            members = self.types(term.members)
            if members is term.members:
                return term
            return intersection_of(members) if self.simplify else Intersection(members)
        if isinstance(term, Metatable):
            table, metatable = self.type(term.table), self.type(term.metatable)
            return term if table is term.table and metatable is term.metatable else Metatable(table, metatable)
        if isinstance(term, Applied):
            arguments = self._arguments(term.arguments)
            if arguments is term.arguments:
                return term
            application = term.with_arguments(arguments)
            self.applications.append(application)
            return application
        if isinstance(term, Negation):
            inner = self.type(term.inner)
            return term if inner is term.inner else Negation(inner)
        if isinstance(term, Free) and term.solution is not None:
            copy = self.type(term.solution)
            return term if copy is term.solution else copy
        return term

    def types(self, terms: list[Type]) -> list[Type]:
        copies = [self.type(term) for term in terms]
        return terms if copies == terms else copies

    def _arguments(self, terms: list[Term]) -> list[Term]:
        copies: list[Term] = []
        for term in terms:
            copies.append(
                self.pack(term) if isinstance(term, Pack) else self.type(term) if isinstance(term, Type) else term
            )
        return terms if copies == terms else copies

    def pack(self, pack: Pack) -> Pack:
        head = self.types(pack.head)
        if pack.generic is not None:
            tail = self.mapping.get(pack.generic)
            if isinstance(tail, Pack):
                return Pack(head + tail.head, tail.rest, tail.generic) if head else tail
        rest = None if pack.rest is None else self.type(pack.rest)
        return pack if head is pack.head and rest is pack.rest else Pack(head, rest, pack.generic)

    def _table(self, table: Table) -> Type:
        copy = Table({})
        self.copies[table] = copy
        changed = False
        for name, member in table.properties.items():
            read = None if member.read is None else self.type(member.read)
            write = read if member.write is member.read else None if member.write is None else self.type(member.write)
            if read is member.read and write is member.write:
                copy.properties[name] = member
            else:
                copy.properties[name] = Property(read, write, member.origin)
                changed = True
        indexer = table.indexer
        if indexer is not None:
            key, value = self.type(indexer.key), self.type(indexer.value)
            copy.indexer = Indexer(key, value, indexer.read_only, indexer.inferred)
            changed = changed or key is not indexer.key or value is not indexer.value
        copy.exact, copy.guessed, copy.name, copy.origin = table.exact, table.guessed, table.name, table.origin
        return copy if changed else table

    def _function(self, function: Function) -> Type:
        copy = like(function)
        self.copies[function] = copy
        inner, generics = self, function.generics
        if generics:
            if not mentions_any(function, self.mapping):
                return function
            # Fresh generics, so that they cannot capture those of a replacement.
            inner = Substitution(dict(self.mapping), self.simplify)
            inner.depth, inner.copies = self.depth, dict(self.copies)
            generics = inner.rename(generics)
        parameters, returns = inner.pack(function.parameters), inner.pack(function.returns)
        copy.define(generics, parameters, returns)
        return function if parameters is function.parameters and returns is function.returns else copy

    def rename(self, generics: list[Generic]) -> list[Generic]:
        fresh: list[Generic] = []
        for generic in generics:
            twin = Generic(generic.name, generic.is_pack, generic.inferred)
            twin.origin = generic.origin
            self.mapping[generic] = twin.as_argument()
            fresh.append(twin)
        return fresh

    def instance(self, function: Function, generics: list[Generic]) -> Function:
        """The function with the mapping applied to its own generics, of which `generics` remain."""
        copy = like(function)
        copy.define(generics, self.pack(function.parameters), self.pack(function.returns))
        return copy


def like(function: Function) -> Function:
    """A function with everything of this one but its signature."""
    copy = Function([], function.parameters, function.returns, function.names)
    copy.intrinsic, copy.checked, copy.guessed = function.intrinsic, function.checked, function.guessed
    copy.deprecation, copy.origin = function.deprecation, function.origin
    return copy


def renamed(function: Function) -> Function:
    """The same generic function under generics that nothing else mentions."""
    substitution = Substitution({}, simplify=False)
    return substitution.instance(function, substitution.rename(function.generics))


def open_terms(root: Term) -> list[Type]:
    """The generics, unsolved variables and type function uses that a term mentions and does not bind itself."""
    found: list[Type] = []
    bound: set[Term] = set()
    pending, seen = [root], set[Term]()
    while pending:
        term = pending.pop()
        if isinstance(term, (Primitive, Singleton)) or term in seen:
            continue
        seen.add(term)
        if isinstance(term, Generic) or (isinstance(term, Free) and term.solution is None):
            found.append(term)
        elif isinstance(term, (Table, Function)) and term.closed:
            continue
        elif isinstance(term, Named):
            pending.extend(term.arguments if term.alias.closed else [term.resolve()])
        else:
            if isinstance(term, Function):
                bound.update(term.generics)
            elif isinstance(term, Applied):
                found.append(term)
            push_children(term, pending)
    return [term for term in found if term not in bound] if bound else found


def is_concrete(term: Term) -> bool:
    """Whether the term mentions no generic or variable from outside itself."""
    return all(isinstance(found, Deferred) for found in open_terms(term))


def mentions_any(root: Term, generics: dict[Generic, Term]) -> bool:
    return any(found in generics for found in open_terms(root))


def push_children(term: Term, pending: list[Term]) -> None:
    """Appends the terms directly inside one. An alias has its arguments, and an extern type has none."""
    if isinstance(term, Pack):
        pending.extend(term.head)
        if term.rest is not None:
            pending.append(term.rest)
        if term.generic is not None:
            pending.append(term.generic)
    elif isinstance(term, Table):
        for member in term.properties.values():
            if member.read is not None:
                pending.append(member.read)
            if member.write is not None and member.write is not member.read:
                pending.append(member.write)
        if term.indexer is not None:
            pending.append(term.indexer.key)
            pending.append(term.indexer.value)
    elif isinstance(term, Function):
        pending.append(term.parameters)
        pending.append(term.returns)
    elif isinstance(term, (Union, Intersection)):
        pending.extend(term.members)
    elif isinstance(term, (Named, Applied)):
        pending.extend(term.arguments)
    elif isinstance(term, Metatable):
        pending.append(term.table)
        pending.append(term.metatable)
    elif isinstance(term, Negation):
        pending.append(term.inner)
    elif isinstance(term, Free) and term.solution is not None:
        pending.append(term.solution)
