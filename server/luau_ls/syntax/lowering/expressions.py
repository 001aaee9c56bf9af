"""Lowers expressions."""

from __future__ import annotations

from sys import intern
from typing import Final

from luau_ls.cancellation import Cancelled, carry_out
from luau_ls.syntax import ast as nodes
from luau_ls.syntax import cst as pieces
from luau_ls.syntax import literals
from luau_ls.syntax.cst import Piece
from luau_ls.syntax.errors import PREVIEW_SYNTAX, ambiguous_call
from luau_ls.syntax.lowering import annotations as types
from luau_ls.syntax.lowering import functions
from luau_ls.syntax.lowering.context import Lowering, Use

_MAX_PLAIN_PATH: Final = 80
_ESCAPE_HELP: Final = "the numeric escapes are `\\xFF`, `\\255` and `\\u{10FFFF}` at most; a backslash itself is `\\\\`"


def expression(cx: Lowering, piece: Piece) -> nodes.Expr:
    cx.meter.tick()
    kind = piece.kind
    if kind == pieces.IDENTIFIER:
        return _variable(cx, piece.start - cx.shift, cx.text[piece.start : piece.end])
    if kind == pieces.STRING or kind == pieces.OPEN_STRING:
        return nodes.String(cx.unit, piece.start - cx.shift, piece.end - cx.shift, string_value(cx, piece))
    if kind == pieces.NUMBER:
        return _number(cx, piece)
    cx.descend(piece)
    start = piece.start - cx.shift
    node: nodes.Expr
    if kind == pieces.FIELD:
        node = _field(cx, piece, start)
    elif kind == pieces.CALL:
        node = _call(cx, piece, start)
    elif kind == pieces.BINARY:
        node = _binary(cx, piece, start)
    elif kind == pieces.TABLE:
        entries = _entries(cx, cx.children(piece))
        node = nodes.TableLiteral(cx.unit, start, piece.end - cx.shift, entries)
    elif kind == pieces.INDEX:
        parts = cx.children(piece)
        owner = expression(cx, parts[0])
        key = expression(cx, parts[1])
        node = nodes.Index(cx.unit, start, piece.end - cx.shift, owner, key)
    elif kind == pieces.TRUE or kind == pieces.FALSE:
        node = nodes.Boolean(cx.unit, start, piece.end - cx.shift, kind == pieces.TRUE)
    elif kind == pieces.NIL:
        node = nodes.Nil(cx.unit, start, piece.end - cx.shift)
    else:
        node = _rarer_expression(cx, piece, start)
    cx.depth -= 1
    return node


def expressions(cx: Lowering, parts: list[Piece]) -> list[nodes.Expr]:
    return [expression(cx, part) for part in parts]


def _variable(cx: Lowering, start: int, name: str) -> nodes.Name:
    node = nodes.Name(cx.unit, start, start + len(name), intern(name))
    if cx.sandbox_uses is not None:
        cx.sandbox_uses.append(Use(node, cx.scope))
    return node


def _field(cx: Lowering, piece: Piece, start: int) -> nodes.Expr:
    # Most fields are a plain `a.b.c`, whose text is quicker to split than its children are to read.
    names = cx.text[piece.start : piece.end].split(".") if piece.end - piece.start <= _MAX_PLAIN_PATH else [""]
    for name in names:
        if not name.isidentifier():
            parts = cx.children(piece)
            owner = expression(cx, parts[0])
            return nodes.Field(cx.unit, start, piece.end - cx.shift, owner, cx.identifier(parts[1]))
    node: nodes.Expr = _variable(cx, start, names[0])
    for name in names[1:]:
        end = node.end + 1 + len(name)
        node = nodes.Field(cx.unit, start, end, node, nodes.Identifier(cx.unit, node.end + 1, end, intern(name)))
    return node


def _rarer_expression(cx: Lowering, piece: Piece, start: int) -> nodes.Expr:
    kind = piece.kind
    parts = cx.children(piece)
    if kind == pieces.FUNCTION_EXPRESSION:
        return functions.function(cx, piece, parts, start, functions.leading_attributes(cx, parts), False)
    if kind == pieces.UNARY:
        operand = expression(cx, parts[1])
        return nodes.Unary(cx.unit, start, piece.end - cx.shift, parts[0].text, operand)
    if kind == pieces.GROUP:
        inner = expression(cx, parts[0])
        return nodes.Group(cx.unit, start, piece.end - cx.shift, inner)
    if kind == pieces.CAST:
        value = expression(cx, parts[0])
        return nodes.Cast(cx.unit, start, piece.end - cx.shift, value, types.annotation(cx, parts[1]))
    if kind == pieces.INTERPOLATED_STRING:
        return _interpolated(cx, piece, parts, start)
    if kind == pieces.INSTANTIATION:
        function = expression(cx, parts[0])
        return nodes.Instantiation(cx.unit, start, piece.end - cx.shift, function, types.arguments(cx, parts[1]))
    if kind == pieces.VARARGS:
        if cx.is_variadic:
            return nodes.Varargs(cx.unit, start, piece.end - cx.shift)
        cx.report(piece, "`...` is used in a function that does not take it", "add `...` to the parameters")
    values = expressions(cx, parts)
    if kind == pieces.IF_EXPRESSION:
        return nodes.IfElse(cx.unit, start, piece.end - cx.shift, values[0:-1:2], values[1:-1:2], values[-1])
    return nodes.BrokenExpr(cx.unit, start, piece.end - cx.shift, values)


