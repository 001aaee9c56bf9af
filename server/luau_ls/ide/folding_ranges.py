"""Folding ranges: blocks, tables, argument lists, comments, regions and runs of imports."""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from luau_ls.ide.imports.insert import import_kind
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Comment, Document
from luau_ls.syntax.text import Source
from luau_ls.syntax.visitor import nodes_under

COMMENT: Final = "comment"
IMPORTS: Final = "imports"
REGION: Final = "region"

_REGION_MARK: Final = re.compile(r"--+\s*#?(end)?region\b")
_LONG_COMMENT: Final = re.compile(r"--\[=*\[")


class Fold(NamedTuple):
    """A range of lines. The first stays in view, and the rest are hidden, including the last."""

    first: int
    last: int
    kind: str = ""


def folds(document: Document) -> list[Fold]:
    """The folds in order. Of those that start on one line, only the widest is kept."""
    found = _comment_folds(document) + _import_folds(document)
    meter = current_meter()
    for node in nodes_under(document.top.block):
        meter.tick()
        found.extend([fold for fold in _node_folds(node, document.source) if fold.last > fold.first])
    widest: dict[int, Fold] = {}
    for fold in sorted(found):
        meter.tick()
        if fold.last > fold.first:
            widest[fold.first] = fold
    return list(widest.values())


def _node_folds(node: ast.Node, source: Source) -> list[Fold]:
    if isinstance(node, ast.If):
        return [_block_fold(block, source) for block in [*node.blocks, node.otherwise] if block is not None]
    if isinstance(node, (ast.Function, ast.Do, ast.While, ast.Repeat, ast.NumericFor, ast.GenericFor)):
        return [_block_fold(node.body, source)]
    if isinstance(node, (ast.TableLiteral, ast.TableType, ast.DeclareExtern, ast.String)):
        return [_up_to_closer(node.file_start, node.file_end, source)]
    if isinstance(node, ast.Signature):
        return [_up_to_closer(node.file_start, node.unit.absolute(node.parameters_end), source)]
    if isinstance(node, ast.Call):
        return [_up_to_closer(node.unit.absolute(node.arguments_start), node.file_end, source)]
    if isinstance(node, ast.TypeAlias) and isinstance(node.value, ast.UnionType):
        return [Fold(source.lines.line_of(node.file_start), source.lines.line_of(node.file_end))]
    return []


def _block_fold(block: ast.Block, source: Source) -> Fold:
    """A block that lacks its closer ends with its last statement, whose line folds too."""
    current_meter().tick()
    lines = source.lines
    first, last = lines.line_of(block.file_start), lines.line_of(block.file_end)
    is_unclosed = block.file_end == lines.line_end(last) and block.file_end > lines.line_start(last)
    return Fold(first, last if is_unclosed else last - 1)


def _up_to_closer(start: int, end: int, source: Source) -> Fold:
    return Fold(source.lines.line_of(start), source.lines.line_of(end) - 1)


def _comment_folds(document: Document) -> list[Fold]:
    lines = document.source.lines
    found: list[Fold] = []
    runs: list[Fold] = []
    regions: list[int] = []
    for comment in document.comments():
        current_meter().tick()
        line = lines.line_of(comment.start)
        mark = _REGION_MARK.match(comment.text)
        if mark is not None:
            if mark[1] is None:
                regions.append(line)
            elif regions:
                found.append(Fold(regions.pop(), line, REGION))
        elif _LONG_COMMENT.match(comment.text):
            found.append(Fold(line, lines.line_of(comment.end), COMMENT))
        elif _stands_alone(comment, document.source) and not comment.text.startswith("--!"):
            first = runs.pop().first if runs and runs[-1].last == line - 1 else line
            runs.append(Fold(first, line, COMMENT))
    return found + runs


def _stands_alone(comment: Comment, source: Source) -> bool:
    return not source.data[source.lines.line_start(source.lines.line_of(comment.start)) : comment.start].strip()


def _import_folds(document: Document) -> list[Fold]:
    lines = document.source.lines
    found: list[Fold] = []
    follows_import = False
    for statement in document.top.block.statements:
        current_meter().tick()
        is_import = bool(import_kind(statement))
        if is_import:
            first = found.pop().first if follows_import else lines.line_of(statement.file_start)
            found.append(Fold(first, lines.line_of(statement.file_end), IMPORTS))
        follows_import = is_import
    return found
