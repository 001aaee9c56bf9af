"""MultiLineStatement: a statement that goes on in a line that is not indented."""

from __future__ import annotations

from bisect import bisect_left

from luau_ls.lints.context import Context
from luau_ls.lints.layout import line_end, line_start
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.meter import current_meter
from luau_ls.metered import metered
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import children


def check(unit_index: UnitIndex, context: Context) -> None:
    unit = unit_index.unit
    data = unit.source.data
    for block in metered(unit_index.blocks):
        for statement in metered(block.statements):
            last = _last_expression(statement)
            if last is None:
                continue
            start = unit.absolute(statement.start)
            if data.find(b"\n", start, unit.absolute(last.end)) >= 0:
                _check_statement(statement, start, context)


def _last_expression(statement: ast.Stat) -> ast.Expr | None:
    """The last expression whose place counts. The condition of `until` does not."""
    if isinstance(statement, (ast.ExprStat, ast.CompoundAssign)):
        return statement.value
    if isinstance(statement, (ast.Local, ast.Assign, ast.Return, ast.GenericFor)):
        return statement.values[-1] if statement.values else None
    if isinstance(statement, ast.If):
        return statement.conditions[-1]
    if isinstance(statement, ast.While):
        return statement.condition
    if isinstance(statement, ast.NumericFor):
        return statement.step or statement.last
    return None


def _check_statement(statement: ast.Stat, start: int, context: Context) -> None:
    unit = statement.unit
    data = unit.source.data
    column = start - line_start(data, start)
    seen_through = line_end(data, start)
    waiting = children(statement)[::-1]
    meter = current_meter()
    while waiting:
        meter.tick()
        node = waiting.pop()
        # Table constructors follow other conventions of indentation.
        if not isinstance(node, ast.Expr) or isinstance(node, ast.TableLiteral):
            continue
        at = unit.absolute(node.start)
        if at > seen_through:
            seen_through = line_end(data, at)
            if at - line_start(data, at) <= column and not _follows_body(at, context):
                if not _follows_body(start, context):
                    context.report(node, "this line continues the statement above, but is not indented", "indent it")
                return
        if not isinstance(node, ast.Function) and unit.absolute(node.end) > seen_through:
            waiting.extend(reversed(children(node)))


def _follows_body(offset: int, context: Context) -> bool:
    """Whether a unit ends earlier on this line. An edit there would move the column, and leave a diagnostic stale."""
    top = context.bindings.top.unit
    index = bisect_left(top.bodies, line_start(top.source.data, offset), key=_end_of)
    return index < len(top.bodies) and top.bodies[index].end <= offset


def _end_of(unit: Unit) -> int:
    return unit.end
