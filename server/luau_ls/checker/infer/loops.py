"""Loops. A body is checked once, in the flow state that loop_heads.py finds for all of its rounds."""

from __future__ import annotations

from luau_ls.checker.context import Context, Loop, Visit
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.flow.state import FlowState, Place, join
from luau_ls.checker.infer import assignability, expressions, index_read, loop_heads, statements, variables
from luau_ls.checker.infer.annotations import lowering
from luau_ls.checker.infer.call import signature_uses
from luau_ls.checker.infer.narrowing import conditions
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.constraints import join_packs
from luau_ls.types.instantiation import results_of
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import all_properties, find_indexer, metamethod, overloads_of, value_at
from luau_ls.types.simplify import is_suppressed, suppressed, union_members, union_of
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    ERROR_PACK,
    NEVER,
    NIL,
    NUMBER,
    TABLE,
    UNKNOWN,
    Intersection,
    Pack,
    Singleton,
    Type,
    TypeVariable,
    follow,
    is_dynamic,
)
from luau_ls.types.truthiness import without_nil


def loop(cx: Context, node: ast.Stat) -> None:
    values = _header(cx, node)
    places = loop_heads.changing_places(cx, node)
    if places:
        cx.flow = loop_heads.widened(cx, node, places) if cx.is_trial else _fixpoint(cx, node, values, places)
    entry = cx.flow
    state = _iterate(cx, node, values)
    if cx.is_trial:
        loop_heads.record(cx, node, places, entry, state.continues)
    exits = state.breaks
    if not isinstance(node, (ast.While, ast.Repeat)):
        exits = [entry, *state.continues, *exits]
    cx.flow = exits[0] if exits else cx.flow.ended()
    for flow in exits[1:]:
        cx.flow = join(cx.flow, flow, cx.frame)


def _header(cx: Context, node: ast.Stat) -> Pack:
    """The types of the loop's variables."""
    if isinstance(node, ast.GenericFor):
        return _iterated(cx, node)
    if isinstance(node, ast.NumericFor):
        for limit in [node.first, node.last, node.step]:
            if limit is not None:
                assignability.expect(cx, messages.WRONG_VALUE, limit, expressions.value_of(cx, limit, NUMBER), NUMBER)
    return Pack([NUMBER])


def _fixpoint(cx: Context, node: ast.Stat, values: Pack, places: list[Place]) -> FlowState:
    """Runs trial passes until one leaves nothing new for the next round, and gives the state at the loop's head."""
    # An outer trial may be under way, if it needed the signature of the function that this loop is in.
    outer = (cx.carried, cx.carried_outcomes, cx.has_carried_more)
    cx.carried, cx.carried_outcomes, head = {}, {}, cx.flow
    for _ in range(loop_heads.MOST_TRIALS):
        cx.has_carried_more, exhaustions = False, cx.exhaustions
        with Visit(cx, cx.frame, head, True):
            loop_heads.record(cx, node, places, head, _iterate(cx, node, values).continues)
        head = loop_heads.widened(cx, node, places)
        if not cx.has_carried_more or cx.exhaustions > exhaustions:
            break
    cx.carried, cx.carried_outcomes, cx.has_carried_more = outer
    return head


def _iterate(cx: Context, node: ast.Stat, values: Pack) -> Loop:
    """Checks one iteration. The result has the flow states that leave the loop, and those that repeat it."""
    outer, state = cx.loop, Loop()
    cx.loop = state
    if isinstance(node, ast.While):
        first = conditions.branch(cx, node.condition)
        statements.guarded_block(cx, node.body, first.when_true)
        state.continues.append(cx.flow)
        state.breaks.append(first.when_false)
        if not first.when_false.is_dead:
            with Visit(cx, cx.frame, _joined(cx, state.continues), True):
                state.breaks.append(conditions.branch(cx, node.condition).when_false)
    elif isinstance(node, ast.Repeat):
        statements.block(cx, node.body)
        cx.flow = _joined(cx, [cx.flow, *state.continues])
        last = conditions.branch(cx, node.condition)
        state.continues = [last.when_false]
        state.breaks.append(last.when_true)
    elif isinstance(node, (ast.NumericFor, ast.GenericFor)):
        for index, binding in enumerate([node.binding] if isinstance(node, ast.NumericFor) else node.bindings):
            value = value_at(values, index) or NIL
            annotation = None if binding.annotation is None else lowering.resolve(cx, binding.annotation)
            if annotation is not None:
                assignability.expect(cx, messages.WRONG_VALUE, binding, value, annotation)
            variables.declare(cx, binding, annotation or value, annotation)
        statements.block(cx, node.body)
        state.continues.append(cx.flow)
    cx.loop = outer
    return state


