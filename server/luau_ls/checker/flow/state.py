"""What is known at one point of a function: narrowed types, and the runtimes that may be running."""

from __future__ import annotations

from typing import Final, final

from luau_ls.binder.symbols import Symbol
from luau_ls.checker.flow.outcomes import Outcome, distinct, kinds_at, kinds_of_value, restricted
from luau_ls.meter import current_meter
from luau_ls.runtimes.sets import NONE
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import either, is_suppressed, rebuilt, union_members, varies_by_runtime
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import ANY, ERROR, STRING, Type, follow
from luau_ls.types.truthiness import without_nil

# Every join and every test of a linked variable works on its whole link, so a join links no more than this many.
_MOST_SET_TOGETHER: Final = 8


class Place:
    """A variable, or a path of fields below one. Each path has one Place."""

    def __init__(self, parent: Place | None) -> None:
        self.parent = parent
        self.children: dict[object, Place] | None = None
        # For `list[index]`, the place of `index`. An assignment to that makes it another entry.
        self.key: Place | None = None
        self.is_key = False
        # What selects it in its parent.
        self.step: object = None

    def child(self, key: object) -> Place:
        if self.children is None:
            self.children = {}
        found = self.children.get(key)
        if found is None:
            found = self.children[key] = Place(self)
            found.step = key
            if isinstance(key, Place):
                found.key, key.is_key = key, True
        return found

    def depends_on(self, other: Place) -> bool:
        """Whether an assignment to `other` changes what this names."""
        current: Place | None = self
        while current is not None and current is not other:
            if current.key is not None and current.key.depends_on(other):
                return True
            current = current.parent
        return current is not None

    def depends_on_any(self, others: set[Place]) -> bool:
        current: Place | None = self
        while current is not None and current not in others:
            if current.key is not None and current.key.depends_on_any(others):
                return True
            current = current.parent
        return current is not None

    def path(self) -> object:
        """Identifies it across passes over the same code, each of which declares its variables anew."""
        steps: list[object] = []
        current = self
        while current.parent is not None:
            steps.append(current.step if current.key is None else current.key.path())
            current = current.parent
        steps.append(current.symbol if isinstance(current, Variable) else current)
        return tuple(steps)

    def root(self) -> Place:
        current = self
        while current.parent is not None:
            current = current.parent
        return current


@final
class Variable(Place):
    def __init__(self, symbol: Symbol, frame: object, initial: Type, annotation: Type | None) -> None:
        super().__init__(None)
        self.symbol = symbol
        # The function that declares it.
        self.frame = frame
        # Its type in that function, unless the flow state has a refinement for it.
        self.initial = initial
        self.annotation = annotation
        # Its type in closures, which may run after any assignment. None until it is given a value.
        self.captured: Type | None = initial
        # For `local kind = type(value)`, where neither changes later: that call, and `value`.
        self.kind_of: tuple[ast.Call, Variable] | None = None
        # For `local tag = value.tag`, where neither variable changes later: `value`, and the field's name.
        self.field_of: tuple[Variable, str] | None = None
        # For a local that holds a condition's result: the flow states before it, where it is true and where it is
        # false.
        self.implies: tuple[FlowState, FlowState, FlowState] | None = None


@final
class Refinement:
    """A place's type after a test or an assignment. After a test, `earlier` is the refinement that was narrowed."""

    def __init__(self, known: Type, earlier: Refinement | None = None, test: object = None) -> None:
        self.type = known
        self.earlier = earlier
        # Identifies the test, so that a join can recognise its two outcomes and restore `earlier`.
        self.test = test
        self.depth: int = 0 if earlier is None else earlier.depth + 1
        # It only records the type that the place had before any test.
        self.is_default = False
        self.link: Link | None = None if earlier is None else earlier.link
        # The kinds of value that pass the tests so far. A link needs them, since `any` stays `any` after a test.
        self.passing: int = kinds.EVERY if earlier is None else earlier.passing

    def first(self) -> Refinement:
        """What the place held before every test."""
        fact = self
        while fact.earlier is not None:
            fact = fact.earlier
        return fact


@final
class Link:
    """Variables whose values come together, such as the results of one call. A test of one tells about the others."""

    def __init__(self, places: list[Place], is_protected: bool, outcomes: list[Outcome] | None = None) -> None:
        self.places = places
        # From `pcall`, where a false first value makes the second the error.
        self.is_protected = is_protected
        # The combinations that can occur. Without these or `is_protected`, all the values are nil or none is.
        self.outcomes = outcomes

    def remaining(self, facts: dict[Place, Refinement]) -> list[Outcome]:
        """The outcomes that the tests so far leave. A variable that was assigned since may have any value."""
        left = self.outcomes or []
        for index, place in enumerate(self.places):
            current_meter().tick(len(left))
            fact = facts.get(place)
            if fact is not None and fact.link is self:
                left = [outcome for outcome in left if outcome[index] & fact.passing]
        return left

    def implied(self, tested: Place, outcome: Type, other: Type) -> Type:
        if self.is_protected:
            return ANY if tested is self.places[0] and not kinds_of(outcome) & kinds.TRUTHY else other
        return other if kinds_of(outcome) & kinds.NIL else without_nil(other)


