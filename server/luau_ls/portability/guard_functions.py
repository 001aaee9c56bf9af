"""Functions whose result tells the runtime, such as `isSeal()`, `getName()` and `is("seal")`."""

from __future__ import annotations

from luau_ls.checker.context import Context
from luau_ls.checker.flow.per_runtime import (
    ABSENT,
    NAMED_BY_ARGUMENT,
    Case,
    all_cases_of,
    as_declared,
    cases_of,
    covered,
    flag,
    is_scalar,
    of_cases,
)
from luau_ls.portability import comparisons
from luau_ls.portability.reachability import at_start
from luau_ls.runtimes.sets import ALL, bit
from luau_ls.syntax import ast
from luau_ls.types.members import first_of
from luau_ls.types.simplify import varies_by_runtime
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import BOOLEAN, NIL, STRING, AliasType, Pack, Singleton, Type, Union


def may_be_guard(signature: ast.Signature, returns: Pack) -> bool:
    """Whether a function with these declared results may be a guard. If so, its type depends on its body."""
    value = returns.head[0] if len(returns.head) == 1 else None
    if signature.parameters:
        written = signature.parameters[0].annotation
        takes_name = isinstance(written, ast.TypeName) and written.name.text == STRING.name
        return takes_name and value is BOOLEAN and len(signature.parameters) == 1
    if isinstance(value, AliasType):
        # Only its text is looked at, since it may be too early to resolve an alias.
        origin = value.alias.origin
        body = origin.value if isinstance(origin, ast.TypeAlias) else None
        return isinstance(body, ast.UnionType) and isinstance(body.members[0], ast.SingletonType)
    if isinstance(value, Union):
        return all(
            member is BOOLEAN or member is STRING or member is NIL or isinstance(member, Singleton)
            for member in value.members
        )
    return value is BOOLEAN or value is STRING


def results(cx: Context, can_end: bool, usual: Pack) -> Pack:
    """The results of the function that has just been checked.

    They are `usual`, unless it returns a flag or a name that depends on the runtime.
    """
    frame = cx.frame
    if len(usual.head) != 1 or not _depends_on_runtime(cx) or not is_scalar(usual.head[0]):
        return usual
    cases = [Case(NIL, cx.flow.runtimes)] if can_end else []
    for pack, (node, runtimes) in zip(frame.returned, frame.returned_on, strict=True):
        value = first_of(pack)
        cases += (
            comparisons.cases_at(cx, node.values[0], value, runtimes) if node.values else all_cases_of(value, runtimes)
        )
    if not cases or not all(is_scalar(case.value) and is_subtype(case.value, usual.head[0]) for case in cases):
        return usual
    # On the runtimes that reach no `return`, the function raises an error or never runs.
    failing = at_start(cx.module.settings.targets) & ~covered(cases)
    return Pack([as_declared([*cases, Case(ABSENT, failing)] if failing else cases, usual.head[0])])


def _depends_on_runtime(cx: Context) -> bool:
    frame = cx.frame
    for index, pack in enumerate(frame.returned):
        if frame.returned_on[index][1] != cx.flow.runtimes or (pack.head and varies_by_runtime(pack.head[0])):
            return True
    return False


def answer(cx: Context, call: ast.Call, result: Type) -> Type:
    """The result of one call such as `is("seal")`, now that the name in its argument is known."""
    cases = cases_of(result)
    asked = covered([case for case in cases if case.value is NAMED_BY_ARGUMENT])
    if not asked:
        return result
    literal = comparisons.constant(cx, call.arguments[-1]) if call.arguments else None
    when_true = when_false = ALL
    if literal is not None and isinstance(literal.value, str):
        when_true = bit(comparisons.meant_name(cx, literal.value, call.arguments[-1]))
        when_false = ~when_true
    others = [case for case in cases if case.value is not NAMED_BY_ARGUMENT]
    return of_cases(others + cases_of(flag(asked & when_true, asked & when_false), asked))
