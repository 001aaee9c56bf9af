"""Replaces each use of a local with its value, where that keeps the meaning."""

from __future__ import annotations

from luau_ls.binder.symbols import LOCAL, Symbol
from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.code_actions.code_motion import can_sink, is_hidden_at
from luau_ls.ide.code_actions.edits import (
    chains_to,
    comments_between,
    deletion,
    indent_at,
    names_of,
    newline_of,
    reindented,
    replacement,
    text_of,
)
from luau_ls.ide.code_actions.evaluation_order import EffectReader, function_in
from luau_ls.ide.code_actions.parentheses import is_operand, needs_parentheses
from luau_ls.ide.code_actions.trial import first_harmless
from luau_ls.ide.code_actions.value_counts import count_matters
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import name_ref_at
from luau_ls.lints.layout import precedes_parenthesis
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import chain_to, nodes_run_by, statement_in
from luau_ls.types.terms import BOOLEAN, NUMBER, STRING, Singleton


def inline_variable(model: SemanticModel, offset: int) -> Fix | None:
    document = model.module.document
    name_ref = name_ref_at(document, offset)
    symbol = None if name_ref is None else model.module.bindings.symbol(name_ref.holder)
    if symbol is None or symbol.declaration is None or symbol.kind != LOCAL or symbol.writes or symbol.is_import:
        return None
    statement = model.declaring_statement(symbol.declaration)
    if not isinstance(statement, ast.Local) or len(statement.bindings) != 1 or len(statement.values) != 1:
        return None
    uses: list[ast.Expr] = [*names_of(model.module.bindings, symbol)]
    if not uses or precedes_parenthesis(statement):
        return None
    cast = _annotation_to_keep(model, statement)
    if not _can_inline(model, symbol, statement, cast, uses):
        return None
    edits = [_removal(model, statement, cast)]
    for chain in chains_to(model.module.document, uses):
        current_meter().tick(len(chain))
        edit = _substitution(model, statement.values[0], cast, chain, symbol)
        if edit is None:
            return None
        edits.append(edit)
    return first_harmless(model, [Fix(f"Inline `{symbol.name}`", tuple(edits))])


def _annotation_to_keep(model: SemanticModel, statement: ast.Local) -> ast.TypeNode | None:
    """The annotation to keep as a cast. None if it only repeats that the value is a number, a string or a boolean."""
    binding = statement.bindings[0]
    declared, actual = model.type_of(binding), model.type_of(statement.values[0])
    if isinstance(actual, Singleton):
        actual = actual.base
    return None if declared is actual and declared in (NUMBER, STRING, BOOLEAN) else binding.annotation


def _can_inline(
    model: SemanticModel, symbol: Symbol, statement: ast.Local, cast: ast.TypeNode | None, uses: list[ast.Expr]
) -> bool:
    value = statement.values[0]
    chain = chain_to(model.module.document.top, statement.file_start, statement.file_end)
    block = chain[chain.index(statement) - 1]
    if not isinstance(block, ast.Block):
        return False
    following = block.statements[block.statements.index(statement) + 1 :]
    if not can_sink(EffectReader(model, function_in(chain)), value, following, uses):
        return False
    return not is_hidden_at(model, [value] if cast is None else [value, cast], symbol, [use.file_start for use in uses])


def _removal(model: SemanticModel, statement: ast.Local, cast: ast.TypeNode | None) -> TextEdit:
    """Deletes the declaration. Comments that do not move with the value stay where it was."""
    document, value = model.module.document, statement.values[0]
    data, start = document.source.data, statement.file_start
    comments = [
        comment.text
        for comment in comments_between(document, start, value.file_start)
        if cast is None or not cast.file_start <= comment.start < cast.file_end
    ]
    gone = deletion(statement)
    if not comments:
        return gone
    indent, newline = indent_at(data, start), newline_of(data)
    text = "".join([comment.rstrip("\r") + newline + indent for comment in comments])
    return TextEdit(start, gone.end, text.removesuffix(indent) if data[gone.end - 1] == ord("\n") else text)


def _substitution(
    model: SemanticModel, value: ast.Expr, cast: ast.TypeNode | None, chain: list[ast.Node], symbol: Symbol
) -> TextEdit | None:
    document, use = model.module.document, chain[-1]
    data, start = document.source.data, use.file_start
    text = text_of(value)
    if "\n" in text:
        text = reindented(document, value.file_start, value.file_end, indent_at(data, start))
    if cast is not None:
        is_loose = isinstance(value, (ast.Binary, ast.Unary, ast.IfElse, ast.Cast))
        text = f"({text}) :: {text_of(cast)}" if is_loose else f"{text} :: {text_of(cast)}"
        if is_operand(chain) or needs_parentheses(value, chain):
            text = f"({text})"
    elif needs_parentheses(value, chain) or count_matters(model, value, chain):
        text = f"({text})"
    around = statement_in(chain)
    # A statement that began with a parenthesis would continue the one before.
    begins_statement = around is not None and around.file_start == start and text.startswith("(")
    breaks_a_hole = "\n" in text and any(isinstance(node, ast.Interpolated) for node in chain)
    if begins_statement or breaks_a_hole or isinstance(chain[-2], ast.TypeName):
        return None
    if function_in(chain) is not symbol.function and _reads_varargs(value):
        return None
    return replacement(data, start, use.file_end, text)


def _reads_varargs(value: ast.Expr) -> bool:
    return any(isinstance(node, ast.Varargs) for node in nodes_run_by(value))
