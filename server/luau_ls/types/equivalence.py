"""Whether two types are written alike, which is what decides if the users of one must be checked again."""

from __future__ import annotations

from typing import final

from luau_ls.meter import current_meter
from luau_ls.types.substitution import push_children
from luau_ls.types.terms import (
    ERROR,
    Applied,
    Deferred,
    Extern,
    Free,
    Function,
    Generic,
    Named,
    Pack,
    Primitive,
    Property,
    Singleton,
    Table,
    Term,
    Type,
    Union,
)


def same_type(left: Term, right: Term) -> bool:
    return Matching().same(left, right)


def _solved(term: Term) -> Term:
    while isinstance(term, Free) and term.solution is not None:
        term = term.solution
    return term


def _access(member: Property) -> str:
    return (
        "rw"
        if member.read is member.write
        else "r" * (member.read is not None) + "/" + "w" * (member.write is not None)
    )


def label(term: Term) -> tuple[object, ...]:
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
            [(name, _access(own)) for name, own in term.properties.items()],
        )
    if isinstance(term, Pack):
        return ("pack", len(term.head), term.rest is None, term.generic is None)
    if isinstance(term, Function):
        flags = (term.intrinsic, term.checked, term.guessed, term.deprecation is None)
        return ("function", len(term.generics), term.names, flags)
    if isinstance(term, Generic):
        return ("generic", term.name, term.is_pack, term.inferred)
    if isinstance(term, Named):
        return ("alias", term.alias.name)
    if isinstance(term, Applied):
        return ("application", term.function.name, term.function.definition())
    if isinstance(term, Union):
        return ("union", term.runtimes)
    if isinstance(term, Extern):
        return ("extern", term.name, repr(term.instance))
    return (type(term).__name__,)


def inside(term: Term, open_aliases: bool) -> list[Term]:
    """The terms inside one, in a fixed order."""
    found: list[Term] = []
    push_children(term, found)
    if isinstance(term, Function):
        found.extend(term.generics)
    elif isinstance(term, Named):
        if open_aliases:
            found.extend(term.alias.parameters)
            found.append(term.alias.body() or ERROR)
    elif isinstance(term, Applied):
        if open_aliases:
            found.extend(term.function.dependencies())
    elif isinstance(term, Deferred):
        found.append(term.resolve())
    return found


@final
class Matching:
    """Pairs up the terms of an old type with those of a new one."""

    def __init__(self) -> None:
        self.pairs: dict[tuple[Term, Term], None] = {}
        self.generics: dict[Term, Term] = {}

    def same(self, old: Term, new: Term) -> bool:
        pending = [(old, new)]
        meter = current_meter()
        while pending:
            meter.tick()
            left, right = pending.pop()
            left, right = _solved(left), _solved(right)
            if left is right or (left, right) in self.pairs:
                continue
            self.pairs[left, right] = None
            if label(left) != label(right) or isinstance(left, (Extern, Free)):
                return False
            if isinstance(left, Generic) and self.generics.setdefault(left, right) is not right:
                return False
            differ = not (isinstance(left, Named) and isinstance(right, Named) and left.alias is right.alias)
            own, other = inside(left, differ), inside(right, differ)
            if len(own) != len(other):
                return False
            pending.extend(zip(own, other, strict=True))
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
            elif isinstance(old, Named) and isinstance(new, Named):
                old.alias.origin = new.alias.origin
            elif isinstance(old, Applied) and isinstance(new, Applied):
                old.function.origin = new.function.origin


def outline(roots: list[Type]) -> list[tuple[tuple[object, ...], list[int]]]:
    """The graph under some types as plain data: each term's label, and the positions of the terms inside it."""
    terms: list[Term] = [Pack(roots)]
    positions: dict[Term, int] = {}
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
