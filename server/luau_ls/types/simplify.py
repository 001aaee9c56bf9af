"""Builds unions and intersections in their simplest form, and takes unions apart."""

from __future__ import annotations

from typing import Final

from luau_ls.meter import current_meter
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of, whole_kinds
from luau_ls.types.terms import (
    ANY,
    BOOLEAN,
    ERROR,
    FALSE,
    NEVER,
    NIL,
    STRING,
    TRUE,
    UNKNOWN,
    Extern,
    Intersection,
    Metatable,
    Negation,
    Primitive,
    Singleton,
    Table,
    Type,
    Union,
    follow,
    is_settled,
)

# More unannotated string literals than this in one union are data, and count as `string`.
MOST_SOFT_STRINGS: Final = 48
# An intersection of unions is distributed only up to this many cases, since their number multiplies.
MOST_CASES: Final = 4096


def union_members(term: Type) -> list[Type]:
    """The cases of a type, none of them a union or `never`. They keep their alias names. Do not change the list."""
    target = follow(term)
    if isinstance(target, Union):
        return _flatten_union(target) if target.flat is None else target.flat
    if isinstance(target, Intersection):
        flat = _distribute(target) if target.flat is None else target.flat
        return [term] if len(flat) == 1 and flat[0] is target else flat
    return [] if target is NEVER else [term]


def _are_settled(members: list[Type]) -> bool:
    for member in members:
        if not is_settled(member, follow(member)):
            return False
    return True


def _flatten_union(union: Union) -> list[Type]:
    meter = current_meter()
    if not meter.enter():
        return [ERROR]
    try:
        flat: dict[Type, None] = {}
        opened: set[Type] = {union}
        pending = union.members[::-1]
        while pending:
            meter.tick()
            member = pending.pop()
            target = follow(member)
            if not isinstance(target, (Union, Intersection)):
                if target is not NEVER:
                    flat[member] = None
            elif target not in opened:
                opened.add(target)
                if isinstance(target, Union):
                    pending.extend(target.members[::-1])
                else:
                    flat.update(dict.fromkeys(union_members(member)))
        cases = list(flat)
        if not _are_settled(cases):
            # It will be opened again at every use.
            meter.spend(len(cases))
        elif not meter.is_exhausted:
            union.flat = cases
        return cases
    finally:
        meter.leave()


def _distribute(term: Intersection) -> list[Type]:
    meter = current_meter()
    if not meter.enter():
        return [ERROR]
    try:
        flat: list[Type] = [term] if kinds.is_shape(term) else _cases_of_intersection(term)
        is_final = _are_settled(term.members)
        if meter.is_exhausted:
            return [ERROR]
        if is_final:
            term.flat = flat
        return flat
    finally:
        meter.leave()


def _cases_of_intersection(term: Intersection) -> list[Type]:
    count = 1
    for member in term.members:
        count = min(count * len(union_members(member)), MOST_CASES + 1)
    if count > MOST_CASES:
        return [term]
    result = intersection_of(term.members)
    if not isinstance(result, Intersection):
        return union_members(result)
    if len(result.members) == len(term.members) or current_meter().is_exhausted:
        return [term]
    result.flat = [result]
    return result.flat


def is_suppressed(term: Type) -> bool:
    """Whether the type is `any` in some case, so that no use of it is an error."""
    for part in union_members(term):
        target = follow(part)
        if target is ANY or target is ERROR:
            return True
    return False


def suppressed(term: Type) -> Type:
    """A type that shows and completes as `term`, for a value that is really `any`."""
    return term if is_suppressed(term) else union_of([term, ERROR])


def optional(term: Type) -> Type:
    return term if kinds.accepts_nil(term) else union_of([term, NIL])


def either(left: Type, right: Type) -> Type:
    return left if left is right else union_of([left, right])


def union_of(members: list[Type]) -> Type:
    """A member that already holds all the others is returned as it is, with its alias name."""
    if len(members) == 1:
        return members[0]
    kept: list[Type] = []
    seen: set[object] = set()
    whole, soft_strings, may_absorb = 0, 0, False
    meter = current_meter()
    for member in members:
        for part in union_members(member):
            meter.tick()
            target = follow(part)
            if target is ANY:
                return ANY
            key: object = target
            if isinstance(target, Singleton):
                key = (target.value, target.soft)
                may_absorb = True
            if key in seen:
                continue
            seen.add(key)
            kept.append(part)
            if isinstance(target, Singleton):
                if target.soft and target.base is STRING:
                    soft_strings += 1
                elif not target.soft:
                    whole |= whole_kinds(target)
            elif isinstance(target, (Primitive, Negation)):
                whole |= whole_kinds(target)
            else:
                may_absorb = True
    if whole == kinds.EVERY:
        return ERROR if ERROR in seen else UNKNOWN
    if soft_strings > MOST_SOFT_STRINGS and not whole & kinds.STRING:
        kept.append(STRING)
        whole |= kinds.STRING
    if whole and may_absorb:
        kept = _absorb(kept, whole)
    if len(kept) <= 1:
        return kept[0] if kept else NEVER
    for member in members:
        meter.tick()
        cases = union_members(member)
        if len(cases) == len(kept) and set(cases) == set(kept) and not varies_by_runtime(member):
            return member
    return Union(kept)


