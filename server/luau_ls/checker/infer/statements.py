"""Blocks, and the statements that branch."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.flow.state import FlowState, join
from luau_ls.checker.infer import assignments, expressions, loops, returns, tables
from luau_ls.checker.infer.annotations import declarations
from luau_ls.checker.infer.budgets import StatementBudget
from luau_ls.checker.infer.narrowing import conditions
from luau_ls.syntax import ast


def block(cx: Context, node: ast.Block) -> None:
    if cx.bindings.type_scopes:
        declarations.hoist(cx, node.statements)
    for child in node.statements:
        runtimes = cx.flow.runtimes
        with StatementBudget(cx, child):
            statement(cx, child)
        if cx.flow.runtimes != runtimes:
            cx.module.portability.after(cx, node, child)


def guarded_block(cx: Context, node: ast.Block, flow: FlowState) -> None:
    cx.flow = flow
    cx.module.portability.enter(cx, node)
    cx.frame.branches += 1
    block(cx, node)
    cx.frame.branches -= 1


def statement(cx: Context, node: ast.Stat) -> None:
    if isinstance(node, ast.Local):
        assignments.local(cx, node)
    elif isinstance(node, ast.ExprStat):
        expressions.pack_of(cx, node.value, None)
        if isinstance(node.value, ast.Call):
            tables.record_insertion(cx, node.value)
    elif isinstance(node, ast.If):
        _conditional(cx, node)
    elif isinstance(node, ast.Assign):
        assignments.assign(cx, node)
    elif isinstance(node, ast.Return):
        returns.statement(cx, node)
    elif isinstance(node, ast.LocalFunction):
        assignments.local_function(cx, node)
    elif isinstance(node, ast.FunctionStat):
        assignments.function_statement(cx, node)
    elif isinstance(node, ast.CompoundAssign):
        assignments.compound_assign(cx, node)
    elif isinstance(node, (ast.GenericFor, ast.NumericFor, ast.While, ast.Repeat)):
        loops.loop(cx, node)
    elif isinstance(node, ast.Do):
        block(cx, node.body)
    elif isinstance(node, (ast.Break, ast.Continue)):
        if cx.loop is not None:
            (cx.loop.breaks if isinstance(node, ast.Break) else cx.loop.continues).append(cx.flow)
        cx.flow = cx.flow.ended()
    else:
        declarations.statement(cx, node)


def _conditional(cx: Context, node: ast.If) -> None:
    ends: list[FlowState] = []
    for condition, body in zip(node.conditions, node.blocks, strict=True):
        cx.module.portability.note(cx, condition)
        result = conditions.branch(cx, condition)
        guarded_block(cx, body, result.when_true)
        ends.append(cx.flow)
        cx.flow = result.when_false
    if node.otherwise is not None:
        guarded_block(cx, node.otherwise, cx.flow)
    # Join from the last branch back, so that the two outcomes of each test meet and cancel out.
    for end in reversed(ends):
        cx.meter.renew(cx.budget)
        cx.flow = join(end, cx.flow, cx.frame)
