"""Hover: what the name or the literal at a cursor is."""

from __future__ import annotations

import os
from typing import final

from luau_ls.binder.symbols import SANDBOX_NAME
from luau_ls.ide.imports.require_path import module_place
from luau_ls.ide.render.description import Description, describe
from luau_ls.ide.render.markup import code_span, escaped
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.expected_type import shapes_of
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.runtimes import RuntimeScope
from luau_ls.ide.semantics.type_definition import declared_by, definition_of_type, meaning_of, type_use
from luau_ls.syntax import ast
from luau_ls.syntax.text import encode
from luau_ls.text_format import counted
from luau_ls.types.members import find_property
from luau_ls.types.terms import ERROR
from luau_ls.workspace.vfs.paths import is_within, relative


@final
class Hover:
    def __init__(self, start: int, end: int, description: Description) -> None:
        self.start = start
        self.end = end
        self.description = description


def hover(cursor: Cursor) -> Hover | None:
    node, model = cursor.node, SemanticModel(cursor.workspace, cursor.module)
    start, end = node.file_start, node.file_end
    if isinstance(node, ast.Function):
        # A function expression has a hover only on its keyword.
        end = start + len("function") if cursor.data.startswith(b"function", start) else start
    if start == end or not start <= cursor.offset <= end:
        return None
    definition = _definition_at(cursor, model)
    if definition is not None:
        return Hover(start, end, describe(cursor, model, definition))
    return Hover(start, end, _string(cursor, model, node)) if isinstance(node, ast.String) else None


def _definition_at(cursor: Cursor, model: SemanticModel) -> Definition | None:
    node, parent = cursor.node, cursor.above()
    if isinstance(node, (ast.Identifier, ast.String)) and parent is not None:
        return _named_part(cursor, model, node, parent)
    if isinstance(node, ast.Name):
        return _variable(cursor, model, node)
    if isinstance(node, ast.Binding):
        symbol = cursor.symbol_of(node)
        return None if symbol is None else definitions.variable(model, symbol, definitions.declared_type(model, symbol))
    if isinstance(node, (ast.GenericParameter, ast.GenericPack)):
        meaning = meaning_of(cursor, node.name)
        return None if meaning is None else definition_of_type(node.name, meaning, None)
    if isinstance(node, ast.Varargs) and cursor.type_of(node) is not None:
        return Definition(definitions.PARAMETER, "...", cursor.type_of(node))
    if isinstance(node, ast.Function) and not isinstance(parent, (ast.FunctionStat, ast.TypeFunction)):
        return Definition(definitions.FIELD, "", cursor.type_of(node))
    return None


def _variable(cursor: Cursor, model: SemanticModel, node: ast.Name) -> Definition | None:
    symbol, parent = cursor.symbol_of(node), cursor.above()
    if symbol is not None and symbol.kind == SANDBOX_NAME and definitions.sandbox_type(cursor, node.name) is None:
        meaning = meaning_of(cursor, node.name)
        return None if meaning is None else definition_of_type(node.name, meaning, None)
    definition = definitions.of_value(model, node)
    if definition is not None and isinstance(parent, ast.FunctionStat):
        definition.type = cursor.type_of(parent.function)
    is_unknown = definition is not None and definition.kind == definitions.GLOBAL and definition.type in (None, ERROR)
    return None if is_unknown else definition


def _named_part(cursor: Cursor, model: SemanticModel, name: ast.Node, parent: ast.Node) -> Definition | None:
    above = cursor.above(2)
    if isinstance(parent, ast.Field) and isinstance(above, ast.FunctionStat):
        function = above.function
        definition = definitions.field(model, parent.owner, parent.name.text, None, function.is_method)
        definition.type = cursor.type_of(function)
        definition.origins.insert(0, parent)
        return definition
    if isinstance(parent, ast.Field) or (isinstance(parent, ast.Index) and name is parent.key):
        return _known(definitions.of_value(model, parent))
    if isinstance(parent, ast.Call) and name is parent.method:
        return _known(definitions.of_callee(model, parent))
    if isinstance(parent, ast.TableEntry) and name is parent.key:
        return _key(cursor, model, parent)
    if not isinstance(name, ast.Identifier):
        return None
    if isinstance(parent, ast.TypeName):
        return type_use(cursor, model, parent)
    if isinstance(parent, (ast.TypeAlias, ast.TypeFunction, ast.DeclareExtern)):
        meaning = declared_by(cursor, parent) if name is parent.name else meaning_of(cursor, name.text)
        return None if meaning is None else definition_of_type(name.text, meaning, None)
    if isinstance(parent, ast.PropertyType) and above is not None:
        member = find_property(cursor.type_of(above) or ERROR, name.text)
        definition = Definition(definitions.FIELD, name.text, None if member is None else member.read or member.write)
        definition.member = member
    elif isinstance(parent, (ast.DeclareGlobal, ast.DeclareFunction)):
        kind = definitions.FIELD if isinstance(above, ast.DeclareExtern) else definitions.GLOBAL
        definition = Definition(kind, name.text, cursor.type_of(parent))
    else:
        return None
    definition.origins.append(parent)
    return definition


def _known(definition: Definition | None) -> Definition | None:
    """None for a field that does not exist, since its diagnostic is shown instead."""
    return None if definition is None or definition.type is None or definition.type is ERROR else definition


def _key(cursor: Cursor, model: SemanticModel, entry: ast.TableEntry) -> Definition:
    """Describes a constructor's key as the constructor's expected type declares it."""
    name = spelling_of(entry)
    members = model.members_in(shapes_of(model, cursor.chain[:-2], None), name)
    declared = members[0].read if members else None
    definition = Definition(
        definitions.FIELD, name, cursor.type_of(entry.value) if definitions.is_vague(declared) else declared
    )
    definition.origins = [entry, *[member.origin for member in members]]
    return definition


def _string(cursor: Cursor, model: SemanticModel, node: ast.String) -> Description:
    call = cursor.above()
    imported = None if call is None else model.import_of(call)
    note = ""
    if imported is not None:
        note = escaped(RuntimeScope(cursor).module_availability(node.value).note)
    if call is None or imported is None or imported.interface is None:
        size = len(encode(node.value))
        characters = "" if size == len(node.value) else ", " + counted(len(node.value), "character")
        return Description(f"string ({counted(size, 'byte')}{characters})", [note])
    path = imported.interface.path
    name = os.path.basename(module_place(path))
    described = describe(cursor, model, Definition(definitions.MODULE, name, cursor.type_of(call)))
    root = cursor.workspace.root
    place = code_span(relative(path, root) if root and is_within(path, root) else path)
    return Description(described.code, [place, note, *described.paragraphs])
