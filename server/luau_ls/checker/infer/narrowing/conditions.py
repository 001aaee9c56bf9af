"""Conditions: what is known where one is true, and where it is false."""

from __future__ import annotations

from typing import final

from luau_ls.checker.context import INFER_RESULTS, Context
from luau_ls.checker.flow import per_runtime
from luau_ls.checker.flow.predicates import TYPE_NAMES, Equals, HasType, HasTypeName, Predicate
from luau_ls.checker.flow.state import FlowState, Place, Variable, join
from luau_ls.checker.infer import assignability, expressions, operators, tables, variables
from luau_ls.checker.infer.narrowing import aliased_conditions
from luau_ls.checker.infer.places import is_cast, place_of
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_casts, skip_parens
from luau_ls.types import terms
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_property
from luau_ls.types.simplify import either, is_suppressed, rebuilt, union_members, union_of, varies_by_runtime
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import ANY, BOOLEAN, NIL, Alias, Extern, Function, Singleton, Type, follow
from luau_ls.types.truthiness import falsy, truthy, without_nil


@final
class Branch:
    def __init__(self, value: Type, when_true: FlowState, when_false: FlowState) -> None:
        self.value = value
        self.when_true = when_true
        self.when_false = when_false


def branch(cx: Context, node: ast.Expr, expected: Type | None = None) -> Branch:
    """Checks a condition. It leaves `cx.flow` for the caller to set."""
    if isinstance(node, ast.Group):
        result = branch(cx, node.inner, expected)
    elif isinstance(node, ast.Unary) and node.operator == "not":
        inner = branch(cx, node.operand)
        value = per_runtime.flag(inner.when_false.runtimes, inner.when_true.runtimes)
        result = Branch(value, inner.when_false, inner.when_true)
    elif isinstance(node, ast.Binary) and node.operator in ("and", "or"):
        return _logical(cx, node, expected)
    elif isinstance(node, ast.Binary) and node.operator in ("==", "~="):
        result = _equality(cx, node)
    else:
        return _truth(cx, node, expected)
    cx.facts.types[node] = result.value
    return result


def _truth(cx: Context, node: ast.Expr, expected: Type | None) -> Branch:
    cx.tested = node
    return outcome(cx, node, _operand(cx, node, expected))


def _operand(cx: Context, node: ast.Expr, expected: Type | None) -> Type:
    """Infers one of the values that `and`, `or` or `if` chooses from.

    A constructor is assignable to more types than a stored table is. Once it is in a union with the other values, it
    no longer counts as one, so it takes the expected type here.
    """
    value = expressions.value_of(cx, node, expected)
    if not isinstance(node, ast.TableLiteral) or expected is None or is_subtype(value, expected):
        return value
    for shape in tables.candidates(node, expected):
        if assignability.is_assignable(cx, node, value, shape):
            return shape
    return value


def outcome(cx: Context, node: ast.Expr, value: Type) -> Branch:
    """Branches on the truthiness of an expression that has just been checked."""
    guard = cx.guard
    if guard is not None and guard[0] is node:
        return _split(cx, value, guard[1], guard[2], True)
    if isinstance(node, (ast.Boolean, ast.Nil, ast.TableLiteral, ast.String, ast.Number)):
        is_true = node.value if isinstance(node, ast.Boolean) else not isinstance(node, ast.Nil)
        return Branch(value, cx.flow if is_true else cx.flow.ended(), cx.flow.ended() if is_true else cx.flow)
    result = _split(cx, value, node, per_runtime.TRUTH, True)
    if isinstance(node, ast.Cast):
        _split_runtimes(result, cx.facts.types.get(skip_casts(node), ANY))
    variable = cx.variables.get(cx.symbols[node]) if isinstance(node, ast.Name) else None
    if variable is not None and variable.implies is not None and variable.frame is cx.frame:
        before, when_true, when_false = variable.implies
        result.when_true = aliased_conditions.recalled(result.when_true, before, when_true, node)
        result.when_false = aliased_conditions.recalled(result.when_false, before, when_false, node)
    return result


