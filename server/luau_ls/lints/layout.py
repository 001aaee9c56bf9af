"""Reads the text around nodes, for lints about layout and for fixes that must keep it."""

from __future__ import annotations

import re
from typing import Final

from luau_ls.lints.diagnostic import Edit
from luau_ls.syntax.ast import Node

_TO_PARENTHESIS: Final = rb"(?s)(?>(?:[\s;]+|--\[(=*)\[.*?\]\1\]|--[^\n]*)*)\("


def text_of(node: Node) -> bytes:
    return node.unit.source.data[node.file_start : node.file_end]


def line_start(data: bytes, offset: int) -> int:
    return data.rfind(b"\n", 0, offset) + 1


def line_end(data: bytes, offset: int) -> int:
    """The offset of the next line break, or of the end of the text."""
    found = data.find(b"\n", offset)
    return len(data) if found < 0 else found


def indentation(node: Node) -> str | None:
    """The blank space before a node that begins its line. None if the node does not."""
    data, start = node.unit.source.data, node.file_start
    before = data[line_start(data, start) : start]
    return None if before.strip() else before.decode()


def precedes_parenthesis(statement: Node) -> bool:
    """Whether the next statement begins with `(`, and so could continue whatever an edit leaves before it."""
    return re.compile(_TO_PARENTHESIS).match(statement.unit.source.data, statement.file_end) is not None


def removal(node: Node) -> Edit:
    """Deletes a node with its `;` and the space after it, and its lines too if nothing else is on them."""
    data, end = node.unit.source.data, node.file_end
    rest = data[end : line_end(data, end) + 1]
    kept = rest.lstrip(b" \t").removeprefix(b";").lstrip(b" \t")
    indent = indentation(node)
    if indent is not None and not kept.strip():
        return Edit(Node(node.unit, node.start - len(indent), node.end + len(rest)), "")
    return Edit(Node(node.unit, node.start, node.end + len(rest) - len(kept)), "")
