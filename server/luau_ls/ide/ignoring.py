"""The quick fix that silences a diagnostic with a comment above its line."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.diagnostics import Diagnostic, Fix, TextEdit
from luau_ls.rules.catalog import rule
from luau_ls.syntax import nodes
from luau_ls.syntax.document import Document
from luau_ls.syntax.walk import path_at

# Hiding one of these would leave the code, or the set-up, as broken as before.
_KINDS_TO_REPAIR: Final = ("SyntaxError", "ConfigError", "InternalError")
_OPEN_LIST: Final = rb"[ \t]*--+[ \t]*luau-ls:[ \t]*ignore[ \t]*\[[^\]\r\n]+(?=\])"


def ignore_fix(document: Document, diagnostic: Diagnostic) -> Fix | None:
    data, lines = document.source.data, document.source.lines
    line = lines.line_of(diagnostic.start)
    start = lines.line_start(line)
    if rule(diagnostic.code).kind in _KINDS_TO_REPAIR or _is_inside_token(document, start):
        return None
    title = f"ignore `{diagnostic.code}` on this line"
    # A comment reaches only the next line, so one that is already there must stay there.
    above = lines.line_start(line - 1)
    earlier = re.match(_OPEN_LIST, data[above:start])
    if earlier is not None:
        return Fix(title, (TextEdit(above + earlier.end(), above + earlier.end(), f", {diagnostic.code}"),))
    text = data[start : lines.line_end(line)]
    indent = text[: len(text) - len(text.lstrip(b" \t"))].decode()
    newline = "\r\n" if b"\r\n" in data else "\n"
    return Fix(title, (TextEdit(start, start, f"{indent}-- luau-ls: ignore[{diagnostic.code}]{newline}"),))


def _is_inside_token(document: Document, offset: int) -> bool:
    """A line can begin inside a string or a comment, where a new line would be more of that."""
    for comment in document.comments():
        if comment.start < offset < comment.end:
            return True
    for node in path_at(document.top, offset):
        is_text = isinstance(node, (nodes.String, nodes.Interpolated, nodes.SingletonType))
        if is_text and node.file_start < offset < node.file_end:
            return True
    return False
