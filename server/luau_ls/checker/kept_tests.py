"""Locals that hold the outcome of a test, so that testing them later narrows what it was about."""

from __future__ import annotations

from typing import Final

from luau_ls.checker import variables
from luau_ls.checker.context import Context
from luau_ls.checker.flow import Fact, Flow, Link, Place, Variable, still_holding
from luau_ls.syntax import nodes
from luau_ls.types.combine import varies_by_runtime
from luau_ls.types.terms import Type

_LINKING_CALLS: Final = ("string.find", "string.match", "pcall", "xpcall")


def is_condition(value: nodes.Expr) -> bool:
    if isinstance(value, nodes.Binary):
        return value.operator in ("and", "==", "~=") or (value.operator == "or" and is_condition(value.right))
    return isinstance(value, nodes.Unary) and value.operator == "not"


def learnt(before: Flow, after: Flow) -> dict[Place, Fact]:
    """What a test found out about the variables that never change, and the places below them."""
    found: dict[Place, Fact] = {}
    for place, fact in after.facts.items():
        root = place.root()
        if fact is not before.facts.get(place) and isinstance(root, Variable) and not root.symbol.writes:
            found[place] = fact
    return found


def recalled(flow: Flow, facts: dict[Place, Fact], test: object) -> Flow:
    """After `local isSet = value ~= nil`, the flow once `isSet` has been tested."""
    for place, fact in facts.items():
        current = flow.facts.get(place) or fact.earlier
        if current is not None and not varies_by_runtime(current.type):
            flow = flow.narrowed(place, current.type, still_holding(fact.type, current.type), test)
    return flow


def note_source(cx: Context, variable: Variable, value: nodes.Expr) -> None:
    """After `local kind = type(subject)` or `local tag = subject.tag`."""
    if isinstance(value, nodes.Field):
        subject = _unchanging(cx, value.owner)
        if subject is not None:
            variable.field_of = (subject, value.name.text)
    elif isinstance(value, nodes.Call) and value.arguments:
        function = cx.facts.calls.get(value)
        is_test = function is not None and function.intrinsic in ("type", "typeof")
        subject = _unchanging(cx, value.arguments[0]) if is_test else None
        if subject is not None:
            variable.kind_of = (value, subject)


def _unchanging(cx: Context, node: nodes.Expr) -> Variable | None:
    variable = cx.variable(cx.symbols[node]) if isinstance(node, nodes.Name) else None
    return None if variable is None or variable.symbol.writes else variable


def link_results(cx: Context, targets: list[nodes.Node], values: list[nodes.Expr]) -> None:
    """After `local first, last = text:find(...)`, or the like with `match` or `pcall`."""
    function = cx.facts.calls.get(values[0]) if len(values) == 1 else None
    if function is None or function.intrinsic not in _LINKING_CALLS:
        return
    places: list[Place] = []
    known: list[Type] = []
    for target in targets:
        variable = cx.variable(cx.symbols[target]) if isinstance(target, (nodes.Name, nodes.Binding)) else None
        if variable is None:
            return
        places.append(variable)
        known.append(variables.current_type(cx, variable))
    cx.flow = cx.flow.linked(Link(places, function.intrinsic.endswith("pcall")), known)
