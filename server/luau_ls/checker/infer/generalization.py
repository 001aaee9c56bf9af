"""Infers unannotated parameters from how a function's body uses them.

Each gets a type variable, and its uses record constraints on that. The result may not be what the author meant, so it
errs towards accepting: if the body tests the parameter's type, its uses constrain nothing.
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
    variable = TypeVariable(frame)
    frame.type_variables.append(variable)
    return variable


def add_upper_bound(cx: Context, variable: TypeVariable, expected: Type) -> None:
    target = follow(expected)
    if not cx.owns(variable) or target is UNKNOWN or is_suppressed(target):
        return
    _note_use(cx, variable)
    if expected not in variable.upper and not any(isinstance(term, TypeVariable) for term in open_terms(expected)):
        variable.upper.append(expected)


def _note_use(cx: Context, variable: TypeVariable) -> None:
    if cx.owns(variable) and not cx.frame.branches:
        variable.is_needed = True


def check_certain(cx: Context, node: ast.Node, argument: Type, expected: Type) -> None:
    """Reports a parameter that two unconditional calls need to have incompatible types."""
    if not isinstance(argument, TypeVariable) or argument.owner is not cx.frame or cx.frame.branches or cx.is_trial:
        return
    for earlier in argument.certain:
        if not expressions.may_overlap(earlier, expected):
            cx.report(messages.CONFLICTING_USES, node, subject(node), expected, earlier)
            return
    argument.certain.append(expected)


def member(cx: Context, variable: TypeVariable, name: str) -> Type:
    _note_use(cx, variable)
    found = None if variable.shape is None else variable.shape.properties.get(name)
    if found is not None:
        return found.read or ANY
    for bound in variable.upper:
        found = find_property(bound, name)
        if found is not None:
            return found.read or ANY
    frame = variable.owner
    if not cx.owns(variable) or not isinstance(frame, Frame):
        return ANY
    part = fresh(frame)
    _shape(variable).properties[name] = Property(part, None)
    return part


def _shape(variable: TypeVariable) -> Table:
    if variable.shape is None:
        variable.shape = Table({})
        variable.shape.guessed = True
    return variable.shape


def write_member(cx: Context, variable: TypeVariable, name: str) -> None:
    """A field that the body writes before it reads need not exist."""
    _note_use(cx, variable)
    if cx.owns(variable):
        known = _shape(variable).properties.get(name)
        _shape(variable).properties[name] = Property(ANY if known is None else known.read, ANY)


def fill(cx: Context, owners: list[Type]) -> None:
    """Notes a write that the inferred shape cannot record, since its key is computed or its owner was narrowed."""
    for owner in owners:
        target = follow(owner)
        if isinstance(target, TypeVariable) and cx.owns(target):
            target.is_filled = True


def call(cx: Context, variable: TypeVariable, arguments: Pack, is_method: bool) -> Pack:
    frame = variable.owner
    if not cx.owns(variable) or not isinstance(frame, Frame):
        return ANY_PACK
    _note_use(cx, variable)
    if variable.upper:
        called = follow(variable.upper[0])
        # It is called a second time, perhaps with other arguments, so require only that it is a function.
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
    signature = Function([], Pack(head, None if arguments.is_finite else ANY), results, [])
    signature.guessed = True
    variable.upper.append(signature)
    return results


def generalize(frame: Frame, function: Function, returns: Pack) -> None:
    """Solves the frame's type variables and gives the function its final signature."""
    given = function.parameters
    escaping = set(open_terms(returns))
    generics = list(function.generics)
    bounds: dict[Type, Type] = {}
    # The fields of a parameter were made after it, and must be solved before it.
    for variable in reversed(frame.type_variables):
        bound = _bound(variable, bounds)
        is_self = function.takes_self and given.head[0] is variable
        is_kept = bound is None or (bound is variable.shape and not _may_gain_fields(_shape(variable), is_self))
        is_kept = is_kept and (is_self or not variable.is_filled)
        if is_kept and (variable in escaping or (bound is None and variable in frame.passed)):
            generic = variable.solution = Generic("", inferred=True)
            bounds[variable] = generic if bound is None else Intersection([generic, bound])
        else:
            bounds[variable] = variable.solution = bound or ANY
        if bound is not None and not variable.is_needed and not is_self:
            bounds[variable] = optional(bounds[variable])
    tail = given.generic
    is_unused = tail is not None and tail.inferred and tail not in escaping
    pack = Pack(
        [bounds.get(parameter, parameter) for parameter in given.head],
        ANY if is_unused else given.rest,
        None if is_unused else tail,
    )
    for term in reversed(open_terms(pack)):
        if isinstance(term, Generic) and term.inferred and not term.name:
            term.name = _LETTERS[len(generics) % len(_LETTERS)]
            generics.append(term)
    frame.type_variables = []
    function.define(generics, pack, returns)


def _may_gain_fields(shape: Table, is_self: bool) -> bool:
    """Whether the body may add fields that the argument's type lacks.

    Fields that a method adds to `self` do not count: `is_set_by_method` finds those when they are read.
    """
    if is_self:
        return "__index" in shape.properties
    return any(field.write is not None for field in shape.properties.values())


def _bound(variable: TypeVariable, bounds: dict[Type, Type]) -> Type | None:
    if variable.is_tested:
        return None
    shape = variable.shape
    if shape is not None:
        for name, field in shape.properties.items():
            if field.read is not None:
                shape.properties[name] = Property(bounds.get(field.read, field.read), field.write)
    if not variable.upper:
        return shape
    needed: list[Type] = []
    for bound in variable.upper:
        if not any(is_subtype(earlier, bound) for earlier in needed):
            needed = [earlier for earlier in needed if not is_subtype(bound, earlier)] + [bound]
    if shape is not None and all(kinds_of(bound) == kinds.TABLE for bound in needed):
        needed.append(shape)
    combined = intersection_of(needed)
    # If no value satisfies all the uses, they must be on different paths, so accept anything.
    is_branded = isinstance(combined, Intersection) and kinds_of(combined) != kinds.TABLE
    return combined if union_members(combined) and not is_branded else ANY
