"""Blocks, and the statements that branch."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.flow.state import Flow, join
from luau_ls.checker.infer import assignments, expressions, loops, returns
from luau_ls.checker.infer.annotations import declarations
from luau_ls.checker.infer.budgets import StatementBudget
from luau_ls.checker.infer.narrowing import conditions as narrowing
from luau_ls.portability import hooks as portability
from luau_ls.syntax import ast as nodes


def block(cx: Context, node: nodes.Block) -> None:
    if cx.bindings.type_scopes:
        declarations.hoist(cx, node.statements)
    for own in node.statements:
        runtimes = cx.flow.runtimes
        with StatementBudget(cx, own):
            statement(cx, own)
        if cx.flow.runtimes != runtimes:
            portability.after(cx, node, own)


def guarded_block(cx: Context, node: nodes.Block, flow: Flow) -> None:
    portability.enter(cx, node, flow)
    cx.frame.branches += 1
    block(cx, node)
    cx.frame.branches -= 1


def statement(cx: Context, node: nodes.Stat) -> None:
    if isinstance(node, nodes.Local):
        assignments.local(cx, node)
    elif isinstance(node, nodes.ExprStat):
        expressions.pack_of(cx, node.value, None)
    elif isinstance(node, nodes.If):
        _conditional(cx, node)
    elif isinstance(node, nodes.Assign):
        assignments.assign(cx, node)
    elif isinstance(node, nodes.Return):
        returns.statement(cx, node)
    elif isinstance(node, nodes.LocalFunction):
        assignments.local_function(cx, node)
    elif isinstance(node, nodes.FunctionStat):
        assignments.function_statement(cx, node)
    elif isinstance(node, nodes.CompoundAssign):
        assignments.compound_assign(cx, node)
    elif isinstance(node, (nodes.GenericFor, nodes.NumericFor, nodes.While, nodes.Repeat)):
        loops.loop(cx, node)
    elif isinstance(node, nodes.Do):
        block(cx, node.body)
    elif isinstance(node, (nodes.Break, nodes.Continue)):
        if cx.loop is not None:
            (cx.loop.breaks if isinstance(node, nodes.Break) else cx.loop.continues).append(cx.flow)
        cx.flow = cx.flow.ended()
    else:
        declarations.statement(cx, node)


def _conditional(cx: Context, node: nodes.If) -> None:
    ends: list[Flow] = []
    for condition, body in zip(node.conditions, node.blocks, strict=True):
        portability.note(cx, condition)
        result = narrowing.branch(cx, condition)
        guarded_block(cx, body, result.when_true)
        ends.append(cx.flow)
        cx.flow = result.when_false
    if node.otherwise is not None:
        guarded_block(cx, node.otherwise, cx.flow)
    # From the last branch back, so that the two outcomes of each test meet each other.
    for end in reversed(ends):
        cx.meter.renew(cx.budget)
        cx.flow = join(end, cx.flow, cx.frame)
