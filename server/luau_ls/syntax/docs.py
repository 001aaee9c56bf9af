"""Finds the documentation comment of a declaration."""

from __future__ import annotations

import re
from textwrap import dedent
from typing import Final

from luau_ls.syntax.nodes import Node
from luau_ls.syntax.text import printable

# What may stand between the start of a line and the node that a comment above the line documents.
_LEAD: Final = re.compile(
    rb"\s*(?:@\w+\s+|@\[.*?\]\s*|(?:local|const|function|export|type|declare|extern|class|read|write)\s+|\w+[.:]|\[)*"
)
_ATTRIBUTE_LINE: Final = re.compile(rb"(?:@\w+\s*|@\[.*\]\s*)+")
_BLOCK_CLOSER: Final = re.compile(rb"\](=*)\]\Z")
_MAX_LEAD_BYTES: Final = 400


def doc_comment(node: Node) -> str:
    """The `---` lines or the block comment just above the line that a node begins, without their markers."""
    data, start = node.unit.source.data, node.file_start
    line = data.rfind(b"\n", 0, start) + 1
    if start - line > _MAX_LEAD_BYTES or _LEAD.fullmatch(data, line, start) is None:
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
        elif _ATTRIBUTE_LINE.fullmatch(text) is None:
            return _block_comment(data, above + len(data[above:line].rstrip()), text)
        line = above
    return dedent("\n".join(reversed(lines))).strip()


def _block_comment(data: bytes, end: int, last_line: bytes) -> str:
    closer = _BLOCK_CLOSER.search(last_line)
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
    return (first.strip() + "\n" + dedent(body if last.strip() == "--" else rest)).strip()
