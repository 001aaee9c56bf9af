"""DuplicateCondition: the same test twice in a chain of `elseif`, `and` or `or`."""

from __future__ import annotations

from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.expressions import alike
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax import ast

# How far back each condition is compared, which keeps a long chain linear.
_REACH: Final = 5


def check(unit_index: UnitIndex, context: Context) -> None:
    for statement in metered(unit_index.if_statements):
        _compare(statement.conditions, context)
    continuations: set[ast.Expr] = set()
    for expression in metered(unit_index.if_expressions):
        if expression not in continuations:
            conditions = list(expression.conditions)
            rest = expression.otherwise
            while isinstance(rest, ast.IfElse):
                continuations.add(rest)
                conditions += rest.conditions
                rest = rest.otherwise
            _compare(conditions, context)
    _check_logic(unit_index.binaries, context)


def _check_logic(binaries: list[ast.Binary], context: Context) -> None:
    """Compares the operands of each outermost chain. Within an operand, `a and a` may be part of an idiom."""
    chain: ast.Binary | None = None
    ternary: ast.Expr | None = None
    for binary in metered(binaries):
        if binary.operator not in ("and", "or") or binary is ternary:
            continue
        if chain is not None and chain.start <= binary.start and binary.end <= chain.end:
            continue
        left = binary.left
        if binary.operator == "or" and isinstance(left, ast.Binary) and _is_and(left) and not _is_and(left.left):
            # `a and a or b` is the idiom for a conditional expression.
            ternary = left
        else:
            chain = binary
            _compare(_operands(binary), context)


def _is_and(node: ast.Expr) -> bool:
    return isinstance(node, ast.Binary) and node.operator == "and"


def _operands(chain: ast.Binary) -> list[ast.Expr]:
    operands: list[ast.Expr] = []
    waiting: list[ast.Expr] = [chain]
    meter = current_meter()
    while waiting:
        meter.tick()
        node = waiting.pop()
        if isinstance(node, ast.Binary) and node.operator == chain.operator:
            waiting.append(node.right)
            waiting.append(node.left)
        elif isinstance(node, ast.Group):
            waiting.append(node.inner)
        else:
            operands.append(node)
    return operands


def _compare(conditions: list[ast.Expr], context: Context) -> None:
    for index in metered(range(1, len(conditions))):
        for earlier in range(max(index - _REACH, 0), index):
            if alike(conditions[earlier], conditions[index], context.bindings):
                diagnostic = context.report(conditions[index], "this condition is already tested")
                diagnostic.cite(conditions[earlier], "the first test")
                break
