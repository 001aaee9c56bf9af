"""Locals that hold the result of a test. Testing such a local later narrows the values in the original test."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.flow.outcomes import Outcome, of_pack
from luau_ls.checker.flow.state import FlowState, Link, Place, Refinement, Variable, still_holding
from luau_ls.checker.infer import variables
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.simplify import varies_by_runtime
from luau_ls.types.terms import Function, Pack, Type, follow

_LINKING_CALLS: Final = ("string.find", "string.match", "pcall", "xpcall")


def is_condition(value: ast.Expr) -> bool:
    if isinstance(value, ast.Binary):
        return value.operator in ("and", "==", "~=") or (value.operator == "or" and is_condition(value.right))
    return isinstance(value, ast.Unary) and value.operator == "not"


def recalled(flow: FlowState, before: FlowState, after: FlowState, test: object) -> FlowState:
    """The flow state after a test of `isSet`, where `local isSet = value ~= nil` led from `before` to `after`."""
    for place, fact in after.facts.items():
        if fact is before.facts.get(place) or _may_have_changed(place, before, flow):
            continue
        current = flow.facts.get(place) or fact.earlier
        if current is not None and not varies_by_runtime(current.type):
            flow = flow.narrowed(place, current.type, still_holding(fact.type, current.type), test)
    return flow


def _may_have_changed(place: Place, before: FlowState, now: FlowState) -> bool:
    if place.parent is None:
        return not isinstance(place, Variable) or place.symbol.writes > 0
    if _assignment_of(place, before) is not _assignment_of(place, now):
        return True
    is_other_entry = place.key is not None and _may_have_changed(place.key, before, now)
    return is_other_entry or _may_have_changed(place.parent, before, now)


def _assignment_of(place: Place, flow: FlowState) -> Refinement | None:
    fact = flow.facts.get(place)
    first = None if fact is None else fact.first()
    return None if first is None or first.is_default else first


def note_source(cx: Context, variable: Variable, value: ast.Expr) -> None:
    """Remembers the source in `local kind = type(source)` or `local tag = source.tag`."""
    if isinstance(value, ast.Field):
        source = _unchanging(cx, value.owner)
        if source is not None:
            variable.field_of = (source, value.name.text)
    elif isinstance(value, ast.Call) and value.arguments:
        function = cx.facts.calls.get(value)
        is_test = function is not None and function.intrinsic in ("type", "typeof")
        source = _unchanging(cx, value.arguments[0]) if is_test else None
        if source is not None:
            variable.kind_of = (value, source)


def _unchanging(cx: Context, node: ast.Expr) -> Variable | None:
    variable = cx.variable(cx.symbols[node]) if isinstance(node, ast.Name) else None
    return None if variable is None or variable.symbol.writes else variable


def link_results(cx: Context, targets: list[ast.Node], values: list[ast.Expr], results: Pack) -> None:
    """Links variables that take the results of `find`, `match`, `pcall` or a function whose results are inferred."""
    function = cx.facts.calls.get(values[0]) if len(values) == 1 else None
    intrinsic = "" if function is None else function.intrinsic
    if intrinsic not in _LINKING_CALLS and results.outcomes is None:
        return
    places: list[Place] = []
    known: list[Type] = []
    for target in targets:
        variable = cx.variable(cx.symbols[target]) if isinstance(target, (ast.Name, ast.Binding)) else None
        if variable is None:
            return
        places.append(variable)
        known.append(variables.current_type(cx, variable))
    if intrinsic.endswith("pcall"):
        cx.flow = cx.flow.linked(Link(places, True, _protected_outcomes(cx, values[0], len(places))), known)
    elif intrinsic in _LINKING_CALLS:
        cx.flow = cx.flow.linked(Link(places, False), known)
    else:
        cx.flow = cx.flow.with_outcomes(places, of_pack(results, len(places)), cx.frame)


def _protected_outcomes(cx: Context, call: ast.Expr, count: int) -> list[Outcome] | None:
    """For `pcall`: true with each outcome of the function that it calls, or false with an error."""
    called = cx.facts.types.get(call.arguments[0]) if isinstance(call, ast.Call) and call.arguments else None
    function = None if called is None else follow(called)
    if not isinstance(function, Function) or function.returns.outcomes is None:
        return None
    failure: Outcome = tuple([kinds.FALSE, kinds.EVERY] + [kinds.NIL] * (count - 2))
    success: Outcome = (kinds.TRUE,)
    return [failure] + [success + outcome for outcome in of_pack(function.returns, count - 1)]


def link_to_condition(cx: Context, target: ast.Expr, value: ast.Expr) -> None:
    """After `target = if source then ... else nil` or `target = source and ...`, testing `target` narrows `source`."""
    if isinstance(value, ast.IfElse) and len(value.conditions) == 1 and isinstance(value.otherwise, ast.Nil):
        tested = value.conditions[0]
    elif isinstance(value, ast.Binary) and value.operator == "and":
        tested = value.left
    else:
        return
    if not isinstance(target, ast.Name) or not isinstance(tested, ast.Name):
        return
    variable, source = cx.variable(cx.symbols[target]), cx.variable(cx.symbols[tested])
    if variable is None or source is None or variable is source or not source.symbol.writes:
        return
    fact = cx.flow.facts.get(source)
    if source.symbol.captured_writes or variable.symbol.captured_writes or (fact is not None and fact.link is not None):
        return
    outcomes: list[Outcome] = [(kinds.EVERY, kinds.TRUTHY), (kinds.FALSY, kinds.FALSY)]
    cx.flow = cx.flow.with_outcomes([variable, source], outcomes, cx.frame)
