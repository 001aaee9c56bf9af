"""The tests that tell runtimes apart: comparisons of names, of `_VERSION` and of flags, and `type` of a global."""

from __future__ import annotations

from typing import Final

from luau_ls.checker.context import Context
from luau_ls.checker.diagnostics.diagnostic import Message, Replacement
from luau_ls.checker.flow.per_runtime import (
    ABSENT,
    NAMED_BY_ARGUMENT,
    PRESENT,
    Case,
    all_cases_of,
    cases_of,
    covered,
    flag,
    of_cases,
    runtimes_passing,
)
from luau_ls.checker.flow.predicates import TYPE_NAMES, Equals, HasType
from luau_ls.portability.global_table import runtime_globals_of
from luau_ls.runtimes import versions
from luau_ls.runtimes.sets import NONE, bit, names_of
from luau_ls.spelling import nearest
from luau_ls.syntax import ast
from luau_ls.syntax.visitor import skip_casts, skip_parens
from luau_ls.text_format import quoted
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import find_property
from luau_ls.types.simplify import union_members, varies_by_runtime
from luau_ls.types.terms import ANY, BOOLEAN, NIL, NUMBER, STRING, Function, Pack, Singleton, Type, follow

_CAPITALS: Final = Message(
    "runtime-name", "{0} can never match, since runtime names are lowercase", "did you mean {1}?", in_nonstrict=True
)
_MISSPELT: Final = Message("runtime-name", "no known runtime is named {0}", "did you mean {1}?", in_nonstrict=True)

_TYPE_FUNCTIONS: Final = ("type", "typeof")
_STRING_FUNCTIONS: Final = {f"string.{name}": name for name in ("sub", "find", "match", "lower", "upper")}


def tested_value(cx: Context, left: bool) -> ast.Node | None:
    """The expression whose presence is being tested: `x` in `if x`, `x ~= nil` or `type(x) == ...`."""
    node = cx.tested
    if isinstance(node, ast.Binary):
        if node.operator not in ("==", "~="):
            return None
        operand, other = skip_parens(node.left if left else node.right), skip_parens(node.right if left else node.left)
        if isinstance(operand, ast.Call) and isinstance(operand.callee, ast.Name) and len(operand.arguments) == 1:
            return skip_parens(operand.arguments[0]) if operand.callee.name in _TYPE_FUNCTIONS else None
        return operand if isinstance(other, ast.Nil) else None
    return skip_casts(node) if isinstance(node, ast.Cast) else node


def constant(cx: Context, node: ast.Expr) -> Singleton | None:
    """The string or boolean that a checked expression is certain to be, if there is one."""
    node = skip_parens(node)
    value = follow(cx.facts.types.get(node, ANY))
    if not isinstance(value, Singleton):
        return None
    if not value.soft or isinstance(node, (ast.String, ast.Boolean)):
        return value
    if value.base is not STRING:
        # A switch such as `local DEBUG = false` is meant to be changed, so it does not count as a constant.
        return None
    if isinstance(node, ast.Name):
        symbol = cx.symbols[node]
        return value if symbol.declaration is not None and not symbol.writes else None
    # A read-only field of a table of names, such as `Runtime.Seal`, is a constant too.
    return value if isinstance(node, ast.Field) and _is_frozen(cx, node) else None


def cases_at(cx: Context, node: ast.Expr, value: Type, runtimes: int) -> list[Case]:
    """The value of an expression that only some runtimes evaluate."""
    exact = constant(cx, node)
    return all_cases_of(value, runtimes) if exact is None or runtimes == NONE else [Case(exact, runtimes)]


def _is_frozen(cx: Context, node: ast.Field) -> bool:
    member = find_property(cx.facts.types.get(node.owner, ANY), node.name.text)
    return member is not None and member.write is None


def is_name(value: Type) -> bool:
    """Whether the value is `_RUNTIME.name`, however it got here."""
    for case in cases_of(value) if varies_by_runtime(value) else []:
        case_value = case.value
        if isinstance(case_value, Singleton) and not case_value.soft and [case_value.value] == names_of(case.runtimes):
            return True
    return False


