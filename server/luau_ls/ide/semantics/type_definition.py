"""What the name of a type stands for at a cursor."""

from __future__ import annotations

from luau_ls.checker.infer.annotations.type_names import PRIMITIVES
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics.definition import Definition
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.position import Cursor
from luau_ls.syntax import ast
from luau_ls.typefunctions.builtin import BUILTIN_FUNCTIONS
from luau_ls.types.terms import Alias, AliasType, Type, TypeFunction, TypeFunctionCall


def type_subject(name: str, meaning: object, use: Type | None) -> Definition:
    subject = Definition(definition.TYPE, name, use)
    subject.meaning = meaning
    if isinstance(meaning, (Alias, TypeFunction)):
        subject.origins.append(meaning.origin)
    return subject


def declared_by(cursor: Cursor, declaration: ast.Node) -> object:
    """For an alias, an extern type, a type function or a generic of the cursor's module."""
    if isinstance(declaration, ast.TypeFunction):
        return TypeFunction(declaration.name.text, declaration)
    own = cursor.type_of(declaration)
    return own.alias if isinstance(own, AliasType) else own


def meaning_of(cursor: Cursor, name: str) -> object:
    declaration = cursor.visible_types().get(name)
    if declaration is not None:
        return declared_by(cursor, declaration)
    environment = cursor.module.environment
    found = None if cursor.type_function() is None else environment.sandbox.type_named(name)
    return found or PRIMITIVES.get(name) or environment.type_named(name) or BUILTIN_FUNCTIONS.get(name)


def exported_by(lookup: SemanticModel, prefix: ast.Name) -> dict[str, object]:
    imported = lookup.imported(prefix)
    return {} if imported is None or imported.interface is None else imported.interface.types


def type_use(cursor: Cursor, lookup: SemanticModel, node: ast.TypeName) -> Definition | None:
    """None for an unknown name. The arguments may be wrong or unfinished."""
    use, name = cursor.type_of(node), node.name.text
    meaning: object = (
        use.alias if isinstance(use, AliasType) else use.function if isinstance(use, TypeFunctionCall) else None
    )
    if meaning is None:
        meaning = meaning_of(cursor, name) if node.module is None else exported_by(lookup, node.module).get(name)
    if meaning is None:
        return None
    return type_subject(name if node.module is None else f"{node.module.name}.{name}", meaning, use)
