"""The flow state at the head of a loop: what holds on entry, widened by what each round leaves for the next.

Trial passes find it, and the body is then checked once. A loop inside a trial starts no trials of its own. It records
what its one pass left, and the outermost loop repeats until no loop has anything new. So the number of passes over a
statement grows with its depth of nesting, and not exponentially.
"""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.flow.outcomes import distinct
from luau_ls.checker.flow.state import FlowState, Link, Place, Variable, join
from luau_ls.checker.infer import variables
from luau_ls.checker.infer.places import place_of
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import either, is_suppressed, union_members, union_of
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import NIL, SOFT_FALSE, Deferred, Function, Singleton, Type, TypeVariable, follow

# Each trial carries a value through one more assignment of a chain such as `a = b; b = c`. Real chains are shorter.
MOST_TRIALS: Final = 6


def changing_places(cx: Context, node: ast.Stat) -> list[Place]:
    """The places whose type on entry may not hold for a later round."""
    written: set[Place] = set()
    found: list[Place] = []
    for symbol in cx.bindings.loop_writes.get(node, []):
        cx.meter.tick()
        variable = cx.variable(symbol)
        if variable is None:
            continue
        written.add(variable)
        known = variables.current_type(cx, variable)
        if cx.flow.link_of(variable) is not None:
            found.append(variable)
        elif variable.annotation is None:
            if not is_suppressed(known) and not isinstance(follow(known), TypeVariable):
                found.append(variable)
        elif _is_unset(known):
            cx.flow = cx.flow.assigned(variable, None)
        elif variable in cx.flow.facts and known is not variable.annotation:
            found.append(variable)
    cx.meter.tick(len(cx.flow.facts))
    fields = [place for place in cx.flow.facts if place.parent is not None]
    if fields:
        written.update(_written_fields(cx, node))
        found.extend([place for place in fields if place.depends_on_any(written)])
    return found


def _written_fields(cx: Context, node: ast.Stat) -> list[Place]:
    targets = cx.bindings.field_writes
    found: list[Place] = []
    for index in range(bisect_left(targets, node.start, key=_start), bisect_left(targets, node.end, key=_start)):
        cx.meter.tick()
        place = place_of(cx, targets[index], False)
        if place is not None:
            found.append(place)
    return found


def _start(node: ast.Expr) -> int:
    return node.start


def _is_unset(known: Type) -> bool:
    return known is SOFT_FALSE or not kinds_of(known) & kinds.TRUTHY


def widened(cx: Context, node: ast.Stat, places: list[Place]) -> FlowState:
    """The present flow state, with what the trials so far have seen the loop leave in `places`."""
    changes: dict[Place, Type | None] = {}
    for place in places:
        cx.meter.tick()
        key = (node, place.path())
        if key in cx.carried:
            later, known = cx.carried[key], _type_at(cx, cx.flow, place)
            changes[place] = None if later is None or known is None else either(known, later)
    head = cx.flow.replaced(changes)
    for symbols, outcomes in cx.carried_outcomes.get(node, {}).items():
        linked: list[Place] = [variable for variable in map(cx.variable, symbols) if variable is not None]
        head = head.with_outcomes(linked, cx.flow.outcomes_of(linked, cx.frame) + outcomes, cx.frame)
    return head


def record(cx: Context, node: ast.Stat, places: list[Place], head: FlowState, ends: list[FlowState]) -> None:
    """Notes what a trial round that began in `head` leaves for the next round, where that is anything new."""
    carried = cx.carried
    ends = [end for end in ends if not end.is_dead]
    if places:
        _record_outcomes(cx, node, [head, *[join(head, end, cx.frame) for end in ends]], ends)
    for end in ends:
        for place in places:
            cx.meter.renew(cx.budget)
            known, later = _type_at(cx, head, place), _type_at(cx, end, place)
            if known is None or later is known:
                continue
            key = (node, place.path())
            if later is None or (isinstance(place, Variable) and later is place.annotation):
                carried[key], cx.has_carried_more = None, True
                continue
            cases = _new_cases(known, later)
            earlier = carried.get(key, NIL)
            if cases and earlier is not None:
                carried[key] = union_of([earlier, *cases] if key in carried else cases)
                cx.has_carried_more = True


def _record_outcomes(cx: Context, node: ast.Stat, flows: list[FlowState], ends: list[FlowState]) -> None:
    """Notes which values the loop leaves together in the variables that are linked in any of `flows`."""
    written = cx.bindings.loop_writes.get(node, [])
    links: dict[Link | None, None] = {}
    for variable in map(cx.variable, written):
        cx.meter.tick(len(flows))
        if variable is not None:
            links.update(dict.fromkeys([flow.link_of(variable) for flow in flows]))
    for link in links:
        if link is None:
            continue
        symbols = tuple([place.symbol for place in link.places if isinstance(place, Variable)])
        carried = cx.carried_outcomes.setdefault(node, {})
        earlier = carried.get(symbols, [])
        later = [outcome for end in ends for outcome in end.outcomes_of(link.places, cx.frame)]
        carried[symbols] = distinct(earlier + later)
        cx.has_carried_more = cx.has_carried_more or carried[symbols] != earlier


def _type_at(cx: Context, flow: FlowState, place: Place) -> Type | None:
    """None for a field that has its declared type."""
    if isinstance(place, Variable):
        return variables.type_in(cx, flow, place)
    fact = flow.facts.get(place)
    return None if fact is None else fact.type


def _new_cases(known: Type, later: Type) -> list[Type]:
    if is_suppressed(known):
        return []
    if _is_unset(known):
        return [] if either(known, later) is known else [later]
    if is_suppressed(later):
        # A trial does not infer parameters or fill tables, so its `any` may be a known type in the real pass.
        return []
    return [case for case in union_members(later) if not _covers(known, case)]


def _covers(known: Type, case: Type) -> bool:
    target = follow(case)
    if target is NIL or isinstance(target, Singleton):
        return either(known, case) is known
    if isinstance(target, Deferred):
        # An operation on a parameter, whose result only a call decides.
        return True
    # Each round makes a new type for a constructor, and `list = { next = list }` would nest them for ever.
    origin = _constructor_of(case)
    if origin is not None and any(_constructor_of(member) is origin for member in union_members(known)):
        return True
    return is_subtype(case, known)


def _constructor_of(case: Type) -> object:
    if isinstance(case, Function):
        return case.origin if isinstance(case.origin, ast.Function) else None
    table = plain_table(case)
    return table.origin if table is not None and table.builder is not None else None
