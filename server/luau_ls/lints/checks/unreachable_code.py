"""UnreachableCode: statements after one that always leaves the block."""

from __future__ import annotations

from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import across
from luau_ls.lints.expressions import always_raises
from luau_ls.lints.layout import removal
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast

# The ways in which a statement is sure to leave its block, weakest first. An `if` has the weakest of its branches.
_ONWARDS: Final = 0
_CONTINUES: Final = 1
_BREAKS: Final = 2
_RETURNS: Final = 3
_RAISES: Final = 4
_VERBS: Final = ("", "skips to the next round", "leaves the loop", "returns", "raises an error")


def check(unit_index: UnitIndex, context: Context) -> None:
    for routine in metered(unit_index.routines):
        _block_exit(routine.body, context)


def _block_exit(block: ast.Block, context: Context) -> int:
    for index, statement in enumerate(metered(block.statements)):
        way_out = _exit(statement, context)
        if way_out == _ONWARDS:
            continue
        rest = block.statements[index + 1 :]
        # A lone `return` after `error()` is a habit from checkers that demand one.
        if rest and not (isinstance(statement, ast.ExprStat) and isinstance(rest[0], ast.Return)):
            _report(rest, way_out, context)
        return way_out
    return _ONWARDS


def _exit(statement: ast.Stat, context: Context) -> int:
    if isinstance(statement, ast.If):
        least = _ONWARDS if statement.otherwise is None else _block_exit(statement.otherwise, context)
        for block in statement.blocks:
            least = min(least, _block_exit(block, context))
        return least
    if isinstance(statement, ast.Return):
        return _RETURNS
    if isinstance(statement, ast.Break):
        return _BREAKS
    if isinstance(statement, ast.Continue):
        return _CONTINUES
    if isinstance(statement, ast.Do):
        return _block_exit(statement.body, context)
    if isinstance(statement, (ast.While, ast.Repeat, ast.NumericFor, ast.GenericFor)):
        _block_exit(statement.body, context)
    return _RAISES if always_raises(statement, context) else _ONWARDS


def _report(rest: list[ast.Stat], way_out: int, context: Context) -> None:
    place = across(rest[0], rest[-1])
    diagnostic = context.report(place, f"this never runs, because the statement before it always {_VERBS[way_out]}")
    # A type is in scope in the whole of its block.
    if not any(isinstance(statement, (ast.TypeAlias, ast.TypeFunction)) for statement in rest):
        diagnostic.add_fix("Remove the unreachable code", [removal(place)])