def varies_by_runtime(term: Type) -> bool:
    target = follow(term)
    return isinstance(target, Union) and target.runtimes is not None


def _absorb(members: list[Type], whole: int) -> list[Type]:
    """Drops the members that a primitive among them covers."""
    kept: list[Type] = []
    covered = 0
    meter = current_meter()
    for member in members:
        target = follow(member)
        if isinstance(target, (Primitive, Negation)):
            covered |= whole_kinds(target)
    for member in members:
        meter.tick()
        target = follow(member)
        member_kinds = kinds_of(target)
        if isinstance(target, (Primitive, Negation)):
            kept.append(member)
        elif member_kinds & ~covered:
            if member_kinds & ~kinds.BOOLEAN or whole & kinds.BOOLEAN != kinds.BOOLEAN:
                kept.append(member)
            else:
                kept.append(BOOLEAN)
                covered |= kinds.BOOLEAN
    return kept


def intersection_of(members: list[Type]) -> Type:
    result: Type = UNKNOWN
    for member in members:
        result = intersect(result, member)
    return result


def rebuilt(original: Type, before: list[Type], after: list[Type]) -> Type:
    """The union of `after`, or `original` itself if those are still its parts."""
    return original if before == after else union_of(after) if after else NEVER


def intersect(left: Type, right: Type) -> Type:
    """The values that are in both types."""
    first, second = follow(left), follow(right)
    if first is second or second is UNKNOWN or first is NEVER:
        return left
    if first is UNKNOWN or second is NEVER:
        return right
    if first is ANY or first is ERROR:
        return first if isinstance(second, Negation) else suppressed(right)
    if second is ANY or second is ERROR:
        return suppressed(left)
    meter = current_meter()
    if not meter.enter():
        return ERROR
    try:
        return _intersect(left, first, right, second)
    finally:
        meter.leave()


def _intersect(left: Type, first: Type, right: Type, second: Type) -> Type:
    if isinstance(first, Union):
        cases = union_members(first)
        if isinstance(second, Union) and not is_suppressed(first) and not is_suppressed(second):
            return _combined(left, cases, _intersect_unions(cases, union_members(second)))
        return _combined(left, cases, [intersect(case, right) for case in cases])
    if isinstance(second, Union):
        cases = union_members(second)
        return _combined(right, cases, [intersect(left, case) for case in cases])
    if isinstance(second, Intersection):
        for member in intersected(second):
            left = intersect(left, member)
        return left
    if isinstance(second, Negation):
        return subtract(left, second.inner)
    if isinstance(first, Negation):
        return subtract(right, first.inner)
    if isinstance(first, Intersection):
        return _intersect_members(left, first, right)
    simple = _intersect_atoms(left, first, right, second)
    return Intersection([left, right]) if simple is None else simple


def _combined(original: Type, before: list[Type], after: list[Type]) -> Type:
    """Like `rebuilt`, but it draws on the budget, since the cases may have multiplied."""
    count = sum([len(union_members(case)) for case in after])
    return rebuilt(original, before, after) if current_meter().spend(count) else ERROR


def _intersect_unions(cases: list[Type], others: list[Type]) -> list[Type]:
    """`(A | B) & (A | C)` is `A | (B & C)`. Leaving the common cases out keeps such types from multiplying."""
    common = {_case_key(case) for case in cases}.intersection([_case_key(other) for other in others])
    rest = [other for other in others if _case_key(other) not in common]
    # Two different strings have nothing in common, so two long lists of names need not be compared pair by pair.
    wider = [other for other in rest if not isinstance(_case_key(other), str)]
    for_strings, for_others = Union(wider) if wider else NEVER, Union(rest) if rest else NEVER
    results: list[Type] = []
    for case in cases:
        key = _case_key(case)
        results.append(case if key in common else intersect(case, for_strings if isinstance(key, str) else for_others))
    return results


def _case_key(case: Type) -> object:
    target = follow(case)
    return target.value if isinstance(target, Singleton) and target.base is STRING and not target.soft else target


def intersected(term: Intersection) -> list[Type]:
    """The members of an intersection, with those of the intersections among them, in order and once each."""
    found: dict[Type, Type] = {}
    opened: set[Type] = set()
    pending = term.members[::-1]
    meter = current_meter()
    if not meter.enter():
        return [ERROR]
    try:
        while pending and meter.spend():
            member = pending.pop()
            target = follow(member)
            if not isinstance(target, Intersection):
                found.setdefault(target, member)
            elif target not in opened:
                opened.add(target)
                pending.extend(target.members[::-1])
        return [ERROR] if meter.is_exhausted else list(found.values())
    finally:
        meter.leave()


