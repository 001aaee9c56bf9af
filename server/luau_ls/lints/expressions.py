"""Questions about expressions that several lints ask."""

from __future__ import annotations

from luau_ls.binder.module import ModuleBindings
from luau_ls.lints.context import Context
from luau_ls.lints.layout import text_of
from luau_ls.syntax import ast as nodes
from luau_ls.syntax import literals
from luau_ls.types.simplify import parts
from luau_ls.types.terms import Primitive, Singleton, Type, follow


def number_value(node: nodes.Node | None) -> float | None:
    """The value of a well-formed number literal."""
    if isinstance(node, nodes.Number) and literals.is_number(node.text):
        return literals.number_value(node.text)
    return None


def is_boolean(node: nodes.Expr, value: bool) -> bool:
    return isinstance(node, nodes.Boolean) and node.value == value


def is_unary(node: nodes.Expr, operator: str) -> bool:
    return isinstance(node, nodes.Unary) and node.operator == operator


def may_give_several(node: nodes.Expr) -> bool:
    return isinstance(node, (nodes.Call, nodes.Varargs, nodes.BrokenExpr))


def always_raises(statement: nodes.Stat, context: Context) -> bool:
    """Whether it is `error(...)`, `assert()` or `assert(false, ...)`."""
    if not isinstance(statement, nodes.ExprStat):
        return False
    call = statement.value
    if not isinstance(call, nodes.Call) or call.method is not None:
        return False
    if context.is_global(call.callee, "assert"):
        return not call.arguments or is_boolean(call.arguments[0], False)
    return context.is_global(call.callee, "error")


def is_always(term: Type | None, primitive: Primitive) -> bool:
    """Whether every value of the type is of that primitive type."""
    cases = [] if term is None else [follow(part) for part in parts(term)]
    return bool(cases) and all((case.base if isinstance(case, Singleton) else case) is primitive for case in cases)


def alike(left: nodes.Node | None, right: nodes.Node | None, bindings: ModuleBindings) -> bool:
    """Whether two expressions say the same thing of the same variables. Functions and casts never do."""
    while isinstance(left, nodes.Binary) and isinstance(right, nodes.Binary):
        if left.operator != right.operator or not alike(left.right, right.right, bindings):
            return False
        left, right = left.left, right.left
    if type(left) is not type(right):
        return False
    if isinstance(left, nodes.Name) and isinstance(right, nodes.Name):
        return left.name == right.name and bindings.symbol(left) is bindings.symbol(right)
    if isinstance(left, nodes.String) and isinstance(right, nodes.String):
        return left.value == right.value
    if isinstance(left, nodes.Identifier) and isinstance(right, nodes.Identifier):
        return left.text == right.text and left.text != ""
    if isinstance(left, nodes.Number) and isinstance(right, nodes.Number):
        value = number_value(left)
        return left.text == right.text or (value is not None and value == number_value(right))
    if isinstance(left, nodes.Boolean) and isinstance(right, nodes.Boolean):
        return left.value == right.value
    if isinstance(left, nodes.Unary) and isinstance(right, nodes.Unary) and left.operator != right.operator:
        return False
    if (
        isinstance(left, nodes.Interpolated)
        and isinstance(right, nodes.Interpolated)
        and text_of(left) != text_of(right)
    ):
        return False
    ours, theirs = _parts(left), _parts(right)
    if ours is None or theirs is None or len(ours) != len(theirs):
        return False
    for index in range(len(ours)):
        if not alike(ours[index], theirs[index], bindings):
            return False
    return True


def _parts(node: nodes.Node | None) -> list[nodes.Node | None] | None:
    """What must match for two nodes of one class to be alike, or None if they never are."""
    if node is None or isinstance(node, (nodes.Nil, nodes.Varargs)):
        return []
    if isinstance(node, nodes.Field):
        return [node.name, node.owner]
    if isinstance(node, nodes.Call):
        return [node.method, node.callee, *node.arguments]
    if isinstance(node, nodes.Index):
        return [node.key, node.owner]
    if isinstance(node, nodes.Unary):
        return [node.operand]
    if isinstance(node, nodes.Group):
        return [node.inner]
    if isinstance(node, nodes.TableLiteral):
        return [*node.entries]
    if isinstance(node, nodes.Entry):
        return [node.key, node.value]
    if isinstance(node, nodes.IfElse):
        return [*node.conditions, *node.values, node.otherwise]
    if isinstance(node, nodes.Interpolated):
        return [*node.values]
    if isinstance(node, nodes.Instantiation):
        return [node.function]
    return None
