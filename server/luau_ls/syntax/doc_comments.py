"""Finds the documentation comment of a declaration."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.syntax.ast import Node
from luau_ls.syntax.text import printable

# What may stand between the start of a line and the node that a comment above the line documents.
_LINE_PREFIX: Final = (
    rb"\s*(?:@\w+\s+|@\[.*?\]\s*|(?:local|const|function|export|type|declare|extern|class|read|write)\s+|\w+[.:]|\[)*"
)
_ATTRIBUTE_LINE: Final = rb"(?:@\w+\s*|@\[.*\]\s*)+"
_BLOCK_CLOSER: Final = rb"\](=*)\]\Z"
_MAX_PREFIX_BYTES: Final = 400


def doc_comment(node: Node) -> str:
    """The `---` lines or the block comment just above the line that a node begins, without their markers."""
    data, start = node.unit.source.data, node.file_start
    line = data.rfind(b"\n", 0, start) + 1
    if start - line > _MAX_PREFIX_BYTES or re.fullmatch(_LINE_PREFIX, data[line:start]) is None:
        return ""
    lines: list[str] = []
    while line > 0:
        above = data.rfind(b"\n", 0, line - 1) + 1
        text = data[above:line].strip()
        if text.startswith(b"---"):
            # A row of dashes is a ruler.
            lines.append(printable(text[3:]) if text.strip(b"-") else "")
        elif lines:
            break
        elif re.fullmatch(_ATTRIBUTE_LINE, text) is None:
            return _block_comment(data, above + len(data[above:line].rstrip()), text)
        line = above
    return _dedent("\n".join(reversed(lines))).strip()


def _block_comment(data: bytes, end: int, last_line: bytes) -> str:
    closer = re.search(_BLOCK_CLOSER, last_line)
    if closer is None:
        return ""
    opener = b"--[" + closer[1] + b"["
    close = end - len(closer[0])
    start = data.rfind(opener, 0, close)
    if start < 0 or data.find(closer[0], start) != close or data[data.rfind(b"\n", 0, start) + 1 : start].strip():
        return ""
    first, _, rest = printable(data[start + len(opener) : close]).replace("\r\n", "\n").partition("\n")
    # Many close a block comment with `--]]`.
    body, _, last = rest.rpartition("\n")
    return (first.strip() + "\n" + _dedent(body if last.strip() == "--" else rest)).strip()


def _dedent(text: str) -> str:
    if not text:
        return ""
    # Most runs of `check` find no comment, and the import costs a millisecond.
    from textwrap import dedent

    return dedent(text)
