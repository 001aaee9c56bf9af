"""Laws of the type algebra, against a model in which a type is a set of sample values."""

import random

from luau_ls.types import terms
from luau_ls.types.display import show
from luau_ls.types.equivalence import same_type
from luau_ls.types.simplify import intersect, intersection_of, subtract, union_of
from luau_ls.types.substitution import Substitution
from luau_ls.types.subtyping.exact import is_exact_subtype
from luau_ls.types.subtyping.relation import are_disjoint, is_subtype
from luau_ls.types.terms import Function, Generic, Intersection, Negation, Pack, Property, Singleton, Table, Union
from luau_ls.types.truthiness import falsy, truthy

TRIALS = 800

# One value for each class of values that the scalar types below can tell apart.
SAMPLES = {
    terms.NIL: {None},
    terms.TRUE: {True},
    terms.FALSE: {False},
    terms.BOOLEAN: {True, False},
    terms.NUMBER: {0.5},
    Singleton("a"): {"a"},
    Singleton("b"): {"b"},
    terms.STRING: {"a", "b", "another string"},
    terms.THREAD: {"a thread"},
    terms.NEVER: set(),
}
EVERYTHING = set().union(*SAMPLES.values(), {"any other value"})
SAMPLES[terms.UNKNOWN] = EVERYTHING


def values(term):
    if isinstance(term, Union):
        return set().union(*map(values, term.members))
    if isinstance(term, Intersection):
        return EVERYTHING.intersection(*map(values, term.members))
    if isinstance(term, Negation):
        return EVERYTHING - values(term.inner)
    return {term.value} if isinstance(term, Singleton) else SAMPLES[term]


def table(fields):
    return Table(
        {name: Property(value, value if is_writable else None) for name, (value, is_writable) in fields.items()}
    )


def scalars(dice, depth=3):
    form = dice.choice([None, Union, Intersection, Negation]) if depth else None
    if form is None:
        return dice.choice(list(SAMPLES))
    return Negation(scalars(dice, depth - 1)) if form is Negation else form([scalars(dice, depth - 1) for _ in "ab"])


def types(dice, depth=2):
    form = dice.choice([None, Union, Table, Function]) if depth else None
    if form is None:
        return dice.choice(list(SAMPLES))
    first, second = types(dice, depth - 1), types(dice, depth - 1)
    if form is Table:
        return table({"x": (first, dice.random() < 0.5), "y": (second, dice.random() < 0.5)})
    return Union([first, second]) if form is Union else Function([], Pack([first]), Pack([second]), [])


def given(*makers):
    """Runs a law on seeded types, and names them when it fails."""

    def decorate(law):
        def test():
            dice = random.Random(law.__name__)
            for _ in range(TRIALS):
                arguments = [make(dice) for make in makers]
                try:
                    law(*arguments)
                except AssertionError as failure:
                    raise AssertionError([show(each, room=1000) for each in arguments]) from failure

        return test

    return decorate


def equivalent(left, right):
    return is_subtype(left, right) and is_subtype(right, left)


def copied(term):
    """The same type with no part in common, so that no comparison is settled by identity."""
    if isinstance(term, (Union, Intersection)):
        return type(term)([copied(member) for member in term.members])
    if isinstance(term, Table):
        return table({name: (copied(own.read), own.write is not None) for name, own in term.properties.items()})
    if isinstance(term, Function):
        return Function([], Pack([copied(term.parameters.head[0])]), Pack([copied(term.returns.head[0])]), [])
    return Negation(copied(term.inner)) if isinstance(term, Negation) else term


@given(scalars, scalars)
def test_subtyping_is_inclusion_of_values(left, right):
    assert is_subtype(left, right) == (values(left) <= values(right))


@given(scalars, scalars)
def test_exact_subtyping_is_inclusion_of_values(left, right):
    assert is_exact_subtype(left, right) == (values(left) <= values(right))


@given(types, types)
def test_an_exact_subtype_is_assignable(left, right):
    assert is_exact_subtype(left, copied(left))
    assert is_exact_subtype(left, Union([right, copied(left)]))
    assert is_subtype(left, right) or not is_exact_subtype(left, right)


@given(scalars, scalars)
def test_simplifying_keeps_the_values(left, right):
    assert values(union_of([left, right])) == values(left) | values(right)
    assert values(intersect(left, right)) == values(left) & values(right)
    assert values(subtract(left, right)) == values(left) - values(right)


@given(scalars, scalars)
def test_disjoint_types_share_no_value(left, right):
    assert are_disjoint(left, right) == values(left).isdisjoint(values(right))


@given(scalars)
def test_a_test_of_truth_splits_the_values(term):
    assert values(falsy(term)) == values(term) & {None, False}
    assert values(truthy(term)) == values(term) - {None, False}


@given(types, scalars)
def test_subtyping_is_reflexive(shape, scalar):
    for term in (shape, scalar):
        assert equivalent(term, copied(term))
        assert same_type(term, copied(term))


@given(types, types, types)
def test_subtyping_is_transitive(first, second, third):
    # Random types seldom fit each other, so each step is made to.
    for low, middle, high in [(first, second, third), (first, Union([first, second]), Union([third, second, first]))]:
        if is_subtype(low, middle) and is_subtype(middle, high):
            assert is_subtype(copied(low), high)


@given(types, types, types)
def test_union_obeys_its_laws(first, second, third):
    assert is_subtype(copied(first), union_of([first, second]))
    assert equivalent(union_of([first, second]), union_of([copied(second), first]))
    assert equivalent(union_of([union_of([first, second]), third]), union_of([first, union_of([second, third])]))
    assert equivalent(union_of([first, copied(first), terms.NEVER]), first)
    assert is_subtype(Union([first, second]), third) == (is_subtype(first, third) and is_subtype(second, third))


@given(types, types, types)
def test_intersection_obeys_its_laws(first, second, third):
    assert is_subtype(intersection_of([first, second]), copied(first))
    assert equivalent(intersection_of([first, second]), intersection_of([second, first]))
    assert equivalent(intersection_of([first, terms.UNKNOWN]), first)
    assert is_subtype(third, Intersection([first, second])) == (is_subtype(third, first) and is_subtype(third, second))


@given(types)
def test_substitution_replaces_only_its_generic(term):
    generic = Generic("T")
    assert Substitution({generic: terms.NUMBER}).type(term) is term
    assert same_type(Substitution({generic: term}).type(table({"x": (generic, True)})), table({"x": (term, True)}))
