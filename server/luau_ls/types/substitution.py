"""Replaces generics with types and packs, and finds which ones a type mentions."""

from __future__ import annotations

from typing import Final, final

from luau_ls.meter import current_meter
from luau_ls.types.simplify import intersection_of, union_of
from luau_ls.types.terms import (
    ERROR,
    Alias,
    AliasType,
    Deferred,
    Function,
    Generic,
    Indexer,
    Intersection,
    Metatable,
    Negation,
    Pack,
    Primitive,
    Property,
    Singleton,
    Table,
    Type,
    TypeFunctionCall,
    TypeOrPack,
    TypeVariable,
    Union,
)

# A copy takes memory as well as time, so it costs more than a step of a comparison does.
_STEPS_PER_COPY: Final = 3
# Copying an entry of a dictionary, or visiting a type in a search, costs less than a step.
_ENTRIES_PER_STEP: Final = 64
_SEARCHED_PER_STEP: Final = 4


@final
class Substitution:
    """A type that needs no change is returned as it is. Aliases are not opened: their arguments are replaced."""

    def __init__(self, mapping: dict[Generic, TypeOrPack], simplify: bool = True) -> None:
        self.mapping = mapping
        # Simplifying opens aliases, which the expansion of an alias must not do.
        self.simplify = simplify
        self.copies: dict[Type, Type] = {}
        # The uses of type functions that got new arguments.
        self.applications: list[TypeFunctionCall] = []
        # The alias that is being opened, if any.
        self.alias: Alias | None = None
        # The budget ran out, so some part became ERROR.
        self.is_cut_short = False
        # It copied a table that may still get more fields, so the copy is good for now only.
        self.copied_unsealed = False

    def type(self, term: Type) -> Type:
        if isinstance(term, (Primitive, Singleton)):
            return term
        if isinstance(term, Generic):
            found = self.mapping.get(term)
            return found if isinstance(found, Type) else term
        copy = self.copies.get(term)
        if copy is not None:
            return copy
        if isinstance(term, (Table, Function, TypeFunctionCall)) and term.closed:
            return term
        meter = current_meter()
        if not meter.enter(_STEPS_PER_COPY):
            self.is_cut_short = True
            return ERROR
        try:
            copy = self.copies[term] = self._composite(term)
            self.is_cut_short = self.is_cut_short or meter.is_exhausted
        finally:
            meter.leave()
        return copy

    def _composite(self, term: Type) -> Type:
        if isinstance(term, AliasType):
            if not term.alias.closed and self._changes_body(term.alias):
                target = term.resolve()
                copy = self.type(target)
                return term if copy is target else copy
            arguments = self._arguments(term.arguments)
            return term if arguments is term.arguments else term.alias.apply(arguments)
        if isinstance(term, Table):
            return self._table(term)
        if isinstance(term, Function):
            return self._function(term)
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
        if isinstance(term, TypeFunctionCall):
            arguments = self._arguments(term.arguments)
            if arguments is term.arguments:
                return term
            application = term.with_arguments(arguments)
            self.applications.append(application)
            return application
        if isinstance(term, Negation):
            inner = self.type(term.inner)
            return term if inner is term.inner else Negation(inner)
        if isinstance(term, TypeVariable) and term.solution is not None:
            copy = self.type(term.solution)
            return term if copy is term.solution else copy
        return term

    def _changes_body(self, alias: Alias) -> bool:
        """For an alias in a generic function, whose body may name that function's generics."""
        body = alias.body()
        if body is None or not alias.parameters:
            return True
        return any(term in self.mapping and term not in alias.parameters for term in open_terms(body))

    def types(self, terms: list[Type]) -> list[Type]:
        current_meter().tick(len(terms))
        copies = [self.type(term) for term in terms]
        return terms if copies == terms else copies

    def _arguments(self, terms: list[TypeOrPack]) -> list[TypeOrPack]:
        copies: list[TypeOrPack] = []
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
        if head is pack.head and rest is pack.rest:
            return pack
        copy = Pack(head, rest, pack.generic)
        copy.outcomes = pack.outcomes
        return copy

    def _table(self, table: Table) -> Type:
        copy = Table({})
        self.copies[table] = copy
        changed = False
        current_meter().spend(len(table.properties))
        for name, member in table.properties.items():
            read = None if member.read is None else self.type(member.read)
            write = read if member.write is member.read else None if member.write is None else self.type(member.write)
            if read is member.read and write is member.write:
                copy.properties[name] = member
            else:
                replaced = copy.properties[name] = Property(read, write, member.origin)
                replaced.alias = self.alias or member.alias
                changed = True
        indexer = table.indexer
        if indexer is not None:
            key, value = self.type(indexer.key), self.type(indexer.value)
            copy.indexer = Indexer(key, value, indexer.read_only, indexer.inferred)
            changed = changed or key is not indexer.key or value is not indexer.value
        copy.exact, copy.guessed, copy.name, copy.origin = table.exact, table.guessed, table.name, table.origin
        self.copied_unsealed = self.copied_unsealed or (changed and table.builder is not None)
        return copy if changed else table

    def _function(self, function: Function) -> Type:
        copy = like(function)
        self.copies[function] = copy
        inner, generics = self, function.generics
        if generics:
            meter = current_meter()
            steps = meter.steps
            is_affected = mentions_any(function, self.mapping)
            # Each search is linear, but generic functions inside one another make one each.
            meter.spend((meter.steps - steps) // _SEARCHED_PER_STEP)
            if not is_affected:
                return function
            # Fresh generics, so that they cannot capture those of a replacement.
            inner = Substitution(dict(self.mapping), self.simplify)
            inner.alias, inner.copies = self.alias, dict(self.copies)
            meter.spend((len(self.mapping) + len(self.copies)) // _ENTRIES_PER_STEP)
            generics = inner.rename(generics)
        parameters, returns = inner.pack(function.parameters), inner.pack(function.returns)
        copy.define(generics, parameters, returns)
        self.copied_unsealed = self.copied_unsealed or inner.copied_unsealed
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
    """A copy of the function, for the caller to give a new signature."""
    copy = Function([], function.parameters, function.returns, function.names)
    copy.intrinsic, copy.handler = function.intrinsic, function.handler
    copy.checked, copy.guessed = function.checked, function.guessed
    copy.deprecation, copy.origin = function.deprecation, function.origin
    return copy


def renamed(function: Function) -> Function:
    """The same generic function under generics that nothing else mentions."""
    substitution = Substitution({}, simplify=False)
    return substitution.instance(function, substitution.rename(function.generics))


def open_terms(root: TypeOrPack, sought: dict[Generic, TypeOrPack] | None = None) -> list[Type]:
    """The generics, unsolved variables and type function uses that a term mentions and does not bind itself.

    With `sought`, it stops at the first of those generics.
    """
    found: list[Type] = []
    bound: set[TypeOrPack] = set()
    pending, seen = [root], set[TypeOrPack]()
    opened: set[Alias] = set()
    bodies: list[Alias] = []
    meter = current_meter()
    while pending or bodies:
        meter.tick()
        if not pending:
            # Bodies come last, since an alias's parameters are free only where `root` itself mentions them.
            alias = bodies.pop()
            seen.update(alias.parameters)
            pending.append(alias.body() or ERROR)
        term = pending.pop()
        if isinstance(term, (Primitive, Singleton)) or term in seen:
            continue
        seen.add(term)
        if isinstance(term, Generic) or (isinstance(term, TypeVariable) and term.solution is None):
            if sought is not None and term in sought and term not in bound:
                return [term]
            found.append(term)
        elif isinstance(term, (Table, Function, TypeFunctionCall)) and term.closed:
            continue
        elif isinstance(term, AliasType):
            pending.extend(term.arguments)
            if not term.alias.closed and term.alias not in opened:
                # Its body may name the generics of a function around it. Opening each use instead might never end.
                opened.add(term.alias)
                bodies.append(term.alias)
        else:
            if isinstance(term, Function):
                bound.update(term.generics)
            elif isinstance(term, TypeFunctionCall):
                found.append(term)
            push_children(term, pending)
    return [term for term in found if term not in bound] if bound else found


def is_concrete(term: TypeOrPack) -> bool:
    """Whether the term mentions no generic or variable from outside itself."""
    return all(isinstance(found, Deferred) for found in open_terms(term))


def mentions_any(root: TypeOrPack, generics: dict[Generic, TypeOrPack]) -> bool:
    return any(found in generics for found in open_terms(root, generics))


def dependent_uses(function: Function) -> list[Type]:
    """The uses of type functions and of generic aliases in a signature that depend on the function's generics."""
    if function.dependent_uses is not None and function.pending is None:
        return function.dependent_uses
    generics: dict[Generic, TypeOrPack] = dict.fromkeys(function.generics, ERROR)
    found: list[Type] = []
    pending: list[TypeOrPack] = [function.returns, function.parameters]
    seen: set[TypeOrPack] = {function}
    meter = current_meter()
    while pending:
        meter.tick()
        term = pending.pop()
        if term in seen or (isinstance(term, (Table, Function, TypeFunctionCall)) and term.closed):
            continue
        seen.add(term)
        if isinstance(term, (AliasType, TypeFunctionCall)) and term.arguments and mentions_any(term, generics):
            found.append(term)
        push_children(term, pending)
    function.dependent_uses = found
    return found


def push_children(term: TypeOrPack, pending: list[TypeOrPack]) -> None:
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
    elif isinstance(term, (AliasType, TypeFunctionCall)):
        pending.extend(term.arguments)
    elif isinstance(term, Metatable):
        pending.append(term.table)
        pending.append(term.metatable)
    elif isinstance(term, Negation):
        pending.append(term.inner)
    elif isinstance(term, TypeVariable) and term.solution is not None:
        pending.append(term.solution)
