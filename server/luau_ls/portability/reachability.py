"""Which runtimes can reach each part of the text, and the dimming of what none can."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics.diagnostic import Message
from luau_ls.checker.results import InferenceResult
from luau_ls.portability.global_table import runtime_globals_of
from luau_ls.runtimes.sets import ALL, NONE, names_of, set_of
from luau_ls.runtimes.specification import RUNTIME_GLOBAL
from luau_ls.runtimes.targets import Targets
from luau_ls.syntax import ast
from luau_ls.syntax.incremental.units import Unit
from luau_ls.syntax.visitor import path_at
from luau_ls.text_format import listed

_UNREACHABLE: Final = Message("unreachable-on-targets", "{0} can reach this code", "{1}", in_nonstrict=True)


def at_start(targets: Targets) -> int:
    return set_of(targets.names) if targets.closed else ALL


def runtimes_in(chain: list[ast.Node], offset: int, targets: Targets, facts: Callable[[Unit], InferenceResult]) -> int:
    """The runtimes at a file offset, given the nodes around it. A guard only ever takes runtimes away."""
    runtimes = at_start(targets)
    for node in chain:
        noted = facts(node.unit).runtimes
        if not isinstance(node, ast.Stat):
            runtimes &= noted.get(node, ALL)
        if isinstance(node, ast.Block) and noted:
            for statement in node.statements:
                if statement in noted and statement.file_end <= offset and statement not in chain:
                    runtimes &= noted[statement]
    return runtimes


def around(cx: Context, node: ast.Node) -> list[ast.Node]:
    """The ancestors of a node, outermost first. This searches the module, so use it only when reporting."""
    chain = path_at((cx.parent or cx).bindings.unit, node.file_start)
    return chain[: chain.index(node)] if node in chain else chain


def dim(cx: Context, node: ast.Node, first: ast.Node, last: ast.Node) -> None:
    """Reports the code from `first` to `last` as unreachable, unless the code around `node` already is."""
    if cx.is_trial or cx.flow.is_dead:
        return
    targets, top = cx.module.settings.targets, cx.parent or cx
    chain = around(cx, node)
    outside = runtimes_in(chain, node.file_start, targets, lambda unit: (top if unit.is_top else cx).facts)
    if outside == NONE:
        return
    span = ast.Node(node.unit, first.start, last.end)
    help = "the guards that lead here rule one another out"
    if targets.closed:
        help = f"this file is for {listed(list(targets.names))}, from {targets.reason}"
    unset = runtime_globals_of(cx.module).unset & outside
    guard = node.unit.source.data[(node if isinstance(node, ast.Stat) else chain[-1]).file_start : first.file_start]
    if unset and RUNTIME_GLOBAL.encode() in guard:
        help += f". `{RUNTIME_GLOBAL}` is nil on {listed(names_of(unset))}"
    cx.report(_UNREACHABLE, span, "no target" if targets.closed else "no runtime", help)
