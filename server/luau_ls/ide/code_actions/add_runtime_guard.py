"""The quick fix that puts an unportable use under a test of the runtime."""

from __future__ import annotations

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.ide.code_actions.edits import indent_at, indent_step, newline_of, reindented, replacement, text_of
from luau_ls.ide.code_actions.trial import is_harmless
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.visitor import chain_to, nodes_under, statement_in


def guard_fixes(model: SemanticModel, diagnostic: Diagnostic) -> list[Fix]:
    document, condition = model.module.document, model.runtime_guard(diagnostic.start, diagnostic.end)
    if condition is None:
        return []
    edit = _guarded(document, chain_to(document.top, diagnostic.start, diagnostic.end), condition)
    if edit is None:
        return []
    fix = Fix(f"Guard with `if {condition}`", (replacement(document.source.data, edit.start, edit.end, edit.text),))
    return [fix] if is_harmless(model, fix) else []


def _guarded(document: Document, chain: list[ast.Node], condition: str) -> TextEdit | None:
    statement = statement_in(chain)
    if statement is None or any(isinstance(node, ast.TypeNode) for node in chain):
        return None
    if isinstance(statement, (ast.If, ast.While)):
        # The guard joins the condition, because wrapping the statement would hide its other branches from the other
        # runtimes. A `repeat` is wrapped all the same, since with a guarded condition it would never end.
        test = chain[chain.index(statement) + 1]
        is_loose = isinstance(test, ast.IfElse) or (isinstance(test, ast.Binary) and test.operator == "or")
        text = f"{_operand(condition, ' or ' in condition)} and {_operand(text_of(test), is_loose)}"
        return TextEdit(test.file_start, test.file_end, text)
    start, end = statement.file_start, statement.file_end
    if not isinstance(statement, ast.Local):
        return TextEdit(start, end, _block(document, start, end, condition, ""))
    # The variables must stay in scope for the code below.
    values = statement.values
    if len(values) >= len(statement.bindings):
        value = chain[chain.index(statement) + 1]
        return TextEdit(value.file_start, value.file_end, f"if {condition} then {text_of(value)} else nil")
    # The variables would be declared before their values run, and so would shadow any outer ones that those use.
    used = {node.name for value in values for node in nodes_under(value) if isinstance(node, ast.Name)}
    if statement.is_const or any(binding.name in used for binding in statement.bindings):
        return None
    data, last = document.source.data, statement.bindings[-1]
    names = ", ".join([binding.name for binding in statement.bindings])
    block = _block(document, values[0].file_start, end, condition, f"{names} = ")
    return TextEdit((last.annotation or last).file_end, end, newline_of(data) + indent_at(data, start) + block)


def _operand(text: str, is_loose: bool) -> str:
    return f"({text})" if is_loose else text


def _block(document: Document, start: int, end: int, condition: str, prefix: str) -> str:
    data = document.source.data
    newline, outer = newline_of(data), indent_at(data, start)
    inner = outer + indent_step(data)
    return f"if {condition} then{newline}{inner}{prefix}{reindented(document, start, end, inner)}{newline}{outer}end"
