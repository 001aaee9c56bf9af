"""Gives each statement a budget on the meter, and reports where one ran out."""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.diagnostic import TypeDiagnostic
from luau_ls.meter import FULL_BUDGET, current_meter
from luau_ls.syntax import ast

# A unit that has exhausted this many budgets gets smaller ones, so that many uses of one huge type stay cheap.
_EXHAUSTIONS_AT_FULL_BUDGET: Final = 3
_REDUCED_BUDGET: Final = FULL_BUDGET // 40


@final
class StatementBudget:
    """`with StatementBudget(cx, node):` runs a block on a new budget, and reports `too-complex` if that runs out.

    Its counting of `open_budgets`, and the safe point at its start, are for `ModuleState.can_pause`.
    """

    def __init__(self, cx: Context, node: ast.Node) -> None:
        self._cx = cx
        self._node = node
        self._outer_budget = 0
        self._outer_blamed = cx.blamed

    def __enter__(self) -> None:
        cx = self._cx
        cx.meter, cx.blamed = current_meter(), None
        cx.module.is_at_rest = True
        cx.meter.tick()
        cx.module.is_at_rest = False
        cx.module.open_budgets += 1
        self._outer_budget = cx.meter.begin(cx.budget)

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        cx = self._cx
        if kind is None and cx.meter.is_exhausted:
            # Report it even in a trial pass, since the real pass then lacks the types that the trial should have found.
            cx.diagnostics.append(TypeDiagnostic(messages.TOO_COMPLEX, _first_line(cx.blamed or self._node), ()))
            cx.exhaustions += 1
            if cx.exhaustions >= _EXHAUSTIONS_AT_FULL_BUDGET:
                cx.budget = _REDUCED_BUDGET
        cx.module.open_budgets -= 1
        cx.module.is_at_rest = False
        cx.meter.end(self._outer_budget)
        cx.blamed = self._outer_blamed


def _first_line(node: ast.Node) -> ast.Node:
    newline = node.unit.source.data.find(b"\n", node.file_start, node.file_end)
    if newline < 0:
        return node
    length = len(node.unit.source.data[node.file_start : newline].rstrip())
    return ast.Node(node.unit, node.start, node.start + length)