def _joined(cx: Context, flows: list[FlowState]) -> FlowState:
    result = flows[0]
    for flow in flows[1:]:
        result = join(result, flow, cx.frame)
    return result


def _iterated(cx: Context, node: ast.GenericFor) -> Pack:
    given = expressions.values_of(cx, node.values, [])
    if not node.values:
        return ERROR_PACK
    at, iterable = node.values[0], value_at(given, 0) or NIL
    if is_suppressed(iterable):
        return _likely(iterable)
    results: list[Pack] = []
    for case in union_members(iterable):
        if follow(case) is NIL and len(union_members(iterable)) > 1:
            index_read.report_nil(cx, iterable, at)
            continue
        found = _case(cx, at, case, given)
        if found is None:
            cx.report(messages.NOT_ITERABLE, at, iterable)
            return ERROR_PACK
        if found is not ANY_PACK or len(union_members(iterable)) == 1:
            results.append(found)
    return join_packs(results) if results else ANY_PACK if union_members(iterable) else Pack([], NEVER)


def _likely(iterable: Type) -> Pack:
    """For a value whose errors are suppressed: the entries of its likely type, for hover and completion."""
    known = [case for case in union_members(iterable) if kinds_of(case) == kinds.TABLE]
    indexer = find_indexer(known[0]) if len(known) == 1 else None
    return ANY_PACK if indexer is None else Pack([suppressed(indexer.key), suppressed(without_nil(indexer.value))], ANY)


def _case(cx: Context, at: ast.Node, case: Type, given: Pack) -> Pack | None:
    target = follow(case)
    members = [follow(member) for member in target.members] if isinstance(target, Intersection) else [target]
    if any(is_dynamic(member) or isinstance(member, TypeVariable) for member in members):
        return ANY_PACK
    method = metamethod(target, "__iter")
    if method is not None:
        returned = results_of(method, Pack([case]))
        iterator = None if returned is None else value_at(returned, 0)
        if returned is None or iterator is None:
            return None
        # Definition files often declare only the iterator, and leave out the state that is returned with it.
        return _step(cx, at, iterator, Pack(returned.head, ANY) if kinds_of(target) == kinds.EXTERN else returned)
    if overloads_of(target) or metamethod(target, "__call") is not None:
        return _step(cx, at, case, given)
    if target is TABLE:
        return Pack([UNKNOWN, UNKNOWN])
    if kinds_of(target) == kinds.FUNCTION:
        return ANY_PACK
    indexer, table = find_indexer(target), plain_table(target)
    if indexer is not None:
        return Pack([indexer.key, without_nil(indexer.value)])
    if kinds_of(target) != kinds.TABLE:
        return None
    fields = {name: member.read for name, member in all_properties(target, raw=True).items() if member.read is not None}
    value = without_nil(union_of(list(fields.values())))
    if not union_members(value) or (table is not None and table.builder is not None and not table.properties):
        return ANY_PACK
    # The keys have the types that they would have as string literals.
    return Pack([union_of([Singleton(name, True) for name in fields]), value])


def _step(cx: Context, at: ast.Node, iterator: Type, given: Pack) -> Pack | None:
    if not overloads_of(iterator) and metamethod(iterator, "__call") is None and not is_dynamic(follow(iterator)):
        return None
    state = Pack([value_at(given, 1) or NIL, value_at(given, 2) or NIL])
    results = results_of(iterator, state)
    if results is None and state.head[0] is not NIL and state.head[1] is NIL:
        # Like `next`, it may be declared with the key that it takes on later iterations.
        results = results_of(iterator, Pack([state.head[0], ANY]))
    if results is None:
        cx.report(messages.WRONG_ITERATOR, at, iterator, state)
        return ERROR_PACK
    for result in results.head:
        signature_uses.note_result(cx, at, result)
    # The loop ends when the first value is nil, so the body never sees that. The other values are assumed to be present
    # whenever the first is.
    head = [without_nil(result) if follow(result) is not NIL else result for result in results.head]
    return Pack(head, None if results.rest is None else without_nil(results.rest), results.generic)
