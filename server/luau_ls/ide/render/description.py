"""All that there is to say about a subject: its declaration, where it exists, and its documentation."""

from __future__ import annotations

from typing import Final, final

from luau_ls.ide.render.doc_comments import Documentation, read_comment
from luau_ls.ide.render.markup import as_plain_text, code_block, code_span, escaped
from luau_ls.ide.render.signature import declaration, main_alias
from luau_ls.ide.semantics import definition
from luau_ls.ide.semantics.definition import Definition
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
        # Each is Markdown.
        self.paragraphs = [paragraph for paragraph in paragraphs if paragraph]

    def markdown(self) -> str:
        parts = [code_block(self.code) if self.code else "", "\n\n".join(self.paragraphs)]
        return "\n\n---\n\n".join([part for part in parts if part])

    def plain(self) -> str:
        return "\n\n".join([part for part in [self.code, as_plain_text("\n\n".join(self.paragraphs))] if part])


def describe(cursor: Cursor, lookup: SemanticModel, subject: Definition) -> Description:
    runtimes, name, value = RuntimeScope(cursor), subject.name, subject.type
    note = ""
    if subject.role == definition.GLOBAL and cursor.type_function() is None:
        note = runtimes.global_availability(name).note
    elif subject.owner_type is not None and varies_by_runtime(subject.owner_type):
        note = runtimes.field_availability(subject.owner_type, name).note
    text = documentation(cursor, lookup, subject).text
    alias = None if text or value is None or subject.role == definition.TYPE else main_alias(value)
    if alias is not None:
        # The declaration ends with this alias, so its words read as they should.
        text = read_comment(comment_of(lookup, [alias.alias.origin])).text
    if value is not None and subject.role != definition.TYPE:
        subject.type = displayed_type(cursor.module, value)
    return Description(declaration(subject), [escaped(note), _deprecation(value), text])


def _deprecation(value: Type | None) -> str:
    attribute = value.deprecation if isinstance(value, Function) else None
    if not isinstance(attribute, ast.Attribute):
        return ""
    reason, instead = deprecation_option(attribute, "reason"), deprecation_option(attribute, "use")
    advice = f"Use {code_span(instead)} instead." if instead else ""
    return " ".join([part for part in ("**Deprecated.**", escaped(reason), advice) if part])


def documentation(cursor: Cursor, lookup: SemanticModel, subject: Definition) -> Documentation:
    """From its own declaration, else from that of the function or the module that it holds."""
    origins = _declarations(cursor, subject)
    if subject.role != definition.TYPE and subject.role != definition.PARAMETER and subject.type is not None:
        origins += _origins_of_value(subject.type)
    comment = comment_of(lookup, origins)
    # A database says more about a host's global than the bundled list of them does.
    if comment and subject.role != definition.GLOBAL:
        return read_comment(comment)
    if subject.role == definition.PARAMETER:
        return _of_parameter(subject)
    databases = cursor.workspace.documentation(cursor.module.path)
    for origin in origins if databases else []:
        current_meter().tick()
        entry = cursor.workspace.api_docs().documentation_of(databases, origin)
        if entry is not None:
            found = Documentation(entry.text)
            found.parameters = entry.parameters
            return found
    return read_comment(comment)


def _declarations(cursor: Cursor, subject: Definition) -> list[object]:
    runtimes, name = RuntimeScope(cursor), subject.name
    origins = subject.origins[:_MOST_ORIGINS]
    if subject.role == definition.GLOBAL and cursor.type_function() is not None:
        origins.append(definition.sandbox_scope(cursor, name).origin(name))
    elif subject.role == definition.GLOBAL:
        origins += runtimes.global_declarations(name)
    elif subject.owner_type is not None:
        origins += runtimes.field_declarations(subject.owner_type, name)
    return origins


def comment_of(lookup: SemanticModel, origins: list[object]) -> str:
    for origin in origins:
        node = lookup.current.of(origin)
        comment = "" if node is None else doc_comment(_with_its_name(node))
        if comment:
            return comment
    return ""


def _with_its_name(node: ast.Node) -> ast.Node:
    """A comment above `local name = value` documents the value too."""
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


def _of_parameter(subject: Definition) -> Documentation:
    function = None if subject.symbol is None else subject.symbol.function
    comment = "" if function is None else doc_comment(_with_its_name(function))
    return Documentation(read_comment(comment).parameters.get(subject.name, ""))
