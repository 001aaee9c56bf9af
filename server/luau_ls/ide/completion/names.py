"""The variables in scope, and those that an import would bring."""

from __future__ import annotations

from typing import Final

from luau_ls.binder.symbols import GLOBAL, Symbol
from luau_ls.checker import availability, variables
from luau_ls.ide import subjects
from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import Offer, mark_lacking
from luau_ls.ide.completion.values import Values
from luau_ls.ide.imports import Importer
from luau_ls.ide.subjects import Subject
from luau_ls.ide.type_meanings import type_subject
from luau_ls.syntax import nodes
from luau_ls.types.terms import ANY, Table, Type

# Beyond this many, imports wait for more of the name.
_MOST_IMPORTS: Final = 50


def offer_names(offer: Offer, at: int, expected: Type | None, may_call: bool = True) -> set[str]:
    """Those in scope at an offset. Gives the names that it offered."""
    values, taken = Values(offer, expected, may_call), {"", "_"}
    # An outermost function's parameters get their types when its body is checked.
    offer.cursor.module.check.facts(offer.cursor.unit)
    for name, symbol in offer.cursor.module.bindings.visible_symbols(at).items():
        if name not in taken:
            taken.add(name)
            subject = subjects.variable(offer.lookup, symbol, subjects.declared_type(offer.lookup, symbol))
            values.add(subject, _kind_of(symbol), items.NEAR)
    if offer.cursor.type_function() is not None:
        _offer_sandbox(offer, values, taken)
    else:
        _offer_globals(offer, values, taken)
    return taken


def _kind_of(symbol: Symbol) -> str:
    return items.MODULE if symbol.is_import else items.CONSTANT if symbol.is_const else items.VARIABLE


def _add_global(values: Values, name: str, value: Type | None, rank: int = items.FAR) -> items.Item:
    kind = items.MODULE if isinstance(value, Table) else items.VARIABLE
    return values.add(Subject(subjects.GLOBAL, name, value), kind, rank)


def _offer_globals(offer: Offer, values: Values, taken: set[str]) -> None:
    module, runtimes = offer.cursor.module, offer.cursor.runtimes()
    check = module.check
    for name in availability.global_names(check, runtimes):
        if name not in taken:
            taken.add(name)
            item = _add_global(values, name, availability.global_type(check, name, runtimes))
            mark_lacking(item, availability.of_global(check, name, runtimes).lacking)
    for name in module.settings.globals:
        if name not in taken:
            taken.add(name)
            _add_global(values, name, ANY)
    for name, symbol in module.bindings.globals.items():
        is_typed_here = symbol.writes == 1 and offer.cursor.symbol_of(offer.cursor.node) is symbol
        if symbol.writes and symbol.kind == GLOBAL and name not in taken and not is_typed_here:
            taken.add(name)
            variable = check.top.variables.get(symbol)
            _add_global(values, name, ANY if variable is None else variable.captured, items.NEAR)


def _offer_sandbox(offer: Offer, values: Values, taken: set[str]) -> None:
    cursor = offer.cursor
    for name in [*cursor.module.environment.sandbox.index.globals, *sorted(variables.SANDBOX_GLOBALS)]:
        if name not in taken:
            _add_global(values, name, subjects.sandbox_type(cursor, name))
    for name, declaration in cursor.visible_types().items():
        if name not in taken and not isinstance(declaration, nodes.GenericParameter):
            kind = items.FUNCTION if isinstance(declaration, nodes.TypeFunction) else items.TYPE
            offer.add(name, kind, items.NEAR, type_subject(name, None, None))


def offer_imports(offer: Offer, taken: set[str]) -> None:
    cursor, typed = offer.cursor, offer.lead.word.lower()
    if not offer.preferences.imports or cursor.type_function() is not None or cursor.module.document.is_definition:
        return
    importer = Importer(cursor.workspace, cursor.module, offer.lead.word_start)
    candidates = importer.candidates()
    if len(candidates) > _MOST_IMPORTS:
        offer.is_incomplete = True
        starting = [own for own in candidates if typed and own.name.lower().startswith(typed)]
        pattern = items.abbreviation(typed)
        others = [own for own in candidates if len(typed) > 1 and pattern.match(own.name)]
        candidates = list(dict.fromkeys([*starting, *others]))[:_MOST_IMPORTS]
    for candidate in candidates:
        found = None if candidate.name in taken else importer.importable(candidate)
        if found is not None:
            item = offer.add(found.name, items.MODULE, items.NOT_IMPORTED)
            item.detail, item.edits = found.source, found.edits
