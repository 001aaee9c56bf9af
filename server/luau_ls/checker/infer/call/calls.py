"""Calls: of functions, overloads, unions, and tables with `__call`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics import messages
from luau_ls.checker.diagnostics.formatting import MOST_LISTED, callee_name
from luau_ls.checker.infer import assignability, expressions, generalization, index_read
from luau_ls.checker.infer.annotations import lowering
from luau_ls.checker.infer.call import arguments as matching
from luau_ls.checker.infer.call import generic_calls, signature_uses
from luau_ls.checker.infer.call.handlers import CallHandler
from luau_ls.checker.infer.narrowing import type_tags
from luau_ls.syntax import ast
from luau_ls.text_format import listed
from luau_ls.types import kinds
from luau_ls.types.aliases import arrange
from luau_ls.types.constraints import join_packs
from luau_ls.types.display import show
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import metamethod, overloads_of
from luau_ls.types.simplify import is_suppressed, suppressed, union_members, union_of, varies_by_runtime
from luau_ls.types.substitution import Substitution
from luau_ls.types.terms import (
    ANY,
    ANY_PACK,
    ERROR,
    ERROR_PACK,
    NEVER,
    NEVER_PACK,
    NIL,
    Function,
    Intersection,
    Pack,
    Type,
    TypeVariable,
    follow,
    is_dynamic,
)

if TYPE_CHECKING:
    # At run time, arguments.py may be half imported here, since it is in the same circle.
    from luau_ls.checker.infer.call.arguments import Arguments

# Overloads are tried against each case of an argument only up to this many cases.
_MOST_SPLIT_CASES: Final = 32


def call(cx: Context, node: ast.Call, expected: Type | None) -> Pack:
    callee = expressions.value_of(cx, node.callee, None)
    arguments = matching.Arguments(node, None if node.method is None else callee)
    if node.method is not None:
        receiver = callee
        callee = index_read.read_method(cx, node, node.method, receiver)
        cx.facts.types[node.method] = callee
        if cx.frame.type_function is not None:
            type_tags.check_call(cx, node, receiver)
        arguments.trusts_receiver = len(union_members(receiver)) > 1 and kinds_of(receiver) != kinds.STRING
        if isinstance(callee, Function) and isinstance(callee.deprecation, ast.Attribute):
            cx.facts.deprecations.append((node, callee.deprecation))
    if node.type_arguments is not None:
        callee = instantiate(cx, node, callee, node.type_arguments)
    target = follow(callee)
    if isinstance(target, Function):
        return _call_function(cx, arguments, target, expected)
    return _call_cases(cx, arguments, callee, expected)


def _call_function(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack:
    handler = function.handler
    results = handler.call(cx, arguments, function, expected) if isinstance(handler, CallHandler) else None
    if results is None:
        results = apply(cx, arguments, function, expected)
    if function.returns.head and follow(function.returns.head[0]) is NEVER:
        cx.flow = cx.flow.ended()
        return NEVER_PACK
    first = arguments.at(0) if function.intrinsic and arguments.types else NIL
    if varies_by_runtime(first) or (results.head and varies_by_runtime(results.head[0])):
        return cx.module.portability.call(cx, arguments.call, function, [first], results)
    return results


def apply(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack:
    """Checks the arguments against one signature."""
    if function.generics:
        return _apply_generic(cx, arguments, function, expected)
    arguments.check_all(cx, function.parameters)
    cx.facts.calls[arguments.call] = function
    if function.checked and not cx.module.is_strict:
        matching.report_certain_mismatches(cx, arguments, function)
    if cx.frame.type_variables and (function.checked or (cx.module.is_strict and not function.guessed)):
        for index, node in enumerate(arguments.nodes):
            generalization.check_certain(
                cx, node, arguments.at(index), matching.expected_at(function.parameters, index) or ANY
            )
    relation = matching.match(arguments, function)
    if relation is None:
        matching.report_mismatches(cx, arguments, function)
    else:
        assignability.accept(cx, arguments.call, relation)
    return function.returns


def _apply_generic(cx: Context, arguments: Arguments, function: Function, expected: Type | None) -> Pack:
    arguments.check_plain(cx)
    instantiation = generic_calls.infer(cx, arguments, function, expected, True)
    cx.facts.calls[arguments.call] = function
    if instantiation.is_applicable:
        assignability.record_constraints(cx, arguments.call, instantiation.constraints, instantiation.substitution)
    else:
        matching.report_mismatches(cx, arguments, instantiation.short or instantiation.instance_to_blame())
    results = instantiation.shared_returns(cx)
    if function.guessed and function.returns.generic is not None and function.returns.generic.inferred:
        # The body returns the results of a method call on a parameter. A platform's method may return a narrower class
        # than it declares, so suppress errors on extern results.
        head = [
            suppressed(result) if kinds_of(result) & ~kinds.NIL == kinds.EXTERN else result for result in results.head
        ]
        results = Pack(head, results.rest, results.generic)
    if instantiation.is_applicable and not cx.is_trial:
        cx.applications.extend(
            [(arguments.call, application) for application in instantiation.substitution.applications]
        )
        signature_uses.note(cx, arguments.call, instantiation.generic, instantiation.substitution)
    return results


def _call_cases(cx: Context, arguments: Arguments, callee: Type, expected: Type | None) -> Pack:
    cases = union_members(callee)
    present = [case for case in cases if follow(case) is not NIL]
    at = arguments.call.method or arguments.call.callee
    if is_suppressed(callee):
        known = [case for case in present if not is_dynamic(follow(case))]
        if len(known) != 1 or not overloads_of(known[0]):
            arguments.check_all(cx, None)
            return ERROR_PACK if ERROR in cases else ANY_PACK
        return _call_leniently(cx, arguments, known[0])
    if len(present) < len(cases):
        index_read.report_nil(cx, callee, at)
    if len(present) > 1:
        # Every case must accept the arguments, so infer them once, with the first case's parameters as contextual
        # types.
        overloads = overloads_of(present[0])
        arguments.check_all(cx, overloads[0].parameters if len(overloads) == 1 and not overloads[0].generics else None)
    results: list[Pack] = []
    reported = len(cx.diagnostics)
    for case in present:
        results.append(_call_case(cx, arguments, case, callee, expected, len(present) == 1))
        if len(cx.diagnostics) > reported and len(present) > 1:
            return ERROR_PACK
    arguments.check_all(cx, None)
    return join_packs(results) if results else ERROR_PACK if cases else NEVER_PACK


def _call_leniently(cx: Context, arguments: Arguments, callee: Type) -> Pack:
    """Calls a value whose errors are suppressed. Its likely signature gives the results, and nothing is reported."""
    function = overloads_of(callee)[0]
    if isinstance(function.handler, CallHandler) and len(overloads_of(callee)) == 1:
        results = function.handler.call_leniently(cx, arguments, function)
        if results is not None:
            return results
    if function.generics or len(overloads_of(callee)) > 1:
        arguments.check_all(cx, None)
        return ERROR_PACK
    arguments.check_all(cx, function.parameters)
    cx.facts.calls[arguments.call] = function
    return Pack([suppressed(result) for result in function.returns.head], ERROR)


def _call_case(
    cx: Context, arguments: Arguments, case: Type, callee: Type, expected: Type | None, is_alone: bool
) -> Pack:
    target = follow(case)
    overloads = overloads_of(target)
    if len(overloads) == 1:
        return (
            _call_function(cx, arguments, overloads[0], expected)
            if is_alone
            else apply(cx, arguments, overloads[0], None)
        )
    if overloads:
        return _call_overloads(cx, arguments, overloads, expected)
    method = metamethod(target, "__call")
    if method is not None and (overloads_of(method) or is_dynamic(follow(method))):
        arguments.prepend(case)
        results = _call_case(cx, arguments, method, callee, expected, is_alone)
        arguments.drop_first()
        return results
    arguments.check_all(cx, None)
    if isinstance(target, TypeVariable):
        return (
            generalization.call(cx, target, arguments.pack(), arguments.call.method is not None)
            if is_alone
            else ANY_PACK
        )
    members = [follow(member) for member in target.members] if isinstance(target, Intersection) else [target]
    if kinds_of(target) == kinds.FUNCTION or any(
        is_dynamic(member) or isinstance(member, TypeVariable) for member in members
    ):
        return ANY_PACK
    cx.report(messages.NOT_CALLABLE, arguments.call.method or arguments.call.callee, callee)
    return ERROR_PACK


def _takes(cx: Context, arguments: Arguments, function: Function) -> bool:
    if function.generics:
        return generic_calls.infer(cx, arguments, function, None, False).is_applicable
    return matching.match(arguments, function) is not None


def _call_overloads(cx: Context, arguments: Arguments, overloads: list[Function], expected: Type | None) -> Pack:
    arguments.check_plain(cx)
    sized = [overload for overload in overloads if matching.has_valid_count(arguments, overload)]
    # An overload that uses every value comes before one that drops some.
    sized = [
        overload
        for overload in sized
        if not overload.parameters.is_finite or len(arguments.types) <= len(overload.parameters.head)
    ] or sized
    if len(sized) == 1:
        return _call_function(cx, arguments, sized[0], expected)
    viable = [overload for overload in sized if _takes(cx, arguments, overload)]
    if len(viable) > 1 and None in arguments.types:
        _check_literals(cx, arguments, viable)
        viable = [overload for overload in viable if _takes(cx, arguments, overload)]
    if not viable:
        arguments.check_all(cx, None)
        return _split(cx, arguments, sized) or _report_no_overload(cx, arguments, overloads)
    is_vague = any(
        argument is not None and (is_suppressed(argument) or isinstance(follow(argument), TypeVariable))
        for argument in arguments.types
    )
    if len(viable) > 1 and is_vague:
        cx.facts.calls[arguments.call] = viable[0]
        return (
            ANY_PACK if viable[0].generics else Pack([suppressed(result) for result in viable[0].returns.head], ERROR)
        )
    return _call_function(cx, arguments, viable[0], expected)


def _check_literals(cx: Context, arguments: Arguments, viable: list[Function]) -> None:
    for index in range(len(arguments.types)):
        contextual = [
            matching.expected_at(overload.parameters, index) or ANY for overload in viable if not overload.generics
        ]
        arguments.check(cx, index, union_of(contextual) if len(contextual) == len(viable) else ANY)


def _split(cx: Context, arguments: Arguments, overloads: list[Function]) -> Pack | None:
    """Accepts an argument of a union type if each of its cases matches some overload."""
    for index, argument in enumerate(arguments.types):
        cases = [] if argument is None else union_members(argument)
        if not 1 < len(cases) <= _MOST_SPLIT_CASES:
            continue
        results: list[Pack] = []
        for case in cases:
            arguments.types[index] = case
            chosen = next((overload for overload in overloads if _takes(cx, arguments, overload)), None)
            if chosen is not None:
                results.append(apply(cx, arguments, chosen, None))
        arguments.types[index] = argument
        if len(results) == len(cases):
            return join_packs(results)
    return None


def _report_no_overload(cx: Context, arguments: Arguments, overloads: list[Function]) -> Pack:
    if cx.module.is_strict:
        signatures = listed([f"`{show(overload, room=60)}`" for overload in overloads], limit=MOST_LISTED)
        given = "(" + ", ".join([show(argument) for argument in arguments.pack(arguments.implicit).head]) + ")"
        cx.report(messages.NO_OVERLOAD, arguments.call, callee_name(arguments.call), given, signatures)
    return ERROR_PACK


def instantiate(cx: Context, node: ast.Node, callee: Type, written: list[ast.TypeNode | ast.PackNode]) -> Type:
    """`callee<<written>>`. The generics that it leaves out are still inferred."""
    given = [lowering.resolve_argument(cx, argument) for argument in written]
    function = follow(callee)
    if is_suppressed(callee) or is_dynamic(function) or isinstance(function, TypeVariable):
        return callee
    if not isinstance(function, Function):
        cx.report(messages.NOT_GENERIC, node, callee)
        return ERROR
    ordered = sorted(function.generics, key=lambda generic: generic.is_pack)
    chosen = arrange(ordered, given)
    if chosen is None:
        chosen = (
            arrange([generic for generic in ordered if generic.is_pack], given) if isinstance(given[0], Pack) else None
        )
        ordered = [generic for generic in ordered if generic.is_pack]
    if chosen is None:
        cx.report(messages.CALL_TYPE_ARGUMENTS, node, callee)
        return ERROR
    mapping = dict(zip(ordered, chosen, strict=False))
    substitution = Substitution(mapping)
    instance = substitution.instance(function, [generic for generic in function.generics if generic not in mapping])
    signature_uses.note(cx, node, function, substitution)
    instance.intrinsic, instance.handler = "", None
    return instance
