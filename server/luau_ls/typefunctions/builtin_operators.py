"""The results of Luau's operators on known types. The checker and the type functions `add` to `le` share them."""

from __future__ import annotations

from typing import Final

from luau_ls.types import kinds
from luau_ls.types.instantiation import results_of
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import first_of, metamethod
from luau_ls.types.simplify import is_suppressed, union_members, union_of
from luau_ls.types.terms import ANY, BOOLEAN, NEVER, NUMBER, STRING, Intersection, Pack, Type, follow, is_dynamic

# Each operator's type function. Its metamethod is that name after `__`.
BINARY_NAMES: Final = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "div",
    "//": "idiv",
    "%": "mod",
    "^": "pow",
    "..": "concat",
    "<": "lt",
    ">": "lt",
    "<=": "le",
    ">=": "le",
}
UNARY_NAMES: Final = {"-": "unm", "#": "len"}

# Past this many pairs of cases an operation is not examined.
_MOST_PAIRS: Final = 1024


def _is_within(case: Type, allowed: int) -> bool:
    case_kinds = kinds_of(case)
    # A branded number or string is one at run time.
    return not case_kinds & ~allowed or (
        isinstance(follow(case), Intersection)
        and not case_kinds & ~(allowed | kinds.TABLE)
        and case_kinds != kinds.TABLE
    )


def binary_result(name: str, left: Type, right: Type) -> Type | None:
    """None if some cases of the operands do not support the operation."""
    is_ordering = name in ("lt", "le")
    if not is_ordering and kinds_of(left) | kinds_of(right) == kinds.NUMBER:
        return STRING if name == "concat" else NUMBER
    lefts, rights = _cases(left), _cases(right)
    if is_suppressed(left) or is_suppressed(right) or len(lefts) * len(rights) > _MOST_PAIRS:
        return BOOLEAN if is_ordering else ANY
    results: list[Type] = []
    for first in lefts:
        for second in rights:
            result = _of_cases(name, first, second, is_ordering)
            if result is None:
                return None
            results.append(result)
    return BOOLEAN if is_ordering else union_of(results) if results else NEVER


def _cases(operand: Type) -> list[Type]:
    return [STRING] if kinds_of(operand) == kinds.STRING else union_members(operand)


def _of_cases(name: str, left: Type, right: Type, is_ordering: bool) -> Type | None:
    if is_dynamic(follow(left)) or is_dynamic(follow(right)):
        return ANY
    if name == "concat":
        if _is_within(left, kinds.STRING | kinds.NUMBER) and _is_within(right, kinds.STRING | kinds.NUMBER):
            return STRING
    elif _is_within(left, kinds.NUMBER) and _is_within(right, kinds.NUMBER):
        return NUMBER
    elif is_ordering and _is_within(left, kinds.STRING) and _is_within(right, kinds.STRING):
        return BOOLEAN
    if is_ordering and kinds_of(left) != kinds_of(right):
        return None
    left_method, right_method = metamethod(left, "__" + name), metamethod(right, "__" + name)
    if name == "le" and left_method is None and right_method is None:
        return _of_cases("lt", right, left, True)
    if is_ordering and (left_method is None or right_method is None):
        return None
    results = None if left_method is None else results_of(left_method, Pack([left, right]))
    if results is None and right_method is not None:
        # Definitions give the metamethod its own type first, though the VM passes the operands as they stand.
        results = results_of(right_method, Pack([left, right])) or results_of(right_method, Pack([right, left]))
    return None if results is None else first_of(results)


def unary_result(name: str, operand: Type) -> Type | None:
    if is_suppressed(operand):
        return NUMBER if name == "len" else ANY
    results: list[Type] = []
    for case in union_members(operand):
        method = metamethod(case, "__" + name)
        if is_dynamic(follow(case)):
            results.append(ANY)
        elif _is_within(case, kinds.STRING | kinds.TABLE if name == "len" else kinds.NUMBER):
            results.append(NUMBER)
        else:
            returned = None if method is None else results_of(method, Pack([case, case]))
            if returned is None:
                return None
            results.append(first_of(returned))
    return NUMBER if name == "len" else union_of(results) if results else NEVER
