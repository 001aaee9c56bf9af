"""ImplicitReturn: a function that returns a value on one path and runs off its end on another."""

from __future__ import annotations

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, LintDiagnostic
from luau_ls.lints.expressions import always_raises, is_boolean
from luau_ls.lints.layout import indentation, text_of
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast


def check(unit_index: UnitIndex, context: Context) -> None:
    for routine in metered(unit_index.routines):
        result = routine.first_result
        if result is None or routine.function is None:
            continue
        last = _last_reached(routine.body, context)
        if last is not None:
            diagnostic = context.report(
                _place(last),
                "the function can end here with no value, but returns one",
                "end it with `return nil` if that is meant",
            )
            diagnostic.cite(result, "a value is returned here")
            _add_return_fix(diagnostic, routine.body)


def _last_reached(block: ast.Block, context: Context) -> ast.Node | None:
    """The last statement, or empty block, on a path through the block. None if no path gets through."""
    last: ast.Node | None = block
    for statement in metered(block.statements):
        last = _way_through(statement, context)
        if last is None:
            break
    return last


def _way_through(statement: ast.Stat, context: Context) -> ast.Node | None:
    if isinstance(statement, ast.If):
        for block in statement.blocks:
            last = _last_reached(block, context)
            if last is not None:
                return last
        return statement if statement.otherwise is None else _last_reached(statement.otherwise, context)
    if isinstance(statement, ast.Do):
        return _last_reached(statement.body, context)
    if isinstance(statement, ast.While):
        return None if is_boolean(statement.condition, True) and not _breaks(statement.body) else statement
    if isinstance(statement, ast.Repeat):
        is_endless = is_boolean(statement.condition, False) and not _breaks(statement.body)
        return None if is_endless or _last_reached(statement.body, context) is None else statement
    return None if isinstance(statement, ast.Return) or always_raises(statement, context) else statement


def _breaks(block: ast.Block | None) -> bool:
    if block is None:
        return False
    for statement in metered(block.statements):
        if isinstance(statement, ast.Break) or (isinstance(statement, ast.Do) and _breaks(statement.body)):
            return True
        if isinstance(statement, ast.If) and any(_breaks(part) for part in [*statement.blocks, statement.otherwise]):
            return True
    return False


def _place(last: ast.Node) -> ast.Node:
    if isinstance(last, ast.Block):
        closer = text_of(ast.Node(last.unit, last.end, last.end + len("elseif")))
        width = next((len(word) for word in (b"elseif", b"else") if closer.startswith(word)), len("end"))
        return ast.Node(last.unit, last.end, last.end + width)
    if isinstance(last, (ast.ExprStat, ast.Assign, ast.Local)) or b"\n" not in text_of(last):
        return last
    if isinstance(last, ast.Repeat):
        return last.condition
    return ast.Node(last.unit, last.end - len("end"), last.end)


def _add_return_fix(diagnostic: LintDiagnostic, body: ast.Block) -> None:
    last = body.statements[-1]
    indent = indentation(last)
    if indent is not None:
        after = text_of(ast.Node(body.unit, last.end, body.end))
        at = last.end + len(after.rstrip())
        line_break = "\r\n" if b"\r\n" in after else "\n"
        diagnostic.add_fix("Add `return nil`", [Edit(ast.Node(body.unit, at, at), f"{line_break}{indent}return nil")])
