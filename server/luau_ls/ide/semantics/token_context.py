"""The token before a cursor, and the nodes that contain that token.

What is about to be typed has no node yet, and error recovery may have joined it to the next line. The token before it
is already complete, so it is the best guide to what kind of place the cursor is in.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import Final, final

from luau_ls.ide.semantics.position import Cursor
from luau_ls.meter import current_meter
from luau_ls.syntax import ast, lexer
from luau_ls.syntax.text import decode
from luau_ls.syntax.visitor import children, file_start, reach

# Token kinds beyond the lexer's. START means that no token comes before. HOLE is the `{` that opens an interpolation.
START: Final = "<start>"
HOLE: Final = "<hole>"

_WORD_BYTES: Final = frozenset(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")
_LONG_COMMENT: Final = re.compile(rb"--\[(=*)\[")
_TEXT_TO_HOLE: Final = re.compile(rb"(?:[^{\\]++|\\u\{|\\.)*+\{", re.DOTALL)


@final
class TokenContext:
    def __init__(self, cursor: Cursor) -> None:
        data, offset = cursor.data, cursor.offset
        self.cursor = cursor
        start = end = offset
        while start > 0 and data[start - 1] in _WORD_BYTES:
            start -= 1
        while end < len(data) and data[end] in _WORD_BYTES:
            end += 1
        # The word around the cursor, and the part of it that is typed before the cursor.
        self.word_start = start
        self.word_end = end
        self.word = decode(data[start:offset])
        # The token before the word, or before the string that holds the cursor.
        self.kind = START
        self.start = 0
        self.end = 0
        # Where the string or the comment that holds the cursor starts, or -1.
        self.string_start = -1
        self.comment_start = -1
        # The cursor is in a number, or in the text of an interpolated string.
        self.is_in_literal = False
        self._read()
        # The nodes that contain the token, outermost first, from the top level's block.
        self.chain = _holders(cursor.chain[0], self.start, self.end)
        self.holder = self.chain[-1]

    @property
    def text(self) -> str:
        return decode(self.cursor.data[self.start : self.end])

    @property
    def is_on_new_line(self) -> bool:
        return self.cursor.data.find(b"\n", self.end, self.word_start) >= 0

    def is_followed_by(self, pattern: re.Pattern[bytes]) -> bool:
        return pattern.match(self.cursor.data, self.word_end) is not None

    def _read(self) -> None:
        """Finds the token by lexing from the nearest node, and from earlier nodes if that gives no token."""
        limit = self.word_start
        while True:
            current_meter().tick()
            node = _last_begun(self.cursor.chain[0], limit)
            anchor = node.file_start
            if isinstance(node, ast.Interpolated) or (_is_backtick_string(node) and node.file_end <= limit):
                if self._read_backticks(node, limit):
                    return
            elif self._read_from(anchor, START) or anchor == 0:
                return
            limit = anchor

    def _read_backticks(self, node: ast.Node, limit: int) -> bool:
        data, end = self.cursor.data, node.file_end
        if end <= limit and (data[end - 1 : end] == b"`" or end < self.word_start):
            self.start, self.end = node.file_start, end
            return self._read_from(end, lexer.STRING)
        at = node.file_start
        for value in node.values if isinstance(node, ast.Interpolated) else []:
            if value.file_end < limit:
                at = value.file_end
        hole = _TEXT_TO_HOLE.match(data, at, limit)
        if hole is None:
            self.is_in_literal = True
            return True
        self.start, self.end = hole.end() - 1, hole.end()
        return self._read_from(hole.end(), HOLE)

    def _read_from(self, anchor: int, kind_before: str) -> bool:
        """Lexes from `anchor` to the cursor, and returns whether a token was found."""
        data, offset = self.cursor.data, self.cursor.offset
        self.kind = kind_before
        reader = lexer.Lexer(data[anchor:offset].decode("latin-1"), offset - anchor)
        token = reader.after(reader.before(0))
        while token.kind != lexer.END and token.kind != lexer.OPEN_COMMENT:
            current_meter().tick()
            start, end = anchor + token.start, anchor + token.end
            if token.kind == lexer.OPEN_STRING and end == offset:
                self.string_start = start
            elif token.kind == "`":
                close = reader.string_content_end(token.end)
                if anchor + close == offset:
                    self.string_start = start
                    break
                token.end = close + 1
                self.kind, self.start, self.end = lexer.STRING, start, anchor + token.end
            elif token.kind == lexer.NUMBER and end == offset:
                self.is_in_literal = True
            elif start < self.word_start:
                self.kind, self.start, self.end = token.kind, start, end
            token = reader.after(token)
        for start, end in reader.comments.items():
            is_closed = token.kind == lexer.END and _LONG_COMMENT.match(data, anchor + start) is not None
            if anchor + end == offset and not is_closed:
                self.comment_start = anchor + start
        return self.kind != START


def _is_backtick_string(node: ast.Node) -> bool:
    return isinstance(node, ast.String) and node.unit.source.data.startswith(b"`", node.file_start)


def _last_child_before(node: ast.Node, limit: int) -> ast.Node | None:
    if isinstance(node, (ast.LocalFunction, ast.FunctionStat, ast.TypeFunction)):
        # The function spans the whole statement, its name included.
        name = children(node)[0]
        if name.file_start < limit <= node.function.signature.file_start:
            return name
        return node.function if node.function.file_start < limit else None
    parts = children(node)
    if isinstance(node, ast.FunctionType):
        parts = [part for part in parts if not isinstance(part, ast.Identifier)]
    passed = bisect_left(parts, limit, key=file_start)
    return parts[passed - 1] if passed else None


def _last_begun(node: ast.Node, limit: int) -> ast.Node:
    """The node that starts last before a limit. It starts at a token, or at the blank before one."""
    while True:
        child = _last_child_before(node, limit)
        if child is None or (isinstance(node, ast.Interpolated) and not _is_in_hole(child, limit)):
            return node
        if isinstance(node, ast.PropertyType) and child is node.name:
            # The name may be the inside of a quoted key, where lexing cannot start.
            return node
        node = child


def _is_in_hole(value: ast.Node, limit: int) -> bool:
    return value.unit.source.data.find(b"}", value.file_end, limit) < 0


def _holders(node: ast.Node, start: int, end: int) -> list[ast.Node]:
    chain = [node]
    while start < end:
        child = _last_child_before(chain[-1], start + 1)
        if child is None or reach(child) < end:
            break
        chain.append(child)
    return chain


def argument_index(call: ast.Call, context: TokenContext) -> int:
    """Which of the arguments in a call's parentheses the cursor is at."""
    index = max(bisect_left(call.arguments, context.end, key=file_start) - 1, 0)
    is_past = context.holder is call and context.kind == "," and bool(call.arguments)
    return index + 1 if is_past else index
