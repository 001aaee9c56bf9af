"""`return` statements, and the results of a function that does not declare them."""

from __future__ import annotations

from luau_ls.checker.context import Context, Frame
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.flow import outcomes
from luau_ls.checker.infer import assignability, expressions, tables
from luau_ls.checker.infer.places import place_of
from luau_ls.syntax import ast
from luau_ls.text_format import counted
from luau_ls.types.constraints import join_packs
from luau_ls.types.kinds import accepts_nil
from luau_ls.types.members import value_at
from luau_ls.types.simplify import is_suppressed, suppressed, union_members
from luau_ls.types.subtyping.relation import Relation
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import EMPTY_PACK, ERROR, ERROR_PACK, NEVER, NEVER_PACK, NIL, Pack, Type, follow


def statement(cx: Context, node: ast.Return) -> None:
    frame = cx.frame
    declared = frame.returns
    expected: list[Type | None] = []
    if declared is not None:
        expected = [value_at(declared, index) for index in range(len(node.values))]
    elif frame.returned:
        expected = list(frame.returned[0].head)
    actual = expressions.values_of(cx, node.values, expected)
    if cx.meter.is_exhausted:
        # The types computed before the budget ran out may be huge too, and every caller would have to copy them.
        actual = ERROR_PACK
    elif declared is not None:
        _check(cx, node, actual, declared)
    elif len(node.values) > 1:
        _keep_outcomes(cx, node.values, actual)
    if not cx.is_trial or frame.is_trial:
        frame.returned.append(actual)
        frame.returned_on.append((node, cx.flow.runtimes))
        frame.last_return = node
    cx.flow = cx.flow.ended()


def _keep_outcomes(cx: Context, values: list[ast.Expr], actual: Pack) -> None:
    """In `return value, reason`, variables that came together are passed on together."""
    named = [place_of(cx, value, False) if isinstance(value, ast.Name) else None for value in values]
    places = [place for place in named if place is not None]
    if len(places) == len(values) and any(cx.flow.link_of(place) is not None for place in places):
        actual.outcomes = outcomes.distinct(cx.flow.outcomes_of(places, cx.frame))


def _check(cx: Context, node: ast.Return, actual: Pack, expected: Pack) -> None:
    if not cx.frame.is_annotated and not expected.head and expected.is_finite:
        # The expected callback type has no results, so its caller ignores whatever is returned.
        return
    if len(node.values) == 1 and isinstance(node.values[0], ast.Cast) and is_suppressed(actual.head[0]):
        # Stubs write `return nil :: any` whatever their number of results.
        return
    written = len(node.values) - (1 if node.values and expressions.is_multiple(node.values[-1]) else 0)
    is_short = actual.is_finite and not all(accepts_nil(slot) for slot in expected.head[len(actual.head) :])
    is_long = expected.is_finite and written > len(expected.head) and cx.frame.is_annotated
    # Authors write `: any` for any number of results, and Luau accepts that.
    is_long = is_long and not (len(expected.head) == 1 and is_suppressed(expected.head[0]))
    if is_long or (is_short and not any(follow(value) is NEVER for value in actual.head)):
        cx.report(messages.RETURN_COUNT, node, counted(len(expected.head), "value"), len(actual.head) or "none")
        return
    for index, value in enumerate(actual.head):
        slot = expected.head[index] if index < len(expected.head) else expected.rest
        if slot is not None:
            assignability.expect(
                cx, messages.WRONG_RETURN, node.values[index] if index < written else node, value, slot
            )
    compared = min(len(actual.head), len(expected.head))
    ends_in_any = actual.is_finite and bool(actual.head) and is_suppressed(actual.head[-1])
    if not actual.is_finite or (expected.generic is not None and not ends_in_any):
        given = Pack(actual.head[compared:] if expected.generic is not None else [], actual.rest, actual.generic)
        if not Relation([]).pack(given, Pack(expected.head[compared:], expected.rest, expected.generic)):
            cx.report(messages.WRONG_RETURN, node, expected, actual, "", "")


def finish(cx: Context, frame: Frame, node: ast.Function) -> Pack:
    """The function's results, once its body has been read."""
    can_end = not cx.flow.is_dead and not cx.flow.is_impossible()
    expected = frame.returns
    if expected is None and not frame.returned and not can_end and ends_in_error(node):
        # A method or a function value that only raises an error is a placeholder, which other code will replace.
        return NEVER_PACK if frame.is_helper else ERROR_PACK
    if expected is None:
        return cx.module.portability.function_results(cx, can_end, inferred(frame, can_end))
    if can_end and not all(accepts_nil(result) for result in expected.head):
        # The last three bytes are `end`.
        cx.report(messages.MISSING_RETURN, ast.Node(node.unit, max(node.end - 3, node.start), node.end), expected)
    if cx.module.portability.may_be_guard(node.signature, expected):
        return cx.module.portability.function_results(cx, can_end, expected)
    return expected


def ends_in_error(node: ast.Function) -> bool:
    statements = node.body.statements
    last = statements[-1] if statements else None
    call = last.value if isinstance(last, ast.ExprStat) else None
    return isinstance(call, ast.Call) and isinstance(call.callee, ast.Name) and call.callee.name == "error"


def inferred(frame: Frame, can_end: bool) -> Pack:
    # Ignore the results of recursive calls, which add nothing to the other returns.
    packs = [pack for pack in frame.returned if pack is not ERROR_PACK and pack.head[:1] != [ERROR]] or frame.returned
    packs = [pack for pack in packs if not pack.head or union_members(pack.head[0])] or packs
    if not any(pack.head or not pack.is_finite for pack in packs):
        return EMPTY_PACK
    if can_end:
        packs = [*packs, EMPTY_PACK]
    joined = join_packs(packs)
    if len(packs) == 1:
        return Pack([suppressed(joined.head[0])]) if len(joined.head) == 1 and _is_new_class(frame, joined) else joined
    head: list[Type] = []
    for index in range(len(joined.head)):
        value = value_at(packs[0], index) or NIL
        for pack in packs[1:]:
            value = tables.widened(value, value_at(pack, index) or NIL)
        head.append(value)
    results = Pack(head, joined.rest, joined.generic)
    if len(head) > 1:
        returned = [outcome for pack in packs for outcome in outcomes.of_pack(pack, len(head))]
        results.outcomes = outcomes.distinct([outcomes.as_returned(outcome) for outcome in returned])
    return results


def _is_new_class(frame: Frame, results: Pack) -> bool:
    """Whether the function returns a new class table, to which its caller will add methods."""
    table = plain_table(results.head[0])
    return table is not None and table.builder is frame and tables.self_index(table) is not None
