"""Lowers expressions."""

from __future__ import annotations

from sys import intern
from typing import Final

from luau_ls.cancellation import Cancelled, carry_out
from luau_ls.syntax import ast, cst, literals
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.errors import PREVIEW_SYNTAX, ambiguous_call
from luau_ls.syntax.lowering import annotations as types
from luau_ls.syntax.lowering import functions
from luau_ls.syntax.lowering.context import Lowering, Use

_MAX_PLAIN_PATH: Final = 80
_ESCAPE_HELP: Final = "the numeric escapes are `\\xFF`, `\\255` and `\\u{10FFFF}` at most; a backslash itself is `\\\\`"


def expression(cx: Lowering, cst_node: CstNode) -> ast.Expr:
    cx.meter.tick()
    kind = cst_node.kind
    if kind == cst.IDENTIFIER:
        return _variable(cx, cst_node.start - cx.shift, cx.text[cst_node.start : cst_node.end])
    if kind == cst.STRING or kind == cst.OPEN_STRING:
        return ast.String(cx.unit, cst_node.start - cx.shift, cst_node.end - cx.shift, string_value(cx, cst_node))
    if kind == cst.NUMBER:
        return _number(cx, cst_node)
    cx.descend(cst_node)
    start = cst_node.start - cx.shift
    node: ast.Expr
    if kind == cst.FIELD:
        node = _field(cx, cst_node, start)
    elif kind == cst.CALL:
        node = _call(cx, cst_node, start)
    elif kind == cst.BINARY:
        node = _binary(cx, cst_node, start)
    elif kind == cst.TABLE:
        entries = _entries(cx, cx.children(cst_node))
        node = ast.TableLiteral(cx.unit, start, cst_node.end - cx.shift, entries)
    elif kind == cst.INDEX:
        parts = cx.children(cst_node)
        owner = expression(cx, parts[0])
        key = expression(cx, parts[1])
        node = ast.Index(cx.unit, start, cst_node.end - cx.shift, owner, key)
    elif kind == cst.TRUE or kind == cst.FALSE:
        node = ast.Boolean(cx.unit, start, cst_node.end - cx.shift, kind == cst.TRUE)
    elif kind == cst.NIL:
        node = ast.Nil(cx.unit, start, cst_node.end - cx.shift)
    else:
        node = _rarer_expression(cx, cst_node, start)
    cx.depth -= 1
    return node


def expressions(cx: Lowering, parts: list[CstNode]) -> list[ast.Expr]:
    return [expression(cx, part) for part in parts]


def _variable(cx: Lowering, start: int, name: str) -> ast.Name:
    node = ast.Name(cx.unit, start, start + len(name), intern(name))
    if cx.sandbox_uses is not None:
        cx.sandbox_uses.append(Use(node, cx.scope))
    return node


def _field(cx: Lowering, cst_node: CstNode, start: int) -> ast.Expr:
    # Most fields are a plain `a.b.c`, whose text is quicker to split than its children are to read.
    names = (
        cx.text[cst_node.start : cst_node.end].split(".") if cst_node.end - cst_node.start <= _MAX_PLAIN_PATH else [""]
    )
    for name in names:
        if not name.isidentifier():
            parts = cx.children(cst_node)
            owner = expression(cx, parts[0])
            return ast.Field(cx.unit, start, cst_node.end - cx.shift, owner, cx.identifier(parts[1]))
    node: ast.Expr = _variable(cx, start, names[0])
    for name in names[1:]:
        end = node.end + 1 + len(name)
        node = ast.Field(cx.unit, start, end, node, ast.Identifier(cx.unit, node.end + 1, end, intern(name)))
    return node


def _rarer_expression(cx: Lowering, cst_node: CstNode, start: int) -> ast.Expr:
    kind = cst_node.kind
    parts = cx.children(cst_node)
    if kind == cst.FUNCTION_EXPRESSION:
        return functions.function(cx, cst_node, parts, start, functions.leading_attributes(cx, parts), False)
    if kind == cst.UNARY:
        operand = expression(cx, parts[1])
        return ast.Unary(cx.unit, start, cst_node.end - cx.shift, parts[0].text, operand)
    if kind == cst.GROUP:
        inner = expression(cx, parts[0])
        return ast.Group(cx.unit, start, cst_node.end - cx.shift, inner)
    if kind == cst.CAST:
        value = expression(cx, parts[0])
        return ast.Cast(cx.unit, start, cst_node.end - cx.shift, value, types.annotation(cx, parts[1]))
    if kind == cst.INTERPOLATED_STRING:
        return _interpolated(cx, cst_node, parts, start)
    if kind == cst.INSTANTIATION:
        function = expression(cx, parts[0])
        return ast.Instantiation(cx.unit, start, cst_node.end - cx.shift, function, types.arguments(cx, parts[1]))
    if kind == cst.VARARGS:
        if cx.is_variadic:
            return ast.Varargs(cx.unit, start, cst_node.end - cx.shift)
        error = cx.report(cst_node, "`...` is used in a function that does not take it", "add `...` to the parameters")
        error.subject = "..."
    values = expressions(cx, parts)
    if kind == cst.IF_EXPRESSION:
        return ast.IfElse(cx.unit, start, cst_node.end - cx.shift, values[0:-1:2], values[1:-1:2], values[-1])
    return ast.BrokenExpr(cx.unit, start, cst_node.end - cx.shift, values)


