"""Questions about expressions that several lints ask."""

from __future__ import annotations

from luau_ls.binder.module import ModuleBindings
from luau_ls.lints.context import Context
from luau_ls.lints.layout import text_of
from luau_ls.syntax import ast, literals
from luau_ls.types.simplify import union_members
from luau_ls.types.terms import Primitive, Singleton, Type, follow


def number_value(node: ast.Node | None) -> float | None:
    """The value of a well-formed number literal."""
    if isinstance(node, ast.Number) and literals.is_number(node.text):
        return literals.number_value(node.text)
    return None


def is_boolean(node: ast.Expr, value: bool) -> bool:
    return isinstance(node, ast.Boolean) and node.value == value


def is_unary(node: ast.Expr, operator: str) -> bool:
    return isinstance(node, ast.Unary) and node.operator == operator


def may_give_several(node: ast.Expr) -> bool:
    return isinstance(node, (ast.Call, ast.Varargs, ast.BrokenExpr))


def always_raises(statement: ast.Stat, context: Context) -> bool:
    """Whether it is `error(...)`, `assert()` or `assert(false, ...)`."""
    if not isinstance(statement, ast.ExprStat):
        return False
    call = statement.value
    if not isinstance(call, ast.Call) or call.method is not None:
        return False
    if context.is_global(call.callee, "assert"):
        return not call.arguments or is_boolean(call.arguments[0], False)
    return context.is_global(call.callee, "error")


def is_always(term: Type | None, primitive: Primitive) -> bool:
    """Whether every value of the type is of that primitive type."""
    cases = [] if term is None else [follow(part) for part in union_members(term)]
    return bool(cases) and all((case.base if isinstance(case, Singleton) else case) is primitive for case in cases)


def alike(left: ast.Node | None, right: ast.Node | None, bindings: ModuleBindings) -> bool:
    """Whether two expressions say the same thing of the same variables. Functions and casts never do."""
    while isinstance(left, ast.Binary) and isinstance(right, ast.Binary):
        if left.operator != right.operator or not alike(left.right, right.right, bindings):
            return False
        left, right = left.left, right.left
    if type(left) is not type(right):
        return False
    if isinstance(left, ast.Name) and isinstance(right, ast.Name):
        return left.name == right.name and bindings.symbol(left) is bindings.symbol(right)
    if isinstance(left, ast.String) and isinstance(right, ast.String):
        return left.value == right.value
    if isinstance(left, ast.Identifier) and isinstance(right, ast.Identifier):
        return left.text == right.text and left.text != ""
    if isinstance(left, ast.Number) and isinstance(right, ast.Number):
        value = number_value(left)
        return left.text == right.text or (value is not None and value == number_value(right))
    if isinstance(left, ast.Boolean) and isinstance(right, ast.Boolean):
        return left.value == right.value
    if isinstance(left, ast.Unary) and isinstance(right, ast.Unary) and left.operator != right.operator:
        return False
    if isinstance(left, ast.Interpolated) and isinstance(right, ast.Interpolated) and text_of(left) != text_of(right):
        return False
    left_parts, right_parts = _parts(left), _parts(right)
    if left_parts is None or right_parts is None or len(left_parts) != len(right_parts):
        return False
    for index in range(len(left_parts)):
        if not alike(left_parts[index], right_parts[index], bindings):
            return False
    return True


def _parts(node: ast.Node | None) -> list[ast.Node | None] | None:
    """What must match for two nodes of one class to be alike, or None if they never are."""
    if node is None or isinstance(node, (ast.Nil, ast.Varargs)):
        return []
    if isinstance(node, ast.Field):
        return [node.name, node.owner]
    if isinstance(node, ast.Call):
        return [node.method, node.callee, *node.arguments]
    if isinstance(node, ast.Index):
        return [node.key, node.owner]
    if isinstance(node, ast.Unary):
        return [node.operand]
    if isinstance(node, ast.Group):
        return [node.inner]
    if isinstance(node, ast.TableLiteral):
        return [*node.entries]
    if isinstance(node, ast.TableEntry):
        return [node.key, node.value]
    if isinstance(node, ast.IfElse):
        return [*node.conditions, *node.values, node.otherwise]
    if isinstance(node, ast.Interpolated):
        return [*node.values]
    if isinstance(node, ast.Instantiation):
        return [node.function]
    return None
