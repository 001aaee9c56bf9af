"""ComparisonPrecedence: `not a == b` and `a < b < c`."""

from __future__ import annotations

from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, between, parenthesise
from luau_ls.lints.expressions import is_unary
from luau_ls.lints.layout import text_of
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.syntax import ast

_COMPARISONS: Final = frozenset(["==", "~=", "<", "<=", ">", ">="])
_OPPOSITES: Final = {"==": "~=", "~=": "=="}


def check(unit_index: UnitIndex, context: Context) -> None:
    for binary in metered(unit_index.binaries):
        left = binary.left
        if isinstance(left, ast.Unary):
            # `not a == not b` compares two booleans on purpose.
            if left.operator == "not" and binary.operator in _COMPARISONS and not is_unary(binary.right, "not"):
                _report_negation(binary, left, context)
        elif isinstance(left, ast.Binary) and left.operator in _COMPARISONS and binary.operator in _COMPARISONS:
            _report_chain(binary, left, context)


def _report_negation(binary: ast.Binary, negation: ast.Unary, context: Context) -> None:
    operator = binary.operator
    opposite = _OPPOSITES.get(operator)
    meant = f"not (a {operator} b)" if opposite is None else f"a {opposite} b"
    diagnostic = context.report(
        binary,
        f"`not a {operator} b` means `(not a) {operator} b`",
        f"write `{meant}`, or add the parentheses if that is meant",
    )
    gap = between(negation, binary.right)
    if opposite is not None and not is_unary(negation.operand, "not") and text_of(gap).strip() == operator.encode():
        word = ast.Node(negation.unit, negation.start, negation.operand.start)
        edits = [Edit(word, ""), Edit(gap, text_of(gap).decode().replace(operator, opposite))]
        diagnostic.add_fix(f"Compare with `{opposite}`", edits)
    diagnostic.add_fix("Keep the meaning, and add parentheses", parenthesise(negation))


def _report_chain(binary: ast.Binary, left: ast.Binary, context: Context) -> None:
    first, second = left.operator, binary.operator
    diagnostic = context.report(binary, f"`a {first} b {second} c` means `(a {first} b) {second} c`")
    if first in _OPPOSITES or second in _OPPOSITES:
        diagnostic.help = "add the parentheses if that is meant"
        diagnostic.add_fix("Keep the meaning, and add parentheses", parenthesise(left))
    else:
        diagnostic.help = f"write `a {first} b and b {second} c`"
