"""Parses valid text with tree-sitter, and reads its nodes as pieces, one level at a time."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, Final, final

from luau_ls import _native
from luau_ls.syntax import pieces
from luau_ls.syntax.pieces import Piece

if TYPE_CHECKING:
    from tree_sitter import Language, Tree

# How much text tree-sitter gets at a time. Small, since a reparse reads only around the edit.
_CHUNK_BYTES: Final = 8192
# Nothing reads the rows and columns of a tree, so edits do not keep them.
_NO_POINT: Final = (0, 0)

_WITH_TOKENS: Final = (
    pieces.BINARY,
    pieces.UNARY,
    pieces.ASSIGNMENT,
    pieces.COMPOUND_ASSIGNMENT,
    pieces.COMPOSITE_TYPE,
)
_WITH_BLOCKS: Final = (
    pieces.IF_STATEMENT,
    pieces.DO_STATEMENT,
    pieces.WHILE_STATEMENT,
    pieces.REPEAT_STATEMENT,
    pieces.NUMERIC_FOR,
    pieces.GENERIC_FOR,
    pieces.FUNCTION_EXPRESSION,
    pieces.LOCAL_FUNCTION,
    pieces.FUNCTION_DECLARATION,
    pieces.TYPE_FUNCTION,
)
_NAMED: Final = 0
_TOKENS: Final = 1
_BLOCKS: Final = 2
# For each kind, which of its children matter.
_READINGS: Final = [_TOKENS if k in _WITH_TOKENS else _BLOCKS if k in _WITH_BLOCKS else _NAMED for k in range(100)]


@cache
def language() -> Language:
    # A run that finds every file in its cache never needs the import.
    from tree_sitter import Language

    return Language(_native.language())


@cache
def _symbols() -> tuple[list[int], list[str]]:
    """The kind and the name of each of the grammar's symbols."""
    grammar = language()
    names = [grammar.node_kind_for_id(symbol) or "" for symbol in range(grammar.node_kind_count)]
    kinds = [
        getattr(pieces, name.upper(), 0) if grammar.node_kind_is_named(symbol) else pieces.TOKEN
        for symbol, name in enumerate(names)
    ]
    return kinds, names


@final
class _Feed:
    def __init__(self, data: bytes) -> None:
        self.data = data

    def read(self, offset: int, _point: object) -> bytes:
        return self.data[offset : offset + _CHUNK_BYTES]

    def should_stop(self, _offset: int, has_error: bool) -> bool:
        return has_error


def parse(data: bytes, old: Tree | None) -> Tree | None:
    """None for broken text. It stops at the first error, since tree-sitter's own recovery is slow and unstable."""
    from tree_sitter import Parser

    parser, feed = Parser(language()), _Feed(data)
    try:
        if old is None:
            tree = parser.parse(feed.read, progress_callback=feed.should_stop)
        else:
            tree = parser.parse(feed.read, old, progress_callback=feed.should_stop)
    except ValueError:
        return None
    return None if tree.root_node.has_error else tree


def edit(tree: Tree, start: int, old_end: int, new_end: int) -> None:
    tree.edit(start, old_end, new_end, _NO_POINT, _NO_POINT, _NO_POINT)


@final
class Reader:
    """Gives the children of pieces, and gathers the comments that it meets among them."""

    def __init__(self, base: int, comments: list[tuple[int, int]]) -> None:
        # The file offset of the tree's first byte.
        self.base = base
        self.comments = comments
        self._kinds: list[int] = []
        self._names: list[str] = []

    def chunk(self, tree: Tree, size: int) -> Piece:
        self._learn_symbols()
        block = Piece(pieces.BLOCK, self.base, self.base + size, None)
        block.children = []
        for child in self._named(tree.root_node):
            # A shebang is a statement to lowering, which checks that it comes first.
            block.children += self.children(child) if child.kind == pieces.BLOCK else [child]
        return block

    def children(self, piece: Piece) -> list[Piece]:
        """Ask once for each piece: a second time would gather its comments again."""
        node = piece.node
        if node is None:
            return list(piece.children or ())
        self._learn_symbols()
        reading = _READINGS[piece.kind]
        if reading == _NAMED:
            return self._named(node)
        return self._with_tokens(node) if reading == _TOKENS else self._with_blocks(node)

    def _learn_symbols(self) -> None:
        if not self._kinds:
            self._kinds, self._names = _symbols()

    def _named(self, node: Any) -> list[Piece]:
        found: list[Piece] = []
        base = self.base
        children: list[Any] = node.named_children
        for child in children:
            symbol: int = child.kind_id
            start: int = child.start_byte
            end: int = child.end_byte
            kind = self._kinds[symbol]
            if kind == pieces.COMMENT:
                self.comments.append((start + base, end + base))
            else:
                found.append(Piece(kind, start + base, end + base, child))
        return found

    def _with_tokens(self, node: Any) -> list[Piece]:
        found: list[Piece] = []
        base = self.base
        children: list[Any] = node.children
        for child in children:
            symbol: int = child.kind_id
            start: int = child.start_byte
            end: int = child.end_byte
            kind = self._kinds[symbol]
            if kind == pieces.COMMENT:
                self.comments.append((start + base, end + base))
            elif kind != pieces.TOKEN:
                found.append(Piece(kind, start + base, end + base, child))
            elif self._names[symbol] != ",":
                token = Piece(kind, start + base, end + base, None)
                token.text = self._names[symbol]
                found.append(token)
        return found

    def _with_blocks(self, node: Any) -> list[Piece]:
        found: list[Piece] = []
        block: Piece | None = None
        for child in self._with_tokens(node):
            text = child.text
            if block is not None:
                if child.kind == pieces.BLOCK:
                    block.node = child.node
                    continue
                block.end = child.start
                block = None
            if child.kind != pieces.TOKEN or text == "const":
                found.append(child)
            if child.kind == pieces.SIGNATURE or text in ("then", "do", "else", "repeat"):
                block = Piece(pieces.BLOCK, child.end, child.end, None)
                found.append(block)
        return found
