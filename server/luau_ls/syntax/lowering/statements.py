"""Lowers blocks and statements."""

from __future__ import annotations

from luau_ls.cancellation import Cancelled, carry_out
from luau_ls.syntax import ast, cst
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.lowering import declarations, expressions, functions
from luau_ls.syntax.lowering.context import Lowering, Use


def block(cx: Lowering, cst_node: CstNode) -> ast.Block:
    scope = cx.scope
    node = _open_block(cx, cst_node)
    cx.scope = scope
    return node


def _open_block(cx: Lowering, cst_node: CstNode) -> ast.Block:
    """Leaves the block's locals in scope."""
    cx.descend(cst_node)
    cx.adopt_errors(cst_node)
    start = cst_node.start - cx.shift
    found: list[ast.Stat] = []
    parts = cx.children(cst_node)
    try:
        for part in parts:
            if part.kind != cst.SHEBANG:
                found.append(statement(cx, part))
            elif cx.data[: part.start] not in (b"", b"\xef\xbb\xbf"):
                cx.report(part, "`#!` is allowed only at the very start of a file").subject = "#!"
    except Cancelled as stop:
        carry_out(stop, [parts, found])
        raise
    cx.depth -= 1
    return ast.Block(cx.unit, start, cst_node.end - cx.shift, found)


def statement(cx: Lowering, cst_node: CstNode) -> ast.Stat:
    cx.meter.tick()
    kind = cst_node.kind
    start = cst_node.start - cx.shift
    if kind < cst.CHUNK or kind >= cst.BROKEN:
        value = expressions.expression(cx, cst_node)
        return ast.ExprStat(cx.unit, start, value.end, value)
    parts = cx.children(cst_node)
    if kind == cst.LOCAL_DECLARATION:
        return _local(cx, cst_node, parts, start)
    if kind == cst.ASSIGNMENT:
        return _assignment(cx, cst_node, parts, start)
    if kind == cst.IF_STATEMENT:
        return _if(cx, cst_node, parts, start)
    if kind == cst.RETURN_STATEMENT:
        values = expressions.expressions(cx, parts)
        return ast.Return(cx.unit, start, cst_node.end - cx.shift, values)
    if kind == cst.LOCAL_FUNCTION:
        return _local_function(cx, cst_node, parts, start)
    if kind == cst.FUNCTION_DECLARATION:
        return _function_statement(cx, cst_node, parts, start)
    if kind == cst.COMPOUND_ASSIGNMENT:
        target = _target(cx, parts[0])
        value = expressions.expression(cx, parts[2])
        return ast.CompoundAssign(cx.unit, start, value.end, parts[1].text[:-1], target, value)
    if kind == cst.DO_STATEMENT:
        body = block(cx, parts[0])
        return ast.Do(cx.unit, start, cst_node.end - cx.shift, body)
    if cst.WHILE_STATEMENT <= kind <= cst.GENERIC_FOR:
        scope, was_in_loop = cx.scope, cx.in_loop
        node = _loop(cx, cst_node, parts, start)
        cx.scope, cx.in_loop = scope, was_in_loop
        return node
    if kind == cst.BREAK_STATEMENT or kind == cst.CONTINUE_STATEMENT:
        return _jump(cx, cst_node, start)
    return declarations.declaration(cx, cst_node, parts, start)


