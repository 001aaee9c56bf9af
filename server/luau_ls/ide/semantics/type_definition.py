"""What the name of a type stands for at a cursor, and where a type is declared."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.infer.annotations.type_names import PRIMITIVES
from luau_ls.checker.infer.classes import class_of
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.position import Cursor
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.typefunctions.builtin import BUILTIN_FUNCTIONS
from luau_ls.types.members import first_of
from luau_ls.types.terms import (
    Alias,
    AliasType,
    Deferred,
    Extern,
    Function,
    Generic,
    Intersection,
    Metatable,
    Table,
    Type,
    TypeFunction,
    TypeFunctionCall,
    TypeVariable,
    Union,
)

_MOST_TYPES: Final = 50


def primitive_names() -> list[str]:
    """The names of the built-in types, such as `number` and `any`."""
    return list(PRIMITIVES)


def is_primitive_name(name: str) -> bool:
    return name in PRIMITIVES


def definition_of_type(name: str, meaning: object, use: Type | None) -> Definition:
    definition = Definition(definitions.TYPE, name, use)
    definition.meaning = meaning
    if isinstance(meaning, (Alias, TypeFunction)):
        definition.origins.append(meaning.origin)
    return definition


def declared_by(cursor: Cursor, declaration: ast.Node) -> object:
    """What an alias, an extern type, a type function or a generic of the cursor's module declares."""
    if isinstance(declaration, ast.TypeFunction):
        return TypeFunction(declaration.name.text, declaration)
    declared = cursor.type_of(declaration)
    return declared.alias if isinstance(declared, AliasType) else declared


def meaning_of(cursor: Cursor, name: str) -> object:
    declaration = cursor.visible_types().get(name)
    if declaration is not None:
        return declared_by(cursor, declaration)
    environment = cursor.module.environment
    found = None if cursor.type_function() is None else environment.sandbox.type_named(name)
    return found or PRIMITIVES.get(name) or environment.type_named(name) or BUILTIN_FUNCTIONS.get(name)


def exported_by(model: SemanticModel, prefix: ast.Name) -> dict[str, object]:
    imported = model.imported(prefix)
    return {} if imported is None or imported.interface is None else imported.interface.types


def type_use(cursor: Cursor, model: SemanticModel, node: ast.TypeName) -> Definition | None:
    """The definition that a type name refers to, even if its arguments are wrong or unfinished.

    None if it is unknown.
    """
    use, name = cursor.type_of(node), node.name.text
    meaning: object = (
        use.alias if isinstance(use, AliasType) else use.function if isinstance(use, TypeFunctionCall) else None
    )
    if meaning is None:
        meaning = meaning_of(cursor, name) if node.module is None else exported_by(model, node.module).get(name)
    if meaning is None:
        return None
    return definition_of_type(name if node.module is None else f"{node.module.name}.{name}", meaning, use)


def type_origins(types: list[Type]) -> list[object]:
    """The declarations of a type's cases. An array stands for its elements, and a function for what it returns."""
    found: list[object] = []
    pending, seen = types[::-1], set[Type]()
    while pending and len(seen) < _MOST_TYPES:
        current_meter().tick()
        term = pending.pop()
        if term in seen:
            continue
        seen.add(term)
        if isinstance(term, AliasType):
            found.append(term.alias.origin)
        elif isinstance(term, (Union, Intersection)):
            pending.extend(reversed(term.members))
        elif isinstance(term, Metatable):
            pending.append(class_of(term) or term.table)
        elif isinstance(term, Table) and term.indexer is not None and not term.properties:
            pending.append(term.indexer.value)
        elif isinstance(term, (Table, Extern, Generic)):
            found.append(term.origin)
        elif isinstance(term, Function):
            pending.append(first_of(term.returns))
        elif isinstance(term, TypeFunctionCall) and term.function.origin is not None:
            found.append(term.function.origin)
        elif isinstance(term, Deferred):
            pending.append(term.resolve())
        elif isinstance(term, TypeVariable):
            pending.extend(term.upper if term.solution is None else [term.solution])
    return found
