"""Says whether an expression means the same at another place: when it runs, and what its names stand for."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from luau_ls.binder.symbols import Symbol
from luau_ls.checker.infer.places import uncast
from luau_ls.ide.code_actions.evaluation_order import EffectReader, Effects, builtin_name, operands, steps_of
from luau_ls.ide.semantics.model import Lookup
from luau_ls.meter import current_meter
from luau_ls.syntax import ast as nodes
from luau_ls.syntax.node_search import nodes_under


class _Visit(NamedTuple):
    node: nodes.Node
    # Its operands have been visited, and its own step is due.
    is_due: bool
    is_conditional: bool
    # The outermost loop that repeats it.
    loop: nodes.Node | None


def can_hoist(reader: EffectReader, statements: list[nodes.Stat], uses: list[nodes.Expr]) -> bool:
    """Whether equal expressions in the statements could be evaluated once, just before them."""
    return _can_move(reader, uses[0], statements, uses, is_hoisted=True)


def can_sink(reader: EffectReader, value: nodes.Expr, statements: list[nodes.Stat], uses: list[nodes.Expr]) -> bool:
    """Whether a value that is evaluated just before the statements could be evaluated at each use in them."""
    return _can_move(reader, value, statements, uses, is_hoisted=False)


def _can_move(
    reader: EffectReader, value: nodes.Expr, statements: list[nodes.Stat], uses: list[nodes.Expr], is_hoisted: bool
) -> bool:
    moved = reader.effects_of(value)
    # A condition that is passed over may be what gave the operands their types.
    must_run = moved.is_observable or moved.can_fail or (is_hoisted and moved.needs_types)
    runs_once = moved.is_observable or moved.allocates
    if moved.is_constant and not must_run:
        return True
    if runs_once and len(uses) > 1:
        return False
    left: set[nodes.Node] = set(uses)
    if moved.reads_shared and isinstance(uncast(value), nodes.Name):
        reached = [statement for statement in statements if statement.file_start <= uses[-1].file_start]
        if not set(late_accesses(reader, reached)).isdisjoint([uncast(use) for use in uses]):
            return False
    meter, passed, counted = current_meter(), Effects(), set[nodes.Node]()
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


def _is_repeated(parent: nodes.Node, part: nodes.Node) -> bool:
    if isinstance(parent, (nodes.NumericFor, nodes.GenericFor)):
        return part is parent.body
    return isinstance(parent, (nodes.While, nodes.Repeat))


def _is_conditional(parent: nodes.Node, part: nodes.Node) -> bool:
    if isinstance(parent, (nodes.If, nodes.IfElse)):
        return part is not parent.conditions[0]
    if isinstance(parent, nodes.Binary):
        return parent.operator in ("and", "or") and part is parent.right
    return _is_repeated(parent, part)


def _early_targets(node: nodes.Node) -> list[nodes.Expr]:
    """In `a, b = 1, f()`, Luau assigns a local `a` before it calls `f`."""
    if not isinstance(node, nodes.Assign):
        return []
    return [target for target in node.targets[: len(node.values) - 1] if isinstance(target, nodes.Name)]


def late_accesses(reader: EffectReader, statements: list[nodes.Stat]) -> list[nodes.Expr]:
    """The names whose order with a call depends on whether they are locals of the running function.

    Luau uses such a local in place. So `n + bump()` reads `n` after the call, where it would read an upvalue before.
    """
    found: list[nodes.Expr] = []
    calling: set[nodes.Node] = set()
    meter = current_meter()
    for statement in statements:
        for node in steps_of(statement):
            meter.tick()
            in_place, is_before_call = _uses_in_place(reader.lookup, node), False
            for part in reversed(operands(node)):
                if in_place and is_before_call and isinstance(part, nodes.Expr):
                    found.append(uncast(part))
                is_before_call |= part in calling
            if is_before_call:
                found.extend(_early_targets(node))
            step = Effects()
            reader.add_step(step, node)
            if is_before_call or step.calls:
                calling.add(node)
    return [name for name in found if isinstance(name, nodes.Name)]


def _uses_in_place(lookup: Lookup, node: nodes.Node) -> bool:
    if isinstance(node, nodes.Binary):
        return node.operator not in ("and", "or", "..")
    if isinstance(node, nodes.Call):
        return node.method is not None or bool(builtin_name(lookup, node.callee))
    return isinstance(node, (nodes.Index, nodes.Entry, nodes.Assign, nodes.CompoundAssign))


def is_hidden_at(lookup: Lookup, moved: list[nodes.Node], symbol: Symbol, offsets: list[int]) -> bool:
    """Whether a name in parts of a variable's declaration would mean something else at one of the sorted offsets."""
    bindings, meter = lookup.module.bindings, current_meter()
    inside = [node for root in moved for node in nodes_under(root)]
    variables = {node.name for node in inside if isinstance(node, nodes.Name)}
    types = {node.name.text for node in inside if isinstance(node, nodes.TypeName)}
    types |= {node.name for node in inside if isinstance(node, nodes.GenericPack)}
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
