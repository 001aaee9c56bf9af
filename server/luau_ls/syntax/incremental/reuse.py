"""Finds the statements of the last valid tree that no later edit touched, so that the parser can skip them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from luau_ls.metered import metered
from luau_ls.syntax import cst
from luau_ls.syntax.cst import CstNode
from luau_ls.syntax.tree_sitter import Reader

if TYPE_CHECKING:
    from tree_sitter import Tree

# Parsing a node smaller than this again is quicker than searching it for statements to reuse.
_FEWEST_BYTES_SEARCHED: Final = 200


def intact_statements(tree: Tree, size: int, start: int, end: int) -> dict[int, CstNode]:
    """By their offsets in the current text. `tree` has had every edit, and they all lie between `start` and `end`."""
    reader = Reader(0, [])
    found: dict[int, CstNode] = {}
    pending = [reader.chunk(tree, size)]
    while pending:
        parent = pending.pop()
        parts = reader.children(parent)
        for index, part in enumerate(metered(parts)):
            # What follows a statement decides where it ends, so the next one must be untouched too.
            is_followed = parent.kind == cst.BLOCK and index + 1 < len(parts) and part.kind != cst.SHEBANG
            if is_followed and (parts[index + 1].end < start or end < part.start):
                found[part.start] = part
            elif part.end - part.start >= _FEWEST_BYTES_SEARCHED:
                pending.append(part)
    return found
