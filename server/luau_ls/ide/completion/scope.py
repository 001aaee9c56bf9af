"""The variables in scope, and those that an import would bring."""

from __future__ import annotations

from typing import Final

from luau_ls.binder.symbols import GLOBAL, Symbol
from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, mark_lacking
from luau_ls.ide.completion.render import Values
from luau_ls.ide.imports.importer import Importer
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics.definition import Definition
from luau_ls.ide.semantics.narrowing import Narrowed
from luau_ls.ide.semantics.type_definition import type_subject
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.terms import ANY, Table, Type

# Beyond this many, imports wait for more of the name.
_FEW_IMPORTS: Final = 50
# Of those that start with the typed letter, this many are given at once.
_MOST_IMPORTS: Final = 150


def offer_names(
    offer: CompletionList, at: int, expected: Type | None, may_call: bool = True, is_value: bool = False
) -> set[str]:
    """Those in scope at an offset. Gives the names that it offered."""
    values, taken = Values(offer, expected, may_call, is_value), {"", "_"}
    offer.cursor.check_unit()
    # A value goes on from the token before it. A statement may be in a block that has no token yet.
    narrowed = Narrowed(offer.cursor, offer.lookup, offer.lead.chain if is_value else offer.cursor.chain)
    for name, symbol in offer.cursor.module.bindings.visible_symbols(at).items():
        if name not in taken:
            taken.add(name)
            value = narrowed.variable(symbol) or definition.declared_type(offer.lookup, symbol)
            subject = definition.variable(offer.lookup, symbol, value)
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
    return values.add(Definition(definition.GLOBAL, name, value), kind, rank)


def _offer_globals(offer: CompletionList, values: Values, taken: set[str]) -> None:
    module, runtimes = offer.cursor.module, offer.runtimes
    for name in runtimes.global_names():
        if name not in taken:
            taken.add(name)
            item = _add_global(values, name, runtimes.global_type(name))
            mark_lacking(item, runtimes.global_availability(name).lacking)
    for name in module.settings.globals:
        if name not in taken:
            taken.add(name)
            _add_global(values, name, ANY)
    for name, symbol in module.bindings.globals.items():
        current_meter().tick()
        is_typed_here = symbol.writes == 1 and offer.cursor.symbol_of(offer.cursor.node) is symbol
        if symbol.writes and symbol.kind == GLOBAL and name not in taken and not is_typed_here:
            taken.add(name)
            _add_global(values, name, offer.lookup.assigned_global_type(symbol) or ANY, items.NEAR)


def _offer_sandbox(offer: CompletionList, values: Values, taken: set[str]) -> None:
    cursor = offer.cursor
    for name in definition.sandbox_globals(cursor):
        if name not in taken:
            _add_global(values, name, definition.sandbox_type(cursor, name))
    for name, declaration in cursor.visible_types().items():
        if name not in taken and not isinstance(declaration, ast.GenericParameter):
            kind = items.FUNCTION if isinstance(declaration, ast.TypeFunction) else items.TYPE
            offer.add(name, kind, items.NEAR, type_subject(name, None, None))


def offer_imports(offer: CompletionList, taken: set[str]) -> None:
    cursor, typed = offer.cursor, offer.lead.word.lower()
    if not offer.preferences.imports or cursor.type_function() is not None or cursor.module.document.is_definition:
        return
    importer = Importer(cursor.workspace, cursor.module, offer.lead.word_start)
    candidates = importer.candidates()
    meter = current_meter()
    meter.tick(len(candidates))
    if len(candidates) > _FEW_IMPORTS:
        pattern = items.abbreviation(typed)
        matching = [candidate for candidate in candidates if typed and pattern.match(candidate.name)]
        alike = [candidate for candidate in matching if candidate.name[:1].lower() == typed[0]]
        starting = [candidate for candidate in alike if candidate.name.lower().startswith(typed)]
        others = matching[:_FEW_IMPORTS] if len(typed) > 1 else []
        offer.is_incomplete = not typed or len(alike) > _MOST_IMPORTS
        candidates = list(dict.fromkeys([*starting, *alike, *others]))[:_MOST_IMPORTS]
    for candidate in candidates:
        meter.tick()
        found = None if candidate.name in taken else importer.importable(candidate)
        if found is not None:
            item = offer.add(found.name, items.MODULE, items.NOT_IMPORTED)
            item.detail, item.edits = found.source, found.edits
