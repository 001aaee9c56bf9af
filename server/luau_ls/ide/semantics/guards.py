"""The conditions and assignments that control has passed on its way to a cursor."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final, final

from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import LOOPS, file_start
from luau_ls.types.terms import NEVER, Function, follow

_DEEPEST: Final = 16
# Only the nearest statements of a block are read, so that the end of a long file costs no more than its start.
_MOST_STATEMENTS: Final = 100


@final
class Guard:
    """A condition with its outcome, a statement that was passed, or a loop or a function that was entered."""

    def __init__(self, node: ast.Node, holds: bool = True, is_entered: bool = False) -> None:
        self.node = node
        self.holds = holds
        self.is_entered = is_entered


def guards_before(model: SemanticModel, chain: list[ast.Node], offset: int) -> list[Guard]:
    """The guards before an offset, in the order in which they ran. `chain` is the nodes around it, outermost first."""
    found: list[Guard] = []
    for node in chain:
        if isinstance(node, (*LOOPS, ast.Function)):
            found.append(Guard(node, is_entered=True))
        if isinstance(node, ast.Block):
            begun = bisect_left(node.statements, offset, key=file_start)
            if begun > _MOST_STATEMENTS:
                # The statements that are skipped may assign what was tested before them, so earlier guards are dropped.
                found.clear()
            for statement in node.statements[max(begun - _MOST_STATEMENTS, 0) : begun]:
                current_meter().tick()
                if statement.file_end >= offset or statement in chain:
                    break
                _add_passed(model, statement, found)
        elif isinstance(node, ast.If):
            _add_branch(node.conditions, [*node.blocks], offset, found)
        elif isinstance(node, ast.IfElse):
            _add_branch(node.conditions, [*node.values], offset, found)
        elif isinstance(node, ast.While) and node.body.file_start <= offset:
            found.append(Guard(node.condition))
        elif isinstance(node, ast.Binary) and node.operator in ("and", "or") and node.left.file_end < offset:
            found.append(Guard(node.left, node.operator == "and"))
    return found


def _add_branch(conditions: list[ast.Expr], bodies: list[ast.Node], offset: int, found: list[Guard]) -> None:
    for condition, body in zip(conditions, bodies, strict=True):
        current_meter().tick()
        if offset <= condition.file_end or (isinstance(body, ast.Block) and offset < body.file_start):
            return
        is_inside = offset <= body.file_end or isinstance(body, ast.BrokenExpr)
        found.append(Guard(condition, is_inside))
        if is_inside:
            return


def _add_passed(model: SemanticModel, statement: ast.Stat, found: list[Guard]) -> None:
    if isinstance(statement, ast.If):
        for condition, body in zip(statement.conditions, statement.blocks, strict=True):
            if not _leaves(model, body, 0):
                is_only_way = body is statement.blocks[-1] and _leaves(model, statement.otherwise, 0)
                if is_only_way:
                    found.append(Guard(condition))
                break
            found.append(Guard(condition, False))
    elif isinstance(statement, ast.ExprStat):
        call = statement.value
        if isinstance(call, ast.Call) and call.arguments and intrinsic_called(model, call) == "assert":
            found.append(Guard(call.arguments[0]))
    found.append(Guard(statement))


def _leaves(model: SemanticModel, block: ast.Block | None, depth: int) -> bool:
    """Whether control never reaches the end of a block."""
    current_meter().tick()
    last = block.statements[-1] if block is not None and block.statements and depth < _DEEPEST else None
    if isinstance(last, ast.If):
        return all(_leaves(model, branch, depth + 1) for branch in [last.otherwise, *last.blocks])
    if isinstance(last, ast.ExprStat) and isinstance(last.value, ast.Call):
        function = _callee(model, last.value)
        return function is not None and (function.intrinsic == "error" or NEVER in function.returns.head)
    return isinstance(last, (ast.Return, ast.Break, ast.Continue))


def _callee(model: SemanticModel, call: ast.Call) -> Function | None:
    value = model.type_of(call.method or call.callee)
    function = None if value is None else follow(value)
    return function if isinstance(function, Function) else None


def intrinsic_called(model: SemanticModel, call: ast.Call) -> str:
    function = _callee(model, call)
    return "" if function is None else function.intrinsic