def _intersect_members(left: Type, first: Intersection, right: Type) -> Type:
    second = follow(right)
    if isinstance(second, Primitive) and not kinds_of(first) & ~whole_kinds(second):
        return left
    kept: list[Type] = []
    meter = current_meter()
    for member in first.members:
        meter.spend()
        target = follow(member)
        if isinstance(target, (Union, Intersection, Negation)):
            simple: Type | None = intersect(right, member)
            if simple is not None and simple is not right and follow(simple) is not NEVER:
                simple = None
        else:
            simple = _intersect_atoms(member, target, right, second)
        if simple is None:
            kept.append(member)
        elif simple is member:
            return left
        elif follow(simple) is NEVER:
            return NEVER
    return Intersection([*kept, right]) if kept else right


def _intersect_atoms(left: Type, first: Type, right: Type, second: Type) -> Type | None:
    """One of the two, or `never`, or None if both are needed."""
    if first is second:
        return left
    if _atom_within(first, second):
        return left
    if _atom_within(second, first):
        return right
    if isinstance(first, Singleton) and isinstance(second, Singleton):
        return NEVER
    if isinstance(first, Extern) and isinstance(second, Extern):
        if second.is_soft and second.parent is not None and descends_from(first, second.parent):
            return left
        return right if first.is_soft and first.parent is not None and descends_from(second, first.parent) else NEVER
    first_kinds, second_kinds = kinds_of(first), kinds_of(second)
    if first_kinds & second_kinds:
        return NEVER if _tags_differ(first, second) else None
    is_brand = (isinstance(first, (Table, Metatable)) and not second_kinds & kinds.FALSY) or (
        isinstance(second, (Table, Metatable)) and not first_kinds & kinds.FALSY
    )
    return None if is_brand else NEVER


def _tags_differ(first: Type, second: Type) -> bool:
    if not isinstance(first, Table) or not isinstance(second, Table):
        return False
    current_meter().tick(len(first.properties))
    for name, member in first.properties.items():
        other = second.properties.get(name)
        # Only tags written in place are compared: following an alias here could lead back to this intersection.
        if other is not None and isinstance(member.read, Singleton) and isinstance(other.read, Singleton):  # noqa: SIM102
            if member.read.value != other.read.value and not member.read.soft and not other.read.soft:
                return True
    return False


def _atom_within(inner: Type, outer: Type) -> bool:
    if isinstance(outer, Singleton) and not outer.soft and outer.base is STRING:
        return isinstance(inner, Singleton) and not inner.soft and inner.value == outer.value
    if isinstance(inner, Extern) and isinstance(outer, Extern):
        return descends_from(inner, outer)
    return not kinds_of(inner) & ~whole_kinds(outer)


def descends_from(child: Extern, ancestor: Extern) -> bool:
    current: Extern | None = child
    while current is not None and current is not ancestor:
        current = current.parent
    return current is not None


def subtract(left: Type, removed: Type) -> Type:
    """The values of `left` that are not in `removed`."""
    first, second = follow(left), follow(removed)
    if first is ANY or first is ERROR or first is NEVER or second is NEVER:
        return left
    if first is second or second is UNKNOWN:
        return NEVER
    meter = current_meter()
    if not meter.enter():
        return ERROR
    try:
        return _subtract(left, first, removed, second)
    finally:
        meter.leave()


def _subtract(left: Type, first: Type, removed: Type, second: Type) -> Type:
    if isinstance(second, Negation):
        return intersect(left, second.inner)
    if isinstance(first, Union):
        cases = union_members(first)
        return rebuilt(left, cases, [subtract(part, removed) for part in cases])
    if first is UNKNOWN:
        return Negation(removed)
    if isinstance(first, Negation):
        return Negation(either(first.inner, removed))
    if isinstance(second, Union):
        for part in union_members(second):
            left = subtract(left, part)
        return left
    if isinstance(second, Intersection):
        return union_of([subtract(left, member) for member in intersected(second)])
    members = first.members if isinstance(first, Intersection) else [left]
    for member in members:
        target = follow(member)
        if target is second or _atom_within(target, second):
            return NEVER
        if isinstance(target, Negation) and follow(subtract(removed, target.inner)) is NEVER:
            return left
    first_kinds = kinds_of(first)
    if not first_kinds & kinds_of(second) or follow(intersect(left, removed)) is NEVER:
        return left
    if first_kinds == kinds.BOOLEAN and isinstance(second, Singleton):
        return intersect(left, FALSE if second.value else TRUE)
    return Intersection([*members, Negation(removed)])


def widen_literals(term: Type) -> Type:
    """The type with each soft singleton among its cases replaced by its base."""
    cases = union_members(term)
    widened: list[Type] = []
    current_meter().tick(len(cases))
    for part in cases:
        target = follow(part)
        widened.append(target.base if isinstance(target, Singleton) and target.soft else part)
    return rebuilt(term, cases, widened)
