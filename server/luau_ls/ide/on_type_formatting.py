"""On-type formatting: adds the `end` of a block just opened, and backticks to a string that gains an interpolation."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.diagnostics import TextEdit
from luau_ls.ide.semantics.position import Cursor
from luau_ls.ide.semantics.token_context import TokenContext
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import LOOPS, reach

_BLANK: Final = re.compile(rb"[ \t]*")
# The closing brackets that an editor has inserted after the cursor, as in `pcall(function()‸)`.
_REST_OF_LINE: Final = re.compile(rb"(?P<closers>[ \t]*[)}\]][^\r\n]*)?[ \t]*(?P<line_break>\r?\n|\Z)")
_NEXT_LINE: Final = re.compile(rb"(?:[ \t]*\r?\n)*+(?P<indent>[ \t]*)\S")
_TAB_WIDTH: Final = 4
# A string's content that means the same between backticks.
_PLAIN_TEXT: Final = rb"(?:[^\\`{\r\n]|\\u\{|\\[^\r\n])*+"
_UP_TO_HOLE: Final = re.compile(_PLAIN_TEXT + rb"\{")
_AFTER_HOLE: Final = re.compile(_PLAIN_TEXT)


def lacks_closer(data: bytes, owner: ast.Node) -> bool:
    """Whether a statement or a function with a block is still missing its `end` or `until`."""
    if isinstance(owner, ast.If):
        last = owner.otherwise or owner.blocks[-1]
    elif isinstance(owner, (*LOOPS, ast.Do, ast.Function)):
        last = owner.body
    else:
        return False
    return not data.startswith(b"until" if isinstance(owner, ast.Repeat) else b"end", last.file_end, owner.file_end)


def close_block(cursor: Cursor) -> list[TextEdit]:
    """After Enter, inserts `end` or `until` if the line above opens a block that nothing closes."""
    data, offset, context = cursor.data, cursor.offset, TokenContext(cursor)
    owner, rest = _opened_by(context), _REST_OF_LINE.match(data, offset)
    line_start = data.rfind(b"\n", 0, offset) + 1
    is_on_next_line = data.count(b"\n", context.end, offset) == 1 and not data[line_start:offset].strip()
    if owner is None or rest is None or not is_on_next_line or context.comment_start >= 0 or context.string_start >= 0:
        return []
    indent, following = _indent_at(data, owner.file_start), _NEXT_LINE.match(data, rest.end())
    has_body = following is not None and _width(following["indent"]) > _width(indent)
    if has_body or not cursor.module.document.errors():
        return []
    # The block may have taken the `end` of the block around it. That `end` is then indented less than this block.
    if not lacks_closer(data, owner) and _width(_indent_at(data, owner.file_end)) >= _width(indent):
        return []
    closer = indent.decode() + ("until " if isinstance(owner, ast.Repeat) else "end")
    line_break = "\r\n" if data.endswith(b"\r\n", 0, line_start) else "\n"
    # An editor moves its cursor past text that is inserted right at it, so that is done only at the file's end.
    if rest["closers"]:
        end = rest.end("closers") - len(rest["closers"].lstrip()) + 1
        return [TextEdit(offset, end, line_break + closer + chr(data[end - 1]))]
    if rest["line_break"]:
        return [TextEdit(rest.end(), rest.end(), closer + line_break)]
    return [TextEdit(rest.end(), rest.end(), line_break + closer)]


def _opened_by(context: TokenContext) -> ast.Node | None:
    """The statement or the function whose last block starts after the token before the cursor."""
    holder = context.holder
    if context.kind in ("then", "else") and isinstance(holder, ast.If):
        return holder if (holder.otherwise or holder.blocks[-1]).file_start <= context.end else None
    if context.kind in ("do", "repeat") and isinstance(holder, (*LOOPS, ast.Do)):
        return holder
    for parent, node in zip(context.chain, context.chain[1:], strict=False):
        if isinstance(parent, ast.Function) and node is parent.signature and reach(node) == context.end:
            has_parameters = context.cursor.data.endswith(b")", 0, node.unit.absolute(parent.signature.parameters_end))
            return parent if has_parameters and context.kind not in (":", "->", "|", "&") else None
    return None


def _indent_at(data: bytes, offset: int) -> bytes:
    blank = _BLANK.match(data, data.rfind(b"\n", 0, offset) + 1)
    return b"" if blank is None else blank[0]


def _width(indent: bytes) -> int:
    return len(indent.expandtabs(_TAB_WIDTH))


def convert_quotes(cursor: Cursor) -> list[TextEdit]:
    """After `{` is typed in a quoted string, switches to backticks, unless the rest would change its meaning."""
    data, offset, node = cursor.data, cursor.offset, cursor.node
    start, end, parent = node.file_start, node.file_end, cursor.above()
    quote = data[start : start + 1]
    if not isinstance(node, ast.String) or quote not in (b'"', b"'"):
        return []
    if isinstance(parent, ast.Call) and parent.unit.absolute(parent.arguments_start) == start:
        # A call with no parentheses cannot take backticks.
        return []
    is_closed = end > offset and data.endswith(quote, 0, end)
    is_plain_after = _AFTER_HOLE.fullmatch(data, offset, end - 1 if is_closed else end) is not None
    if _UP_TO_HOLE.fullmatch(data, start + 1, offset) is None or not is_plain_after:
        return []
    opening = TextEdit(start, start + 1, "`")
    return [opening, TextEdit(end - 1, end, "`")] if is_closed else [opening]
