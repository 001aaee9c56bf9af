"""Completes the variables in scope, and the names that an auto-import would add."""

from __future__ import annotations

from typing import Final

from luau_ls.binder.symbols import GLOBAL, Symbol
from luau_ls.ide.completion import items
from luau_ls.ide.completion.items import CompletionList, mark_unavailable
from luau_ls.ide.completion.render import ValueItems
from luau_ls.ide.imports.importer import Importer
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.narrowing import NarrowedTypes
from luau_ls.ide.semantics.type_definition import definition_of_type
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.types.terms import ANY, Table, Type

# With more candidates than this, imports are listed only once part of the name is typed.
_FEW_IMPORTS: Final = 50
# At most this many imports are listed at once.
_MOST_IMPORTS: Final = 150


def offer_names(
    completions: CompletionList, at: int, expected: Type | None, may_call: bool = True, is_value: bool = False
) -> set[str]:
    """Adds the variables and globals that are in scope at an offset, and returns their names."""
    values, taken = ValueItems(completions, expected, may_call, is_value), {"", "_"}
    completions.cursor.check_unit()
    # A value continues from the token before it. A statement may be in a block that has no token yet, so it uses the
    # cursor's chain.
    narrowed = NarrowedTypes(
        completions.cursor, completions.model, completions.context.chain if is_value else completions.cursor.chain
    )
    for name, symbol in completions.cursor.module.bindings.visible_symbols(at).items():
        if name not in taken:
            taken.add(name)
            value = narrowed.variable(symbol) or definitions.declared_type(completions.model, symbol)
            definition = definitions.variable(completions.model, symbol, value)
            values.add(definition, _kind_of(symbol), items.NEAR)
    if completions.cursor.type_function() is not None:
        _offer_sandbox(completions, values, taken)
    else:
        _offer_globals(completions, values, taken)
    return taken


def _kind_of(symbol: Symbol) -> str:
    return items.MODULE if symbol.is_import else items.CONSTANT if symbol.is_const else items.VARIABLE


def _add_global(values: ValueItems, name: str, value: Type | None, rank: int = items.FAR) -> items.Item:
    kind = items.MODULE if isinstance(value, Table) else items.VARIABLE
    return values.add(Definition(definitions.GLOBAL, name, value), kind, rank)


def _offer_globals(completions: CompletionList, values: ValueItems, taken: set[str]) -> None:
    module, runtimes = completions.cursor.module, completions.runtimes
    for name in runtimes.global_names():
        if name not in taken:
            taken.add(name)
            item = _add_global(values, name, runtimes.global_type(name))
            mark_unavailable(item, runtimes.global_availability(name).lacking)
    for name in module.settings.globals:
        if name not in taken:
            taken.add(name)
            _add_global(values, name, ANY)
    for name, symbol in module.bindings.globals.items():
        current_meter().tick()
        is_typed_here = symbol.writes == 1 and completions.cursor.symbol_of(completions.cursor.node) is symbol
        if symbol.writes and symbol.kind == GLOBAL and name not in taken and not is_typed_here:
            taken.add(name)
            _add_global(values, name, completions.model.assigned_global_type(symbol) or ANY, items.NEAR)


def _offer_sandbox(completions: CompletionList, values: ValueItems, taken: set[str]) -> None:
    cursor = completions.cursor
    for name in definitions.sandbox_globals(cursor):
        if name not in taken:
            _add_global(values, name, definitions.sandbox_type(cursor, name))
    for name, declaration in cursor.visible_types().items():
        if name not in taken and not isinstance(declaration, ast.GenericParameter):
            kind = items.FUNCTION if isinstance(declaration, ast.TypeFunction) else items.TYPE
            completions.add(name, kind, items.NEAR, definition_of_type(name, None, None))


def offer_imports(completions: CompletionList, taken: set[str]) -> None:
    cursor, typed = completions.cursor, completions.context.word.lower()
    if (
        not completions.preferences.imports
        or cursor.type_function() is not None
        or cursor.module.document.is_definition
    ):
        return
    importer = Importer(cursor.workspace, cursor.module, completions.context.word_start)
    candidates = importer.candidates()
    meter = current_meter()
    meter.tick(len(candidates))
    if len(candidates) > _FEW_IMPORTS:
        pattern = items.abbreviation(typed)
        matching = [candidate for candidate in candidates if typed and pattern.match(candidate.name)]
        alike = [candidate for candidate in matching if candidate.name[:1].lower() == typed[0]]
        starting = [candidate for candidate in alike if candidate.name.lower().startswith(typed)]
        others = matching[:_FEW_IMPORTS] if len(typed) > 1 else []
        completions.is_incomplete = not typed or len(alike) > _MOST_IMPORTS
        candidates = list(dict.fromkeys([*starting, *alike, *others]))[:_MOST_IMPORTS]
    for candidate in candidates:
        meter.tick()
        found = None if candidate.name in taken else importer.importable(candidate)
        if found is not None:
            item = completions.add(found.name, items.MODULE, items.NOT_IMPORTED)
            item.detail, item.edits = found.source, found.edits
