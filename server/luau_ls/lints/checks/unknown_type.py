"""UnknownType: `type` or `typeof` compared with a name that it never returns."""

from __future__ import annotations

from typing import Final

from luau_ls.binder.symbols import SANDBOX_NAME
from luau_ls.lints.context import Context
from luau_ls.lints.diagnostic import Edit, quoted
from luau_ls.lints.layout import text_of
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered
from luau_ls.spelling import nearest
from luau_ls.syntax import ast

_PRIMITIVES: Final = frozenset(
    ["boolean", "buffer", "function", "integer", "nil", "number", "string", "table", "thread", "userdata", "vector"]
)


def check(unit_index: UnitIndex, context: Context) -> None:
    for binary in metered(unit_index.binaries):
        is_reversed = isinstance(binary.right, ast.Call)
        left, right = (binary.right, binary.left) if is_reversed else (binary.left, binary.right)
        if not isinstance(left, ast.Call) or not isinstance(right, ast.String) or left.method is not None:
            continue
        if binary.operator in ("==", "~=") and right.value not in _PRIMITIVES:
            _check_name(left.callee, right, unit_index, context)


def _check_name(callee: ast.Expr, literal: ast.String, unit_index: UnitIndex, context: Context) -> None:
    is_typeof = context.is_global(callee, "typeof")
    if not is_typeof and not context.is_global(callee, "type"):
        return
    name = literal.value
    is_known = (name == "type" and unit_index.symbols[callee].kind == SANDBOX_NAME) or context.knows_type(name)
    if is_known and is_typeof:
        return
    diagnostic = context.report(literal, f"`{'typeof' if is_typeof else 'type'}` never returns {quoted(name)}")
    meant = nearest(name, _PRIMITIVES)
    if is_known:
        diagnostic.help = "`type` only names the primitive types. Use `typeof`"
        diagnostic.add_fix("Change to `typeof`", [Edit(callee, "typeof")])
    elif meant is not None:
        diagnostic.help = f"did you mean `{meant}`?"
        quote = "'" if text_of(literal).startswith(b"'") else '"'
        diagnostic.add_fix(f"Change to `{meant}`", [Edit(literal, quote + meant + quote)])
    elif is_typeof:
        diagnostic.help = "if the host has this type, declare it in a definition file"