def _split(cx: Context, value: Type, tested: ast.Expr, test: Predicate, is_positive: bool) -> Branch:
    when_true = narrow(cx, cx.flow, tested, test, is_positive)
    when_false = narrow(cx, cx.flow, tested, test, not is_positive)
    result = Branch(value, when_true, when_false)
    _split_runtimes(result, value)
    return result


def _split_runtimes(result: Branch, value: Type) -> None:
    if varies_by_runtime(value):
        result.when_true = _passing(result.when_true, value, per_runtime.TRUTH, True)
        result.when_false = _passing(result.when_false, value, per_runtime.TRUTH, False)


def _passing(flow: FlowState, value: Type, test: Predicate, holds: bool) -> FlowState:
    return flow.on(flow.runtimes & per_runtime.runtimes_passing(value, test, holds))


def narrow(cx: Context, flow: FlowState, node: ast.Expr, test: Predicate, holds: bool) -> FlowState:
    """Narrows an expression that was just checked. For `a.b.c`, also narrows `a.b` and `a` if they are unions."""
    node = skip_parens(node)
    place = place_of(cx, node, True)
    known = cx.facts.types.get(node)
    if place is None or known is None:
        return flow
    narrowed = _narrow_place(cx, flow, node, place, known, test, holds)
    # If the budget ran out, the narrowed type is unknown. Keeping the earlier type would give false errors.
    return flow.assigned(place.root(), terms.ERROR) if cx.meter.is_exhausted else narrowed


def _narrow_place(
    cx: Context, flow: FlowState, node: ast.Expr, place: Place, known: Type, test: Predicate, holds: bool
) -> FlowState:
    if varies_by_runtime(known):
        flow, after = _passing(flow, known, test, holds), per_runtime.narrowed(known, test, holds)
    else:
        after = test.apply(known, holds)
    if flow.link_of(place) is not None:
        flow = flow.narrowed(place, known, after, test, kinds_of(test.apply(terms.UNKNOWN, holds)))
    elif after is not known or (place.parent is not None and (known is terms.ERROR or is_cast(place))):
        flow = flow.narrowed(place, known, after, test)
    if isinstance(place, Variable) and place.field_of is not None and place.frame is cx.frame:
        source, name = place.field_of
        return _narrow_owner(flow, source, variables.type_in(cx, flow, source), [name], test, holds)
    path: list[str] = []
    while place.parent is not None:
        if isinstance(node, ast.Field):
            path.append(node.name.text)
        elif isinstance(node, ast.Index) and isinstance(node.key, ast.String):
            path.append(node.key.value)
        else:
            break
        node, place = skip_parens(node.owner), place.parent
        owner = cx.facts.types.get(node)
        if owner is not None:
            flow = _narrow_owner(flow, place, owner, path, test, holds)
    return flow


def _narrow_owner(
    flow: FlowState, place: Place, owner: Type, path: list[str], test: Predicate, holds: bool
) -> FlowState:
    """Keeps the cases of a union whose field, at the end of the reversed `path`, may give this outcome."""
    cases = [] if varies_by_runtime(owner) else union_members(owner)
    # Even the last remaining case of a union is removed, so that a chain of tests can end in `never`.
    if len(cases) <= 1 and not (cases and _was_union(flow, place)):
        return flow
    after = rebuilt(owner, cases, [case for case in cases if _may_pass(case, path, len(path) - 1, test, holds)])
    return flow if after is owner else flow.narrowed(place, owner, after, test)


def _was_union(flow: FlowState, place: Place) -> bool:
    fact = flow.facts.get(place)
    return fact is not None and fact.earlier is not None and len(union_members(without_nil(fact.earlier.type))) > 1


def _may_pass(case: Type, path: list[str], index: int, test: Predicate, holds: bool) -> bool:
    if not current_meter().spend():
        return True
    found = find_property(case, path[index])
    value = NIL if found is None or found.read is None else found.read
    if index > 0:
        return any(_may_pass(member, path, index - 1, test, holds) for member in union_members(value))
    return bool(union_members(test.apply(value, holds)))


