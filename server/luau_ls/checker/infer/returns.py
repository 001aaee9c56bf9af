"""`return` statements, and the results of a function that does not declare them."""

from __future__ import annotations

from luau_ls.checker.context import Context, Frame
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.infer import assignability, expressions, tables
from luau_ls.syntax import ast
from luau_ls.text_format import counted
from luau_ls.types.constraints import join_packs
from luau_ls.types.kinds import accepts_nil, kinds_of
from luau_ls.types.members import value_at
from luau_ls.types.simplify import is_suppressed, suppressed, union_members
from luau_ls.types.subtyping.relation import Relation
from luau_ls.types.subtyping.tables import plain_table
from luau_ls.types.terms import EMPTY_PACK, ERROR, ERROR_PACK, NEVER, NEVER_PACK, NIL, Pack, Type, follow


def statement(cx: Context, node: ast.Return) -> None:
    frame = cx.frame
    wanted = frame.returns
    expected: list[Type | None] = []
    if wanted is not None:
        expected = [value_at(wanted, index) for index in range(len(node.values))]
    elif frame.returned:
        expected = list(frame.returned[0].head)
    found = expressions.values_of(cx, node.values, expected)
    if cx.meter.is_exhausted:
        # The values that were worked out in time may be huge too, and every caller would have to copy them.
        found = ERROR_PACK
    elif wanted is not None:
        _check(cx, node, found, wanted)
    if not cx.is_trial or frame.is_trial:
        frame.returned.append(found)
        frame.returned_on.append((node, cx.flow.runtimes))
        frame.last_return = node
    cx.flow = cx.flow.ended()


def _check(cx: Context, node: ast.Return, found: Pack, wanted: Pack) -> None:
    if not cx.frame.is_annotated and not wanted.head and wanted.is_finite:
        # Whoever calls a callback for nothing ignores what it returns.
        return
    if len(node.values) == 1 and isinstance(node.values[0], ast.Cast) and is_suppressed(found.head[0]):
        # `return nil :: any` is how a stub stands for any results.
        return
    written = len(node.values) - (1 if node.values and expressions.is_multiple(node.values[-1]) else 0)
    is_short = found.is_finite and not all(accepts_nil(own) for own in wanted.head[len(found.head) :])
    is_long = wanted.is_finite and written > len(wanted.head) and cx.frame.is_annotated
    # People write `: any` for any results, and Luau takes it so.
    is_long = is_long and not (len(wanted.head) == 1 and is_suppressed(wanted.head[0]))
    if is_long or (is_short and not any(follow(own) is NEVER for own in found.head)):
        cx.report(messages.RETURN_COUNT, node, counted(len(wanted.head), "value"), len(found.head) or "none")
        return
    for index, own in enumerate(found.head):
        slot = wanted.head[index] if index < len(wanted.head) else wanted.rest
        if slot is not None:
            assignability.expect(cx, messages.WRONG_RETURN, node.values[index] if index < written else node, own, slot)
    compared = min(len(found.head), len(wanted.head))
    ends_in_any = found.is_finite and bool(found.head) and is_suppressed(found.head[-1])
    if not found.is_finite or (wanted.generic is not None and not ends_in_any):
        given = Pack(found.head[compared:] if wanted.generic is not None else [], found.rest, found.generic)
        if not Relation([]).pack(given, Pack(wanted.head[compared:], wanted.rest, wanted.generic)):
            cx.report(messages.WRONG_RETURN, node, wanted, found, "", "")


def finish(cx: Context, frame: Frame, node: ast.Function) -> Pack:
    """The function's results, once its body has been read."""
    can_end = not cx.flow.is_dead and not cx.flow.is_impossible()
    wanted = frame.returns
    if wanted is None and not frame.returned and not can_end and ends_in_error(node):
        # A method or a function value that only raises an error is a stand-in, which something will replace.
        return NEVER_PACK if frame.is_helper else ERROR_PACK
    if wanted is None:
        return cx.module.portability.function_results(cx, can_end, inferred(frame, can_end))
    if can_end and not all(accepts_nil(own) for own in wanted.head):
        # The last three bytes are `end`.
        cx.report(messages.MISSING_RETURN, ast.Node(node.unit, max(node.end - 3, node.start), node.end), wanted)
    if cx.module.portability.may_be_guard(node.signature, wanted):
        return cx.module.portability.function_results(cx, can_end, wanted)
    return wanted


def ends_in_error(node: ast.Function) -> bool:
    statements = node.body.statements
    last = statements[-1] if statements else None
    call = last.value if isinstance(last, ast.ExprStat) else None
    return isinstance(call, ast.Call) and isinstance(call.callee, ast.Name) and call.callee.name == "error"


def inferred(frame: Frame, can_end: bool) -> Pack:
    # A recursive call tells nothing that the other returns do not.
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
        # As in `return nil, message`, a test of one result tells about the others, which the pack cannot say.
        is_linked = len(joined.head) > 1 and all(
            kinds_of(value) != kinds_of(value_at(own, index) or NIL) for own in packs
        )
        head.append(suppressed(value) if is_linked else value)
    return Pack(head, joined.rest, joined.generic)


def _is_new_class(frame: Frame, results: Pack) -> bool:
    """A function that makes a class leaves it to its caller to add the methods."""
    table = plain_table(results.head[0])
    return table is not None and table.builder is frame and tables.self_index(table) is not None
