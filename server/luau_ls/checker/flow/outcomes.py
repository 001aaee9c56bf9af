"""Which values come together, as the two results of a function that returns either a value or `nil, message`.

An outcome is one combination that can occur. It gives the kinds (types/kinds.py) of each value.
"""

from __future__ import annotations

from typing import Final

from luau_ls.meter import current_meter
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.members import value_at
from luau_ls.types.simplify import is_suppressed, rebuilt, union_members, varies_by_runtime
from luau_ls.types.terms import NIL, Pack, Singleton, Type, follow

Outcome = tuple[int, ...]

# Past this many, outcomes are merged into one, which says nothing about what comes together.
_MOST_OUTCOMES: Final = 32


def kinds_of_value(value: Type) -> int:
    """Like `kinds_of`, but a literal `true` or `false` is only itself."""
    found = 0
    for case in union_members(value):
        current_meter().tick()
        target = follow(case)
        if isinstance(target, Singleton) and isinstance(target.value, bool):
            found |= kinds.TRUE if target.value else kinds.FALSE
        else:
            found |= kinds_of(target)
    return found


def distinct(outcomes: list[Outcome]) -> list[Outcome]:
    current_meter().tick(len(outcomes))
    kept = sorted(set(outcomes))
    return kept if len(kept) <= _MOST_OUTCOMES else [tuple([kinds_at(kept, index) for index in range(len(kept[0]))])]


def kinds_at(outcomes: list[Outcome], index: int) -> int:
    found = 0
    for outcome in outcomes:
        found |= outcome[index]
    return found


def restricted(value: Type, possible: int) -> Type:
    """The cases of a type that have one of the `possible` kinds."""
    if is_suppressed(value) or varies_by_runtime(value):
        return value
    cases = union_members(value)
    kept = [case for case in cases if kinds_of_value(case) & possible]
    return rebuilt(value, cases, kept) if kept else value


def of_pack(pack: Pack, count: int) -> list[Outcome]:
    """The outcomes of the first `count` values of a pack."""
    whole = tuple([kinds_of_value(value_at(pack, index) or NIL) for index in range(count)])
    return (
        [whole] if pack.outcomes is None else [(outcome + whole[len(outcome) :])[:count] for outcome in pack.outcomes]
    )


def as_returned(outcome: Outcome) -> Outcome:
    """Reads an outcome by the convention that a function gives either its value or a reason for having none.

    So the reason in `return nil, reason` is taken to be present, and so is an `any` that is returned with no reason.
    """
    first, second = outcome[0], outcome[1]
    if not first & kinds.TRUTHY and second & kinds.TRUTHY:
        present: Outcome = (first, second & kinds.TRUTHY)
        return present + outcome[2:]
    if first == kinds.EVERY and second == kinds.NIL:
        value: Outcome = (kinds.TRUTHY,)
        return value + outcome[1:]
    return outcome