def _equality(cx: Context, node: ast.Binary) -> Branch:
    cx.tested = node
    left = expressions.value_of(cx, node.left, None)
    right = expressions.value_of(cx, node.right, left)
    value = operators.equality(cx, node, left, right)
    is_equal = node.operator == "=="
    tested, other, other_type = skip_parens(node.left), skip_parens(node.right), right
    if isinstance(tested, (ast.String, ast.Boolean, ast.Nil)):
        tested, other, other_type = other, tested, left
    if isinstance(tested, ast.Call) and isinstance(other, ast.String) and len(tested.arguments) == 1:
        test = _type_test(cx, tested, other.value)
        if test is not None:
            return _split(cx, value, tested.arguments[0], test, is_equal)
    kept = _aliased_type_test(cx, tested, other, value, is_equal)
    if kept is not None:
        return kept
    if isinstance(other, (ast.String, ast.Boolean)) or _is_constant(cx, other, other_type):
        target = follow(other_type)
        other_type = Singleton(target.value) if isinstance(target, Singleton) else other_type
    result = _split(cx, value, tested, Equals(other_type), is_equal)
    if isinstance(other, (ast.Name, ast.Field)) and tested is skip_parens(node.left):
        mirrored = Equals(left)
        result.when_true = narrow(cx, result.when_true, other, mirrored, is_equal)
        result.when_false = narrow(cx, result.when_false, other, mirrored, not is_equal)
    return result


def _aliased_type_test(cx: Context, operand: ast.Expr, other: ast.Expr, value: Type, is_equal: bool) -> Branch | None:
    """`kind == "string"`, after `local kind = type(tested)`."""
    variable = cx.variable(cx.symbols[operand]) if isinstance(operand, ast.Name) else None
    if variable is None or variable.kind_of is None or not isinstance(other, ast.String):
        return None
    call, tested = variable.kind_of
    test, known = _type_test(cx, call, other.value), variables.current_type(cx, tested)
    if test is None or varies_by_runtime(known):
        return None
    when_true = cx.flow.narrowed(tested, known, test.apply(known, is_equal), test)
    return Branch(value, when_true, cx.flow.narrowed(tested, known, test.apply(known, not is_equal), test))


def _is_constant(cx: Context, node: ast.Expr, value: Type) -> bool:
    return (
        isinstance(node, ast.Name)
        and isinstance(value, Singleton)
        and not cx.symbols[node].writes
        and value.base is not BOOLEAN
    )


def _type_test(cx: Context, call: ast.Call, name: str) -> Predicate | None:
    function = follow(cx.facts.types.get(call.callee, ANY))
    if not isinstance(function, Function) or function.intrinsic not in ("type", "typeof") or call.method is not None:
        return None
    primitive = TYPE_NAMES.get(name)
    if primitive is not None:
        return HasType(primitive)
    if name == "userdata":
        return HasType(terms.EXTERN, is_exhaustive=function.intrinsic == "type")
    environment = cx.module.environment
    alias = environment.type_named(name) or (environment.sandbox.type_named(name) if cx.frame.type_function else None)
    if isinstance(alias, Alias) and not alias.parameters and (function.intrinsic == "typeof" or name == "vector"):
        named = alias.apply([])
        if isinstance(follow(named), Extern) or name == "type":
            return HasType(named)
    return HasTypeName(name)


