"""Extracts an expression into a new local, where that keeps the meaning."""

from __future__ import annotations

from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.code_actions.code_motion import can_hoist
from luau_ls.ide.code_actions.edits import above_comments, fresh_name, indent_at, newline_of, reindented, replacement
from luau_ls.ide.code_actions.evaluation_order import EffectReader, builtin_name, function_in
from luau_ls.ide.code_actions.trial import first_harmless
from luau_ls.ide.code_actions.value_counts import count_matters
from luau_ls.ide.render.annotation import annotation_for
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.lints.layout import indentation, precedes_parenthesis
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import chain_to, nodes_under, statement_in
from luau_ls.types.display import is_identifier


def extract_variable(model: SemanticModel, start: int, end: int) -> Fix | None:
    chain = chain_to(model.module.document.top, start, end)
    statement = statement_in(chain)
    if statement is None:
        return None
    value = chain[-1]
    if not isinstance(value, ast.Expr) or (value.file_start, value.file_end) != (start, end):
        return None
    if not _is_a_value(model, chain, statement) or count_matters(model, value, chain):
        return None
    # If the next statement begins with a parenthesis, Luau would read it as a call of the new name.
    if end == statement.file_end and precedes_parenthesis(statement):
        return None
    if _names_an_inner_local(model, value, statement):
        return None
    if not can_hoist(EffectReader(model, function_in(chain)), [statement], [value]):
        return None
    # A table or a function may get its type from the context that it leaves, so an annotation is tried too.
    expected = model.contextual_type(value)
    annotations = ["", "" if expected is None else annotation_for(model, statement.file_start, expected)]
    last = spelling_of(value) if isinstance(value, ast.Field) else ""
    name = fresh_name(model, last if is_identifier(last) else "value")
    places = _places(model, statement)
    fixes = [_fix(model, chain, statement, at, name, annotation) for annotation in annotations for at in places]
    return first_harmless(model, fixes)


def _is_a_value(model: SemanticModel, chain: list[ast.Node], statement: ast.Stat) -> bool:
    """Whether the selection is a value that can be extracted.

    An assignment's target, a whole statement and a part of a type cannot. Nor can the path of a `require`, since tools
    must see it in the call.
    """
    value, parent = chain[-1], chain[-2]
    if isinstance(statement, (ast.FunctionStat, ast.LocalFunction, ast.TypeFunction)):
        return False
    if any(isinstance(node, (ast.TypeNode, ast.Attribute)) for node in chain[chain.index(statement) :]):
        return False
    if isinstance(parent, ast.Assign):
        return value not in parent.targets
    if isinstance(parent, ast.CompoundAssign):
        return value is not parent.target
    if isinstance(parent, ast.Call) and builtin_name(model, parent.callee) == "require":
        return value is not parent.callee and not isinstance(value, ast.String)
    return not isinstance(parent, ast.ExprStat)


def _names_an_inner_local(model: SemanticModel, value: ast.Expr, statement: ast.Stat) -> bool:
    """Whether the value is in the condition of a `repeat` and uses a local of the loop's body."""
    for node in nodes_under(value) if isinstance(statement, ast.Repeat) else []:
        symbol = model.module.bindings.symbol(node)
        declaration = None if symbol is None else symbol.declaration
        if declaration is not None and statement.file_start <= declaration.file_start < value.file_start:
            return True
    return False


def _places(model: SemanticModel, statement: ast.Stat) -> list[int]:
    """The offsets at which to try inserting the local.

    A declaration must keep its documentation comment. An ignore comment may be needed by either line, so both are
    tried.
    """
    document, start = model.module.document, statement.file_start
    above = above_comments(document, start)
    comments = document.source.data[above:start]
    if b"luau-ls:" in comments:
        return [above, start]
    return [above] if comments.startswith((b"---", b"--[")) else [start]


def _fix(model: SemanticModel, chain: list[ast.Node], statement: ast.Stat, at: int, name: str, annotation: str) -> Fix:
    document, value, parent = model.module.document, chain[-1], chain[-2]
    data, start, end = document.source.data, value.file_start, value.file_end
    indent = indent_at(data, at)
    gap = " " if indentation(statement) is None else newline_of(data) + indent
    semicolon = ";" if data[statement.file_start] == ord("(") and statement.file_start < start else ""
    line = f"local {name}{annotation} = {reindented(document, start, end, indent)}{semicolon}{gap}"
    is_bare_argument = isinstance(parent, ast.Call) and parent.arguments_start == value.start
    use = f"({name})" if is_bare_argument else name
    if at == start:
        return Fix("Extract to a local", (replacement(data, at, end, line + use),))
    edits: tuple[TextEdit, ...] = (replacement(data, at, at, line), replacement(data, start, end, use))
    return Fix("Extract to a local", edits)
