"""Values that differ between runtimes: unions whose members each come with a runtime set.

The sets overlap where a runtime may have either of two values. Nothing is known about a runtime that is in no set. A
widening (`soft`) literal among the members is the exact value on its runtimes. It is widening so that the rest of the
checker still treats a flag as a `boolean`.
"""

from __future__ import annotations

from typing import Final, final

from luau_ls.checker.flow.predicates import Equals, HasType, Predicate, Truth
from luau_ls.runtimes.sets import ALL, NONE
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import union_members, union_of, widen_literals
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import (
    ANY,
    BOOLEAN,
    FALSE,
    NEVER,
    NIL,
    SOFT_FALSE,
    SOFT_TRUE,
    STRING,
    TRUE,
    Singleton,
    Type,
    Union,
    follow,
)

# The value is nil on runtimes that are not targets. A test sees nil, and every other use sees `never`.
ABSENT: Final = Union([])
# A global that exists, though its type is `any`.
PRESENT: Final = Union([ANY])
# The result of a function that compares the runtime's name with its argument. Each call resolves it.
NAMED_BY_ARGUMENT: Final = Union([BOOLEAN])

TRUTH: Final = Truth()
_SCALARS: Final = kinds.NIL | kinds.BOOLEAN | kinds.STRING


@final
class Case:
    def __init__(self, value: Type, runtimes: int) -> None:
        self.value = value
        self.runtimes = runtimes


def cases_of(value: Type, runtimes: int = ALL) -> list[Case]:
    """The known values of a type on `runtimes`. An ordinary type gives one case for all of them."""
    target = follow(value)
    if not isinstance(target, Union) or target.runtimes is None:
        # Widen it, since a variable that started as a literal may have been assigned since.
        return [Case(widen_literals(value), runtimes)] if runtimes else []
    found: list[Case] = []
    for index, where in enumerate(target.runtimes):
        if where & runtimes:
            found.append(Case(target.members[index], where & runtimes))
    return found


def all_cases_of(value: Type, runtimes: int) -> list[Case]:
    """Like `cases_of`, with one more case for the runtimes about which nothing is known."""
    found = cases_of(value, runtimes)
    rest = runtimes & ~covered(found)
    return [*found, Case(widest(value), rest)] if rest else found


def covered(cases: list[Case]) -> int:
    runtimes = NONE
    for case in cases:
        runtimes |= case.runtimes
    return runtimes


def of_cases(cases: list[Case]) -> Union:
    positions: dict[object, int] = {}
    members: list[Type] = []
    runtimes: list[int] = []
    for case in cases:
        value = ABSENT if case.value is NEVER else case.value
        position = positions.setdefault(
            (value.value, value.soft) if isinstance(value, Singleton) else value, len(members)
        )
        if position == len(members):
            members.append(value)
            runtimes.append(NONE)
        runtimes[position] |= case.runtimes
    return Union(members, runtimes)


def as_declared(cases: list[Case], declared: Type) -> Union:
    """If an annotation lists the strings that a value can be, they stay literal types."""
    if all(not isinstance(case.value, Singleton) or is_subtype(case.value.base, declared) for case in cases):
        return of_cases(cases)
    hard = [Singleton(case.value.value) if isinstance(case.value, Singleton) else case.value for case in cases]
    return of_cases([Case(value, case.runtimes) for value, case in zip(hard, cases, strict=True)])


def flag(when_true: int, when_false: int) -> Type:
    """A boolean that may be true on some runtimes, and false on others."""
    if when_true == when_false:
        return BOOLEAN
    return of_cases([case for case in (Case(SOFT_TRUE, when_true), Case(SOFT_FALSE, when_false)) if case.runtimes])


def widest(value: Type) -> Type:
    """An ordinary type that the value has on any runtime."""
    members = [follow(part) for part in union_members(value)]
    return union_of([part.base if isinstance(part, Singleton) else part for part in members])


def is_scalar(value: Type) -> bool:
    """Whether it is only nil, booleans and strings, as a runtime's flag or name is."""
    return not kinds_of(value) & ~_SCALARS


def passing(member: Type, test: Predicate, holds: bool) -> Type:
    """What a test leaves of one member: itself, a part of it, or `never`."""
    if member is ABSENT:
        return member if union_members(test.apply(NIL, holds)) else NEVER
    if member is PRESENT:
        is_for_nil = (isinstance(test, Equals) and test.value is NIL) or (
            isinstance(test, HasType) and test.tested is NIL
        )
        return NEVER if (holds if is_for_nil else isinstance(test, Truth) and not holds) else member
    if isinstance(test, Equals) and isinstance(test.value, Singleton) and test.value.base is STRING:  # noqa: SIM102
        if member is STRING or (isinstance(member, Singleton) and member.base is STRING):
            # The result of the comparison says which runtimes pass.
            return member
    if isinstance(member, Singleton):
        exact = member if member.base is STRING else TRUE if member.value else FALSE
        return member if union_members(test.apply(exact, holds)) else NEVER
    left = test.apply(member, holds)
    return left if union_members(left) else NEVER


def cases_passing(cases: list[Case], test: Predicate, holds: bool) -> list[Case]:
    found = [Case(passing(case.value, test, holds), case.runtimes) for case in cases]
    return [case for case in found if case.value is not NEVER]


def runtimes_passing(value: Type, test: Predicate, holds: bool) -> int:
    cases = cases_of(value)
    found = covered(cases_passing(cases, test, holds))
    # A type test that no runtime can pass is only defensive code, so it rules out no runtime.
    return ALL if not found and isinstance(test, HasType) else found | ~covered(cases)


def narrowed(value: Type, test: Predicate, holds: bool) -> Type:
    """Narrows by a test. It returns `value` itself if dropping the runtimes that fail has the same effect."""
    cases = cases_of(value)
    kept = cases_passing(cases, test, holds)
    left = cases_of(value, covered(kept))
    if [case.value for case in left] == [case.value for case in kept]:
        return value
    return of_cases(kept)
