"""Infers unannotated parameters from how a function's body uses them.

What it learns is a guess, so it errs towards accepting: a use under a test of the parameter teaches nothing.
"""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context, Frame
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.formatting import subject
from luau_ls.checker.infer import expressions
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_property
from luau_ls.types.simplify import intersection_of, is_suppressed, optional, union_members
from luau_ls.types.substitution import open_terms
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    UNKNOWN,
    Function,
    Generic,
    Intersection,
    Pack,
    Property,
    Table,
    Type,
    TypeVariable,
    follow,
)

_LETTERS: Final = "abcdefghijklmnopqrstuvwxyz"


def fresh(frame: Frame) -> TypeVariable:
    free = TypeVariable(frame)
    frame.type_variables.append(free)
    return free


def add_upper_bound(cx: Context, free: TypeVariable, wanted: Type) -> None:
    target = follow(wanted)
    if not cx.owns(free) or target is UNKNOWN or is_suppressed(target):
        return
    _note_use(cx, free)
    if wanted not in free.upper and not any(isinstance(term, TypeVariable) for term in open_terms(wanted)):
        free.upper.append(wanted)


def _note_use(cx: Context, free: TypeVariable) -> None:
    if cx.owns(free) and not cx.frame.branches:
        free.is_needed = True


def check_certain(cx: Context, node: ast.Node, argument: Type, wanted: Type) -> None:
    """For an argument of a call. Two calls that both run cannot need it to be of different kinds."""
    if not isinstance(argument, TypeVariable) or argument.owner is not cx.frame or cx.frame.branches or cx.is_trial:
        return
    for earlier in argument.certain:
        if not expressions.may_overlap(earlier, wanted):
            cx.report(messages.CONFLICTING_USES, node, subject(node), wanted, earlier)
            return
    argument.certain.append(wanted)


def member(cx: Context, free: TypeVariable, name: str) -> Type:
    _note_use(cx, free)
    found = None if free.shape is None else free.shape.properties.get(name)
    if found is not None:
        return found.read or ANY
    for bound in free.upper:
        found = find_property(bound, name)
        if found is not None:
            return found.read or ANY
    frame = free.owner
    if not cx.owns(free) or not isinstance(frame, Frame):
        return ANY
    part = fresh(frame)
    _shape(free).properties[name] = Property(part, None)
    return part


def _shape(free: TypeVariable) -> Table:
    if free.shape is None:
        free.shape = Table({})
        free.shape.guessed = True
    return free.shape


def write_member(cx: Context, free: TypeVariable, name: str) -> None:
    """A field that the body writes before it reads need not exist."""
    _note_use(cx, free)
    if cx.owns(free):
        known = _shape(free).properties.get(name)
        _shape(free).properties[name] = Property(ANY if known is None else known.read, ANY)


def fill(cx: Context, owners: list[Type]) -> None:
    """For a write that a shape cannot record, since its key is computed or its owner was tested."""
    for owner in owners:
        target = follow(owner)
        if isinstance(target, TypeVariable) and cx.owns(target):
            target.is_filled = True


def call(cx: Context, free: TypeVariable, arguments: Pack, is_method: bool) -> Pack:
    frame = free.owner
    if not cx.owns(free) or not isinstance(frame, Frame):
        return ANY_PACK
    _note_use(cx, free)
    if free.upper:
        called = follow(free.upper[0])
        # Calls with different arguments need only a function.
        if isinstance(called, Function) and called.guessed:
            called.define([], Pack([], ANY), called.returns)
            return called.returns
        return ANY_PACK
    head: list[Type] = []
    for argument in arguments.head:
        target = follow(argument)
        is_passed = isinstance(target, TypeVariable) and not (is_method and not head)
        if isinstance(target, TypeVariable) and is_passed:
            frame.passed.append(target)
        head.append(argument if is_passed or not kinds_of(target) & ~(kinds.NUMBER | kinds.STRING) else ANY)
    results = Pack([], None, Generic("", is_pack=True, inferred=True))
    wanted = Function([], Pack(head, None if arguments.is_finite else ANY), results, [])
    wanted.guessed = True
    free.upper.append(wanted)
    return results


def generalize(frame: Frame, function: Function, returns: Pack) -> None:
    """Solves the frame's variables and gives the function its final signature."""
    given = function.parameters
    escaping = set(open_terms(returns))
    generics = list(function.generics)
    bounds: dict[Type, Type] = {}
    # The fields of a parameter were made after it, and must be solved before it.
    for free in reversed(frame.type_variables):
        bound = _bound(free, bounds)
        is_self = function.takes_self and given.head[0] is free
        is_kept = bound is None or (bound is free.shape and not _may_gain_fields(_shape(free), is_self))
        is_kept = is_kept and (is_self or not free.is_filled)
        if is_kept and (free in escaping or (bound is None and free in frame.passed)):
            generic = free.solution = Generic("", inferred=True)
            bounds[free] = generic if bound is None else Intersection([generic, bound])
        else:
            bounds[free] = free.solution = bound or ANY
        if bound is not None and not free.is_needed and not is_self:
            bounds[free] = optional(bounds[free])
    tail = given.generic
    is_unused = tail is not None and tail.inferred and tail not in escaping
    pack = Pack(
        [bounds.get(own, own) for own in given.head], ANY if is_unused else given.rest, None if is_unused else tail
    )
    for term in reversed(open_terms(pack)):
        if isinstance(term, Generic) and term.inferred and not term.name:
            term.name = _LETTERS[len(generics) % len(_LETTERS)]
            generics.append(term)
    frame.type_variables = []
    function.define(generics, pack, returns)


def _may_gain_fields(shape: Table, is_self: bool) -> bool:
    """Whether the body may add what the caller's type does not show. What methods add is looked up where needed."""
    if is_self:
        return "__index" in shape.properties
    return any(own.write is not None for own in shape.properties.values())


def _bound(free: TypeVariable, bounds: dict[Type, Type]) -> Type | None:
    if free.is_tested:
        return None
    shape = free.shape
    if shape is not None:
        for name, own in shape.properties.items():
            if own.read is not None:
                shape.properties[name] = Property(bounds.get(own.read, own.read), own.write)
    if not free.upper:
        return shape
    needed: list[Type] = []
    for bound in free.upper:
        if not any(is_subtype(earlier, bound) for earlier in needed):
            needed = [earlier for earlier in needed if not is_subtype(bound, earlier)] + [bound]
    if shape is not None and all(kinds_of(bound) == kinds.TABLE for bound in needed):
        needed.append(shape)
    combined = intersection_of(needed)
    # Uses that no value satisfies are on different paths.
    is_branded = isinstance(combined, Intersection) and kinds_of(combined) != kinds.TABLE
    return combined if union_members(combined) and not is_branded else ANY
