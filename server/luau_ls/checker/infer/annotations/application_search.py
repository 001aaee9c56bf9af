"""Finds the applications of type functions that lie behind a use of a generic alias or of a generic signature."""

from __future__ import annotations

from typing import final

from luau_ls.checker.context import IndirectUse
from luau_ls.checker.infer.annotations.alias_cycles import TrackedAlias, classify
from luau_ls.meter import current_meter
from luau_ls.typefunctions.application import Application
from luau_ls.types.substitution import is_concrete, open_terms, push_children
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    Alias,
    AliasType,
    Function,
    Generic,
    Table,
    Type,
    TypeOrPack,
)


def reaches_functions(alias: Alias) -> bool:
    if not isinstance(alias, TrackedAlias):
        return False
    classify(alias)
    return alias.reaches_functions


def is_searched_lazily(alias: Alias) -> bool:
    """Whether the alias both grows and applies type functions, as a builder does.

    It has infinitely many instances, and some of its methods are meant to fail until later steps of a chain. So its
    members are searched only when code reads them.
    """
    return reaches_functions(alias) and isinstance(alias, TrackedAlias) and alias.grows


def may_apply_functions(use: IndirectUse) -> bool:
    if use.alias is not None:
        return is_searched_lazily(use.alias)
    return not isinstance(use.term, AliasType) or reaches_functions(use.term.alias)


def applications_behind(use: IndirectUse, reported: set[TypeOrPack]) -> list[Application]:
    term = use.term
    if use.alias is not None:
        return _applications_of_member(term, reported)
    if use.substitution is not None:
        for generic in open_terms(term):
            # The generic was inferred, or the call passed `any`. A failure would blame the call for a type that it
            # never gave.
            if isinstance(generic, Generic) and (
                generic.inferred or use.substitution.mapping.get(generic) in (ANY, ANY_PACK)
            ):
                return []
        term = use.substitution.type(term)
    if isinstance(term, AliasType):
        return applications_in(term, reported) if is_concrete(term) else []
    return [term] if isinstance(term, Application) else []


def applications_in(use: AliasType, reported: set[TypeOrPack]) -> list[Application]:
    """The applications that depend on the arguments of a use of an alias, without those in members searched lazily."""
    search = _Search(reported, {use, *use.arguments})
    search.walk(use.resolve(), is_searched_lazily(use.alias))
    return search.found


def _applications_of_member(member: Type, reported: set[TypeOrPack]) -> list[Application]:
    """The applications in a member of a lazily searched alias, now that code reads that member."""
    earlier = _Search(reported, set())
    earlier.walk(member, is_lazy=True)
    search = _Search(reported, earlier.seen.difference(earlier.left))
    for term in earlier.left:
        search.walk(term, is_lazy=False)
    return search.found


@final
class _Search:
    def __init__(self, reported: set[TypeOrPack], seen: set[TypeOrPack]) -> None:
        self.reported = reported
        self.seen = seen
        self.found: list[Application] = []
        # What it skipped inside a lazily searched alias: functions, and further aliases of that kind.
        self.left: list[TypeOrPack] = []

    def walk(self, root: TypeOrPack, is_lazy: bool) -> None:
        pending = [root]
        meter = current_meter()
        while pending and meter.spend():
            term = pending.pop()
            if term in self.seen or term in self.reported or (isinstance(term, (Table, Function)) and term.closed):
                continue
            self.seen.add(term)
            is_generic_alias = isinstance(term, AliasType) and bool(term.arguments) and reaches_functions(term.alias)
            grows = is_generic_alias and isinstance(term, AliasType) and is_searched_lazily(term.alias)
            if is_lazy and (grows or isinstance(term, Function)):
                self.left.append(term)
                continue
            if isinstance(term, Application):
                self.found.append(term)
                if term.closed:
                    continue
            push_children(term, pending)
            if grows and isinstance(term, AliasType):
                self.walk(term.resolve(), is_lazy=True)
            elif is_generic_alias and isinstance(term, AliasType):
                pending.append(term.resolve())
