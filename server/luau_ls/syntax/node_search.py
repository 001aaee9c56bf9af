"""Finds nodes by their place: under another node, in a unit, or around a span."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Final

from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import children, file_start, path_at, reach

LOOPS: Final = (ast.While, ast.Repeat, ast.NumericFor, ast.GenericFor)


def own_nodes(unit: Unit) -> list[ast.Node]:
    """Every node of a unit, each before its parts and otherwise in the order of the text."""
    found: list[ast.Node] = []
    pending: list[ast.Node] = [unit.block]
    meter = current_meter()
    while pending:
        meter.tick()
        node = pending.pop()
        if node.unit is unit:
            found.append(node)
            pending.extend(reversed(children(node)))
    return found


def nodes_under(root: ast.Node) -> list[ast.Node]:
    """A node and all its parts, in whatever unit."""
    return _descend(root, into_functions=True)


def nodes_run_by(root: ast.Node) -> list[ast.Node]:
    """A node and the parts that run when it does, which leaves out the insides of functions."""
    return _descend(root, into_functions=False)


def _descend(root: ast.Node, into_functions: bool) -> list[ast.Node]:
    found: list[ast.Node] = []
    pending = [root]
    meter = current_meter()
    while pending:
        meter.tick()
        node = pending.pop()
        found.append(node)
        if into_functions or not isinstance(node, ast.Function):
            pending.extend(reversed(children(node)))
    return found


def nodes_between(document: Document, start: int, end: int) -> list[ast.Node]:
    """Those that touch a span, each before its parts. The insides of the others are not walked."""
    found: list[ast.Node] = []
    pending: list[ast.Node] = [*reversed(statements_between(document, start, end))]
    meter = current_meter()
    while pending:
        meter.tick()
        node = pending.pop()
        if node.file_start <= end and start <= reach(node):
            found.append(node)
            pending.extend(reversed(children(node)))
    return found


def has_effects(value: ast.Node) -> bool:
    return any(isinstance(node, ast.Call) for node in nodes_run_by(value))


def units_of(document: Document) -> list[Unit]:
    return [document.top, *document.top.bodies]


def statements_between(document: Document, start: int, end: int) -> list[ast.Stat]:
    """Those of the top level that touch a span."""
    statements = document.top.block.statements
    return statements[bisect_left(statements, start, key=_file_end) : bisect_right(statements, end, key=file_start)]


def _file_end(node: ast.Node) -> int:
    return node.file_end


def chain_to(document: Document, start: int, end: int) -> list[ast.Node]:
    """The nodes that hold a whole span, outermost first."""
    chain = path_at(document.top, min(start + 1, end))
    return [node for node in chain if node.file_start <= start and end <= node.file_end]


def statement_in(chain: list[ast.Node]) -> ast.Stat | None:
    """The innermost."""
    for node in reversed(chain):
        if isinstance(node, ast.Stat):
            return node
    return None