def compare(cx: Context, node: ast.Binary, left: Type, right: Type) -> Type:
    is_mirrored = not varies_by_runtime(left)
    varying, other = (node.right, node.left) if is_mirrored else (node.left, node.right)
    value, varying, other = right if is_mirrored else left, skip_parens(varying), skip_parens(other)
    literal = constant(cx, other)
    called, here = _intrinsic(cx, varying), cx.flow.runtimes
    if literal is not None and isinstance(literal.value, str):
        if isinstance(varying, ast.Call) and called in _TYPE_FUNCTIONS:
            equal, unequal = _has_type(cx.facts.types[varying.arguments[0]], literal.value)
            is_decided = not equal & here or not unequal & here
            if is_decided and _is_precaution(cx, varying.arguments[0]):
                return BOOLEAN
        else:
            equal, unequal = _equals_text(cx, value, literal.value, other)
    elif literal is not None or isinstance(other, ast.Nil):
        test = Equals(NIL if literal is None else Singleton(literal.value))
        equal, unequal = runtimes_passing(value, test, True), runtimes_passing(value, test, False)
    elif called == "string.find" and isinstance(other, ast.Number) and other.text == "1":
        # Every runtime's name is at the start of its version.
        unequal, equal = runtimes_passing(value, Equals(NIL), True), runtimes_passing(value, Equals(NIL), False)
    elif node.operator == "==" and _is_only_parameter(cx, other) and is_name(value):
        named = covered([case for case in cases_of(value) if kinds_of(case.value) & kinds.STRING])
        return of_cases([Case(NAMED_BY_ARGUMENT, named), *cases_of(flag(NONE, here & ~named), here & ~named)])
    else:
        return BOOLEAN
    equal, unequal = equal & here, unequal & here
    return flag(equal, unequal) if node.operator == "==" else flag(unequal, equal)


def _is_only_parameter(cx: Context, node: ast.Expr) -> bool:
    function = cx.frame.node
    if function is None or not isinstance(node, ast.Name) or cx.symbols[node].writes:
        return False
    return [cx.symbols[node].declaration] == function.signature.parameters


def _is_precaution(cx: Context, tested: ast.Expr) -> bool:
    """Whether a `type` test with a certain outcome is only a check that the runtime follows the specification."""
    return not isinstance(tested, ast.Name) or not cx.module.settings.targets.closed


def _intrinsic(cx: Context, node: ast.Expr) -> str:
    if not isinstance(node, ast.Call):
        return ""
    function = follow(cx.facts.types.get(node.method or node.callee, ANY))
    return function.intrinsic if isinstance(function, Function) else ""


def _has_type(value: Type, name: str) -> tuple[int, int]:
    """The runtimes on which `type(value)` may be this name, and those on which it may be another."""
    cases = cases_of(value)
    equal = unequal = ~covered(cases)
    tested = TYPE_NAMES.get(name)
    for case in cases:
        if case.value is PRESENT:
            # The global exists but has no declared type, so assume that the test names the right one.
            may_pass, may_fail = tested is not NIL, tested is NIL
        elif tested is None:
            case_kinds = kinds_of(case.value)
            may_pass, may_fail = bool(case_kinds & kinds.EXTERN), case_kinds != kinds.EXTERN
        else:
            member = NIL if case.value is ABSENT else case.value
            may_pass, may_fail = [bool(union_members(HasType(tested).apply(member, holds))) for holds in (True, False)]
        equal |= case.runtimes if may_pass else NONE
        unequal |= case.runtimes if may_fail else NONE
    return equal, unequal


def _equals_text(cx: Context, value: Type, text: str, literal: ast.Expr) -> tuple[int, int]:
    global_table, cases = runtime_globals_of(cx.module), cases_of(value)
    holds_name = is_name(value)
    if holds_name and not any(isinstance(case.value, Singleton) and case.value.value == text for case in cases):
        text = meant_name(cx, text, literal)
    equal = unequal = ~covered(cases)
    for case in cases:
        case_value, where = case.value, case.runtimes
        if isinstance(case_value, Singleton) and isinstance(case_value.value, str):
            equal |= (
                where
                if (versions.may_equal(case_value.value, text) if case_value.soft else case_value.value == text)
                else NONE
            )
            is_sure = versions.must_equal(case_value.value, text) if case_value.soft else case_value.value == text
            unequal |= NONE if is_sure else where & ~_older_spelling(cases, case)
        elif case_value is STRING and holds_name and not where & global_table.known:
            equal, unequal = equal | (where & bit(text)), unequal | (where & ~bit(text))
        else:
            equal |= where if union_members(Equals(Singleton(text)).apply(case_value, True)) else NONE
            unequal |= where
    if not holds_name and not equal & cx.flow.runtimes:
        # No known runtime gives this text, so it is meant for one that is not known.
        equal |= ~global_table.known
    return equal, unequal


