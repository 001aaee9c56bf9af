"""Decides whether an expression can move: whether it would run in the same order, and its names mean the same."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from luau_ls.binder.symbols import Symbol
from luau_ls.ide.code_actions.evaluation_order import EffectReader, Effects, builtin_name, operands, steps_of
from luau_ls.ide.semantics.model import SemanticModel
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import nodes_under, skip_casts


class _Visit(NamedTuple):
    node: ast.Node
    # The node's operands have been visited, so the node itself runs next.
    is_due: bool
    is_conditional: bool
    # The outermost loop that repeats the node.
    loop: ast.Node | None


def can_hoist(reader: EffectReader, statements: list[ast.Stat], uses: list[ast.Expr]) -> bool:
    """Whether equal expressions in the statements could be evaluated once, just before them."""
    return _can_move(reader, uses[0], statements, uses, is_hoisted=True)


def can_sink(reader: EffectReader, value: ast.Expr, statements: list[ast.Stat], uses: list[ast.Expr]) -> bool:
    """Whether a value that is evaluated just before the statements could be evaluated at each use in them."""
    return _can_move(reader, value, statements, uses, is_hoisted=False)


def _can_move(
    reader: EffectReader, value: ast.Expr, statements: list[ast.Stat], uses: list[ast.Expr], is_hoisted: bool
) -> bool:
    moved = reader.effects_of(value)
    # Hoisting may move the value above the condition that narrowed its operands, and then it could fail.
    must_run = moved.is_observable or moved.can_fail or (is_hoisted and moved.needs_types)
    runs_once = moved.is_observable or moved.allocates
    if moved.is_constant and not must_run:
        return True
    if runs_once and len(uses) > 1:
        return False
    left: set[ast.Node] = set(uses)
    if moved.reads_shared and isinstance(skip_casts(value), ast.Name):
        reached = [statement for statement in statements if statement.file_start <= uses[-1].file_start]
        if not set(late_accesses(reader, reached)).isdisjoint([skip_casts(use) for use in uses]):
            return False
    meter, passed, counted = current_meter(), Effects(), set[ast.Node]()
    pending = [_Visit(statement, False, False, None) for statement in reversed(statements)]
    while pending and left:
        meter.tick()
        visit = pending.pop()
        node, loop = visit.node, visit.loop
        if visit.is_due:
            reader.add_step(passed, node)
        elif node in left:
            if loop is not None and loop not in counted:
                counted.add(loop)
                reader.add_all(passed, loop)
            may_be_skipped = len(left) == len(uses) and (visit.is_conditional or passed.exits)
            if (must_run and may_be_skipped) or (runs_once and loop is not None) or moved.conflicts_with(passed):
                return False
            left.remove(node)
        else:
            passed.is_observable |= bool(_early_targets(node))
            pending.append(_Visit(node, True, visit.is_conditional, loop))
            for part in reversed(operands(node)):
                is_repeated = _is_repeated(node, part)
                is_conditional = visit.is_conditional or _is_conditional(node, part)
                pending.append(_Visit(part, False, is_conditional, loop or (node if is_repeated else None)))
    # A use that was never reached is in a closure or a type.
    return not left


def _is_repeated(parent: ast.Node, part: ast.Node) -> bool:
    if isinstance(parent, (ast.NumericFor, ast.GenericFor)):
        return part is parent.body
    return isinstance(parent, (ast.While, ast.Repeat))


def _is_conditional(parent: ast.Node, part: ast.Node) -> bool:
    if isinstance(parent, (ast.If, ast.IfElse)):
        return part is not parent.conditions[0]
    if isinstance(parent, ast.Binary):
        return parent.operator in ("and", "or") and part is parent.right
    return _is_repeated(parent, part)


def _early_targets(node: ast.Node) -> list[ast.Expr]:
    """In `a, b = 1, f()`, Luau assigns a local `a` before it calls `f`."""
    if not isinstance(node, ast.Assign):
        return []
    return [target for target in node.targets[: len(node.values) - 1] if isinstance(target, ast.Name)]


def late_accesses(reader: EffectReader, statements: list[ast.Stat]) -> list[ast.Expr]:
    """The names whose order with a call depends on whether they are locals of the running function.

    Luau uses such a local in place. So `n + bump()` reads `n` after the call, where it would read an upvalue before.
    """
    found: list[ast.Expr] = []
    calling: set[ast.Node] = set()
    meter = current_meter()
    for statement in statements:
        for node in steps_of(statement):
            meter.tick()
            in_place, is_before_call = _uses_in_place(reader.model, node), False
            for part in reversed(operands(node)):
                if in_place and is_before_call and isinstance(part, ast.Expr):
                    found.append(skip_casts(part))
                is_before_call |= part in calling
            if is_before_call:
                found.extend(_early_targets(node))
            step = Effects()
            reader.add_step(step, node)
            if is_before_call or step.calls:
                calling.add(node)
    return [name for name in found if isinstance(name, ast.Name)]


def _uses_in_place(model: SemanticModel, node: ast.Node) -> bool:
    if isinstance(node, ast.Binary):
        return node.operator not in ("and", "or", "..")
    if isinstance(node, ast.Call):
        return node.method is not None or bool(builtin_name(model, node.callee))
    return isinstance(node, (ast.Index, ast.TableEntry, ast.Assign, ast.CompoundAssign))


def is_hidden_at(model: SemanticModel, moved: list[ast.Node], symbol: Symbol, offsets: list[int]) -> bool:
    """Whether a name in the `moved` parts of a declaration would be shadowed at one of the sorted offsets."""
    bindings, meter = model.module.bindings, current_meter()
    inside = [node for root in moved for node in nodes_under(root)]
    variables = {node.name for node in inside if isinstance(node, ast.Name)}
    types = {node.name.text for node in inside if isinstance(node, ast.TypeName)}
    types |= {node.name for node in inside if isinstance(node, ast.GenericPack)}
    start = moved[0].file_start
    spans: list[tuple[int, int]] = []
    for unit, declarations in bindings.units.items():
        for other in declarations.declared:
            meter.tick()
            if other.name in variables and other is not symbol:
                spans.append((unit.absolute(other.scope_start) - 1, unit.absolute(other.scope_end)))
        for scope in declarations.type_scopes:
            meter.tick()
            if not types.isdisjoint(scope.names):
                spans.append((scope.node.file_start, scope.node.file_end))
    return any(start < first and bisect_left(offsets, first) < bisect_left(offsets, last) for first, last in spans)