@final
class FlowState:
    """It is immutable, so a closure or a branch can keep one without copying it."""

    def __init__(self, facts: dict[Place, Refinement], runtimes: int, is_dead: bool = False) -> None:
        self.facts = facts
        self.runtimes = runtimes
        # Control cannot get here. The code is still checked.
        self.is_dead = is_dead

    def narrowed(self, place: Place, before: Type, after: Type, test: object, passing: int = kinds.EVERY) -> FlowState:
        earlier = self.facts.get(place)
        if earlier is None:
            earlier = Refinement(before)
            earlier.is_default = True
        facts = self.facts.copy()
        facts[place] = tested = Refinement(after, earlier, test)
        link = earlier.link
        if link is not None:
            tested.passing &= passing & kinds_of(after)
            outcomes = link.remaining(facts)
            for index, other in enumerate(link.places):
                fact = facts.get(other)
                if other is place or fact is None or fact.link is not link:
                    continue
                known = fact.type if link.outcomes is None else restricted(fact.type, kinds_at(outcomes, index))
                if link.outcomes is None or link.is_protected:
                    known = link.implied(place, after, known)
                facts[other] = Refinement(known, fact, test)
        return FlowState(facts, self.runtimes, self.is_dead)

    def link_of(self, place: Place) -> Link | None:
        """The link with outcomes that the place is in, if any."""
        fact = self.facts.get(place)
        return None if fact is None or fact.link is None or fact.link.outcomes is None else fact.link

    def outcomes_of(self, places: list[Place], frame: object) -> list[Outcome]:
        """The combinations of values that some variables may have here."""
        present = [kinds_of_value(self.type_of(place, frame)) for place in places]
        link = next((found for found in map(self.link_of, places) if found is not None), None)
        if link is None:
            return [tuple(present)]
        positions = [link.places.index(place) if self.link_of(place) is link else -1 for place in places]
        outcomes: list[Outcome] = []
        for outcome in link.remaining(self.facts):
            row = [present[index] & (kinds.EVERY if at < 0 else outcome[at]) for index, at in enumerate(positions)]
            outcomes.append(tuple(row))
        return outcomes or [tuple(present)]

    def type_of(self, place: Place, frame: object) -> Type:
        fact = self.facts.get(place)
        if fact is not None:
            return fact.type
        return (default_type(place, frame) if isinstance(place, Variable) else None) or ANY

    def with_outcomes(self, places: list[Place], outcomes: list[Outcome], frame: object) -> FlowState:
        """Links variables, which keep their types."""
        outcomes = distinct(outcomes)
        if len(outcomes) <= 1:
            return self
        return self.linked(Link(places, False, outcomes), [self.type_of(place, frame) for place in places])

    def linked(self, link: Link, values: list[Type]) -> FlowState:
        facts = self.facts.copy()
        for place, value in zip(link.places, values, strict=True):
            facts[place] = fact = Refinement(value)
            fact.link = link
        return FlowState(facts, self.runtimes, self.is_dead)

    def assigned(self, place: Place, value: Type | None) -> FlowState:
        """Forgets the place and all below it. With a value, the place then has that type."""
        if place.children is None and not place.is_key:
            if value is None and place not in self.facts:
                return self
            facts = self.facts.copy()
            facts.pop(place, None)
        else:
            current_meter().tick(len(self.facts))
            facts = {other: fact for other, fact in self.facts.items() if not other.depends_on(place)}
        if value is not None:
            facts[place] = Refinement(value)
        return FlowState(facts, self.runtimes, self.is_dead)

    def replaced(self, changes: dict[Place, Type | None]) -> FlowState:
        """Gives places other types, or with None forgets them. What is known below them stays."""
        if not changes:
            return self
        facts = self.facts.copy()
        for place, value in changes.items():
            earlier = facts.pop(place, None)
            if value is not None:
                facts[place] = fact = Refinement(value)
                # Wider types make for other outcomes, which the caller must work out.
                fact.link = None if earlier is None or self.link_of(place) is not None else earlier.link
        return FlowState(facts, self.runtimes, self.is_dead)

    def on(self, runtimes: int) -> FlowState:
        return self if runtimes == self.runtimes else FlowState(self.facts, runtimes, self.is_dead)

    def ended(self) -> FlowState:
        return FlowState(self.facts, self.runtimes, True)

    def is_impossible(self) -> bool:
        """Whether the types rule this point out, as after tests of every case of a union."""
        return self.runtimes == 0 or any(not union_members(fact.type) for fact in self.facts.values())


