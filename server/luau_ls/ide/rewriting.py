"""Reads a file's layout, so that an edit can keep it."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.diagnostics import TextEdit
from luau_ls.lints.layout import line_start, removal
from luau_ls.syntax import nodes
from luau_ls.syntax.document import Document
from luau_ls.syntax.text import printable
from luau_ls.syntax.walk import path_at
from luau_ls.types.printing import is_identifier, quote

_FIRST_INDENT: Final = re.compile(rb"(?m)^(\t| {2,8})[A-Za-z_]")


def newline_of(data: bytes) -> str:
    return "\r\n" if b"\r\n" in data else "\n"


def indent_step(data: bytes) -> str:
    match = _FIRST_INDENT.search(data)
    return "\t" if match is None else match[1].decode()


def indent_at(data: bytes, offset: int) -> str:
    """That of the line that holds an offset."""
    before = data[line_start(data, offset) : offset]
    return before[: len(before) - len(before.lstrip(b" \t"))].decode()


def text_of(node: nodes.Node) -> str:
    return printable(node.unit.source.data[node.file_start : node.file_end])


def key_text(name: str) -> str:
    """As a key is written in a constructor or a table type."""
    return name if is_identifier(name) else f"[{quote(name)}]"


def deletion(node: nodes.Node) -> TextEdit:
    """With its lines, if nothing else is on them."""
    gone = removal(node).place
    return TextEdit(gone.file_start, gone.file_end, "")


def is_inside_token(document: Document, offset: int) -> bool:
    """A line can begin inside a string or a comment, where a new line would be more of that."""
    for comment in document.comments():
        if comment.start < offset < comment.end:
            return True
    for node in path_at(document.top, offset):
        is_text = isinstance(node, (nodes.String, nodes.Interpolated, nodes.SingletonType))
        if is_text and node.file_start < offset < node.file_end:
            return True
    return False


def reindented(document: Document, start: int, end: int, indent: str) -> str:
    """A span's text, as it would be if its first line had another indent. Long strings stay as they are."""
    data = document.source.data
    old = indent_at(data, start).encode()
    pieces: list[bytes] = []
    at = start
    for line in data[start:end].splitlines(True):
        is_moved = at > start and line.strip() and line.startswith(old) and not is_inside_token(document, at)
        pieces.append(indent.encode() + line[len(old) :] if is_moved else line)
        at += len(line)
    return printable(b"".join(pieces))
