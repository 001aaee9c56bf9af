"""What is known at one point of a function: narrowed types, and the runtimes that may be running."""

from __future__ import annotations

from typing import final

from luau_ls.binder.symbols import Symbol
from luau_ls.meter import current_meter
from luau_ls.runtimes.sets import NONE
from luau_ls.syntax import ast
from luau_ls.types import kinds
from luau_ls.types.kinds import kinds_of
from luau_ls.types.simplify import either, is_suppressed, rebuilt, union_members, varies_by_runtime
from luau_ls.types.subtyping.relation import is_subtype
from luau_ls.types.terms import ANY, ERROR, STRING, Type, follow
from luau_ls.types.truthiness import without_nil


class Place:
    """A variable, or a path of fields below one. Each path has one Place."""

    def __init__(self, parent: Place | None) -> None:
        self.parent = parent
        self.children: dict[object, Place] | None = None
        # For `list[index]`, the place of `index`. An assignment to that makes it another entry.
        self.key: Place | None = None
        self.is_key = False

    def child(self, key: object) -> Place:
        if self.children is None:
            self.children = {}
        found = self.children.get(key)
        if found is None:
            found = self.children[key] = Place(self)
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

    def first(self) -> Refinement:
        """What the place held before every test."""
        fact = self
        while fact.earlier is not None:
            fact = fact.earlier
        return fact


@final
class Link:
    """Variables that hold the results of one call, so that a test of one tells about the others."""

    def __init__(self, places: list[Place], is_protected: bool) -> None:
        self.places = places
        # From `pcall`, where a false first value makes the second the error. Otherwise all are nil or none is.
        self.is_protected = is_protected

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

    def narrowed(self, place: Place, before: Type, after: Type, test: object) -> FlowState:
        earlier = self.facts.get(place)
        if earlier is None:
            earlier = Refinement(before)
            earlier.is_default = True
        facts = self.facts.copy()
        facts[place] = Refinement(after, earlier, test)
        link = earlier.link
        for other in [] if link is None else link.places:
            fact = facts.get(other)
            if link is not None and other is not place and fact is not None and fact.link is link:
                facts[other] = Refinement(link.implied(place, after, fact.type), fact, test)
        return FlowState(facts, self.runtimes, self.is_dead)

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
    meter = current_meter()
    meter.tick(len(left.facts) + len(right.facts))
    for place, fact in left.facts.items():
        other = right.facts.get(place)
        joined = fact if fact is other else _join_default(place, fact, frame) if other is None else _join(fact, other)
        if joined is not None and fact is not other and meter.is_exhausted:
            joined = Refinement(ERROR)
        if joined is not None:
            facts[place] = joined
    for place, fact in right.facts.items():
        if place not in left.facts:
            joined = _join_default(place, fact, frame)
            if joined is not None:
                facts[place] = joined
    return FlowState(facts, runtimes)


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