def _local(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.Local:
    bindings: list[ast.Binding] = []
    values: list[ast.Expr] = []
    for part in parts:
        if part.kind == cst.BINDING:
            bindings.append(functions.binding(cx, part))
        else:
            values.append(expressions.expression(cx, part))
    is_const = cst_node.start < parts[0].start and cx.text[cst_node.start] == "c"
    for binding in bindings:
        cx.declare(binding.name, is_const)
    may_be_many = bool(values) and isinstance(values[-1], (ast.Call, ast.Varargs, ast.BrokenExpr))
    if is_const and len(values) != len(bindings) and not may_be_many and bindings[-1].name:
        cx.report(cst_node, "expected one value for each name of a `const`")
    return ast.Local(cx.unit, start, cst_node.end - cx.shift, bindings, values, is_const)


def _assignment(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.Assign:
    targets: list[ast.Expr] = []
    while parts[len(targets)].kind != cst.TOKEN:
        targets.append(_target(cx, parts[len(targets)]))
    values = expressions.expressions(cx, parts[len(targets) + 1 :])
    return ast.Assign(cx.unit, start, cst_node.end - cx.shift, targets, values)


def _target(cx: Lowering, cst_node: CstNode) -> ast.Expr:
    target = expressions.expression(cx, cst_node)
    if isinstance(target, ast.Name):
        cx.writes.append(Use(target, cx.scope))
    elif not isinstance(target, (ast.Field, ast.Index, ast.BrokenExpr)):
        cx.report(cst_node, "only a variable or a field can be assigned")
        return ast.BrokenExpr(cx.unit, target.start, target.end, [target])
    return target


def _if(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.If:
    conditions: list[ast.Expr] = []
    blocks: list[ast.Block] = []
    for part in parts:
        if part.kind == cst.BLOCK:
            blocks.append(block(cx, part))
        else:
            conditions.append(expressions.expression(cx, part))
    otherwise = blocks.pop() if len(blocks) > len(conditions) else None
    return ast.If(cx.unit, start, cst_node.end - cx.shift, conditions, blocks, otherwise)


def _loop(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.Stat:
    if cst_node.kind == cst.REPEAT_STATEMENT:
        was_in_loop, cx.in_loop = cx.in_loop, True
        body = _open_block(cx, parts[0])
        cx.in_loop = was_in_loop
        condition = expressions.expression(cx, parts[1])
        return ast.Repeat(cx.unit, start, condition.end, body, condition)
    bindings = [functions.binding(cx, part) for part in parts if part.kind == cst.BINDING]
    values = expressions.expressions(cx, parts[len(bindings) : -1])
    for binding in bindings:
        cx.declare(binding.name)
    cx.in_loop = True
    body = block(cx, parts[-1])
    end = cst_node.end - cx.shift
    if cst_node.kind == cst.WHILE_STATEMENT:
        return ast.While(cx.unit, start, end, values[0], body)
    if cst_node.kind == cst.GENERIC_FOR:
        return ast.GenericFor(cx.unit, start, end, bindings, values, body)
    step = values[2] if len(values) > 2 else None
    return ast.NumericFor(cx.unit, start, end, bindings[0], values[0], values[1], step, body)


def _jump(cx: Lowering, cst_node: CstNode, start: int) -> ast.Stat:
    end = cst_node.end - cx.shift
    if not cx.in_loop:
        cx.report(cst_node, f"`{cx.name(cst_node)}` must be inside a loop").subject = cx.name(cst_node)
        return ast.ExprStat(cx.unit, start, end, ast.BrokenExpr(cx.unit, start, end, []))
    if cst_node.kind == cst.BREAK_STATEMENT:
        return ast.Break(cx.unit, start, end)
    return ast.Continue(cx.unit, start, end)


def _local_function(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.LocalFunction:
    attributes = functions.leading_attributes(cx, parts)
    is_const, name = parts[0].kind == cst.TOKEN, parts[-3]
    binding = ast.Binding(cx.unit, name.start - cx.shift, name.end - cx.shift, cx.name(name), None)
    cx.declare(binding.name, is_const)
    function = functions.function(cx, cst_node, parts, start, attributes, False)
    return ast.LocalFunction(cx.unit, start, function.end, binding, function, is_const)


def _function_statement(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.FunctionStat:
    attributes = functions.leading_attributes(cx, parts)
    path = cx.children(parts[0])
    target = _target(cx, path[0]) if len(path) == 1 else expressions.expression(cx, path[0])
    depth = cx.depth
    for part in path[1:]:
        cx.descend(part)
        target = ast.Field(cx.unit, target.start, part.end - cx.shift, target, cx.identifier(part))
    cx.depth = depth
    function = functions.function(cx, cst_node, parts, start, attributes, path[-1].kind == cst.METHOD_NAME)
    return ast.FunctionStat(cx.unit, start, function.end, target, function)
