"""Arithmetic, concatenation, comparison and length."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages, suggestions
from luau_ls.checker.infer import expressions, generalization, index_read
from luau_ls.checker.infer.call import signature_uses
from luau_ls.checker.infer.narrowing import type_tags
from luau_ls.syntax import ast
from luau_ls.typefunctions.application import Application
from luau_ls.typefunctions.builtin import BUILTIN_FUNCTIONS
from luau_ls.typefunctions.builtin_operators import BINARY_NAMES, UNARY_NAMES, binary_result, unary_result
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import is_suppressed, suppressed, union_members, varies_by_runtime, widen_literals
from luau_ls.types.subtyping.relation import are_disjoint
from luau_ls.types.terms import (
    ANY,
    BOOLEAN,
    ERROR,
    NIL,
    NUMBER,
    STRING,
    Deferred,
    Extern,
    Generic,
    Intersection,
    Metatable,
    Table,
    Type,
    TypeOrPack,
    TypeVariable,
    follow,
)
from luau_ls.types.truthiness import without_nil

# Arithmetic on unannotated parameters becomes a type function such as `add<a, b>`, which each call reduces. Past this
# many nested operators, the result is `any`.
_DEEPEST_DEFERRED_OPERATION: Final = 3


def binary(cx: Context, node: ast.Binary) -> Type:
    """Any operator but `and` and `or`."""
    chain = [node]
    first = node.left
    while isinstance(first, ast.Binary) and first.operator not in ("and", "or"):
        chain.append(first)
        first = first.left
    cx.tested = chain[-1]
    left = expressions.value_of(cx, first, None)
    while chain:
        link = chain.pop()
        if link.operator in ("==", "~="):
            left = equality(cx, link, left, expressions.value_of(cx, link.right, left))
        else:
            left = apply(
                cx, link, link.operator, link.left, left, link.right, expressions.value_of(cx, link.right, None)
            )
        cx.facts.types[link] = left
    return left


def equality(cx: Context, node: ast.Binary, left: Type, right: Type) -> Type:
    if cx.frame.type_function is not None:
        type_tags.check_comparison(cx, node)
    left_kinds, right_kinds = kinds_of(left), kinds_of(right)
    # A test for nil is always allowed, since an index gives nil for a missing key whatever its type says.
    is_possible = left_kinds & right_kinds or not left_kinds & ~kinds.NIL or not right_kinds & ~kinds.NIL
    is_possible = is_possible or (left_kinds & kinds.BOOLEAN and right_kinds & kinds.BOOLEAN)
    if (not is_possible and not expressions.may_overlap(left, right)) or _are_of_two_classes(left, right):
        cx.report(messages.NEVER_EQUAL, node, left, right)
    elif varies_by_runtime(left) or varies_by_runtime(right):
        return cx.module.portability.compare(cx, node, left, right)
    return BOOLEAN


def _are_of_two_classes(left: Type, right: Type) -> bool:
    first, second = follow(left), follow(right)
    if isinstance(first, Extern) and isinstance(second, Extern):
        return first.instance is None and second.instance is None and are_disjoint(first, second)
    if not isinstance(first, Metatable) or not isinstance(second, Metatable):
        return False
    left_class, right_class = follow(first.metatable), follow(second.metatable)
    if (
        not isinstance(left_class, Table)
        or not isinstance(right_class, Table)
        or left_class.origin is right_class.origin
    ):
        return False
    # With `__index`, one may inherit from the other in a way that its type does not show.
    is_plain = all(table.exact and "__index" not in table.properties for table in (left_class, right_class))
    return is_plain and left_class.properties.keys().isdisjoint(right_class.properties)


def apply(
    cx: Context, node: ast.Node, operator: str, left_node: ast.Node, left: Type, right_node: ast.Node, right: Type
) -> Type:
    name = BINARY_NAMES.get(operator, "add")
    is_ordering = name in ("lt", "le")
    if left is NUMBER and right is NUMBER:
        return BOOLEAN if is_ordering else STRING if name == "concat" else NUMBER
    if _is_unsolved(left) or _is_unsolved(right):
        return _on_unsolved(cx, name, left, right)
    result = binary_result(name, left, right)
    if result is ANY and name != "concat" and (left is ERROR or right is ERROR):
        # The result of a recursive call, which must not hide what the other returns tell.
        return ERROR
    if result is not None:
        signature_uses.note_result(cx, node, result)
        return suppressed(STRING) if result is ANY and name == "concat" else result
    present = binary_result(name, without_nil(left), without_nil(right))
    if present is None or not union_members(without_nil(left)) or not union_members(without_nil(right)):
        cx.report(
            messages.BINARY_OPERATOR, node, operator, left, right, suggestions.for_operator(operator, left, right)
        )
    elif kinds_of(left) & kinds.NIL:
        index_read.report_nil(cx, left, left_node)
    else:
        index_read.report_nil(cx, right, right_node)
    return BOOLEAN if is_ordering else ERROR


def _is_unsolved(operand: Type) -> bool:
    for case in union_members(operand):
        target = follow(case)
        if isinstance(target, (TypeVariable, Generic, Deferred)):
            return True
        if isinstance(target, Intersection) and kinds_of(target) & kinds.TRUTHY == kinds.TRUTHY:
            return True
    return False


def _on_unsolved(cx: Context, name: str, left: Type, right: Type) -> Type:
    if name in ("lt", "le"):
        for operand, other in ((follow(left), right), (follow(right), left)):
            if isinstance(operand, TypeVariable) and kinds_of(other) in (kinds.NUMBER, kinds.STRING):
                generalization.add_upper_bound(cx, operand, widen_literals(other))
        return BOOLEAN
    if name == "concat":
        return suppressed(STRING)
    return _deferred_operation(name, [left, right])


def _deferred_operation(name: str, operands: list[Type]) -> Type:
    if any(
        is_suppressed(operand) or len(union_members(operand)) > 1 or _depth(operand) >= _DEEPEST_DEFERRED_OPERATION
        for operand in operands
    ):
        return ANY
    if any(isinstance(follow(operand), Intersection) or follow(operand) is NIL for operand in operands):
        return ANY
    arguments: list[TypeOrPack] = list(operands)
    return Application(BUILTIN_FUNCTIONS[name], arguments)


def _depth(operand: TypeOrPack) -> int:
    return (
        1 + max([_depth(argument) for argument in operand.arguments], default=0)
        if isinstance(operand, Application)
        else 0
    )


def unary(cx: Context, node: ast.Unary) -> Type:
    operand = expressions.value_of(cx, node.operand, None)
    name = UNARY_NAMES.get(node.operator, "unm")
    if operand is NUMBER and name == "unm":
        return NUMBER
    if _is_unsolved(operand):
        return NUMBER if name == "len" else _deferred_operation(name, [operand])
    result = unary_result(name, operand)
    if result is not None:
        signature_uses.note_result(cx, node, result)
        return result
    if unary_result(name, without_nil(operand)) is not None:
        index_read.report_nil(cx, operand, node.operand)
    else:
        cx.report(messages.UNARY_OPERATOR, node, node.operator, operand)
    return NUMBER if name == "len" else ERROR
