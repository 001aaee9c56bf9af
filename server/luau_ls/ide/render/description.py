"""Describes a definition for hover and completion: its declaration, its availability and its documentation."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.render.doc_comments import Documentation, read_comment
from luau_ls.ide.render.markup import as_plain_text, code_block, code_span, escaped
from luau_ls.ide.render.signature import declaration, main_alias
from luau_ls.ide.semantics import definitions
from luau_ls.ide.semantics.definitions import Definition
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.runtimes import RuntimeScope, displayed_type
from luau_ls.lints.checks.deprecated_api import deprecation_option
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.doc_comments import doc_comment
from luau_ls.syntax.visitor import path_at
from luau_ls.types.members import overloads_of
from luau_ls.types.simplify import varies_by_runtime
from luau_ls.types.terms import Function, Table, Type, follow

# A field of a large union has a declaration in each case.
_MOST_ORIGINS: Final = 8


@final
class Description:
    def __init__(self, code: str, paragraphs: list[str]) -> None:
        self.code = code
        # Each paragraph is Markdown.
        self.paragraphs = [paragraph for paragraph in paragraphs if paragraph]

    def markdown(self) -> str:
        parts = [code_block(self.code) if self.code else "", "\n\n".join(self.paragraphs)]
        return "\n\n---\n\n".join([part for part in parts if part])

    def plain(self) -> str:
        return "\n\n".join([part for part in [self.code, as_plain_text("\n\n".join(self.paragraphs))] if part])


def describe(cursor: Cursor, model: SemanticModel, definition: Definition) -> Description:
    runtimes, name, value = RuntimeScope(cursor), definition.name, definition.type
    note = ""
    if definition.kind == definitions.GLOBAL and cursor.type_function() is None:
        note = runtimes.global_availability(name).note
    elif definition.owner_type is not None and varies_by_runtime(definition.owner_type):
        note = runtimes.field_availability(definition.owner_type, name).note
    text = documentation(cursor, model, definition).text
    alias = None if text or value is None or definition.kind == definitions.TYPE else main_alias(value)
    if alias is not None:
        # The displayed declaration ends with this alias, so the alias's documentation can follow it.
        text = read_comment(comment_of(model, [alias.alias.origin])).text
    if value is not None and definition.kind != definitions.TYPE:
        definition.type = displayed_type(cursor.module, value)
    return Description(declaration(definition), [escaped(note), _deprecation(value), text])


def _deprecation(value: Type | None) -> str:
    attribute = value.deprecation if isinstance(value, Function) else None
    if not isinstance(attribute, ast.Attribute):
        return ""
    reason, instead = deprecation_option(attribute, "reason"), deprecation_option(attribute, "use")
    advice = f"Use {code_span(instead)} instead." if instead else ""
    return " ".join([part for part in ("**Deprecated.**", escaped(reason), advice) if part])


def documentation(cursor: Cursor, model: SemanticModel, definition: Definition) -> Documentation:
    """The documentation of a definition's declaration, or else that of the function or the module that it holds."""
    origins = _declarations(cursor, definition)
    if definition.kind != definitions.TYPE and definition.kind != definitions.PARAMETER and definition.type is not None:
        origins += _origins_of_value(definition.type)
    comment = comment_of(model, origins)
    # For a global, a documentation database is preferred, since it says more than the bundled definition's comment.
    if comment and definition.kind != definitions.GLOBAL:
        return read_comment(comment)
    if definition.kind == definitions.PARAMETER:
        return _of_parameter(definition)
    databases = cursor.workspace.documentation(cursor.module.path)
    for origin in origins if databases else []:
        current_meter().tick()
        entry = cursor.workspace.api_docs().documentation_of(databases, origin)
        if entry is not None:
            found = Documentation(entry.text)
            found.parameters = entry.parameters
            return found
    return read_comment(comment)


def _declarations(cursor: Cursor, definition: Definition) -> list[object]:
    runtimes, name = RuntimeScope(cursor), definition.name
    origins = definition.origins[:_MOST_ORIGINS]
    if definition.kind == definitions.GLOBAL and cursor.type_function() is not None:
        origins.append(definitions.sandbox_scope(cursor, name).origin(name))
    elif definition.kind == definitions.GLOBAL:
        origins += runtimes.global_declarations(name)
    elif definition.owner_type is not None:
        origins += runtimes.field_declarations(definition.owner_type, name)
    return origins


def comment_of(model: SemanticModel, origins: list[object]) -> str:
    for origin in origins:
        node = model.current.of(origin)
        comment = "" if node is None else doc_comment(_with_its_name(node))
        if comment:
            return comment
    return ""


def _with_its_name(node: ast.Node) -> ast.Node:
    """The node whose comment documents a value. A comment above `local name = value` documents the value too."""
    if not isinstance(node, (ast.Function, ast.TableLiteral)):
        return node
    chain = path_at(node.unit, node.file_start + 1)
    parent = chain[chain.index(node) - 1] if node in chain else node
    return parent if isinstance(parent, (ast.Local, ast.Assign, ast.TableEntry, ast.Return)) else node


def _origins_of_value(value: Type) -> list[object]:
    target = follow(value)
    if isinstance(target, Table):
        return [target.origin] if target is value and target.exact else []
    return [function.origin for function in overloads_of(target)]


def _of_parameter(definition: Definition) -> Documentation:
    function = None if definition.symbol is None else definition.symbol.function
    comment = "" if function is None else doc_comment(_with_its_name(function))
    return Documentation(read_comment(comment).parameters.get(definition.name, ""))