def _number(cx: Lowering, piece: Piece) -> nodes.Expr:
    text = cx.text[piece.start : piece.end]
    if literals.is_number(text):
        return nodes.Number(cx.unit, piece.start - cx.shift, piece.end - cx.shift, text)
    if literals.is_preview_integer(text):
        message = "integer literals are a preview feature of Luau, and are not supported"
        cx.report(piece, message, "leave out the `i` to write a number", PREVIEW_SYNTAX)
    else:
        cx.report(piece, "malformed number", "put a space between a number and `..`" if ".." in text else "")
    return nodes.BrokenExpr(cx.unit, piece.start - cx.shift, piece.end - cx.shift, [])


def string_value(cx: Lowering, piece: Piece) -> str:
    is_closed = piece.kind == pieces.STRING
    if cx.text[piece.start] == "[":
        return literals.long_string_value(cx.data[piece.start : piece.end], is_closed)
    if is_closed:
        return _unescape(cx, piece.start + 1, piece.end - 1)
    return literals.unescape(cx.data[piece.start + 1 : piece.end])[0]


def _unescape(cx: Lowering, start: int, end: int) -> str:
    value, malformed = literals.unescape(cx.data[start:end])
    if malformed >= 0:
        cx.report_at(start + malformed, min(start + malformed + 2, end), "malformed escape sequence", _ESCAPE_HELP)
    return value


def _interpolated(cx: Lowering, piece: Piece, parts: list[Piece], start: int) -> nodes.Expr:
    values: list[nodes.Expr] = []
    text = ""
    for part in parts:
        if part.kind == pieces.STRING_CONTENT:
            text = _unescape(cx, part.start, part.end)
            continue
        if cx.text.startswith("{{", part.start):
            message = "`{{` is not allowed in an interpolated string"
            cx.report_at(part.start, part.start + 2, message, "write `\\{` for a brace, or `{ {` for a table")
        values += expressions(cx, cx.children(part))
    if values:
        return nodes.Interpolated(cx.unit, start, piece.end - cx.shift, values)
    return nodes.String(cx.unit, start, piece.end - cx.shift, text)


def _call(cx: Lowering, piece: Piece, start: int) -> nodes.Call:
    parts = cx.children(piece)
    callee = expression(cx, parts[0])
    method = cx.identifier(parts[1]) if len(parts) > 2 else None
    type_arguments = types.arguments(cx, parts[2]) if len(parts) > 3 else None
    last, before = parts[-1], parts[-2].end
    if last.start > before and cx.text[last.start : last.start + 1] == "(" and "\n" in cx.text[before : last.start]:
        cx.faults.append(ambiguous_call(before, last.start))
    arguments_start = last.start - cx.shift
    values = call_arguments(cx, last)
    return nodes.Call(cx.unit, start, piece.end - cx.shift, callee, method, type_arguments, values, arguments_start)


def call_arguments(cx: Lowering, piece: Piece) -> list[nodes.Expr]:
    if piece.kind != pieces.ARGUMENTS:
        return [expression(cx, piece)]
    return [] if cx.text.startswith("()", piece.start) else expressions(cx, cx.children(piece))


def _binary(cx: Lowering, piece: Piece, start: int) -> nodes.Expr:
    spine: list[list[Piece]] = []
    while piece.kind == pieces.BINARY:
        parts = cx.children(piece)
        spine.append(parts)
        piece = parts[0]
    node = expression(cx, piece)
    while spine:
        parts = spine.pop()
        right = expression(cx, parts[2])
        node = nodes.Binary(cx.unit, start, right.end, parts[1].text, node, right)
    return node


def _entries(cx: Lowering, parts: list[Piece]) -> list[nodes.Entry]:
    found: list[nodes.Entry] = []
    try:
        for part in parts:
            found.append(_entry(cx, part))
    except Cancelled as stop:
        carry_out(stop, [parts, found])
        raise
    return found


def _entry(cx: Lowering, piece: Piece) -> nodes.Entry:
    start = piece.start - cx.shift
    key: nodes.Identifier | nodes.Expr | None = None
    if piece.kind == pieces.NAMED_ENTRY or piece.kind == pieces.KEYED_ENTRY:
        parts = cx.children(piece)
        key = cx.identifier(parts[0]) if piece.kind == pieces.NAMED_ENTRY else expression(cx, parts[0])
        piece = parts[1]
    value = expression(cx, piece)
    return nodes.Entry(cx.unit, start, value.end, key, value)