def _older_spelling(cases: list[Case], case: Case) -> int:
    """The runtimes on which this case is only an older spelling of an earlier case.

    A test may match that spelling, but does not have to.
    """
    spelling = case.value
    runtimes = NONE
    for earlier in cases[: cases.index(case)]:
        other = earlier.value
        if isinstance(spelling, Singleton) and isinstance(other, Singleton) and spelling.soft:
            runtimes |= earlier.runtimes if versions.differ_in_case(str(spelling.value), str(other.value)) else NONE
    return runtimes


def meant_name(cx: Context, text: str, literal: ast.Expr) -> str:
    """Reports a misspelt runtime name, and returns the intended one. The guarded code is checked with that."""
    global_table = runtime_globals_of(cx.module)
    if text in global_table.runtimes:
        return text
    lowered = text.lower()
    meant = lowered if lowered in global_table.runtimes else nearest(lowered, global_table.targets.names)
    meant = meant or nearest(lowered, global_table.runtimes) or lowered
    if meant != text:
        diagnostic = cx.report(
            _MISSPELT if lowered == text else _CAPITALS, literal, f"`{quoted(text)}`", f"`{quoted(meant)}`"
        )
        if diagnostic is not None and isinstance(literal, ast.String):
            diagnostic.fix_builder = Replacement(quoted(meant))
    return meant


def call(cx: Context, node: ast.Call, function: Function, first: Type, results: Pack) -> Pack:
    """The results of a library function whose first argument differs between runtimes."""
    value: Type | None = None
    if function.intrinsic in _TYPE_FUNCTIONS and len(node.arguments) == 1:
        value = of_cases([Case(_type_name(case.value), case.runtimes) for case in cases_of(first)])
    elif function.intrinsic in _STRING_FUNCTIONS:
        written = node.arguments if node.method is not None else node.arguments[1:]
        value = _string_call(cx, _STRING_FUNCTIONS[function.intrinsic], first, written)
    return results if value is None else Pack([value, *results.head[1:]], results.rest, results.generic)


def _type_name(value: Type) -> Type:
    value_kinds = kinds_of(NIL if value is ABSENT else value)
    return next((Singleton(name, True) for name, named in TYPE_NAMES.items() if kinds_of(named) == value_kinds), STRING)


def _string_call(cx: Context, name: str, receiver: Type, written: list[ast.Expr]) -> Type | None:
    global_table = runtime_globals_of(cx.module)
    holds_name = is_name(receiver)
    if holds_name and name == "lower":
        return receiver
    cases = [case for case in cases_of(receiver) if kinds_of(case.value) & kinds.STRING]
    texts: list[str] = []
    for case in cases:
        if isinstance(case.value, Singleton):
            texts.append(str(case.value.value))
        elif holds_name and case.value is STRING:
            texts.append(versions.UNHEARD_OF)
    arguments = [item for item in [_argument(cx, node) for node in written] if item is not None]
    if not texts or len(texts) < len(cases) or len(arguments) < len(written):
        return None
    outcomes = versions.outcomes(name, texts, arguments, global_table.runtimes.values())
    if outcomes is None:
        return None
    found: list[Case] = []
    for case, possible in zip(cases, outcomes, strict=True):
        for item in possible:
            is_text = isinstance(item, str) and name != "find"
            value = Singleton(item, True) if is_text else NIL if item is False else NUMBER if name == "find" else STRING
            found.append(Case(value, case.runtimes & ~_older_spelling(cases, case) if item is False else case.runtimes))
    return of_cases([case for case in found if case.runtimes])


def _argument(cx: Context, node: ast.Expr) -> versions.Argument | None:
    node = skip_parens(node)
    if isinstance(node, ast.Number):
        return int(node.text) if node.text.isdecimal() and len(node.text) < 10 else None
    if isinstance(node, ast.Nil):
        # The only optional argument that others can follow is the start of a search, which defaults to 1.
        return 1
    if isinstance(node, ast.Unary) and node.operator != "not":
        operand = _argument(cx, node.operand)
        if node.operator == "#":
            return len(operand) if isinstance(operand, str) else None
        return -operand if isinstance(operand, int) else None
    literal = constant(cx, node)
    return None if literal is None else literal.value
