"""Parses valid text with tree-sitter, and converts its nodes to CST nodes, one level at a time."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, Final, final

from luau_ls import _native
from luau_ls.meter import current_meter
from luau_ls.syntax import cst
from luau_ls.syntax.cst import CstNode

if TYPE_CHECKING:
    from tree_sitter import Language, Tree

# How much text tree-sitter gets at a time. Small, since a reparse reads only around the edit.
_CHUNK_BYTES: Final = 8192
# Freeing a tree is one step, of about 15 ms for each MiB of text. Our own parser reads what is longer than this.
MOST_PARSED_BYTES: Final = 1024 * 1024
# A node that spans more text than this may have too many children to list in one step.
_WIDE_BYTES: Final = 16 * 1024
_MANY_CHILDREN: Final = 64
# Nothing reads the rows and columns of a tree, so edits do not keep them.
_NO_POINT: Final = (0, 0)
# tree-sitter calls back after 100 of its operations, which take about as long as this many steps.
_STEPS_BETWEEN_CALLBACKS: Final = 16

_WITH_TOKENS: Final = (
    cst.BINARY,
    cst.UNARY,
    cst.ASSIGNMENT,
    cst.COMPOUND_ASSIGNMENT,
    cst.COMPOSITE_TYPE,
)
_WITH_BLOCKS: Final = (
    cst.IF_STATEMENT,
    cst.DO_STATEMENT,
    cst.WHILE_STATEMENT,
    cst.REPEAT_STATEMENT,
    cst.NUMERIC_FOR,
    cst.GENERIC_FOR,
    cst.FUNCTION_EXPRESSION,
    cst.LOCAL_FUNCTION,
    cst.FUNCTION_DECLARATION,
    cst.TYPE_FUNCTION,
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
        getattr(cst, name.upper(), 0) if grammar.node_kind_is_named(symbol) else cst.TOKEN
        for symbol, name in enumerate(names)
    ]
    return kinds, names


@final
class _Feed:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.meter = current_meter()
        # An exception cannot pass through the parser, so it waits here.
        self.failure: BaseException | None = None

    def read(self, offset: int, _point: object) -> bytes:
        return self.data[offset : offset + _CHUNK_BYTES]

    def should_stop(self, _offset: int, has_error: bool) -> bool:
        try:
            self.meter.tick(_STEPS_BETWEEN_CALLBACKS)
        except BaseException as failure:  # noqa: BLE001
            self.failure = failure
            return True
        return has_error


def parse(data: bytes, old: Tree | None) -> Tree | None:
    """None for text that is broken or too long. It stops at the first error: tree-sitter's recovery is unstable."""
    from tree_sitter import Parser

    if len(data) > MOST_PARSED_BYTES:
        return None
    parser, feed = Parser(language()), _Feed(data)
    try:
        if old is None:
            tree = parser.parse(feed.read, progress_callback=feed.should_stop)
        else:
            tree = parser.parse(feed.read, old, progress_callback=feed.should_stop)
    except ValueError:
        if feed.failure is not None:
            raise feed.failure from None
        return None
    return None if tree.root_node.has_error else tree


def edit(tree: Tree, start: int, old_end: int, new_end: int) -> None:
    tree.edit(start, old_end, new_end, _NO_POINT, _NO_POINT, _NO_POINT)


@final
class Reader:
    """Gives the children of nodes, and gathers the comments that it meets among them."""

    def __init__(self, base: int, comments: list[tuple[int, int]]) -> None:
        # The file offset of the tree's first byte.
        self.base = base
        self.comments = comments
        self._meter = current_meter()
        self._kinds: list[int] = []
        self._names: list[str] = []

    def chunk(self, tree: Tree, size: int) -> CstNode:
        self._learn_symbols()
        block = CstNode(cst.BLOCK, self.base, self.base + size, None)
        block.children = []
        for child in self._convert(self._one_by_one(tree.root_node, True)):
            # A shebang is a statement to lowering, which checks that it comes first.
            block.children += self.children(child) if child.kind == cst.BLOCK else [child]
        return block

    def children(self, cst_node: CstNode) -> list[CstNode]:
        """Call it only once for each node. The node drops its children, so that a tree is freed as it is read."""
        self._meter.tick()
        node = cst_node.node
        if node is None:
            parts, cst_node.children = cst_node.children, None
            return parts or []
        self._learn_symbols()
        reading = _READINGS[cst_node.kind]
        if cst_node.end - cst_node.start > _WIDE_BYTES:
            children = self._one_by_one(node, reading == _NAMED)
        else:
            children = node.named_children if reading == _NAMED else node.children
        return self._with_blocks(children) if reading == _BLOCKS else self._convert(children)

    def _one_by_one(self, node: Any, is_named_only: bool) -> list[Any]:
        found: list[Any] = []
        cursor = node.walk()
        has_more = cursor.goto_first_child()
        while has_more:
            self._meter.tick()
            child = cursor.node
            if child.is_named or not is_named_only:
                found.append(child)
            has_more = cursor.goto_next_sibling()
        return found

    def _learn_symbols(self) -> None:
        if not self._kinds:
            self._kinds, self._names = _symbols()

    def _convert(self, children: list[Any]) -> list[CstNode]:
        """The CST nodes for some tree-sitter nodes. Commas are dropped, and comments are set aside."""
        found: list[CstNode] = []
        base = self.base
        is_long = len(children) > _MANY_CHILDREN
        for child in children:
            if is_long:
                self._meter.tick()
            symbol: int = child.kind_id
            start: int = child.start_byte
            end: int = child.end_byte
            kind = self._kinds[symbol]
            if kind == cst.COMMENT:
                self.comments.append((start + base, end + base))
            elif kind != cst.TOKEN:
                found.append(CstNode(kind, start + base, end + base, child))
            elif self._names[symbol] != ",":
                token = CstNode(kind, start + base, end + base, None)
                token.text = self._names[symbol]
                found.append(token)
        return found

    def _with_blocks(self, children: list[Any]) -> list[CstNode]:
        found: list[CstNode] = []
        block: CstNode | None = None
        for child in self._convert(children):
            text = child.text
            if block is not None:
                if child.kind == cst.BLOCK:
                    block.node = child.node
                    continue
                block.end = child.start
                block = None
            if child.kind != cst.TOKEN or text == "const":
                found.append(child)
            if child.kind == cst.SIGNATURE or text in ("then", "do", "else", "repeat"):
                block = CstNode(cst.BLOCK, child.end, child.end, None)
                found.append(block)
        return found