def _logical(cx: Context, node: ast.Binary, expected: Type | None) -> Branch:
    chain = [node]
    first = node.left
    while isinstance(first, ast.Binary) and first.operator in ("and", "or"):
        chain.append(first)
        first = first.left
    left = branch(cx, first, expected if chain[-1].operator == "or" else None)
    cx.frame.branches += 1
    while chain:
        link = chain.pop()
        if link.operator == "and":
            cx.flow = left.when_true
            cx.module.portability.enter(cx, link.right)
            right = branch(cx, link.right, expected)
            value = (
                right.value
                if isinstance(link.left, ast.Boolean) and link.left.value
                else either(falsy(left.value), right.value)
            )
            if _depends_on_runtime(left, right):
                value = _by_runtime(cx, link, left, right.value)
            left = Branch(value, right.when_true, join(left.when_false, right.when_false, cx.frame))
        else:
            present = truthy(left.value)
            cx.flow = left.when_false
            cx.module.portability.enter(cx, link.right)
            right = branch(cx, link.right, expected or _contextual_type_of_default(present))
            value = _with_default(cx, link.right, present, right.value)
            if _depends_on_runtime(left, right) and not isinstance(link.right, (ast.TableLiteral, ast.Function)):
                value = _by_runtime(cx, link, left, right.value)
            left = Branch(value, join(left.when_true, right.when_true, cx.frame), right.when_false)
        cx.facts.types[link] = left.value
    cx.frame.branches -= 1
    return left


def _depends_on_runtime(left: Branch, right: Branch) -> bool:
    is_guard = left.when_true.runtimes != left.when_false.runtimes
    return is_guard or varies_by_runtime(left.value) or varies_by_runtime(right.value)


def _by_runtime(cx: Context, link: ast.Binary, left: Branch, right: Type) -> Type:
    """The value of `and` or `or`: that of the left side where it decides, and else that of the right."""
    is_or = link.operator == "or"
    deciding, going_on = (left.when_true, left.when_false) if is_or else (left.when_false, left.when_true)
    left_cases = cx.module.portability.cases_at(cx, link.left, left.value, deciding.runtimes)
    cases = per_runtime.cases_passing(left_cases, per_runtime.TRUTH, is_or)
    cases += cx.module.portability.cases_at(cx, link.right, right, going_on.runtimes)
    return per_runtime.of_cases(cases) if cases else terms.ERROR


def _contextual_type_of_default(present: Type) -> Type:
    """In `callback or function() end`, the default takes the same arguments but need not return as much."""
    target = follow(present)
    if not isinstance(target, Function) or target.generics:
        return present
    return Function([], target.parameters, INFER_RESULTS, target.names)


def _with_default(cx: Context, node: ast.Expr, present: Type, default: Type) -> Type:
    """In `x or {}`, the table is meant as one more value of the type that `x` has."""
    is_literal = isinstance(node, (ast.TableLiteral, ast.Function))
    if (
        is_literal
        and union_members(present)
        and not is_suppressed(present)
        and assignability.is_assignable(cx, node, default, present)
    ):
        return present
    return either(present, default)


def logical_value(cx: Context, node: ast.Expr, expected: Type | None) -> Type:
    before = cx.flow
    value = branch(cx, node, expected).value
    cx.flow = before
    return value


def conditional_value(cx: Context, node: ast.IfElse, expected: Type | None) -> Type:
    before = cx.flow
    values: list[Type] = []
    runtimes: list[int] = []
    cx.frame.branches += 1
    for condition, value in zip(node.conditions, node.values, strict=True):
        cx.module.portability.note(cx, condition)
        result = branch(cx, condition)
        cx.flow = result.when_true
        cx.module.portability.enter(cx, value)
        runtimes.append(cx.flow.runtimes)
        values.append(_operand(cx, value, expected))
        cx.flow = result.when_false
    cx.module.portability.enter(cx, node.otherwise)
    runtimes.append(cx.flow.runtimes)
    values.append(_operand(cx, node.otherwise, expected))
    cx.frame.branches -= 1
    cx.flow = before
    if any(reaching != before.runtimes for reaching in runtimes) or any(varies_by_runtime(value) for value in values):
        cases: list[per_runtime.Case] = []
        for index, written in enumerate([*node.values, node.otherwise]):
            cases += cx.module.portability.cases_at(cx, written, values[index], runtimes[index])
        return per_runtime.of_cases(cases) if cases else terms.ERROR
    if isinstance(node.otherwise, ast.TableLiteral) and not node.otherwise.entries:
        return _with_default(cx, node.otherwise, union_of(values[:-1]), values[-1])
    return union_of(values)
