"""Says where an expression needs parentheses to be read as it was."""

from __future__ import annotations

from typing import Final

from luau_ls.syntax import ast

_COMPARISON: Final = 3
_UNARY: Final = 7
_PRECEDENCE: Final = {
    "or": 1,
    "and": 2,
    **dict.fromkeys(("<", ">", "<=", ">=", "==", "~="), _COMPARISON),
    "..": 4,
    **dict.fromkeys(("+", "-"), 5),
    **dict.fromkeys(("*", "/", "//", "%"), 6),
    "^": 8,
}
_RIGHT_ASSOCIATIVE: Final = ("..", "^")
_PREFIXES: Final = (ast.Name, ast.Field, ast.Index, ast.Call, ast.Group)
_OPERATIONS: Final = (ast.Binary, ast.Unary, ast.IfElse, ast.Cast)


def needs_parentheses(value: ast.Expr, chain: list[ast.Node]) -> bool:
    """Whether `value` needs parentheses when it replaces the last node of a chain."""
    use, parent = chain[-1], chain[-2]
    if use is _prefix_of(parent):
        return not isinstance(value, _PREFIXES)
    if _fuses(value, chain):
        return True
    if not isinstance(value, _OPERATIONS) or not is_operand(chain):
        return False
    if not isinstance(parent, ast.Binary) or _has_open_end(value):
        return True
    outer = _PRECEDENCE[parent.operator]
    if isinstance(value, ast.Binary):
        inner = _PRECEDENCE[value.operator]
        is_on_its_side = (use is parent.right) == (parent.operator in _RIGHT_ASSOCIATIVE)
        # A chain of comparisons would parse as intended, but a lint warns of it.
        return inner < outer or (inner == outer and (not is_on_its_side or inner == _COMPARISON))
    is_negation = isinstance(value, ast.Unary) and value.operator == "not"
    return outer > _UNARY or (is_negation and outer >= _COMPARISON)


def is_operand(chain: list[ast.Node]) -> bool:
    """Whether an operator, an index or a call applies to the last node of a chain."""
    return isinstance(chain[-2], (ast.Binary, ast.Unary, ast.Cast)) or chain[-1] is _prefix_of(chain[-2])


def _has_open_end(value: ast.Expr) -> bool:
    """Whether a value ends in an `else` or a type, either of which could absorb the operator that follows."""
    while isinstance(value, (ast.Binary, ast.Unary)):
        value = value.right if isinstance(value, ast.Binary) else value.operand
    return isinstance(value, (ast.IfElse, ast.Cast))


def _fuses(value: ast.Expr, chain: list[ast.Node]) -> bool:
    """Whether a value's text would merge with a token beside it, as in `1..x`, `t[[[a]]]` or `{{` in backticks."""
    use, data = chain[-1], value.unit.source.data
    joint = data[use.file_start - 1 : use.file_start] + data[value.file_start : value.file_start + 1]
    if joint == b"{{":
        return any(isinstance(node, ast.Interpolated) for node in chain)
    last = value
    while isinstance(last, (ast.Binary, ast.Unary)):
        last = last.right if isinstance(last, ast.Binary) else last.operand
    ends_in_dots = isinstance(last, (ast.Number, ast.Varargs)) and data.startswith(b".", use.file_end)
    return joint in (b"[[", b"..", b"--") or ends_in_dots


def _prefix_of(node: ast.Node) -> ast.Node | None:
    if isinstance(node, (ast.Field, ast.Index)):
        return node.owner
    if isinstance(node, ast.Call):
        return node.callee
    return node.function if isinstance(node, ast.Instantiation) else None