def still_holding(known: Type, current: Type) -> Type:
    """Narrows an earlier refinement, `known`, to its cases that are still possible given the `current` type."""
    cases = union_members(known)
    if len(cases) <= 1 or is_suppressed(current) or varies_by_runtime(known):
        return known
    present = set(union_members(current))
    kept = [case for case in cases if case in present or is_subtype(case, current)]
    return rebuilt(known, cases, kept) if kept else known


def default_type(variable: Variable, frame: object) -> Type | None:
    return variable.initial if variable.frame is frame else variable.captured


def join(left: FlowState, right: FlowState, frame: object) -> FlowState:
    """What is known where two paths of the function `frame` meet."""
    if left is right or right.is_dead:
        return left
    if left.is_dead or left.runtimes == NONE:
        return right
    if right.runtimes == NONE:
        return left
    runtimes = left.runtimes | right.runtimes
    if left.facts is right.facts:
        return left.on(runtimes)
    facts: dict[Place, Refinement] = {}
    links: dict[Link, None] = {}
    assigned: list[Place] = []
    meter = current_meter()
    meter.tick(len(left.facts) + len(right.facts))
    for place, fact in left.facts.items():
        other = right.facts.get(place)
        joined = fact if fact is other else _join_default(place, fact, frame) if other is None else _join(fact, other)
        if joined is not None and fact is not other and meter.is_exhausted:
            joined = Refinement(ERROR)
        if joined is not None:
            facts[place] = joined
        if fact is not other:
            if fact.link is not None and (other is None or other.link is not fact.link):
                links[fact.link] = None
            is_assigned = not fact.first().is_default if other is None else _shared_ancestor(fact, other) is None
            if is_assigned:
                assigned.append(place)
    for place, fact in right.facts.items():
        if fact.link is not None and left.link_of(place) is None:
            links[fact.link] = None
        if place not in left.facts:
            if not fact.first().is_default:
                assigned.append(place)
            joined = _join_default(place, fact, frame)
            if joined is not None:
                facts[place] = joined
    result = FlowState(facts, runtimes)
    groups = [link.places for link in links if link.outcomes is not None]
    together = _set_together(assigned, left, right, frame) if len(assigned) > 1 else []
    if together:
        overlapping = [place for group in groups if not set(group).isdisjoint(together) for place in group]
        merged = list(dict.fromkeys(together + overlapping))
        if len(merged) <= _MOST_SET_TOGETHER:
            groups.append(merged)
    for group in groups:
        result = result.with_outcomes(group, left.outcomes_of(group, frame) + right.outcomes_of(group, frame), frame)
    return result


def _set_together(assigned: list[Place], left: FlowState, right: FlowState, frame: object) -> list[Place]:
    """The variables that one path fills and the other may not, if a test of one of them tells the paths apart."""
    found: list[Place] = []
    tells_apart = False
    for place in assigned:
        if isinstance(place, Variable) and not place.symbol.captured_writes:
            first, second = left.type_of(place, frame), right.type_of(place, frame)
            first_kinds, second_kinds = kinds_of_value(first), kinds_of_value(second)
            if (
                (first_kinds ^ second_kinds) & kinds.FALSY
                and not varies_by_runtime(first)
                and not varies_by_runtime(second)
            ):
                found.append(place)
                tells_apart = tells_apart or not first_kinds & second_kinds
    return found if tells_apart and len(found) > 1 else []


def _join_default(place: Place, fact: Refinement, frame: object) -> Refinement | None:
    if not isinstance(place, Variable):
        return None
    default = default_type(place, frame)
    if fact.first().is_default or default is None or (place.annotation is not None and default is place.annotation):
        return None
    joined = either(default, fact.type)
    return None if joined is default else Refinement(joined)


def _join(left: Refinement, right: Refinement) -> Refinement | None:
    shared = _shared_ancestor(left, right)
    if shared is None:
        return Refinement(either(left.type, right.type))
    are_halves = left.test is right.test and left.earlier is shared and right.earlier is shared
    # A plain union would forget which runtime has which value.
    if not are_halves and shared is not left and shared is not right and not varies_by_runtime(shared.type):
        joined = either(left.type, right.type)
        if not is_subtype(shared.type, joined) or _keeps_strings(joined, shared.type):
            return Refinement(joined, shared, left)
    return None if shared.is_default else shared


def _keeps_strings(joined: Type, before: Type) -> bool:
    """Whether `string` was narrowed to literals, as after `name == "a" or name == "b"`.

    Those are widening, so `string` is a subtype of them, but they are still worth keeping.
    """
    return STRING in [follow(case) for case in union_members(before)] and STRING not in [
        follow(case) for case in union_members(joined)
    ]


def _shared_ancestor(left: Refinement, right: Refinement) -> Refinement | None:
    while left is not right:
        if left.earlier is not None and left.depth >= right.depth:
            left = left.earlier
        elif right.earlier is not None:
            right = right.earlier
        else:
            return left if left.is_default and right.is_default else None
    return left
