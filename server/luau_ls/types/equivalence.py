"""Whether two types are written alike, which is what decides if the users of one must be checked again."""

from __future__ import annotations

from typing import final

from luau_ls.meter import current_meter
from luau_ls.types.substitution import push_children
from luau_ls.types.terms import (
    ERROR,
    AliasType,
    Deferred,
    Extern,
    Function,
    Generic,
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


def same_type(left: TypeOrPack, right: TypeOrPack) -> bool:
    return Matching().same(left, right)


def _solved(term: TypeOrPack) -> TypeOrPack:
    while isinstance(term, TypeVariable) and term.solution is not None:
        term = term.solution
    return term


def _access(member: Property) -> str:
    return (
        "rw"
        if member.read is member.write
        else "r" * (member.read is not None) + "/" + "w" * (member.write is not None)
    )


def label(term: TypeOrPack) -> tuple[object, ...]:
    """Everything about a term apart from the terms inside it."""
    if isinstance(term, Primitive):
        return ("error",) if term is ERROR else (term.name,)
    if isinstance(term, Singleton):
        return ("singleton", term.value, term.soft)
    if isinstance(term, Table):
        indexer = None if term.indexer is None else (term.indexer.read_only, term.indexer.inferred)
        return (
            "table",
            term.exact,
            term.guessed,
            term.name,
            indexer,
            [(name, _access(member)) for name, member in term.properties.items()],
        )
    if isinstance(term, Pack):
        return ("pack", len(term.head), term.rest is None, term.generic is None, term.outcomes)
    if isinstance(term, Function):
        flags = (term.intrinsic, term.checked, term.guessed, term.deprecation is None)
        return ("function", len(term.generics), term.names, flags)
    if isinstance(term, Generic):
        return ("generic", term.name, term.is_pack, term.inferred)
    if isinstance(term, AliasType):
        return ("alias", term.alias.name)
    if isinstance(term, TypeFunctionCall):
        return ("application", term.function.name, term.function.definition())
    if isinstance(term, Union):
        return ("union", term.runtimes)
    if isinstance(term, Extern):
        return ("extern", term.name, repr(term.instance))
    return (type(term).__name__,)


def inside(term: TypeOrPack, open_aliases: bool) -> list[TypeOrPack]:
    """The terms inside one, in a fixed order."""
    found: list[TypeOrPack] = []
    push_children(term, found)
    if isinstance(term, Function):
        found.extend(term.generics)
    elif isinstance(term, AliasType):
        if open_aliases:
            found.extend(term.alias.parameters)
            found.append(term.alias.body() or ERROR)
    elif isinstance(term, TypeFunctionCall):
        if open_aliases:
            found.extend(term.function.dependencies())
    elif isinstance(term, Deferred):
        found.append(term.resolve())
    return found


@final
class Matching:
    """Pairs up the terms of an old type with those of a new one."""

    def __init__(self) -> None:
        self.pairs: dict[tuple[TypeOrPack, TypeOrPack], None] = {}
        self.generics: dict[TypeOrPack, TypeOrPack] = {}

    def same(self, old: TypeOrPack, new: TypeOrPack) -> bool:
        pending = [(old, new)]
        meter = current_meter()
        while pending:
            meter.tick()
            left, right = pending.pop()
            left, right = _solved(left), _solved(right)
            if left is right or (left, right) in self.pairs:
                continue
            self.pairs[left, right] = None
            if label(left) != label(right) or isinstance(left, (Extern, TypeVariable)):
                return False
            if isinstance(left, Generic) and self.generics.setdefault(left, right) is not right:
                return False
            differ = not (isinstance(left, AliasType) and isinstance(right, AliasType) and left.alias is right.alias)
            left_parts, right_parts = inside(left, differ), inside(right, differ)
            if len(left_parts) != len(right_parts):
                return False
            pending.extend(zip(left_parts, right_parts, strict=True))
        return True

    def adopt_origins(self) -> None:
        """Points the old terms at the new declarations, so that their users can keep them."""
        for old, new in self.pairs:
            if isinstance(old, Table) and isinstance(new, Table):
                old.origin = new.origin
                for name, member in old.properties.items():
                    member.origin = new.properties[name].origin
            elif isinstance(old, Function) and isinstance(new, Function):
                old.origin, old.deprecation = new.origin, new.deprecation
            elif isinstance(old, Generic) and isinstance(new, Generic):
                old.origin = new.origin
            elif isinstance(old, AliasType) and isinstance(new, AliasType):
                old.alias.origin = new.alias.origin
            elif isinstance(old, TypeFunctionCall) and isinstance(new, TypeFunctionCall):
                old.function.origin = new.function.origin


def fingerprint(roots: list[Type]) -> list[tuple[tuple[object, ...], list[int]]]:
    """The graph under some types as plain data: each term's label, and the positions of the terms inside it."""
    terms: list[TypeOrPack] = [Pack(roots)]
    positions: dict[TypeOrPack, int] = {}
    rows: list[tuple[tuple[object, ...], list[int]]] = []
    meter = current_meter()
    while len(rows) < len(terms):
        meter.tick()
        term = terms[len(rows)]
        links: list[int] = []
        for child in inside(term, True):
            child = _solved(child)
            position = positions.setdefault(child, len(terms))
            if position == len(terms):
                terms.append(child)
            links.append(position)
        rows.append((label(term), links))
    return rows
