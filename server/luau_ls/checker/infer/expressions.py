"""The type of an expression, and the values of a list of them."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.infer import functions, index_read, operators, tables, variables
from luau_ls.checker.infer.annotations import lowering
from luau_ls.checker.infer.call import calls
from luau_ls.checker.infer.narrowing import conditions
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import first_of
from luau_ls.types.simplify import intersect, is_suppressed, union_members, widen_literals
from luau_ls.types.terms import ERROR, ERROR_PACK, NIL, NUMBER, SOFT_FALSE, SOFT_TRUE, STRING, Pack, Singleton, Type


def value_of(cx: Context, node: ast.Expr, expected: Type | None) -> Type:
    """Infers an expression. `expected` is only its contextual type: the caller checks the result against it."""
    found: Type
    cx.module.is_at_rest = True
    cx.meter.renew(cx.budget)
    cx.module.is_at_rest = False
    if isinstance(node, ast.Name):
        found = variables.read(cx, node)
    elif isinstance(node, ast.Field):
        found = index_read.read_field(cx, node)
    elif isinstance(node, ast.String):
        found = Singleton(node.value, True)
    elif isinstance(node, ast.Number):
        found = NUMBER
    elif isinstance(node, ast.Call):
        found = first_of(calls.call(cx, node, expected))
    elif isinstance(node, ast.Binary):
        if node.operator in ("and", "or"):
            found = conditions.logical_value(cx, node, expected)
        else:
            found = operators.binary(cx, node)
    elif isinstance(node, ast.Index):
        found = index_read.read_index(cx, node)
    elif isinstance(node, ast.TableLiteral):
        found = tables.construct(cx, node, expected)
    elif isinstance(node, ast.Boolean):
        found = SOFT_TRUE if node.value else SOFT_FALSE
    elif isinstance(node, ast.Nil):
        found = NIL
    elif isinstance(node, ast.Function):
        found = functions.create(cx, node, expected)
    else:
        found = _less_common_value(cx, node, expected)
    if cx.meter.is_exhausted:
        cx.blamed = cx.blamed or node
        if isinstance(node, (ast.Call, ast.Binary, ast.Unary, ast.Index, ast.Field, ast.TableLiteral)):
            found = ERROR
    cx.facts.types[node] = found
    if expected is not None:
        cx.facts.expected[node] = expected
    return found


def _less_common_value(cx: Context, node: ast.Expr, expected: Type | None) -> Type:
    if isinstance(node, ast.Unary):
        return conditions.logical_value(cx, node, None) if node.operator == "not" else operators.unary(cx, node)
    if isinstance(node, ast.Group):
        return value_of(cx, node.inner, expected)
    if isinstance(node, ast.Cast):
        return _cast(cx, node)
    if isinstance(node, ast.IfElse):
        return conditions.conditional_value(cx, node, expected)
    if isinstance(node, ast.Varargs):
        return first_of(cx.frame.varargs)
    if isinstance(node, ast.Instantiation):
        return calls.instantiate(cx, node, value_of(cx, node.function, None), node.type_arguments)
    if isinstance(node, ast.Interpolated):
        for value in node.values:
            value_of(cx, value, None)
        return STRING
    if isinstance(node, ast.BrokenExpr):
        for part in node.parts:
            value_of(cx, part, None)
    return ERROR


def _cast(cx: Context, node: ast.Cast) -> Type:
    target = lowering.resolve(cx, node.annotation)
    is_literal = isinstance(node.value, (ast.TableLiteral, ast.Function))
    actual = value_of(cx, node.value, target if is_literal else None)
    if cx.module.is_strict and not may_overlap(widen_literals(actual), target):
        cx.report(messages.WRONG_CAST, node, actual, target)
    return cx.module.portability.annotated(actual, target)


def may_overlap(left: Type, right: Type) -> bool:
    """Whether a value could have both types. Leniently, table types overlap each other and extern types."""
    left_kinds, right_kinds = kinds_of(left), kinds_of(right)
    if not left_kinds or not right_kinds or left_kinds & right_kinds & ~(kinds.EXTERN | kinds.STRING):
        return True
    if (
        is_suppressed(left)
        or is_suppressed(right)
        or ((left_kinds | right_kinds) & kinds.EXTERN and (left_kinds | right_kinds) & kinds.TABLE)
    ):
        return True
    return bool(left_kinds & right_kinds) and bool(union_members(intersect(left, right)))


def is_multiple(node: ast.Expr) -> bool:
    return isinstance(node, (ast.Call, ast.Varargs))


def pack_of(cx: Context, node: ast.Expr, expected: Type | None) -> Pack:
    """All the values of an expression at the end of a list."""
    if isinstance(node, ast.Call):
        pack = calls.call(cx, node, expected)
        if cx.meter.is_exhausted:
            cx.blamed, pack = cx.blamed or node, ERROR_PACK
    elif isinstance(node, ast.Varargs):
        pack = cx.frame.varargs
    else:
        return Pack([value_of(cx, node, expected)])
    cx.facts.types[node] = first_of(pack)
    if expected is not None:
        cx.facts.expected[node] = expected
    return pack


def values_of(cx: Context, values: list[ast.Expr], expected: list[Type | None]) -> Pack:
    head: list[Type] = []
    last = len(values) - 1
    for index, value in enumerate(values):
        contextual = expected[index] if index < len(expected) else None
        if index == last and is_multiple(value):
            tail = pack_of(cx, value, contextual)
            return Pack(head + tail.head, tail.rest, tail.generic) if head else tail
        head.append(value_of(cx, value, contextual))
    return Pack(head)