def _number(cx: Lowering, cst_node: CstNode) -> ast.Expr:
    text = cx.text[cst_node.start : cst_node.end]
    if literals.is_number(text):
        return ast.Number(cx.unit, cst_node.start - cx.shift, cst_node.end - cx.shift, text)
    if literals.is_preview_integer(text):
        message = "integer literals are a preview feature of Luau, and are not supported"
        cx.report(cst_node, message, "leave out the `i` to write a number", PREVIEW_SYNTAX)
    else:
        cx.report(cst_node, "malformed number", "put a space between a number and `..`" if ".." in text else "")
    return ast.BrokenExpr(cx.unit, cst_node.start - cx.shift, cst_node.end - cx.shift, [])


def string_value(cx: Lowering, cst_node: CstNode) -> str:
    is_closed = cst_node.kind == cst.STRING
    if cx.text[cst_node.start] == "[":
        return literals.long_string_value(cx.data[cst_node.start : cst_node.end], is_closed)
    if is_closed:
        return _unescape(cx, cst_node.start + 1, cst_node.end - 1)
    return literals.unescape(cx.data[cst_node.start + 1 : cst_node.end])[0]


def _unescape(cx: Lowering, start: int, end: int) -> str:
    value, malformed = literals.unescape(cx.data[start:end])
    if malformed >= 0:
        cx.report_at(start + malformed, min(start + malformed + 2, end), "malformed escape sequence", _ESCAPE_HELP)
    return value


def _interpolated(cx: Lowering, cst_node: CstNode, parts: list[CstNode], start: int) -> ast.Expr:
    values: list[ast.Expr] = []
    text = ""
    for part in parts:
        if part.kind == cst.STRING_CONTENT:
            text = _unescape(cx, part.start, part.end)
            continue
        if cx.text.startswith("{{", part.start):
            message = "`{{` is not allowed in an interpolated string"
            error = cx.report_at(part.start, part.start + 2, message, "write `\\{` for a brace, or `{ {` for a table")
            error.subject = "{{"
        values += expressions(cx, cx.children(part))
    if values:
        return ast.Interpolated(cx.unit, start, cst_node.end - cx.shift, values)
    return ast.String(cx.unit, start, cst_node.end - cx.shift, text)


def _call(cx: Lowering, cst_node: CstNode, start: int) -> ast.Call:
    parts = cx.children(cst_node)
    callee = expression(cx, parts[0])
    method = cx.identifier(parts[1]) if len(parts) > 2 else None
    type_arguments = types.arguments(cx, parts[2]) if len(parts) > 3 else None
    last, before = parts[-1], parts[-2].end
    if last.start > before and cx.text[last.start : last.start + 1] == "(" and "\n" in cx.text[before : last.start]:
        cx.errors.append(ambiguous_call(before, last.start))
    arguments_start = last.start - cx.shift
    values = call_arguments(cx, last)
    return ast.Call(cx.unit, start, cst_node.end - cx.shift, callee, method, type_arguments, values, arguments_start)


def call_arguments(cx: Lowering, cst_node: CstNode) -> list[ast.Expr]:
    if cst_node.kind != cst.ARGUMENTS:
        return [expression(cx, cst_node)]
    return [] if cx.text.startswith("()", cst_node.start) else expressions(cx, cx.children(cst_node))


def _binary(cx: Lowering, cst_node: CstNode, start: int) -> ast.Expr:
    spine: list[list[CstNode]] = []
    while cst_node.kind == cst.BINARY:
        parts = cx.children(cst_node)
        spine.append(parts)
        cst_node = parts[0]
    node = expression(cx, cst_node)
    while spine:
        parts = spine.pop()
        right = expression(cx, parts[2])
        node = ast.Binary(cx.unit, start, right.end, parts[1].text, node, right)
    return node


def _entries(cx: Lowering, parts: list[CstNode]) -> list[ast.TableEntry]:
    found: list[ast.TableEntry] = []
    try:
        for part in parts:
            found.append(_entry(cx, part))
    except Cancelled as stop:
        carry_out(stop, [parts, found])
        raise
    return found


def _entry(cx: Lowering, cst_node: CstNode) -> ast.TableEntry:
    start = cst_node.start - cx.shift
    key: ast.Identifier | ast.Expr | None = None
    if cst_node.kind == cst.NAMED_ENTRY or cst_node.kind == cst.KEYED_ENTRY:
        parts = cx.children(cst_node)
        key = cx.identifier(parts[0]) if cst_node.kind == cst.NAMED_ENTRY else expression(cx, parts[0])
        cst_node = parts[1]
    value = expression(cx, cst_node)
    return ast.TableEntry(cx.unit, start, value.end, key, value)
